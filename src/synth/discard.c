/* Sampling and discarding (Campi and Garatti, 2011). The bound holds for any rule that picks the
 * samples, as long as the solution is optimal for the rest and violates those that were picked. So
 * the rule here is a quick one, on the focus, and each step ends by making both conditions true. */
#include <math.h>

#include "base/order.h"
#include "synth/settle.h"

enum {
    STEP_SHARE = 16,  /* a step adds a sixteenth to the discarded samples */
    BULK_SHARE = 256, /* and one solve of the program a 256th */
    STALLS = 1000,    /* steps without a new record, after which no sample is taken back */
};

static size_t goal_count(const Design *design, DiscardGoal goal) {
    return least(goal.most, design->samples - design->invalid - 1);
}

bool design_has_reached(const Design *design, DiscardGoal goal) {
    return design->discarded.count >= goal_count(design, goal) ||
           (goal.until_met && design_verdict(design) != UMDP_VIOLATED);
}

static void discard_cut(Design *design, uint32_t cut) {
    uint32_t sample = design->scenarios.owners.items[cut];
    PUSH(design->pool, design->discarded, sample);
    scenarios_set_discarded(&design->scenarios, sample, true);
}

/* The row with the largest multiplier is the one whose easing lowers τ fastest. */
static void discard_heaviest(Design *design) {
    const Scenarios *scenarios = &design->scenarios;
    uint32_t heaviest = 0;
    double weight = -1;
    for (size_t i = 0; i < scenarios->working.count; i++) {
        const WorkingRow *row = &scenarios->working.items[i];
        if (scenarios_is_kept(scenarios, row->cut) && row->weight > weight) {
            heaviest = row->cut;
            weight = row->weight;
        }
    }
    discard_cut(design, heaviest);
}

/* Near the threshold it slows down, so as not to discard more than is needed. */
static void discard_costliest(Design *design, size_t count, bool until_met) {
    Scenarios *scenarios = &design->scenarios;
    scenarios_rank_focus(scenarios);
    const RankedCut *ranked = scenarios->focus.items;
    double threshold = cost_sense(&design->problem) * design->problem.threshold;
    for (size_t i = 0; i < count && 2 * i + 1 < scenarios->focus.count; i++) {
        if (until_met && ranked[2 * i + 1].cost <= threshold)
            return;
        if (scenarios_is_kept(scenarios, ranked[i].cut))
            discard_cut(design, ranked[i].cut);
    }
}

/* On an MDP: for each discarded sample its cost, or a lower bound on it that exceeds τ. */
static void weigh_discarded(Design *design, double *costs) {
    const SampleList *discarded = &design->discarded;
    double limit = design->scenarios.tau + design_margin(design);
    design->batch.count = 0;
    for (size_t i = 0; i < discarded->count; i++)
        PUSH(design->pool, design->batch, discarded->items[i]);
    design_bracket(design);
    design->batch.count = 0;
    for (size_t i = 0; i < discarded->count; i++) {
        costs[i] = design->brackets.items[i].low;
        if (!(costs[i] > limit))
            design->batch.items[design->batch.count++] = discarded->items[i];
    }
    design_recut(design);
    for (size_t i = 0; i < discarded->count; i++)
        if (!(costs[i] > limit))
            costs[i] = design->readings.items[discarded->items[i]].cost;
}

/* Takes back the samples that cost less than τ + slack, which leaves the solution as it is. */
static void take_back(Design *design, double slack) {
    Scenarios *scenarios = &design->scenarios;
    SampleList *discarded = &design->discarded;
    double *costs = NEW_ARRAY(design->pool, double, discarded->count);
    if (design->shape == SHAPE_AFFINE)
        for (size_t i = 0; i < discarded->count; i++)
            costs[i] = scenarios_cost(scenarios, discarded->items[i]);
    else
        weigh_discarded(design, costs);
    size_t count = 0;
    for (size_t i = 0; i < discarded->count; i++) {
        if (costs[i] <= scenarios->tau + slack)
            scenarios_set_discarded(scenarios, discarded->items[i], false);
        else
            discarded->items[count++] = discarded->items[i];
    }
    discarded->count = count;
    pool_release(design->pool, costs);
}

/* Ties stay discarded: with repeated samples, τ moves only once all the copies are gone. */
bool design_discard(Design *design, DiscardGoal goal, umdp_progress *progress, umdp_error *error) {
    if (setjmp(design_trap(design, progress, error)->escape))
        return false;
    const SampleList *discarded = &design->discarded;
    size_t step = discarded->count / STEP_SHARE + 1;
    DiscardGoal near = {least(goal_count(design, goal), discarded->count + step), goal.until_met};
    scenarios_focus(&design->scenarios, 4 * step + 16 * design->scenarios.width);
    while (!design_has_reached(design, near)) {
        discard_heaviest(design);
        size_t more = least(discarded->count / BULK_SHARE, near.most - discarded->count);
        if (more > 0)
            discard_costliest(design, more, goal.until_met);
        design_settle(design, true);
    }
    design_settle(design, false);
    take_back(design, design->stalls < STALLS ? -design_margin(design) : -INFINITY);
    design->stalls = discarded->count > design->most_discarded ? 0 : design->stalls + 1;
    if (design->stalls == 0)
        design->most_discarded = discarded->count;
    return true;
}

bool design_restore(Design *design, bool ties_only, umdp_progress *progress, umdp_error *error) {
    if (setjmp(design_trap(design, progress, error)->escape))
        return false;
    if (ties_only) {
        take_back(design, design_margin(design));
        return true;
    }
    for (size_t i = 0; i < design->discarded.count; i++)
        scenarios_set_discarded(&design->scenarios, design->discarded.items[i], false);
    design->discarded.count = design->most_discarded = design->stalls = 0;
    design_settle(design, false);
    return true;
}
