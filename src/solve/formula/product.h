/* Building a model with a basic property out of the model's states, each paired with whatever a
 * measure must remember. Its parameters are the sizes of the inputs, and then some extras: numbers
 * that an earlier solution gives for each sample. Of a CTMC it takes the embedded chain, in which a
 * step lasts 1 / exit rate.
 *
 *     add the roots, in their order
 *     while (product_next(&product))
 *         for each choice: product_add ..., product_end_choice
 *     product_finish */
#ifndef SOLVE_FORMULA_PRODUCT_H
#define SOLVE_FORMULA_PRODUCT_H

#include "solve/formula/setting.h"

/* In the place of a state of the model: absorbing states, which are added without being asked. */
#define SINK_GOAL (NO_INDEX - 1)
#define SINK_PLAIN NO_INDEX

typedef struct {
    Pool *pool, *scratch; /* the second is freed at the end */
    const Setting *setting;
    umdp_model *model;
    StateSet keys; /* the model's state and a tag in the first word; any others are the caller's */
    uint32_t roots, next;
    uint32_t state, tag; /* of the one at hand */
    uint64_t *key;       /* a copy of its key */
    uint32_t exit;       /* its exit rate in a CTMC, and otherwise 1 */
    LIST(uint64_t) addends;
    uint64_t most_bytes;
    uint32_t *functions; /* by function of the model: its size in the product, plus 1 */
    LIST(uint32_t) first_choice, first_transition, costs;
    LIST(uint32_t) last_edge; /* by target */
    LIST(Transition) transitions;
    LIST(uint8_t) marks;
} Product;

Product product_start(Pool *pool, const Setting *setting, size_t words, size_t extras);

static inline uint64_t product_key(uint32_t state, uint32_t tag) {
    return (uint64_t)tag << 32 | state;
}

/* The number of a state, which is added if it is new. */
uint32_t product_find(Product *product, const uint64_t *key);
uint32_t product_pair(Product *product, uint32_t state, uint32_t tag);

/* Adds the setting's roots, each with this tag. */
void product_add_roots(Product *product, uint32_t tag);

/* Goes on to the next state that needs its choices, if there is one. */
bool product_next(Product *product);

/* Functions of the product: an extra, and an operation. */
uint32_t product_extra(const Product *product, size_t extra);
uint32_t product_apply(Product *product, Operator op, uint32_t a, uint32_t b);

/* Of the state at hand: the probability of a transition, and the mean time until the next. */
uint32_t product_probability(Product *product, const Transition *transition);
uint32_t product_duration(Product *product);

/* The size of the rewards that have this sign in a step from the state at hand: by one transition,
 * and in the mean over a choice. */
uint32_t product_step_reward(Product *product, uint32_t choice, const Transition *transition,
                             int sign);
uint32_t product_reward(Product *product, uint32_t choice, int sign);

void product_add(Product *product, uint32_t target, uint32_t probability);
void product_end_choice(Product *product, uint32_t cost);

/* Adds the transitions of a choice of the model, to states with this tag. */
void product_follow(Product *product, uint32_t choice, uint32_t tag);

/* Adds a choice that leads to a sink. */
void product_stop(Product *product, uint32_t sink, uint32_t cost);

/* Makes the state at hand a goal. */
void product_mark(Product *product);

/* The graph, once all states have their choices. */
const Graph *product_graph(Product *product);

/* The property of a product. Its goal is the marked states. */
typedef struct {
    PathKind path;
    bool is_cost;
    umdp_direction direction;
    const Window *window; /* NULL for all steps */
} Objective;

const umdp_solver *product_finish(Product *product, Objective objective);

#endif
