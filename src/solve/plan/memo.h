/* The solutions of small systems of equations that were already eliminated. Large models repeat the
 * same component, with the same values beyond it, thousands of times. */
#ifndef SOLVE_PLAN_MEMO_H
#define SOLVE_PLAN_MEMO_H

#include "solve/plan/eliminate.h"

typedef struct {
    size_t first, length; /* of the equations as words; their solution follows them */
    double error;
} Remembered;

/* Start it zeroed. */
typedef struct {
    HashIndex index;
    LIST(Remembered) systems;
    LIST(uint32_t) words;
    size_t kept; /* the words after these are those of the last system looked for */
    uint64_t hash;
    double error_before;
} Memo;

/* If these equations, with one row for each unknown, were solved before: writes each unknown's
 * node, and adds the error of eliminating them. */
bool memo_recall(Memo *memo, Equations *equations, uint32_t *values);

/* Remembers the solution of the equations that memo_recall last looked for, while there is room. */
void memo_keep(Memo *memo, const Equations *equations, const uint32_t *values);

#endif
