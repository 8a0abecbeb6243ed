/* A prepared problem: the program of a study, with a model and a solver for each property.
 *
 * It is all that does not depend on the distribution, the seed, α or the threshold, so runs share
 * it. If the study pins a policy, its models are the chains which that induces. It is counted by
 * references, and any thread may use it. */
#ifndef RUN_PROBLEM_H
#define RUN_PROBLEM_H

#include "run/data_cache.h"
#include "run/policy_file.h"
#include "run/timeline.h"

typedef struct Problem Problem;

/* Prepares a problem, and returns when it is ready. A study without a property gives one model
 * with all states, and no solver. */
Problem *problem_new(const Study *study, umdp_progress *progress, umdp_error *error);

/* The same without solvers or a policy, for sizes and names alone. It fits no study. */
Problem *problem_explore(const Study *study, umdp_progress *progress, umdp_error *error);

/* Returns at once: with `previous` (which may be NULL) if that fits the study, and otherwise with a
 * problem that is being prepared on a thread of its own, from as much of `previous` as fits.
 * Release the result either way. */
Problem *problem_begin(const Study *study, Problem *previous, umdp_error *error);

/* Whether a run of the study can use it: all that decides the state space is the same, but perhaps
 * for the number in the first property's threshold. */
bool problem_fits(Problem *problem, const Study *study);

/* Waits until it is ready or has failed. Cancelling ends the wait, not the preparation. */
bool problem_wait(Problem *problem, umdp_progress *progress, umdp_error *error);

Problem *problem_retain(Problem *problem);

/* Releasing the last reference cancels the preparation and waits for that. Takes NULL. */
void problem_release(Problem *problem);

/* Holds the data file that the problem's runs read last. */
DataCache *problem_data_cache(const Problem *problem);

/* The rest needs a problem that is ready. */

/* Where a property's policies live. */
typedef struct {
    const umdp_model *model;   /* with all choices; unrolled, if they depend on the step */
    const umdp_solver *solver; /* of that model, or of a pinned policy's chain on its states */
    const uint32_t *pinned;    /* that policy, or NULL */
} Decisions;

/* The first call for a property that counts steps can take as long as preparing. */
bool problem_decisions(Problem *problem, size_t property, Decisions *decisions,
                       umdp_progress *progress, umdp_error *error);

/* The problem of one property under one policy of its Decisions: a chain. It fits the studies that
 * `problem` fits, which pins none, and keeps that alive. */
Problem *problem_induce(Problem *problem, size_t property, const uint32_t *policy,
                        umdp_progress *progress, umdp_error *error);

/* The problem without its pinned policy, or NULL if it has none. */
Problem *problem_origin(const Problem *problem);

/* What users know the study's pinned policy by: where it came from, or its file. NULL without one.
 */
const char *pinned_policy_name(const Study *study);

/* Tells pinned policies apart; 0 without one. */
uint64_t problem_policy_hash(const Problem *problem);

/* The samples that cannot certify the study's pinned policy, as far as its file says. */
const Looks *problem_chosen_on(const Problem *problem);

const umdp_program *problem_program(const Problem *problem);
const char *problem_model_text(const Problem *problem); /* of a scene, the generated text */
size_t problem_property_count(const Problem *problem);
const char *problem_property_name(const Problem *problem, size_t property); /* or "" */
const umdp_model *problem_model(const Problem *problem, size_t property);
const umdp_solver *problem_solver(const Problem *problem, size_t property);
const Timeline *problem_timeline(const Problem *problem); /* or NULL */
double problem_seconds(const Problem *problem);           /* the wall time that preparing took */

/* The threshold that a study which fits the problem gives a property in place of the one that
 * its model was built with; NaN if it gives none. */
double problem_threshold(const Problem *problem, const Study *study, size_t property);

/* The property's question with that threshold. If it is not the model's, `*moved` is the question's
 * new text, which the caller frees, and otherwise NULL. */
bool problem_question(const Problem *problem, const Study *study, size_t property,
                      umdp_question *question, char **moved, umdp_error *error);

/* Parses the study's model or scene and builds nothing, to learn its open constants and labels. */
umdp_program *study_parse_program(const Study *study, umdp_progress *progress, umdp_error *error);

#endif
