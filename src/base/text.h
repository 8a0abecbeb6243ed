/* Text as users save it, and small questions about strings. Nothing here depends on the locale. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include <string.h>

#include "umdp/error.h"

/* The bytes as UTF-8 with \n line ends and no NUL, whatever encoding and line ends they were saved
 * with. `name` is what errors call them. The caller frees the text. */
char *text_decode(const char *name, const void *bytes, size_t size, umdp_error *error);

/* Either may be NULL. */
static inline bool text_same(const char *left, const char *right) {
    return left && right ? strcmp(left, right) == 0 : left == right;
}

static inline bool is_digit(int byte) {
    return byte >= '0' && byte <= '9';
}

/* As in names, where the underscore counts as one. */
static inline bool is_letter(int byte) {
    return byte == '_' || (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z');
}

#endif
