#include "solve/transient/uniformisation.h"

#include <float.h>

#include "solve/transient/poisson.h"
#include "solve/transient/stationary.h"

/* q is this much above the greatest exit rate, so that the chain is aperiodic. The diagonal is then
 * at least 1/33, which bounds its relative error where single steps matter. */
#define MARGIN (33.0 / 32)
#define DIAGONAL_FACTOR 33
#define LEAST_RATE 1e-100

/* With a greater mean, rounding would leave nothing to prove. Unless the values are found to be
 * stationary within MOST_TRIED steps, such a time gets only the bounds of those steps. */
#define GREATEST_MEAN 1e11
#define MOST_TRIED ((uint64_t)1 << 22)

/* Stationarity is tested at powers of 2 from here on, for means that are this many times greater.
 */
enum {
    FIRST_TEST = 1024,
    FAR_BEYOND = 8
};

/* So many multiplications make a pass long enough to report its progress. */
#define LONG_PASS 1e9

/* Covers all underflow, relative to the greatest value. */
#define UNDERFLOW_FLOOR 1e-305

/* What may be cut off: relative to the result, and relative to the greatest value. */
typedef struct {
    double tolerance, depth, cutoff; /* the cutoff is at least exp(-depth) */
} Truncation;

static const Truncation TRUNCATIONS[] = {{1e-10, 50, 2e-22}, {1e-17, 701, 1e-304}};

/* One time. A lane's sum begins at the step `left`, and it needs a look at the step `due`. */
typedef struct {
    Mixture mixture;
    uint64_t left[RATE_LANES], due[RATE_LANES];
    unsigned open, summing; /* lanes */
    uint64_t next;          /* the earliest that is due */
} Horizon;

typedef struct {
    RateLanes rate, top;
    Stationarity stationarity;
    Pool *pool;
    const Pass *pass;
    Truncation truncation;
    Stride stride;
    size_t observations;
    bool is_single;            /* one observation at one time */
    int exponents[RATE_LANES]; /* the values are multiplied by 2 to these powers */
    double step_units, time_units;
    Horizon *horizons;
    LaneEnclosure *results;
    uint64_t step;
} Walk;

static void uniformise_rates(Walk *walk) {
    const RateChain *chain = walk->pass->chain;
    const RateLanes *terms = walk->pass->terms;
    RateLanes *coefficients = NEW_ARRAY(walk->pool, RateLanes, chain->coefficients.count), rate;
    FOR_RATE_LANES (lane)
        rate.lane[lane] = LEAST_RATE;
    for (uint32_t i = 0; i < chain->exits; i++)
        FOR_RATE_LANES (lane)
            rate.lane[lane] = gate_apply(GATE_MAX, rate.lane[lane],
                                         terms[chain->coefficients.items[i]].lane[lane] * MARGIN);
    for (size_t i = 0; i < chain->coefficients.count; i++) {
        RateLanes share = terms[chain->coefficients.items[i]];
        FOR_RATE_LANES (lane)
            share.lane[lane] /= rate.lane[lane];
        for (size_t lane = 0; i < chain->exits && lane < RATE_LANES; lane++)
            share.lane[lane] = 1 - share.lane[lane];
        coefficients[i] = share;
    }
    walk->rate = rate;
    walk->stride.coefficients = coefficients;
}

/* The greatest value, which is at least 1, bounds all later ones. */
static void scale_values(Walk *walk) {
    RateLanes *values = walk->stride.values, top = {0}, factor;
    uint32_t states = walk->pass->chain->states;
    for (uint32_t state = 0; state < states; state++)
        FOR_RATE_LANES (lane)
            top.lane[lane] = gate_apply(GATE_MAX, top.lane[lane], values[state].lane[lane]);
    FOR_RATE_LANES (lane) {
        walk->exponents[lane] = VALUE_EXPONENT - ilogb(fmin(top.lane[lane], DBL_MAX));
        factor.lane[lane] = ldexp(1, walk->exponents[lane]);
    }
    for (uint32_t state = 0; state < states; state++)
        FOR_RATE_LANES (lane)
            values[state].lane[lane] *= factor.lane[lane];
    walk->top = top;
}

