/* What every test program includes: cmocka, and a few assertions and paths of our own. */
#ifndef TESTS_SUPPORT_CHECK_H
#define TESTS_SUPPORT_CHECK_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <stdbool.h>

#include "umdp/error.h"

/* Fails the test. Unlike cmocka's fail_msg, analysers know that it does not return. */
_Noreturn void fail_test(const char *format, ...) UMDP_PRINTF(1, 2);

/* Fails with the error's text unless `condition` holds. */
#define assert_ok(condition, error)                                                                \
    ((condition) ? (void)0                                                                         \
                 : fail_test("%s:%d: %s:%d:%d: %s", __FILE__, __LINE__, (error)->file,             \
                             (error)->line, (error)->column, (error)->message))

#define assert_close(actual, expected, relative)                                                   \
    check_close(actual, expected, relative, __FILE__, __LINE__)
#define assert_contains(text, part) check_contains(text, part, __FILE__, __LINE__)

void check_close(double actual, double expected, double relative, const char *file, int line);
void check_contains(const char *text, const char *part, const char *file, int line);

/* With all that is in it. */
bool remove_folder(const char *path);

/* Skips the running test where the reference corpus is absent. */
void require_corpus(void);

#endif
