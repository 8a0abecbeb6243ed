/* Small random parametric models, and their values by methods that share nothing with the solver:
 * trying every policy with dense linear algebra, and the linear program in GLPK. */
#ifndef TESTS_SUPPORT_TOY_H
#define TESTS_SUPPORT_TOY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    TOY_STATES = 8,
    TOY_CHOICES = 3,
    TOY_PARAMETERS = 3
};

/* The number constant + Σ slope[i] · parameter[i]. */
typedef struct {
    double constant, slope[TOY_PARAMETERS];
} Affine;

/* State 0 is initial. A chain has one choice in each state. */
typedef struct {
    bool is_mdp;
    int states, choices[TOY_STATES];
    Affine probability[TOY_STATES][TOY_CHOICES][TOY_STATES];
    Affine action_cost[TOY_STATES][TOY_CHOICES], state_cost[TOY_STATES];
    bool goal[TOY_STATES], safe[TOY_STATES];
    char text[16384]; /* in the PRISM language, with the labels "goal" and "safe" */
} Toy;

typedef enum {
    TOY_UNTIL,
    TOY_GLOBALLY,
    TOY_REACH_COST,
    TOY_TOTAL_COST,
    TOY_INSTANT
} ToyPath;

/* "safe" U "goal", G "safe", or a cost. last < 0 is no upper bound on the steps. */
typedef struct {
    ToyPath path;
    bool maximum;
    int first, last;
} ToyQuestion;

/* A number below `bound`. */
unsigned toy_random(uint64_t *seed, unsigned bound);
void toy_generate(Toy *toy, uint64_t *seed, bool is_mdp);

void toy_write_property(ToyQuestion question, const char *relation, double threshold, char *text,
                        size_t size);

/* Parameters in [0, 1] give valid models. */
double toy_value(const Toy *toy, const double *parameters, ToyQuestion question);

/* For an unbounded question, under one policy. */
double toy_policy_value(const Toy *toy, const double *parameters, ToyQuestion question,
                        const int *policy);

/* The maximal probability of "safe" U "goal". */
double toy_linear_program(const Toy *toy, const double *parameters);

#endif