static bool is_cumulative(const Walk *walk) {
    return walk->pass->trend == TREND_CUMULATIVE;
}

/* A scaled observation, or a sum of them over steps, in the units of the result. */
static double unscaled(const Walk *walk, double value, size_t lane, int exponent) {
    value = ldexp(value, -walk->exponents[lane] - exponent);
    return is_cumulative(walk) ? value / walk->rate.lane[lane] : value;
}

static double mean_of(const Walk *walk, size_t time, size_t lane) {
    return walk->horizons[time].mixture.mean.lane[lane];
}

/* A bound on every result at this time. */
static double ceiling_of(const Walk *walk, size_t time, size_t lane) {
    return 1.02 * walk->top.lane[lane] * (is_cumulative(walk) ? walk->pass->times[time] : 1);
}

static double floor_of(const Walk *walk, size_t time, size_t lane) {
    double span = is_cumulative(walk) ? walk->pass->times[time] + 1 / walk->rate.lane[lane] : 1;
    return UNDERFLOW_FLOOR * (1 + walk->top.lane[lane]) * (1 + span);
}

/* The rounding units of a vector after the steps so far, as opposed to a Poisson sum of them. */
static double vector_units(const Walk *walk) {
    return (double)walk->step * (DIAGONAL_FACTOR + 1) * walk->step_units +
           (double)walk->pass->observed.count + walk->time_units;
}

static double sum_units(const Walk *walk, double mean) {
    return ((double)walk->step + mean) * (walk->step_units + walk->time_units) +
           (100 + mean) * POISSON_UNITS + (double)walk->pass->observed.count;
}

/* What is known of some values beside them: as in LaneEnclosure, but for the errors of the start.
 */
typedef struct {
    double units, absolute;
} Slack;

static Slack with_start(const Walk *walk, Slack slack, size_t lane) {
    const LaneEnclosure *start = &walk->pass->start;
    double inherited = start->relative.lane[lane];
    return (Slack){slack.units + inherited / ROUNDING_UNIT,
                   slack.absolute * (1 + inherited) + start->absolute.lane[lane]};
}

static void narrow(const Walk *walk, size_t lane, double lower, Slack slack) {
    LaneEnclosure *result = walk->results;
    slack = with_start(walk, slack, lane);
    double error = relative_error(slack.units), floor = floor_of(walk, 0, lane);
    double *least = &result->least.lane[lane], *most = &result->most.lane[lane];
    *least = gate_apply(GATE_MAX, lower * (1 - error) - floor, *least);
    *most = gate_apply(GATE_MIN, lower * (1 + error) + slack.absolute + floor, *most);
}

/* Takes the lane's sums as they are now for its result. */
static void finish(Walk *walk, size_t time, size_t lane, Slack slack) {
    Horizon *horizon = &walk->horizons[time];
    LaneEnclosure *result = &walk->results[time];
    double floor = floor_of(walk, time, lane);
    for (size_t i = 0; i < walk->observations; i++) {
        double sum = unscaled(walk, horizon->mixture.sums[i].lane[lane], lane, WEIGHT_EXPONENT);
        result->values[i].lane[lane] = gate_apply(GATE_MAX, sum - floor, 0);
    }
    slack = with_start(walk, slack, lane);
    result->relative.lane[lane] = relative_error(slack.units);
    result->absolute.lane[lane] = slack.absolute + 3 * floor;
    horizon->mixture.weight.lane[lane] = 0;
    horizon->open &= ~(1U << lane);
    horizon->summing &= ~(1U << lane);
}

static double observation(const Walk *walk, const RateLanes *values, size_t number, size_t lane) {
    const Observed *observed = &walk->pass->observed;
    if (!observed->shares)
        return values[observed->states[number]].lane[lane];
    double sum = 0;
    for (size_t i = 0; i < observed->count; i++)
        sum += observed->shares[i].lane[lane] * values[observed->states[i]].lane[lane];
    return sum;
}

