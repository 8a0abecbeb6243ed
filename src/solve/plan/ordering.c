#include "solve/plan/ordering.h"

#include <math.h>
#include <string.h>

#include "base/order.h"

/* Sweeps go on until values grow by less than this share. */
#define SETTLED 0.01
enum {
    MOST_SWEEPS = 1024,
    FEWEST_SWEEPS = 6 /* an order that needs fewer is good enough */
};

/* Each step loses a little. That keeps the best choices from lingering, and the sweeps few. */
#define DISCOUNT 0.98

/* Not a half, which would make 1 - p - q vanish. */
#define MIDDLING 0.3

typedef struct {
    double value;
    double delay; /* the value times the mean number of steps to where it comes from */
} Estimate;

typedef struct {
    Pool *pool;
    const Graph *graph;
    const double *numbers;
    bool maximum;
    Estimate *estimates; /* by state */
} Rehearsal;

double *middling_numbers(Pool *pool, const umdp_model *model, const Circuit *circuit) {
    const umdp_model_info *info = &model->info;
    double *parameters = NEW_ARRAY(pool, double, info->parameter_count);
    for (size_t i = 0; i < info->parameter_count; i++)
        parameters[i] = MIDDLING;
    for (size_t i = 0; i < info->group_count; i++)
        for (size_t j = 0; j < info->groups[i].count; j++)
            parameters[info->groups[i].parameters[j]] = 1 / (double)info->groups[i].count;
    double *functions = NEW_ARRAY(pool, double, model->functions.list.count);
    functions_evaluate(&model->functions, parameters, functions);

    double *numbers = NEW_ARRAY(pool, double, circuit->nodes.count);
    for (size_t i = 0; i < circuit->nodes.count; i++) {
        const Node *node = &circuit->nodes.items[i];
        if (node->gate == GATE_INPUT) /* the sample need not be valid */
            numbers[i] = fabs(functions[node->a]);
        else if (node->gate == GATE_CONSTANT)
            numbers[i] = node_constant(node);
        else
            numbers[i] = gate_apply(node->gate, numbers[node->a], numbers[node->b]);
    }
    return numbers;
}

static Estimate best_choice(const Rehearsal *rehearsal, uint32_t state) {
    const Graph *graph = rehearsal->graph;
    Estimate best = {rehearsal->maximum ? 0 : INFINITY, 0};
    FOR_CHOICES (choice, graph, state) {
        Estimate sum = {rehearsal->numbers[graph->cost[choice]], 0};
        FOR_ROW (transition, graph, choice) {
            Estimate target = rehearsal->estimates[transition->target];
            sum.value += rehearsal->numbers[transition->function] * target.value;
            sum.delay += rehearsal->numbers[transition->function] * target.delay;
        }
        if (rehearsal->maximum ? sum.value > best.value : sum.value < best.value)
            best = sum;
    }
    return (Estimate){DISCOUNT * best.value, DISCOUNT * (best.delay + best.value)};
}

/* Returns the sum of the values. */
static double sweep(const Rehearsal *rehearsal, const uint32_t *states, uint32_t count) {
    double total = 0;
    for (uint32_t i = 0; i < count; i++) {
        rehearsal->estimates[states[i]] = best_choice(rehearsal, states[i]);
        total += rehearsal->estimates[states[i]].value;
    }
    trap_poll(pool_trap(rehearsal->pool));
    return total;
}

/* States that no value has reached come last, and ties keep their order. */
static uint32_t *sort_by_steps(const Rehearsal *rehearsal, const uint32_t *states, uint32_t count) {
    uint64_t *keys = NEW_ARRAY(rehearsal->pool, uint64_t, count);
    for (uint32_t i = 0; i < count; i++) {
        Estimate estimate = rehearsal->estimates[states[i]];
        double ticks = estimate.delay / estimate.value * 1024;
        keys[i] = (uint64_t)(ticks < UINT32_MAX ? (uint32_t)ticks : UINT32_MAX) << 32 | i;
    }
    sort_keys(keys, count);
    uint32_t *sorted = NEW_ARRAY(rehearsal->pool, uint32_t, count);
    for (uint32_t i = 0; i < count; i++)
        sorted[i] = states[(uint32_t)keys[i]];
    pool_release(rehearsal->pool, keys);
    return sorted;
}

/* Sweeps until the values settle. Gives the value of the last state after each sweep, and returns
 * their number. */
static unsigned settle(const Rehearsal *rehearsal, const uint32_t *states, uint32_t count,
                       double *course) {
    double total = 0, last = 0;
    for (unsigned sweeps = 1;; sweeps++) {
        double total_before = total, last_before = last;
        total = sweep(rehearsal, states, count);
        last = course[sweeps - 1] = rehearsal->estimates[states[count - 1]].value;
        bool settled =
            total - total_before < SETTLED * total && last - last_before < SETTLED * last;
        if (settled || !(total > total_before) || count == 1 || sweeps == MOST_SWEEPS)
            return sweeps;
    }
}

/* Whether so many sweeps from zero bring the value of `entry` to `goal`. The values then go back
 * to what they were. */
static bool reaches(const Rehearsal *rehearsal, const uint32_t *states, uint32_t count,
                    unsigned sweeps, uint32_t entry, double goal) {
    Estimate *estimates = rehearsal->estimates;
    double *values = NEW_ARRAY(rehearsal->pool, double, count);
    for (uint32_t i = 0; i < count; i++) {
        values[i] = estimates[states[i]].value;
        estimates[states[i]] = (Estimate){0};
    }
    for (; sweeps > 0 && estimates[entry].value < goal; sweeps--)
        sweep(rehearsal, states, count);
    bool reached = estimates[entry].value >= goal;
    for (uint32_t i = 0; i < count; i++)
        estimates[states[i]].value = values[i];
    pool_release(rehearsal->pool, values);
    return reached;
}

static void order_component(const Rehearsal *rehearsal, uint32_t *states, uint32_t count) {
    double course[MOST_SWEEPS];
    unsigned sweeps = settle(rehearsal, states, count, course);
    double goal = 0.9 * course[sweeps - 1];
    unsigned needed = 1;
    while (needed < sweeps && course[needed - 1] < goal)
        needed++;
    if (needed >= FEWEST_SWEEPS) {
        uint32_t *sorted = sort_by_steps(rehearsal, states, count);
        if (reaches(rehearsal, sorted, count, needed * 3 / 4, states[count - 1], goal))
            memcpy(states, sorted, count * sizeof *states);
        pool_release(rehearsal->pool, sorted);
    }
    for (uint32_t i = 0; i < count; i++) /* later components count their own steps only */
        rehearsal->estimates[states[i]].delay = 0;
}

void order_by_rehearsal(Pool *pool, const Graph *graph, const double *numbers, bool maximum,
                        const Components *components) {
    Rehearsal rehearsal = {pool, graph, numbers, maximum, NEW_ARRAY(pool, Estimate, graph->states)};
    Trap *trap = pool_trap(pool);
    progress_begin(trap->progress, "ordering the states", components->first[components->count]);
    for (uint32_t component = 0; component < components->count; component++) {
        order_component(&rehearsal, components->states + components->first[component],
                        components->first[component + 1] - components->first[component]);
        trap_report(trap, components->first[component + 1]);
    }
}
