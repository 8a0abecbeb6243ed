#include "support/check.h"

#include <ftw.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void fail_test(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vprint_error(format, arguments);
    va_end(arguments);
    print_error("\n");
    fail();
    abort();
}

void check_close(double actual, double expected, double relative, const char *file, int line) {
    if (actual == expected ||
        (isfinite(expected) && fabs(actual - expected) <= relative * fabs(expected)))
        return;
    fail_test("%s:%d: got %.17g, expected %.17g within %g", file, line, actual, expected, relative);
}

void check_contains(const char *text, const char *part, const char *file, int line) {
    if (!text || !strstr(text, part))
        fail_test("%s:%d: \"%s\" is not in:\n%s", file, line, part, text ? text : "(null)");
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place) {
    (void)status, (void)type, (void)place;
    return remove(path);
}

bool remove_folder(const char *path) {
    return nftw(path, remove_entry, 16, FTW_DEPTH | FTW_PHYS) == 0;
}

void require_corpus(void) {
    if (access(TEST_CORPUS_DIR "/README.md", R_OK) != 0)
        skip();
}
