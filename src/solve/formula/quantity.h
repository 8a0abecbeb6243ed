/* Interval arithmetic on the results of properties. Each result is rounded outwards, and stays a
 * single number where that is exact. Unlike an Enclosure, it computes with infinite costs, and
 * knows an end that is never reached, which decides a comparison with that end. */
#ifndef SOLVE_FORMULA_QUANTITY_H
#define SOLVE_FORMULA_QUANTITY_H

#include <math.h>

#include "lang/expr.h"

/* True and false are 1 and 0, and what is undecided is 0..1. The ends are NaN for a number that may
 * be undefined, such as 0/0. */
typedef struct {
    double lower, upper;
    bool is_open; /* the value is neither end */
} Quantity;

#define UNDEFINED ((Quantity){NAN, NAN, false})
#define UNDECIDED ((Quantity){0, 1, false})

static inline Quantity quantity_exact(double value) {
    return (Quantity){value, value, false};
}

static inline bool quantity_is_exact(Quantity x) {
    return x.lower == x.upper;
}

/* All numbers within a relative error of this one. */
Quantity quantity_around(double value, double error);

/* For a value that is one of the two, or lies between them. */
Quantity quantity_hull(Quantity a, Quantity b);

/* For a value that is in both. One that is undefined says nothing. */
Quantity quantity_meet(Quantity a, Quantity b);

/* A unary operator ignores b. */
Quantity quantity_apply(Operator op, Quantity a, Quantity b);

/* Whether it is within a relative precision. Around 0 the precision is absolute. */
bool quantity_is_precise(Quantity x, double precision);

#endif
