/* Uniformisation: exp(Qt)·x = Σ Poisson(k; qt)·P^k·x, where P = I + Q/q and q is above every exit
 * rate. Each lane has its own q, and stops on its own, so that no sample depends on another.
 *
 * Nothing is negative, so errors are relative and add up step by step. The one subtraction, on the
 * diagonal, errs by some ε absolutely: that is a change of Q by at most qε·I, and so of the result
 * by a factor of at most exp(qtε). What is cut off on either side is bounded and added. */
#ifndef SOLVE_TRANSIENT_UNIFORMISATION_H
#define SOLVE_TRANSIENT_UNIFORMISATION_H

#include "solve/methods/outcome.h"
#include "solve/transient/stride_kernel.h"

/* Each number is at least its value times 1 - relative, and at most its value times 1 + relative
 * plus `absolute`. Of a distribution, `absolute` bounds the sum of those excesses. */
typedef struct {
    RateLanes relative, absolute;
    RateLanes least, most; /* further bounds, on all of the numbers */
    RateLanes *values;
} LaneEnclosure;

/* How the observations change with the steps. */
typedef enum {
    TREND_ANY,
    TREND_RISING,
    TREND_FALLING,
    TREND_CUMULATIVE /* what is wanted is their integral over time */
} Trend;

typedef struct {
    /* Its values are by state, and are overwritten. With Observed.shares, which are a distribution,
     * its errors are those of the shares. */
    LaneEnclosure start;
    const RateChain *chain;
    umdp_isa isa;
    const RateLanes *terms;
    double units; /* of rounding, in each term */
    Observed observed;
    Trend trend;
    bool is_forward;
    const double *times;
    size_t time_count;
    double time_units; /* of rounding, in each time */
    /* The result is the start of another pass, which may weigh its least number most. */
    bool is_intermediate;
    bool is_last_try;
    double threshold; /* a single result may stop short once it is clear of this; or NaN */
} Pass;

/* By time, the enclosure of the observations. */
LaneEnclosure *uniformise(Pool *pool, const Pass *pass);

/* Of a number that is known not to be 0, nor 1 if it is a probability. */
Interval enclosure_interval(const LaneEnclosure *enclosure, size_t number, size_t lane,
                            bool is_cost);

#endif
