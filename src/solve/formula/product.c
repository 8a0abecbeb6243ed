#include "solve/formula/product.h"

#include "base/limits.h"
#include "base/memory.h"
#include "base/order.h"
#include "solve/workspace.h"

enum {
    SOLVER_HEADROOM = 4,    /* solving needs about this many times the memory of the graph */
    STATES_UNCHECKED = 4096 /* between two looks at the size */
};

Product product_start(Pool *pool, const Setting *setting, size_t words, size_t extras) {
    const umdp_model *base = setting->basis->model;
    umdp_model *model = NEW(pool, umdp_model);
    /* A discount adds a branch and a factor, and a mean reward multiplies two inputs. An exit rate
     * is one more factor in either. */
    bool is_ctmc = base->type == MODEL_CTMC;
    *model = (umdp_model){
        .pool = pool,
        .type = is_ctmc ? MODEL_DTMC : base->type,
        .instance = base->instance,
        .info = {.is_mdp = base->info.is_mdp, .parameter_count = base->watched.count + extras},
        .widest = base->widest + 1,
        .most_factors = base->most_factors + 1 + is_ctmc};
    functions_start(&model->functions, pool, model->info.parameter_count);
    model->functions.inherited_units = (2 + is_ctmc) * setting->basis->units;
    for (uint32_t i = 0; i < model->info.parameter_count; i++)
        PUSH(pool, model->requirements,
             (Requirement){.need = NEEDS_COST, .function = FUNCTION_FIRST_PARAMETER + i});
    Pool *scratch = pool_child(pool);
    Product product = {.pool = pool,
                       .scratch = scratch,
                       .setting = setting,
                       .model = model,
                       .keys.words = words,
                       .key = NEW_ARRAY(scratch, uint64_t, words),
                       .functions = NEW_ARRAY(scratch, uint32_t, base->functions.list.count)};
    PUSH(pool, product.first_transition, 0);
    return product;
}

uint32_t product_find(Product *product, const uint64_t *key) {
    return states_add(product->scratch, &product->keys, key, state_hash(key, product->keys.words));
}

uint32_t product_pair(Product *product, uint32_t state, uint32_t tag) {
    uint64_t key[1 + 2 * LIMIT_PATH_BOUNDS];
    key[0] = product_key(state, tag);
    for (size_t i = 1; i < product->keys.words; i++)
        key[i] = 0;
    return product_find(product, key);
}

void product_add_roots(Product *product, uint32_t tag) {
    for (uint32_t i = 0; i < product->setting->roots.count; i++)
        product_pair(product, product->setting->roots.items[i], tag);
}

static void check_size(Product *product) {
    Trap *trap = pool_trap(product->pool);
    Place place = product->setting->term->place;
    uint64_t states = setting_graph(product->setting)->states;
    if (product->keys.count > LIMIT_PRODUCT_STATES + 4 * states)
        trap_limit_at(trap, place,
                      "what this operator must remember adds more states than the limit of %d",
                      LIMIT_PRODUCT_STATES);
    if (!product->most_bytes)
        product->most_bytes = memory_limit() / SOLVER_HEADROOM;
    if (product->transitions.count > UINT32_MAX / 4 * 3 ||
        product->transitions.count * sizeof(Transition) + product->keys.bits.count * 8 +
                (uint64_t)product->keys.count * 32 >
            product->most_bytes)
        trap_limit_at(trap, place,
                      "with what this operator must remember, there are more than %u states, "
                      "which is more than fits in memory",
                      product->keys.count);
    trap_poll(trap);
}

/* The size of one of the model's functions. */
static uint32_t product_function(Product *product, uint32_t function) {
    const Basis *basis = product->setting->basis;
    if (basis->input_of[function] != NO_INDEX)
        return FUNCTION_FIRST_PARAMETER + basis->input_of[function];
    if (!product->functions[function])
        product->functions[function] =
            1 + function_constant(&product->model->functions,
                                  fabs(basis->model->functions.list.items[function].value));
    return product->functions[function] - 1;
}

/* In the order of the functions, so that states with the same rates get the same sum. */
static uint32_t exit_rate(Product *product) {
    uint32_t sum = FUNCTION_ZERO;
    product->addends.count = 0;
    FOR_LIVE (transition, product->setting, product->state)
        PUSH(product->scratch, product->addends, product_function(product, transition->function));
    sort_keys(product->addends.items, product->addends.count);
    for (size_t i = 0; i < product->addends.count; i++)
        sum = product_apply(product, OP_ADD, sum, (uint32_t)product->addends.items[i]);
    return sum;
}

bool product_next(Product *product) {
    if (product->next == 0)
        product->roots = product->keys.count;
    while (product->next < product->keys.count) {
        if ((product->next + 1) % STATES_UNCHECKED == 0)
            check_size(product);
        for (size_t i = 0; i < product->keys.words; i++)
            product->key[i] = states_at(&product->keys, product->next)[i];
        product->next++;
        product->state = (uint32_t)product->key[0];
        product->tag = (uint32_t)(product->key[0] >> 32);
        PUSH(product->pool, product->first_choice, (uint32_t)product->costs.count);
        PUSH(product->pool, product->marks, product->state == SINK_GOAL ? MARK_GOAL : 0);
        if (product->state < SINK_GOAL) {
            product->exit = setting_is_ctmc(product->setting) ? exit_rate(product) : FUNCTION_ONE;
            return true;
        }
        product_stop(product, product->state, FUNCTION_ZERO);
    }
    return false;
}

uint32_t product_extra(const Product *product, size_t extra) {
    return (uint32_t)(FUNCTION_FIRST_PARAMETER + product->setting->basis->model->watched.count +
                      extra);
}

