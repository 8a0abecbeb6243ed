#include "model/graph.h"

#include <string.h>

uint32_t graph_longest_row(const Graph *graph, uint32_t begin, uint32_t end) {
    uint32_t longest = 0;
    for (uint32_t choice = graph_choice(graph, begin); choice < graph_choice(graph, end); choice++)
        if (graph_row_size(graph, choice) > longest)
            longest = graph_row_size(graph, choice);
    return longest;
}

Graph graph_with_room(Pool *pool, uint32_t states, size_t choices, size_t transitions, bool costs) {
    return (Graph){.states = states,
                   .first_choice = NEW_ARRAY(pool, uint32_t, (size_t)states + 1),
                   .first_transition = NEW_ARRAY(pool, uint32_t, choices + 1),
                   .transitions = NEW_ARRAY(pool, Transition, transitions),
                   .cost = costs ? NEW_ARRAY(pool, uint32_t, choices) : NULL};
}

Graph graph_restrict(Pool *pool, const Graph *graph, const uint32_t *policy) {
    Graph chain = {.states = graph->states, .choices = graph->states};
    chain.first_transition = NEW_ARRAY(pool, uint32_t, (size_t)graph->states + 1);
    chain.cost = graph->cost ? NEW_ARRAY(pool, uint32_t, graph->states) : NULL;
    for (uint32_t state = 0; state < graph->states; state++) {
        uint32_t choice = graph_choice(graph, state) + policy[state];
        chain.first_transition[state + 1] =
            chain.first_transition[state] + graph_row_size(graph, choice);
        if (chain.cost)
            chain.cost[state] = graph->cost[choice];
    }
    chain.transitions = NEW_ARRAY(pool, Transition, chain.first_transition[graph->states]);
    for (uint32_t state = 0; state < graph->states; state++)
        memcpy(chain.transitions + chain.first_transition[state],
               graph->transitions +
                   graph->first_transition[graph_choice(graph, state) + policy[state]],
               graph_row_size(&chain, state) * sizeof(Transition));
    return chain;
}

Graph graph_without(Pool *pool, const Graph *graph, const bool *vanishes) {
    Graph kept = *graph;
    kept.first_transition = NEW_ARRAY(pool, uint32_t, (size_t)graph->choices + 1);
    kept.transitions = NEW_ARRAY(pool, Transition, graph->first_transition[graph->choices]);
    kept.cost = graph->cost ? NEW_ARRAY(pool, uint32_t, graph->choices) : NULL;
    uint32_t count = 0;
    for (uint32_t choice = 0; choice < graph->choices; choice++) {
        FOR_ROW (transition, graph, choice)
            if (!vanishes[transition->function])
                kept.transitions[count++] = *transition;
        kept.first_transition[choice + 1] = count;
        if (kept.cost && !vanishes[graph->cost[choice]])
            kept.cost[choice] = graph->cost[choice];
    }
    return kept;
}
