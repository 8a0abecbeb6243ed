/* Time bounds in a CTMC. A window [a, b] is two stretches of time: within it the goal decides a
 * path, and before it only a blocked state does. Values are carried backwards through both, from
 * those at b, or without an end from the unbounded until. A curve over b instead carries the
 * distribution forwards to a, so that every b is served by one pass. */
#include "base/order.h"
#include "solve/formula/continuous.h"
#include "solve/formula/recipe.h"
#include "solve/transient/uniformisation.h"
#include "solve/workspace.h"

/* One chain for each sign of a reward; or one before the window and one within it. */
typedef struct {
    Terms *terms;
    const RateChain *before, *within, *positive, *negative;
    size_t count; /* of windows */
    double *lows, *lengths;
    double length_units; /* of rounding */
    double units;        /* in a term */
    bool is_forward, is_empty, is_release;
} Timed;

static const RateChain *reward_chain(Pool *pool, const Setting *setting, const Timed *timed,
                                     int sign) {
    Pool *scratch = pool_child(pool);
    ChainRequest request = chain_request(scratch, setting, timed->terms);
    uint32_t states = request.graph->states, *ends = NEW_ARRAY(scratch, uint32_t, states);
    bool lasts = timed->lengths[0] > 0;
    for (uint32_t state = 0; state < states; state++)
        if (lasts || setting->term->measure.kind == MEASURE_INSTANT)
            ends[state] = reward_term(setting, timed->terms, state, sign);
    request.ends = ends;
    request.moves = lasts ? all_true(scratch, states) : NEW_ARRAY(scratch, bool, states);
    const RateChain *chain = rate_chain_new(pool, &request);
    pool_free(scratch);
    return chain;
}

/* The values of the unbounded until in all states become the recipe's first stage. States that
 * share a value there get the same end: FIRST_OPEN plus one of them. */
static void add_tail(Pool *pool, Recipe *recipe, uint32_t *ends) {
    uint32_t states = setting_graph(&recipe->setting)->states;
    uint32_t *all = NEW_ARRAY(pool, uint32_t, states);
    for (uint32_t state = 0; state < states; state++)
        all[state] = state;
    Ltl *path = pool_copy(pool, recipe->setting.term->measure.path, 1, sizeof *path);
    Term *term = pool_copy(pool, recipe->setting.term, 1, sizeof *term);
    path->window = (Window){.last = UNBOUNDED};
    term->measure.path = path;
    Recipe *tail = pool_copy(pool, recipe, 1, sizeof *tail);
    tail->setting.term = term;
    tail->setting.roots = (StateList){all, states};
    reduce_until(pool, tail);
    recipe->stages[0] = tail->stages[0];
    const Plan *plan = tail->stages[0]->plan;
    uint32_t *firsts =
        NEW_ARRAY(pool, uint32_t, (size_t)plan->residual.graph.states + plan->tape.output_count);
    for (uint32_t state = 0; state < states; state++) {
        Root root = plan->initial[state];
        if (root.settled == OPEN && !firsts[root.index])
            firsts[root.index] = FIRST_OPEN + state;
        ends[state] = root.settled == OPEN ? firsts[root.index] : root.settled == SETTLED_ONE;
    }
    pool_release(pool, firsts);
}

