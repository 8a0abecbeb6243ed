/* The types of operators, and the folding of constants. */
#ifndef LANG_TYPING_H
#define LANG_TYPING_H

#include "lang/expr.h"

/* For errors: "an integer". */
const char *type_phrase(Type type);

/* A typed node over bound operands, folded where they are constant. */
const Expr *bind_operator(Pool *pool, Operator op, Place place, const Expr *const *operands,
                          size_t count);

#endif
