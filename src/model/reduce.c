#include "model/reduce.h"

#include <string.h>

typedef struct {
    Pool *pool;
    const Graph *graph;
    const Backward *backward;
    const uint8_t *marks;
    uint8_t *settled;
    uint32_t *witness;
    bool *goal;
    bool *usable;      /* by choice: it may appear in the equations */
    bool *collapsible; /* by choice: it may be part of a collapsed end component; NULL for none */
} Analysis;

static bool *copy_set(const Analysis *analysis, const bool *set, size_t count) {
    return pool_copy(analysis->pool, set, count, sizeof *set);
}

static bool *complement(const Analysis *analysis, const bool *set) {
    bool *result = NEW_ARRAY(analysis->pool, bool, analysis->graph->states);
    for (uint32_t state = 0; state < analysis->graph->states; state++)
        result[state] = !set[state];
    return result;
}

static bool *usable_choices(const Analysis *analysis) {
    return copy_set(analysis, analysis->usable, analysis->graph->choices);
}

static bool *free_choices(const Analysis *analysis) {
    bool *choices = usable_choices(analysis);
    for (uint32_t choice = 0; choice < analysis->graph->choices; choice++)
        choices[choice] &= analysis->graph->cost[choice] == FUNCTION_ZERO;
    return choices;
}

/* Settles the open states that are in the set, or with `member` false those that are not. */
static void settle(Analysis *analysis, const bool *set, bool member, uint8_t value) {
    for (uint32_t state = 0; state < analysis->graph->states; state++)
        if (set[state] == member && analysis->settled[state] == OPEN)
            analysis->settled[state] = value;
}

static bool *can_reach(Analysis *analysis, const bool *set, uint32_t *witness) {
    bool *reaching = copy_set(analysis, set, analysis->graph->states);
    close_under_some(analysis->backward, analysis->usable, reaching, witness);
    return reaching;
}

/* The states outside the goal where some policy keeps away from it for ever, by `allowed` choices.
 */
static bool *can_avoid_goal(Analysis *analysis, bool *allowed) {
    const Graph *graph = analysis->graph;
    bool *avoiding = complement(analysis, analysis->goal);
    bool *blocked = NEW_ARRAY(analysis->pool, bool, graph->states);
    for (uint32_t state = 0; state < graph->states; state++)
        blocked[state] = analysis->marks[state] == MARK_BLOCKED;
    shrink_to_safe(analysis->backward, allowed, avoiding, blocked);
    for (uint32_t choice = 0; choice < graph->choices; choice++)
        if (allowed[choice])
            analysis->witness[analysis->backward->owner[choice]] = choice;
    return avoiding;
}

static void settle_most_likely(Analysis *analysis, uint8_t never, uint8_t surely) {
    settle(analysis, can_reach(analysis, analysis->goal, NULL), false, never);
    settle(analysis,
           reach_almost_surely(analysis->backward, usable_choices(analysis), analysis->goal,
                               analysis->witness),
           true, surely);
    analysis->collapsible = usable_choices(analysis);
}

/* An end component among the open states would let a policy avoid the goal, so there is none. */
static void settle_least_likely(Analysis *analysis, uint8_t never, uint8_t surely) {
    bool *avoiding = can_avoid_goal(analysis, usable_choices(analysis));
    settle(analysis, avoiding, true, never);
    settle(analysis, can_reach(analysis, avoiding, NULL), false, surely);
}

static void settle_unable_to_pay(Analysis *analysis) {
    bool *paying = NEW_ARRAY(analysis->pool, bool, analysis->graph->states);
    for (uint32_t choice = 0; choice < analysis->graph->choices; choice++)
        if (analysis->usable[choice] && analysis->graph->cost[choice] != FUNCTION_ZERO)
            paying[analysis->backward->owner[choice]] = true;
    settle(analysis, can_reach(analysis, paying, NULL), false, SETTLED_ZERO);
}