uint32_t product_apply(Product *product, Operator op, uint32_t a, uint32_t b) {
    return function_apply(&product->model->functions, op, a, b);
}

static uint32_t per_exit(Product *product, uint32_t rate) {
    return rate == FUNCTION_ZERO   ? FUNCTION_ZERO
           : rate == product->exit ? FUNCTION_ONE
                                   : product_apply(product, OP_DIVIDE, rate, product->exit);
}

uint32_t product_probability(Product *product, const Transition *transition) {
    return per_exit(product, product_function(product, transition->function));
}

uint32_t product_duration(Product *product) {
    return per_exit(product, FUNCTION_ONE);
}

static uint32_t part_of(Product *product, uint32_t reward, int sign) {
    return setting_sign(product->setting, reward) == sign ? product_function(product, reward)
                                                          : FUNCTION_ZERO;
}

static uint32_t reward_part(Product *product, uint32_t choice, const Transition *transition,
                            int sign) {
    return part_of(product, setting_reward(product->setting, product->state, choice, transition),
                   sign);
}

/* Adds what the state of a CTMC earns until it is left. */
static uint32_t with_stay(Product *product, uint32_t reward, int sign) {
    uint32_t rate = part_of(product, setting_reward_rate(product->setting, product->state), sign);
    return product_apply(product, OP_ADD, reward, per_exit(product, rate));
}

uint32_t product_step_reward(Product *product, uint32_t choice, const Transition *transition,
                             int sign) {
    return with_stay(product, reward_part(product, choice, transition, sign), sign);
}

uint32_t product_reward(Product *product, uint32_t choice, int sign) {
    uint32_t common = NO_INDEX, sum = FUNCTION_ZERO;
    bool is_common = true;
    FOR_LIVE (transition, product->setting, choice) {
        uint32_t part = reward_part(product, choice, transition, sign);
        is_common &= common == NO_INDEX || part == common;
        common = part;
    }
    if (is_common)
        return with_stay(product, common, sign);
    FOR_LIVE (transition, product->setting, choice)
        sum = product_apply(product, OP_ADD, sum,
                            product_apply(product, OP_MULTIPLY,
                                          product_probability(product, transition),
                                          reward_part(product, choice, transition, sign)));
    return with_stay(product, sum, sign);
}

void product_add(Product *product, uint32_t target, uint32_t probability) {
    if (probability == FUNCTION_ZERO)
        return;
    while (product->last_edge.count <= target)
        PUSH(product->scratch, product->last_edge, NO_INDEX);
    uint32_t *edge = &product->last_edge.items[target];
    if (*edge != NO_INDEX && *edge >= product->first_transition.items[product->costs.count]) {
        uint32_t *sum = &product->transitions.items[*edge].function;
        *sum = product_apply(product, OP_ADD, *sum, probability);
        return;
    }
    *edge = (uint32_t)product->transitions.count;
    PUSH(product->pool, product->transitions, (Transition){target, probability});
}

void product_end_choice(Product *product, uint32_t cost) {
    PUSH(product->pool, product->costs, cost);
    PUSH(product->pool, product->first_transition, (uint32_t)product->transitions.count);
}

void product_follow(Product *product, uint32_t choice, uint32_t tag) {
    FOR_LIVE (transition, product->setting, choice)
        product_add(product, product_pair(product, transition->target, tag),
                    product_probability(product, transition));
}

void product_stop(Product *product, uint32_t sink, uint32_t cost) {
    product_add(product, product_pair(product, sink, 0), FUNCTION_ONE);
    product_end_choice(product, cost);
}

void product_mark(Product *product) {
    product->marks.items[product->next - 1] = MARK_GOAL;
}

const Graph *product_graph(Product *product) {
    Graph *graph = &product->model->graph;
    if (graph->states > 0)
        return graph;
    PUSH(product->pool, product->first_choice, (uint32_t)product->costs.count);
    *graph = (Graph){.states = product->keys.count,
                     .choices = (uint32_t)product->costs.count,
                     .first_transition = product->first_transition.items,
                     .transitions = product->transitions.items};
    if (graph->choices > graph->states)
        graph->first_choice = product->first_choice.items;
    else
        pool_release(product->pool, product->first_choice.items);
    return graph;
}

const umdp_solver *product_finish(Product *product, Objective objective) {
    umdp_model *model = product->model;
    product_graph(product);
    pool_free(product->scratch);
    if (objective.is_cost)
        model->graph.cost = product->costs.items;
    else
        pool_release(product->pool, product->costs.items);
    Window window = objective.window ? *objective.window : (Window){.last = UNBOUNDED};
    model->marks = product->marks.items;
    model->query = (Query){.question = {.text = "",
                                        .is_cost = objective.is_cost,
                                        .is_stepped = window.first > 0 || window.last != UNBOUNDED,
                                        .direction = objective.direction},
                           .place = product->setting->term->place,
                           .combine = UMDP_MAXIMUM,
                           .path = objective.path,
                           .rewards = objective.is_cost ? &UNIT_REWARDS : NULL,
                           .first_step = window.first,
                           .last_step = window.last};
    const Basis *basis = product->setting->basis;
    if (basis_times(basis, product->setting->term) > 1) {
        model->query.windows = basis->curve->windows;
        model->query.window_count = basis->curve->count;
    }
    model->info.question = model->query.question;
    model->info.initial_states = product->roots;
    model->info.states = model->graph.states;
    model_watch(model);
    return solver_new(product->pool, model, product->setting->basis->isa);
}