static void add_path_chains(Pool *pool, Recipe *recipe, Timed *timed, TimeSpan span) {
    const Setting *setting = &recipe->setting;
    const Ltl *path = setting->term->measure.path;
    Pool *scratch = pool_child(pool);
    ChainRequest request = chain_request(scratch, setting, timed->terms), inner = request;
    uint32_t states = request.graph->states, *ends = NEW_ARRAY(scratch, uint32_t, states);
    bool *moves = NEW_ARRAY(scratch, bool, states);
    request.ends = inner.ends = ends;
    request.moves = inner.moves = moves;
    if (isinf(span.high)) {
        add_tail(pool, recipe, ends);
    } else {
        for (uint32_t state = 0; state < states; state++) {
            bool is_goal = setting_side(setting, path->right, state);
            ends[state] = is_goal != timed->is_release;
            moves[state] =
                span.high > span.low && !is_goal && setting_side(setting, path->left, state);
        }
        inner.roots = span.waits ? NULL : inner.roots;
        timed->within = rate_chain_new(pool, &inner);
        memcpy(ends, timed->within->of, states * sizeof *ends);
    }
    if (span.waits || isinf(span.high)) {
        for (uint32_t state = 0; state < states; state++) {
            bool is_blocked = span.waits && !setting_side(setting, path->left, state);
            ends[state] = is_blocked ? timed->is_release : ends[state];
            moves[state] = span.low > 0 && !is_blocked;
        }
        request.is_forward = timed->is_forward;
        timed->before = rate_chain_new(pool, &request);
    }
    pool_free(scratch);
}

/* Up to RATE_LANES samples. Further lanes repeat the last. */
typedef struct {
    const Trial *trial;
    const Timed *timed;
    Pool *pool;
    size_t first, count;
    RateLanes *terms;
    const Quantity *tails; /* of all samples */
} Group;

static size_t sample_in(const Group *group, size_t lane) {
    return group->first + (lane < group->count ? lane : group->count - 1);
}

/* A pass that starts from `values`, which are by end. */
static Pass pass_over(const Group *group, const RateChain *chain, const RateLanes *values) {
    Pass pass = {
        .chain = chain,
        .isa = group->trial->recipe->setting.basis->isa,
        .terms = group->terms,
        .units = group->timed->units,
        .start.values = NEW_ARRAY(group->pool, RateLanes, chain->states),
        .times = chain == group->timed->before ? group->timed->lows : group->timed->lengths,
        .time_count = 1,
        .time_units = chain == group->timed->before ? LITERAL_UNITS : group->timed->length_units,
        .is_last_try = group->trial->precision < 1e-9,
        .threshold = NAN};
    for (uint32_t state = 0; values && state < chain->states; state++)
        pass.start.values[state] = chain->ends[state] < FIRST_OPEN
                                       ? group->terms[chain->ends[state]]
                                       : values[chain->ends[state]];
    return pass;
}

static Observed open_states(const Group *group, const RateChain *chain, uint32_t first) {
    uint32_t *states = NEW_ARRAY(group->pool, uint32_t, chain->states);
    for (uint32_t state = first; state < chain->states; state++)
        states[state - first] = state;
    return (Observed){states, chain->states - first, NULL};
}

static LaneEnclosure pass_whole(const Group *group, Pass *pass) {
    pass->observed = open_states(group, pass->chain, 0);
    pass->is_intermediate = true;
    return *uniformise(group->pool, pass);
}

static Quantity quantity_in(const LaneEnclosure *enclosure, size_t number, size_t lane,
                            bool is_cost) {
    Interval interval = enclosure_interval(enclosure, number, lane, is_cost);
    return (Quantity){interval.lower, interval.upper, true};
}

/* Observes the roots at all times, and writes their values by sample, time and root. */
static void pass_to_roots(const Group *group, Pass *pass, const RateChain *of_roots,
                          Quantity *values) {
    const Setting *setting = &group->trial->recipe->setting;
    StateList roots = setting->roots;
    uint32_t first_open = pass->trend == TREND_CUMULATIVE ? ALWAYS_ONE : FIRST_OPEN, open = 0;
    uint32_t *states = NEW_ARRAY(group->pool, uint32_t, roots.count);
    for (uint32_t root = 0; root < roots.count; root++)
        if (of_roots->of[roots.items[root]] >= first_open)
            states[open++] = of_roots->of[roots.items[root]];
    if (!pass->observed.shares)
        pass->observed = (Observed){states, open, NULL};
    pass->time_count = group->timed->count;
    pass->threshold = group->timed->negative ? NAN : group->trial->threshold;
    const LaneEnclosure *results = open ? uniformise(group->pool, pass) : NULL;
    bool is_cost = measure_is_cost(&setting->term->measure);
    values += group->first * pass->time_count * roots.count;
    for (size_t lane = 0; lane < group->count; lane++)
        for (size_t time = 0; time < pass->time_count; time++)
            for (uint32_t root = 0, number = 0; root < roots.count; root++) {
                uint32_t state = of_roots->of[roots.items[root]];
                *values++ = state < first_open
                                ? quantity_exact(state)
                                : quantity_in(results + time, number++, lane, is_cost);
            }
}