/* As in PRISM, missing the goal costs infinitely much, even along free transitions. */
static void settle_most_costly(Analysis *analysis) {
    bool *avoiding = can_avoid_goal(analysis, usable_choices(analysis));
    settle(analysis, can_reach(analysis, avoiding, analysis->witness), true, SETTLED_INFINITE);
    settle_unable_to_pay(analysis);
}

static void settle_least_costly(Analysis *analysis) {
    settle(analysis,
           reach_almost_surely(analysis->backward, analysis->usable, analysis->goal, NULL), false,
           SETTLED_INFINITE);
    settle(analysis,
           reach_almost_surely(analysis->backward, free_choices(analysis), analysis->goal,
                               analysis->witness),
           true, SETTLED_ZERO);
    analysis->collapsible = free_choices(analysis);
}

/* The total cost is finite just when a policy ends up among free choices for ever. */
static void settle_least_total(Analysis *analysis) {
    analysis->goal = can_avoid_goal(analysis, free_choices(analysis));
    settle_least_costly(analysis);
}

/* The total cost is infinite where a policy can reach an end component with a cost inside. */
static void settle_most_total(Analysis *analysis) {
    const Graph *graph = analysis->graph;
    bool *inside = usable_choices(analysis),
         *paying = NEW_ARRAY(analysis->pool, bool, graph->states);
    end_components(analysis->backward, inside, complement(analysis, analysis->goal));
    for (uint32_t choice = 0; choice < graph->choices; choice++)
        if (inside[choice] && graph->cost[choice] != FUNCTION_ZERO) {
            paying[analysis->backward->owner[choice]] = true;
            analysis->witness[analysis->backward->owner[choice]] = choice;
        }
    close_under_some(analysis->backward, inside, paying, analysis->witness);
    settle(analysis, can_reach(analysis, paying, analysis->witness), true, SETTLED_INFINITE);
    settle_unable_to_pay(analysis);
    analysis->collapsible = usable_choices(analysis);
}

static void settle_states(Analysis *analysis, const Query *query) {
    bool maximum = query->question.direction == UMDP_MAXIMUM;
    if (query->path == PATH_CUMULATIVE) {
        (maximum ? settle_most_total : settle_least_total)(analysis);
    } else if (query->rewards) {
        (maximum ? settle_most_costly : settle_least_costly)(analysis);
    } else if (query->path == PATH_GLOBALLY) {
        /* G φ is the complement of reaching ¬φ. With no end components left, the complement obeys
         * the same equations with 0 and 1 swapped, so it is computed without a subtraction. */
        (maximum ? settle_least_likely : settle_most_likely)(analysis, SETTLED_ONE, SETTLED_ZERO);
    } else {
        (maximum ? settle_most_likely : settle_least_likely)(analysis, SETTLED_ZERO, SETTLED_ONE);
    }
}

typedef struct {
    Graph *graph;
    uint32_t *origin;
    uint32_t edges;
} Quotient;

static void end_choice(Quotient *quotient, uint32_t origin, uint32_t cost) {
    Graph *graph = quotient->graph;
    quotient->origin[graph->choices] = origin;
    if (graph->cost)
        graph->cost[graph->choices] = cost;
    graph->first_transition[++graph->choices] = quotient->edges;
}

static uint32_t leader_of(const Components *ends, uint32_t state) {
    return ends->of && ends->of[state] != NO_INDEX ? ends->states[ends->first[ends->of[state]]]
                                                   : state;
}

static void copy_choices(Quotient *quotient, const Analysis *analysis, const Components *ends,
                         const bool *internal, uint32_t state) {
    const Graph *from = analysis->graph;
    FOR_CHOICES (choice, from, state) {
        if (!analysis->usable[choice] || internal[choice])
            continue;
        FOR_ROW (transition, from, choice)
            quotient->graph->transitions[quotient->edges++] =
                (Transition){leader_of(ends, transition->target), transition->function};
        end_choice(quotient, choice, from->cost ? from->cost[choice] : FUNCTION_ZERO);
    }
}