/* Up to the left end, nearly all of the weight is still to come. */
static void narrow_by_trend(const Walk *walk, size_t lane) {
    Trend trend = walk->pass->trend;
    if (trend == TREND_ANY)
        return;
    double now = unscaled(walk,
                          is_cumulative(walk) ? walk->stride.totals->lane[lane]
                                              : observation(walk, walk->stride.values, 0, lane),
                          lane, 0);
    double ceiling = ceiling_of(walk, 0, lane), units = vector_units(walk) + 1;
    if (trend == TREND_FALLING)
        narrow(walk, lane, 0,
               (Slack){0, now * (1 + relative_error(units)) + walk->truncation.cutoff * ceiling});
    else
        narrow(walk, lane, now, (Slack){units, ceiling});
}

/* A bound on what the steps that are left out would add. Past the mean, the weights fall faster
 * than a geometric series. Those of a rising observation before the left end add less than one
 * rounding unit. */
static double left_out(const Walk *walk, size_t time, size_t lane) {
    const Horizon *horizon = &walk->horizons[time];
    double mean = mean_of(walk, time, lane), step = (double)walk->step;
    double ceiling = ceiling_of(walk, time, lane);
    if (step <= mean)
        return ceiling;
    double weight = horizon->mixture.weight.lane[lane] * ldexp(1, -WEIGHT_EXPONENT);
    double tail = 1.02 * weight * (step / (step - mean));
    if (is_cumulative(walk))
        return tail * 1.02 * walk->top.lane[lane] * (step / walk->rate.lane[lane]);
    bool misses_left = horizon->left[lane] > 0 && walk->pass->trend != TREND_RISING;
    return (tail + (misses_left ? walk->truncation.cutoff : 0)) * ceiling;
}

/* What a result may be left open by. */
static double allowance(const Walk *walk, size_t time, size_t lane, double least_value) {
    double ceiling = ceiling_of(walk, time, lane);
    return walk->pass->is_intermediate
               ? walk->truncation.cutoff * ceiling
               : gate_apply(GATE_MAX, walk->truncation.tolerance * least_value,
                            UNDERFLOW_FLOOR * ceiling);
}

static bool is_complete(const Walk *walk, size_t time, size_t lane) {
    const Mixture *mixture = &walk->horizons[time].mixture;
    double mean = mean_of(walk, time, lane), step = (double)walk->step, least_sum = INFINITY;
    if (step <= mean)
        return false;
    for (size_t i = 0; i < walk->observations && !walk->pass->is_intermediate; i++)
        least_sum = gate_apply(GATE_MIN, least_sum, mixture->sums[i].lane[lane]);
    double tail = mixture->weight.lane[lane] * ldexp(1, -WEIGHT_EXPONENT) * (step / (step - mean)) *
                  walk->top.lane[lane] * (is_cumulative(walk) ? step / walk->rate.lane[lane] : 1);
    return !(tail > allowance(walk, time, lane, unscaled(walk, least_sum, lane, WEIGHT_EXPONENT)));
}

static bool is_clear_of_threshold(const Walk *walk, size_t lane) {
    double threshold = walk->pass->threshold;
    return walk->results->least.lane[lane] > threshold ||
           walk->results->most.lane[lane] < threshold;
}

/* All weight lies beyond the step at hand. If the observations stay as they are from here on, the
 * result is that value, or for an integral the total so far and then so much in each further step.
 */