static void solve_reward(const Group *group, const RateChain *chain, Quantity *values) {
    Pass pass = pass_over(group, chain, group->terms);
    if (group->trial->recipe->setting.term->measure.kind == MEASURE_CUMULATIVE)
        pass.trend = TREND_CUMULATIVE;
    FOR_RATE_LANES (lane)
        pass.start.relative.lane[lane] = relative_error(2 * group->timed->units);
    pass_to_roots(group, &pass, chain, values);
}

/* A value that is known less well than the others adds to the absolute error. */
static Pass pass_from_tail(const Group *group) {
    const RateChain *chain = group->timed->before;
    size_t states = setting_graph(&group->trial->recipe->setting)->states;
    Pass pass = pass_over(group, chain, NULL);
    for (uint32_t state = 0; state < chain->states; state++)
        FOR_RATE_LANES (lane) {
            uint32_t end = chain->ends[state];
            Quantity tail = end < FIRST_OPEN
                                ? quantity_exact(end)
                                : group->tails[sample_in(group, lane) * states + end - FIRST_OPEN];
            tail = isnan(tail.lower) ? UNDECIDED : tail;
            double width = (tail.upper - tail.lower) * (1 + 1e-9);
            bool is_narrow = width < 4e-7 * tail.lower;
            double *error = &(is_narrow ? &pass.start.relative : &pass.start.absolute)->lane[lane];
            *error = fmax(*error, is_narrow ? width / tail.lower : width);
            pass.start.values[state].lane[lane] = tail.lower;
        }
    return pass;
}

/* The distribution at the window's start weighs the values of the window's chain. */
static void solve_forwards(const Group *group, Pass *within, Quantity *values) {
    const RateChain *before = group->timed->before;
    Pass pass = pass_over(group, before, NULL);
    pass.is_forward = true;
    pass.start.values[before->of[group->trial->recipe->setting.roots.items[0]]] =
        group->terms[FUNCTION_ONE];
    LaneEnclosure mass = pass_whole(group, &pass);
    RateLanes *shares = NEW_ARRAY(group->pool, RateLanes, within->chain->states);
    for (uint32_t state = 0; state < before->states; state++)
        FOR_RATE_LANES (lane)
            shares[before->ends[state]].lane[lane] += mass.values[state].lane[lane];
    within->observed = open_states(group, within->chain, ALWAYS_ONE);
    within->observed.shares = shares + ALWAYS_ONE;
    within->start.absolute = mass.absolute;
    FOR_RATE_LANES (lane)
        within->start.relative.lane[lane] =
            mass.relative.lane[lane] + relative_error(before->states);
    pass_to_roots(group, within, before, values);
}

static void solve_path(const Group *group, Quantity *values) {
    const Timed *timed = group->timed;
    if (group->tails) {
        Pass pass = pass_from_tail(group);
        pass_to_roots(group, &pass, timed->before, values);
        return;
    }
    Pass within = pass_over(group, timed->within, group->terms);
    within.trend = timed->is_release ? TREND_FALLING : TREND_RISING;
    if (!timed->before) {
        pass_to_roots(group, &within, timed->within, values);
    } else if (timed->is_forward) {
        solve_forwards(group, &within, values);
    } else {
        LaneEnclosure start = pass_whole(group, &within);
        Pass before = pass_over(group, timed->before, start.values);
        before.start.relative = start.relative;
        before.start.absolute = start.absolute;
        pass_to_roots(group, &before, timed->before, values);
    }
}