/* Each state of an end component has a choice inside it, so the quotient is no larger. */
static void build_quotient(Reduction *reduction, const Analysis *analysis, const Components *ends) {
    const Graph *from = analysis->graph;
    Pool *pool = analysis->pool;
    Graph *graph = &reduction->graph;
    *graph = graph_with_room(pool, from->states, from->choices,
                             from->first_transition[from->choices], from->cost != NULL);
    reduction->origin = NEW_ARRAY(pool, uint32_t, from->choices);
    Quotient quotient = {graph, reduction->origin, 0};
    for (uint32_t state = 0; state < from->states; state++) {
        uint32_t end = ends->of ? ends->of[state] : NO_INDEX;
        if (leader_of(ends, state) != state) {
            graph->transitions[quotient.edges++] =
                (Transition){leader_of(ends, state), FUNCTION_ONE};
            end_choice(&quotient, NO_INDEX, FUNCTION_ZERO);
        } else if (end != NO_INDEX) {
            for (uint32_t i = ends->first[end]; i < ends->first[end + 1]; i++)
                copy_choices(&quotient, analysis, ends, reduction->internal, ends->states[i]);
        } else if (analysis->settled[state] == OPEN) {
            copy_choices(&quotient, analysis, ends, reduction->internal, state);
        }
        graph->first_choice[state + 1] = graph->choices;
    }
}

Reduction reduce(Pool *pool, const umdp_model *model, const Graph *graph, uint32_t roots) {
    progress_begin(pool_trap(pool)->progress, "analysing the graph", graph->states);
    if (graph->choices == graph->states)
        return reduce_chain(pool, model, graph, roots);
    Reduction reduction = {.settled = NEW_ARRAY(pool, uint8_t, graph->states),
                           .original = graph,
                           .witness = NEW_ARRAY(pool, uint32_t, graph->states),
                           .backward = backward_index(pool, graph)};
    Analysis analysis = {.pool = pool,
                         .graph = graph,
                         .backward = &reduction.backward,
                         .marks = model->marks,
                         .settled = reduction.settled,
                         .witness = reduction.witness,
                         .goal = NEW_ARRAY(pool, bool, graph->states),
                         .usable = NEW_ARRAY(pool, bool, graph->choices)};
    for (uint32_t state = 0; state < graph->states; state++) {
        analysis.goal[state] = model->marks[state] & MARK_GOAL;
        analysis.witness[state] = graph_choice(graph, state);
        FOR_CHOICES (choice, graph, state)
            analysis.usable[choice] = !model->marks[state];
    }
    settle_states(&analysis, &model->query);

    Components ends = {0};
    reduction.internal = analysis.collapsible;
    if (analysis.collapsible) {
        bool *open = NEW_ARRAY(pool, bool, graph->states);
        for (uint32_t state = 0; state < graph->states; state++)
            open[state] = reduction.settled[state] == OPEN;
        ends = end_components(&reduction.backward, reduction.internal, open);
    } else {
        reduction.internal = NEW_ARRAY(pool, bool, graph->choices);
    }
    reduction.end_components = ends.count;
    build_quotient(&reduction, &analysis, &ends);
    reduction.components = components_find(pool, &reduction.graph, roots, reduction.settled, NULL);
    return reduction;
}

void reduction_lift_policy(const Reduction *reduction, const uint32_t *chosen, uint32_t *policy,
                           bool *scratch) {
    const Graph *original = reduction->original;
    memcpy(policy, reduction->witness, original->states * sizeof *policy);
    memset(scratch, false, original->states);
    for (uint32_t state = 0; state < original->states; state++) {
        uint32_t choice =
            reduction->settled[state] == OPEN ? reduction->origin[chosen[state]] : NO_INDEX;
        if (choice == NO_INDEX)
            continue;
        policy[reduction->backward.owner[choice]] = choice;
        scratch[reduction->backward.owner[choice]] = true;
    }
    close_under_some(&reduction->backward, reduction->internal, scratch, policy);
    for (uint32_t state = 0; state < original->states; state++)
        policy[state] -= graph_choice(original, state);
}
