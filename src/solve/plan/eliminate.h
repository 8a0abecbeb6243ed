/* State elimination on equations whose coefficients are circuit nodes.
 *
 * A row stands for  x(owner) = (gain + Σ p·x(target)) / (exit + Σ p),  where `exit` is the
 * probability of moving to states whose values are known, and `gain` is the cost plus what those
 * states contribute. A self-loop is simply left out: dividing by the sum of the other entries,
 * never by 1 - p, is the method of Grassmann, Taksar and Heyman.
 *
 * Why the rounding is bounded: by the Markov chain tree theorem, a value is a ratio of polynomials
 * with positive coefficients and degree at most one in each row. So a relative error e in one row
 * moves every value, under every policy, by at most about 2e. Each step here is an exact
 * elimination followed by such errors in the rows that it changed; `error` adds them up. */
#ifndef SOLVE_PLAN_ELIMINATE_H
#define SOLVE_PLAN_ELIMINATE_H

#include "model/graph.h"
#include "solve/plan/circuit.h"

/* A row whose sum may be further from 1 than this many rounding units is divided by it. */
#define MOST_DRIFT 256.0F

typedef struct {
    uint32_t first, count, capacity; /* within the equations' entries */
} Span;

typedef struct {
    uint32_t owner, origin; /* origin is the caller's */
    uint32_t gain, exit;
    Span entries;
    /* exit + Σ p is within this many rounding units of 1; infinite once a self-loop is left out. */
    float drift;
} Row;

typedef struct {
    uint32_t first_row, rows;
    Span users;          /* rows that have or had an entry for it, as `target` */
    uint32_t user_count; /* those that still do */
    bool pinned, eliminated;
} Unknown;

typedef struct {
    Pool *pool;
    Circuit *circuit;
    LIST(Unknown) unknowns;
    LIST(Row) rows;
    LIST(Transition) entries; /* target: an unknown; function: a node */
    LIST(uint32_t) order;     /* of elimination */
    LIST(uint32_t) position;  /* scratch by unknown */
    LIST(uint64_t) heap;
    double error; /* in rounding units */
} Equations;

/* Empties the equations, keeping their memory. */
void equations_reset(Equations *equations, uint32_t unknowns);

/* An unknown's rows are added together, each followed by its entries. */
void equations_add_row(Equations *equations, Row row);
void equations_add_entry(Equations *equations, uint32_t target, uint32_t probability);

/* Adds an unknown whose value is the given node, and returns its number. */
uint32_t equations_add_known(Equations *equations, uint32_t value);

/* Eliminates unknowns that have one row and are not pinned, cheapest first. With a `budget` of
 * work, which is reduced, it takes them all or returns false. With NULL it takes those that do not
 * make the equations larger. */
bool equations_eliminate(Equations *equations, int64_t *budget);

/* Divides a row by its sum, unless that is known to be 1. */
void equations_normalise(Equations *equations, Row *row);

/* After all were eliminated: the node of each unknown's value. */
void equations_substitute_back(Equations *equations, uint32_t *values);

/* A row that can only loop. Only Rmin has such rows, and never chooses one. */
static inline bool row_is_stuck(const Row *row) {
    return row->entries.count == 0 && row->exit == NODE_ZERO;
}

#endif
