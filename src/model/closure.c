#include "model/closure.h"

#include <string.h>

Backward backward_index(Pool *pool, const Graph *graph) {
    uint32_t edges = graph->first_transition[graph->choices];
    Backward backward = {pool,
                         graph,
                         NEW_ARRAY(pool, uint32_t, graph->choices),
                         NEW_ARRAY(pool, uint32_t, (size_t)graph->states + 2),
                         NEW_ARRAY(pool, uint32_t, edges),
                         NEW_ARRAY(pool, uint32_t, graph->states)};
    uint32_t *cursor = backward.first + 1;
    for (uint32_t edge = 0; edge < edges; edge++)
        cursor[graph->transitions[edge].target + 1]++;
    for (uint32_t state = 0; state < graph->states; state++)
        cursor[state + 1] += cursor[state];
    for (uint32_t state = 0; state < graph->states; state++)
        FOR_CHOICES (choice, graph, state) {
            backward.owner[choice] = state;
            FOR_ROW (transition, graph, choice)
                backward.sources[cursor[transition->target]++] = choice;
        }
    return backward;
}

void close_under_some(const Backward *backward, const bool *allowed, bool *set, uint32_t *witness) {
    uint32_t *queue = backward->queue, count = 0;
    for (uint32_t state = 0; state < backward->graph->states; state++)
        if (set[state])
            queue[count++] = state;
    for (uint32_t next = 0; next < count; next++)
        FOR_SOURCES (source, backward, queue[next]) {
            uint32_t choice = *source, state = backward->owner[choice];
            if (set[state] || !allowed[choice])
                continue;
            set[state] = true;
            queue[count++] = state;
            if (witness)
                witness[state] = choice;
        }
    trap_poll(pool_trap(backward->pool));
}

void shrink_to_safe(const Backward *backward, bool *allowed, bool *set, const bool *anchored) {
    const Graph *graph = backward->graph;
    uint32_t *queue = backward->queue, count = 0;
    uint32_t *left = NEW_ARRAY(backward->pool, uint32_t, graph->states);
    for (uint32_t state = 0; state < graph->states; state++) {
        left[state] = anchored && anchored[state];
        FOR_CHOICES (choice, graph, state) {
            allowed[choice] &= set[state];
            left[state] += allowed[choice];
        }
        set[state] &= left[state] > 0;
        if (!set[state])
            queue[count++] = state;
    }
    for (uint32_t next = 0; next < count; next++)
        FOR_SOURCES (source, backward, queue[next]) {
            uint32_t choice = *source, state = backward->owner[choice];
            if (!allowed[choice])
                continue;
            allowed[choice] = false;
            if (--left[state] == 0) {
                set[state] = false;
                queue[count++] = state;
            }
        }
    pool_release(backward->pool, left);
    trap_poll(pool_trap(backward->pool));
}

bool *reach_almost_surely(const Backward *backward, bool *allowed, const bool *goal,
                          uint32_t *witness) {
    size_t states = backward->graph->states;
    bool *safe = memset(NEW_ARRAY(backward->pool, bool, states), true, states);
    bool *reaching = NEW_ARRAY(backward->pool, bool, states);
    for (;;) {
        close_under_some(backward, allowed, memcpy(reaching, goal, states), NULL);
        if (memcmp(reaching, safe, states) == 0)
            break;
        shrink_to_safe(backward, allowed, memcpy(safe, reaching, states), goal);
    }
    if (witness)
        close_under_some(backward, allowed, memcpy(reaching, goal, states), witness);
    pool_release(backward->pool, reaching);
    return safe;
}

/* Forbids the choices that leave their component, and tells whether there were any. */
static bool forbid_leaving(const Graph *graph, const Components *components, bool *allowed) {
    bool any = false;
    for (uint32_t i = 0; i < components->first[components->count]; i++) {
        uint32_t state = components->states[i];
        FOR_CHOICES (choice, graph, state)
            FOR_ROW (transition, graph, choice)
                if (allowed[choice] &&
                    components->of[transition->target] != components->of[state]) {
                    allowed[choice] = false;
                    any = true;
                }
    }
    return any;
}

Components end_components(const Backward *backward, bool *allowed, const bool *set) {
    const Graph *graph = backward->graph;
    bool *inside = pool_copy(backward->pool, set, graph->states, sizeof *set);
    uint8_t *outside = NEW_ARRAY(backward->pool, uint8_t, graph->states);
    for (;;) {
        shrink_to_safe(backward, allowed, inside, NULL);
        for (uint32_t state = 0; state < graph->states; state++)
            outside[state] = !inside[state];
        Components found = components_find(backward->pool, graph, graph->states, outside, allowed);
        if (!forbid_leaving(graph, &found, allowed))
            return found;
        components_release(backward->pool, &found);
    }
}
