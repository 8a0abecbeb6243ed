#include "support/toy.h"

#include <glpk.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "support/check.h"

unsigned toy_random(uint64_t *seed, unsigned bound) {
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (unsigned)(*seed >> 33) % bound;
}

static double at(const Affine *affine, const double *parameters) {
    double value = affine->constant;
    for (int i = 0; i < TOY_PARAMETERS; i++)
        value += affine->slope[i] * parameters[i];
    return value;
}

static void append(Toy *toy, const char *format, ...) UMDP_PRINTF(2, 3);
static void append(Toy *toy, const char *format, ...) {
    size_t used = strlen(toy->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(toy->text + used, sizeof toy->text - used, format, arguments);
    va_end(arguments);
}

/* One to three shares, each going to one state or split between two by a parameter. */
static void generate_choice(Toy *toy, uint64_t *seed, int state, int choice) {
    static const double shares[3][3] = {{1}, {0.25, 0.75}, {0.125, 0.375, 0.5}};
    unsigned count = 1 + toy_random(seed, 5) / 2, states = (unsigned)toy->states;
    Affine *row = toy->probability[state][choice];
    append(toy, "[a%d] s=%d -> ", choice, state);
    for (unsigned i = 0; i < count; i++) {
        double share = shares[count - 1][i];
        unsigned target = toy_random(seed, states), other = toy_random(seed, states);
        unsigned parameter = toy_random(seed, 2 * TOY_PARAMETERS);
        row[target].constant += share;
        if (parameter < TOY_PARAMETERS) {
            row[target].slope[parameter] -= share;
            row[other].slope[parameter] += share;
            append(toy, "%g*p%u : (s'=%u) + %g*(1-p%u)", share, parameter, other, share, parameter);
        } else {
            append(toy, "%g", share);
        }
        append(toy, " : (s'=%u)%s", target, i + 1 < count ? " + " : ";\n");
    }
}

static void generate_cost(Toy *toy, uint64_t *seed, Affine *cost, unsigned odds) {
    unsigned kind = toy_random(seed, odds);
    if (kind == 0)
        cost->constant = 1 + toy_random(seed, 4);
    if (kind == 1)
        cost->slope[2] = 2;
    append(toy, " : %g + %g*p2;\n", cost->constant, cost->slope[2]);
}

static void generate_label(Toy *toy, const char *name, const bool *members) {
    append(toy, "label \"%s\" = false", name);
    for (int state = 0; state < toy->states; state++)
        if (members[state])
            append(toy, " | s=%d", state);
    append(toy, ";\n");
}

void toy_generate(Toy *toy, uint64_t *seed, bool is_mdp) {
    *toy = (Toy){.is_mdp = is_mdp, .states = 3 + (int)toy_random(seed, TOY_STATES - 2)};
    append(toy,
           "%s\nconst double p0;\nconst double p1;\nconst double p2;\nmodule m\ns : [0..%d];\n",
           is_mdp ? "mdp" : "dtmc", toy->states - 1);
    for (int state = 0; state < toy->states; state++) {
        toy->goal[state] = state == 1 || toy_random(seed, 16) == 0;
        toy->safe[state] = state != 2 && toy_random(seed, 16) != 0;
        toy->choices[state] = is_mdp ? 1 + (int)toy_random(seed, 5) * 3 / 5 : 1;
        if (state > 0 && toy_random(seed, state < 3 ? 3 : 12) == 0) {
            toy->choices[state] = 1;
            toy->probability[state][0][state].constant = 1;
            append(toy, "[a0] s=%d -> true;\n", state);
            continue;
        }
        for (int choice = 0; choice < toy->choices[state]; choice++)
            generate_choice(toy, seed, state, choice);
    }
    append(toy, "endmodule\nrewards\n");
    unsigned odds = 3 + 3 * toy_random(seed, 4);
    for (int state = 0; state < toy->states; state++) {
        append(toy, "s=%d", state);
        generate_cost(toy, seed, &toy->state_cost[state], 2 * odds);
        for (int choice = 0; choice < toy->choices[state]; choice++) {
            append(toy, "[a%d] s=%d", choice, state);
            generate_cost(toy, seed, &toy->action_cost[state][choice], odds);
        }
    }
    append(toy, "endrewards\n");
    generate_label(toy, "goal", toy->goal);
    generate_label(toy, "safe", toy->safe);
}

/* The chain of one policy. States where the question is settled have no transitions. */
typedef struct {
    int size;
    double step[TOY_STATES][TOY_STATES], cost[TOY_STATES];
    bool reaches[TOY_STATES][TOY_STATES], stops[TOY_STATES];
} Chain;

static Chain make_chain(const Toy *toy, const double *parameters, ToyPath path, const int *policy) {
    Chain chain = {.size = toy->states};
    for (int s = 0; s < chain.size; s++) {
        chain.stops[s] = ((path == TOY_UNTIL || path == TOY_REACH_COST) && toy->goal[s]) ||
                         ((path == TOY_UNTIL || path == TOY_GLOBALLY) && !toy->safe[s]);
        chain.cost[s] =
            at(&toy->state_cost[s], parameters) + at(&toy->action_cost[s][policy[s]], parameters);
        for (int t = 0; t < chain.size; t++) {
            chain.step[s][t] =
                chain.stops[s] ? 0 : at(&toy->probability[s][policy[s]][t], parameters);
            chain.reaches[s][t] = s == t || chain.step[s][t] > 0;
        }
    }
    for (int via = 0; via < chain.size; via++)
        for (int s = 0; s < chain.size; s++)
            for (int t = 0; t < chain.size; t++)
                chain.reaches[s][t] |= chain.reaches[s][via] && chain.reaches[via][t];
    return chain;
}

static bool is_recurrent(const Chain *chain, int s) {
    for (int t = 0; t < chain->size; t++)
        if (chain->reaches[s][t] && !chain->reaches[t][s])
            return false;
    return true;
}

/* What a path that ends up at this recurrent state is worth. */
static double final_value(const Toy *toy, const Chain *chain, ToyPath path, int s) {
    if (path == TOY_UNTIL)
        return toy->goal[s];
    if (path == TOY_GLOBALLY)
        return toy->safe[s];
    if (path == TOY_REACH_COST)
        return toy->goal[s] ? 0 : INFINITY;
    return chain->cost[s] > 0 ? INFINITY : 0;
}

/* Gauss-Jordan elimination on x = gain + P x over the transient states. After the gains, a column
 * holds each row's sum. A pivot is taken from that, since 1 - p would lose the digits of rare
 * exits. */
static void chain_values(const Toy *toy, const Chain *chain, ToyPath path, double *values) {
    int n = chain->size;
    long double rows[TOY_STATES][TOY_STATES + 2] = {{0}};
    bool infinite[TOY_STATES] = {0}, positive[TOY_STATES] = {0}, below_one[TOY_STATES] = {0};
    for (int s = 0; s < n; s++) {
        bool recurrent = is_recurrent(chain, s);
        double gain = recurrent                ? final_value(toy, chain, path, s)
                      : path >= TOY_REACH_COST ? chain->cost[s]
                                               : 0;
        for (int t = 0; t < n; t++) {
            rows[s][t] = (s == t) - (recurrent ? 0 : chain->step[s][t]);
            infinite[t] |= chain->reaches[t][s] && isinf(gain);
            positive[t] |= chain->reaches[t][s] && gain > 0;
            below_one[t] |= chain->reaches[t][s] && recurrent && gain == 0;
        }
        rows[s][n] = isinf(gain) ? 0 : gain;
        rows[s][n + 1] = recurrent;
    }
    for (int pivot = 0; pivot < n; pivot++) {
        rows[pivot][pivot] = rows[pivot][n + 1];
        for (int t = pivot + 1; t < n; t++)
            rows[pivot][pivot] -= rows[pivot][t];
        for (int s = 0; s < n; s++) {
            long double factor = s == pivot ? 0 : rows[s][pivot] / rows[pivot][pivot];
            for (int t = pivot + 1; t < n + 2; t++)
                rows[s][t] -= factor * rows[pivot][t];
        }
    }
    for (int s = 0; s < n; s++)
        values[s] = infinite[s]     ? INFINITY
                    : !positive[s]  ? 0
                    : !below_one[s] ? 1
                                    : (double)(rows[s][n] / rows[s][s]);
}

double toy_policy_value(const Toy *toy, const double *parameters, ToyQuestion question,
                        const int *policy) {
    double values[TOY_STATES] = {0};
    Chain chain = make_chain(toy, parameters, question.path, policy);
    chain_values(toy, &chain, question.path, values);
    return values[0];
}

static void best_over_policies(const Toy *toy, const double *parameters, ToyQuestion question,
                               double *best) {
    int policy[TOY_STATES] = {0};
    for (int s = 0; s < toy->states; s++)
        best[s] = question.maximum ? 0 : INFINITY;
    for (int carry = 0; carry < toy->states;) {
        double values[TOY_STATES] = {0};
        Chain chain = make_chain(toy, parameters, question.path, policy);
        chain_values(toy, &chain, question.path, values);
        for (int s = 0; s < toy->states; s++)
            best[s] = question.maximum ? fmax(best[s], values[s]) : fmin(best[s], values[s]);
        for (carry = 0; carry < toy->states && ++policy[carry] == toy->choices[carry]; carry++)
            policy[carry] = 0;
    }
}

/* The value at a state at some step, from the values at the next. */
static double look_ahead(const Toy *toy, const double *parameters, ToyQuestion question, int step,
                         int s, const double *next) {
    bool counts = step >= question.first, is_last = step == question.last;
    if (question.path == TOY_UNTIL && ((counts && toy->goal[s]) || !toy->safe[s] || is_last))
        return counts && toy->goal[s];
    if (question.path == TOY_GLOBALLY && ((counts && !toy->safe[s]) || is_last))
        return toy->safe[s];
    if (is_last)
        return question.path == TOY_INSTANT ? at(&toy->state_cost[s], parameters) : 0;
    double best = question.maximum ? 0 : INFINITY;
    for (int choice = 0; choice < toy->choices[s]; choice++) {
        double sum = 0;
        if (question.path == TOY_TOTAL_COST)
            sum =
                at(&toy->state_cost[s], parameters) + at(&toy->action_cost[s][choice], parameters);
        for (int t = 0; t < toy->states; t++)
            sum += at(&toy->probability[s][choice][t], parameters) * next[t];
        best = question.maximum ? fmax(best, sum) : fmin(best, sum);
    }
    return best;
}

double toy_value(const Toy *toy, const double *parameters, ToyQuestion question) {
    double values[TOY_STATES] = {0}, next[TOY_STATES];
    if (question.last < 0)
        best_over_policies(toy, parameters, question, values);
    for (int step = question.last < 0 ? question.first - 1 : question.last; step >= 0; step--) {
        memcpy(next, values, sizeof next);
        for (int s = 0; s < toy->states; s++)
            values[s] = look_ahead(toy, parameters, question, step, s, next);
    }
    return values[0];
}

/* The least vector with x >= P x for every choice. */
double toy_linear_program(const Toy *toy, const double *parameters) {
    glp_prob *program = glp_create_prob();
    glp_add_cols(program, toy->states);
    for (int s = 0; s < toy->states; s++) {
        bool fixed = toy->goal[s] || !toy->safe[s];
        glp_set_col_bnds(program, s + 1, fixed ? GLP_FX : GLP_LO, toy->goal[s], toy->goal[s]);
        glp_set_obj_coef(program, s + 1, 1);
        for (int choice = 0; choice < toy->choices[s] && !fixed; choice++) {
            int columns[TOY_STATES + 1], row = glp_add_rows(program, 1);
            double entries[TOY_STATES + 1];
            for (int t = 0; t < toy->states; t++) {
                columns[t + 1] = t + 1;
                entries[t + 1] = (s == t) - at(&toy->probability[s][choice][t], parameters);
            }
            glp_set_mat_row(program, row, toy->states, columns, entries);
            glp_set_row_bnds(program, row, GLP_LO, 0, 0);
        }
    }
    glp_smcp settings;
    glp_init_smcp(&settings);
    settings.msg_lev = GLP_MSG_OFF;
    double value = glp_simplex(program, &settings) == 0 && glp_get_status(program) == GLP_OPT
                       ? glp_get_col_prim(program, 1)
                       : NAN;
    glp_delete_prob(program);
    return value;
}

void toy_write_property(ToyQuestion question, const char *relation, double threshold, char *text,
                        size_t size) {
    char steps[32] = "", path[64];
    if (question.last >= 0)
        snprintf(steps, sizeof steps, "[%d,%d]", question.first, question.last);
    else if (question.first > 0)
        snprintf(steps, sizeof steps, ">=%d", question.first);
    if (question.path == TOY_UNTIL)
        snprintf(path, sizeof path, "\"safe\" U%s \"goal\"", steps);
    else if (question.path == TOY_GLOBALLY)
        snprintf(path, sizeof path, "G%s \"safe\"", steps);
    else if (question.last >= 0)
        snprintf(path, sizeof path, "%s%d",
                 question.path == TOY_INSTANT ? "I=" : "C<=", question.last);
    else
        snprintf(path, sizeof path, "%s", question.path == TOY_REACH_COST ? "F \"goal\"" : "C");
    snprintf(text, size, "%s%s%s%.17g [ %s ]", question.path >= TOY_REACH_COST ? "R" : "P",
             question.maximum ? "max" : "min", relation, threshold, path);
}