static void try_stationary(Walk *walk, size_t time, size_t lane) {
    const Stationarity *stationarity = &walk->stationarity;
    double units = vector_units(walk), spread = stationarity->spread.lane[lane];
    if (!(spread <= gate_apply(GATE_MAX, walk->truncation.tolerance, units * ROUNDING_UNIT / 16)))
        return;
    double steps = is_cumulative(walk) ? mean_of(walk, time, lane) - (double)walk->step : 1;
    double unsettled = 0, least_value = INFINITY;
    for (size_t i = 0; i < walk->observations; i++) {
        double total = is_cumulative(walk) ? walk->stride.totals[i].lane[lane] : 0;
        unsettled = fmax(unsettled, observation(walk, stationarity->transient, i, lane));
        least_value =
            fmin(least_value, total + steps * observation(walk, walk->stride.values, i, lane));
    }
    unsettled = 1.1 * steps * walk->top.lane[lane] *
                ldexp(unsettled, walk->exponents[lane] - VALUE_EXPONENT);
    Slack slack = {3 * units + 2 * spread / ROUNDING_UNIT,
                   2.2 * unscaled(walk, unsettled, lane, 0)};
    if (!(slack.absolute <= allowance(walk, time, lane, unscaled(walk, least_value, lane, 0))) ||
        !isfinite(ldexp(steps, VALUE_EXPONENT + WEIGHT_EXPONENT + 2)))
        return;
    for (size_t i = 0; i < walk->observations; i++) {
        double total = is_cumulative(walk) ? walk->stride.totals[i].lane[lane] : 0;
        double later = steps * observation(walk, walk->stride.values, i, lane) - unsettled;
        walk->horizons[time].mixture.sums[i].lane[lane] =
            ldexp(total + fmax(later, 0), WEIGHT_EXPONENT);
    }
    finish(walk, time, lane, slack);
}

static bool is_far_beyond(const Walk *walk, size_t time, size_t lane, uint64_t step) {
    return walk->horizons[time].open >> lane & 1 &&
           mean_of(walk, time, lane) >= FAR_BEYOND * (double)step;
}

static void test_stationarity(Walk *walk) {
    bool is_worth_it = false;
    for (size_t time = 0; time < walk->pass->time_count; time++)
        FOR_RATE_LANES (lane) {
            if (walk->step > FIRST_TEST && is_far_beyond(walk, time, lane, walk->step))
                try_stationary(walk, time, lane);
            is_worth_it |= is_far_beyond(walk, time, lane, 2 * walk->step);
        }
    if (is_worth_it)
        stationarity_measure(walk->pool, &walk->stationarity, &walk->stride, walk->pass->isa,
                             walk->step);
}

/* Returns the step at which the lane next needs a look. */
static uint64_t look_at(Walk *walk, size_t time, size_t lane) {
    Horizon *horizon = &walk->horizons[time];
    double mean = mean_of(walk, time, lane);
    bool is_hopeless = !(mean <= GREATEST_MEAN);
    if (!is_hopeless && walk->step == horizon->left[lane]) {
        horizon->mixture.weight.lane[lane] = poisson_weight(mean, walk->step);
        horizon->summing |= 1U << lane;
    }
    bool is_summing = horizon->summing >> lane & 1;
    Slack slack = {0, ceiling_of(walk, time, lane)};
    if (is_summing)
        slack = (Slack){sum_units(walk, mean), left_out(walk, time, lane)};
    if (walk->is_single && is_summing)
        narrow(walk, lane, unscaled(walk, horizon->mixture.sums->lane[lane], lane, WEIGHT_EXPONENT),
               slack);
    else if (walk->is_single)
        narrow_by_trend(walk, lane);
    if ((is_summing ? is_complete(walk, time, lane) : is_hopeless && walk->step >= MOST_TRIED) ||
        (walk->is_single && is_clear_of_threshold(walk, lane))) {
        finish(walk, time, lane, slack);
        return UINT64_MAX;
    }
    if (walk->is_single && is_summing)
        return walk->step + STRIDE_STEPS;
    uint64_t due = is_summing ? (uint64_t)mean : horizon->left[lane];
    uint64_t soon = walk->step + walk->step / 16;
    return walk->is_single && soon < due ? soon : due;
}

/* Returns whether any lane is still open. */
static bool look(Walk *walk) {
    if (walk->step >= FIRST_TEST && !(walk->step & (walk->step - 1)) && !walk->pass->is_forward)
        test_stationarity(walk);
    bool is_open = false;
    walk->stride.mixture_count = 0;
    for (size_t time = 0; time < walk->pass->time_count; time++) {
        Horizon *horizon = &walk->horizons[time];
        if (horizon->next <= walk->step) {
            horizon->next = UINT64_MAX;
            FOR_RATE_LANES (lane) {
                if (horizon->open >> lane & 1 && horizon->due[lane] <= walk->step)
                    horizon->due[lane] = look_at(walk, time, lane);
                if (horizon->open >> lane & 1 && horizon->due[lane] < horizon->next)
                    horizon->next = horizon->due[lane];
            }
        }
        if (horizon->summing)
            walk->stride.mixtures[walk->stride.mixture_count++] = &horizon->mixture;
        is_open |= horizon->open != 0;
    }
    return is_open;
}

