/* Approximate solutions of (I - P) x = b, for the chain that a policy makes of one component.
 * Nothing here needs to be exact: whatever comes out is checked afterwards. */
#ifndef SOLVE_METHODS_LINEAR_H
#define SOLVE_METHODS_LINEAR_H

#include "base/pool.h"

/* P by rows, without a diagonal. Within a row, the entries left of the diagonal come first. */
typedef struct {
    Pool *pool;
    uint32_t size;
    uint32_t *first, *middle; /* by row: where its entries begin, and those right of the diagonal */
    uint32_t *columns;
    double *values;
    double *vectors; /* scratch */
} Linear;

/* With room for so many rows and entries. */
Linear linear_new(Pool *pool, uint32_t rows, size_t entries);

/* Both replace b by x, and tell whether they succeeded; if not, b is kept. The first stops once the
 * residual, relative to `scale`, has shrunk by the factor `reduction`. */
bool linear_iterate(const Linear *linear, const double *scale, double reduction, unsigned steps,
                    double *b);
bool linear_factorise(const Linear *linear, double *b);

#endif