static Quantity *solve_timed(const Trial *trial) {
    const Timed *timed = trial->recipe->details;
    size_t count = trial_rows(trial) * trial->recipe->setting.roots.count;
    Quantity *values = NEW_ARRAY(trial->scratch, Quantity, count);
    Quantity *losses = timed->negative ? NEW_ARRAY(trial->scratch, Quantity, count) : NULL;
    const Quantity *tails = trial->recipe->stages[0] ? trial_stage(trial, 0, NULL) : NULL;
    for (size_t first = 0; first < trial->count && !timed->is_empty; first += RATE_LANES) {
        Group group = {trial,
                       timed,
                       pool_child(trial->scratch),
                       first,
                       least(trial->count - first, RATE_LANES),
                       .tails = tails};
        group.terms = load_terms(group.pool, trial->recipe->setting.basis, timed->terms,
                                 trial->inputs + first, group.count);
        if (timed->positive)
            solve_reward(&group, timed->positive, values);
        else
            solve_path(&group, values);
        if (losses)
            solve_reward(&group, timed->negative, losses);
        pool_free(group.pool);
    }
    for (size_t i = 0; losses && i < count; i++)
        values[i] = quantity_apply(OP_SUBTRACT, values[i], losses[i]);
    for (size_t i = 0; timed->is_empty && i < count; i++)
        values[i] = quantity_exact(timed->is_release);
    return values;
}

/* The difference of two rounded times may have lost digits. */
static void read_windows(Pool *pool, const Setting *setting, Timed *timed) {
    const Measure *measure = &setting->term->measure;
    timed->count = basis_times(setting->basis, setting->term);
    const Curve *curve = timed->count > 1 ? setting->basis->curve : NULL;
    timed->lows = NEW_ARRAY(pool, double, timed->count);
    timed->lengths = NEW_ARRAY(pool, double, timed->count);
    for (size_t i = 0; i < timed->count; i++) {
        TimeSpan span = time_span(curve ? &curve->windows[i] : measure_window(measure));
        span.low = measure->path ? span.low : 0;
        timed->lows[i] = span.low;
        timed->lengths[i] = span.high - span.low;
        timed->is_forward = i > 0 && span.low == timed->lows[0] && isfinite(span.high);
        if (isfinite(span.high) && span.high > span.low)
            timed->length_units =
                fmax(timed->length_units,
                     1 + LITERAL_UNITS * ((span.high + span.low) / timed->lengths[i]));
    }
}

void reduce_timed(Pool *pool, Recipe *recipe) {
    const Setting *setting = &recipe->setting;
    const Measure *measure = &setting->term->measure;
    Timed *timed = NEW(pool, Timed);
    timed->terms = terms_new(pool, &setting->basis->model->functions);
    timed->units = term_units(setting);
    read_windows(pool, setting, timed);
    if (measure->path) {
        TimeSpan span = time_span(&measure->path->window);
        timed->is_release = measure->path->kind == LTL_RELEASE;
        timed->is_empty = span.is_empty;
        if (!span.is_empty)
            add_path_chains(pool, recipe, timed, span);
    } else {
        recipe->is_signed = reward_signs(setting) & HAS_NEGATIVE;
        timed->positive = reward_chain(pool, setting, timed, 1);
        timed->negative = recipe->is_signed ? reward_chain(pool, setting, timed, -1) : NULL;
    }
    const RateChain *chains[] = {timed->before, timed->within, timed->positive, timed->negative};
    for (size_t i = 0; i < COUNT_OF(chains); i++) {
        recipe->uniformised_states += chains[i] ? chains[i]->states - FIRST_OPEN : 0;
        recipe->uniformised_transitions +=
            chains[i] ? chains[i]->entry_count - chains[i]->states : 0;
    }
    recipe->details = timed;
    recipe->solve = solve_timed;
    recipe->iterates = true;
}