/* Returns the greatest mean. */
static double start_horizons(Walk *walk, Pool *kept) {
    size_t times = walk->pass->time_count;
    RateLanes *sums = NEW_ARRAY(walk->pool, RateLanes, times * walk->observations);
    RateLanes *values = NEW_ARRAY(kept, RateLanes, times * walk->observations);
    double greatest = 0;
    for (size_t time = 0; time < times; time++) {
        Horizon *horizon = &walk->horizons[time];
        horizon->mixture.sums = sums + time * walk->observations;
        walk->results[time].values = values + time * walk->observations;
        FOR_RATE_LANES (lane) {
            double mean = walk->rate.lane[lane] * walk->pass->times[time];
            bool is_finite = isfinite(walk->rate.lane[lane]) && isfinite(walk->top.lane[lane]);
            horizon->mixture.mean.lane[lane] = fmin(mean, 1e300);
            horizon->left[lane] = mean <= GREATEST_MEAN
                                      ? poisson_left_end(mean, walk->truncation.depth, STRIDE_STEPS)
                                      : MOST_TRIED;
            horizon->open |= (unsigned)is_finite << lane;
            walk->results[time].most.lane[lane] = INFINITY;
            walk->results[time].absolute.lane[lane] = INFINITY;
            greatest = fmax(greatest, mean <= GREATEST_MEAN ? mean : (double)MOST_TRIED);
        }
    }
    return greatest;
}

LaneEnclosure *uniformise(Pool *pool, const Pass *pass) {
    Pool *scratch = pool_child(pool);
    const RateChain *chain = pass->chain;
    size_t observations = pass->observed.shares ? 1 : pass->observed.count;
    Walk walk = {.pool = scratch,
                 .pass = pass,
                 .truncation = TRUNCATIONS[pass->is_last_try],
                 .stride = {.chain = chain,
                            .values = pass->start.values,
                            .spare = NEW_ARRAY(scratch, RateLanes, chain->states),
                            .observed = pass->observed,
                            .mixtures = NEW_ARRAY(scratch, Mixture *, pass->time_count)},
                 .observations = observations,
                 .is_single = observations == 1 && pass->time_count == 1,
                 .step_units = pass->units + chain->longest + 12,
                 .time_units = pass->time_units + 2,
                 .horizons = NEW_ARRAY(scratch, Horizon, pass->time_count),
                 .results = NEW_ARRAY(pool, LaneEnclosure, pass->time_count)};
    if (is_cumulative(&walk))
        walk.stride.totals = NEW_ARRAY(scratch, RateLanes, observations);
    uniformise_rates(&walk);
    scale_values(&walk);
    double steps = start_horizons(&walk, pool);
    Trap *trap = pool_trap(pool);
    bool is_long = steps * ((double)chain->entry_count + 10) > LONG_PASS;
    if (is_long)
        progress_begin(trap->progress, "uniformising", (uint64_t)(steps + 8 * sqrt(steps)));
    for (; look(&walk); walk.step += STRIDE_STEPS) {
        KERNEL_FOR(pass->isa, run_stride)(&walk.stride, walk.step);
        if (is_long)
            trap_report(trap, walk.step);
        else
            trap_poll(trap);
    }
    pool_free(scratch);
    return walk.results;
}

Interval enclosure_interval(const LaneEnclosure *enclosure, size_t number, size_t lane,
                            bool is_cost) {
    double value = enclosure->values[number].lane[lane], error = enclosure->relative.lane[lane];
    double lower = fmax(value * (1 - error), enclosure->least.lane[lane]);
    double upper =
        fmin(value * (1 + error) + enclosure->absolute.lane[lane], enclosure->most.lane[lane]);
    return interval_open(lower, upper, 4 * ROUNDING_UNIT, is_cost);
}
