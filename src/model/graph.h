/* A sparse graph of states, their choices and the choices' transitions. */
#ifndef MODEL_GRAPH_H
#define MODEL_GRAPH_H

#include "base/pool.h"

#define NO_INDEX UINT32_MAX

typedef struct {
    uint32_t target;
    uint32_t function; /* the probability, as an index into a table of values */
} Transition;

typedef struct {
    uint32_t states, choices;
    uint32_t *first_choice;     /* states + 1 entries; NULL when choice s belongs to state s */
    uint32_t *first_transition; /* choices + 1 entries */
    Transition *transitions;
    uint32_t *cost; /* per choice, an index like Transition.function; NULL without costs */
} Graph;

/* The choices of state s are graph_choice(s) up to graph_choice(s + 1). */
static inline uint32_t graph_choice(const Graph *graph, uint32_t state) {
    return graph->first_choice ? graph->first_choice[state] : state;
}

/* The transitions of all choices of s are graph_edge(s) up to graph_edge(s + 1). */
static inline uint32_t graph_edge(const Graph *graph, uint32_t state) {
    return graph->first_transition[graph_choice(graph, state)];
}

static inline uint32_t graph_row_size(const Graph *graph, uint32_t choice) {
    return graph->first_transition[choice + 1] - graph->first_transition[choice];
}

/* Loops over the choices of a state, and over the transitions of a choice. */
/* NOLINTBEGIN(bugprone-macro-parentheses): the first argument is a name being declared */
#define FOR_CHOICES(choice, graph, state)                                                          \
    for (uint32_t choice = graph_choice(graph, state),                                             \
                  choice##_end = graph_choice(graph, (state) + 1);                                 \
         choice < choice##_end; choice++)
#define FOR_ROW(transition, graph, choice)                                                         \
    for (const Transition *                                                                        \
             transition = (graph)->transitions + (graph)->first_transition[choice],                \
            *transition##_end = (graph)->transitions + (graph)->first_transition[(choice) + 1];    \
         transition < transition##_end; transition++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* The most transitions of any choice of the states from `begin` up to `end`. */
uint32_t graph_longest_row(const Graph *graph, uint32_t begin, uint32_t end);

/* An empty graph of so many states, with room for choices and transitions to be appended. */
Graph graph_with_room(Pool *pool, uint32_t states, size_t choices, size_t transitions, bool costs);

/* The chain in which each state keeps only its choice number policy[state]. */
Graph graph_restrict(Pool *pool, const Graph *graph, const uint32_t *policy);

/* The graph without the transitions whose function vanishes, and with such costs set to index 0.
 * States and choices keep their numbers, and `first_choice` is shared. */
Graph graph_without(Pool *pool, const Graph *graph, const bool *vanishes);

#endif
