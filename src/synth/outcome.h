/* From the solver's outcome for a sample to its cost, or to the reason why it has none.
 * `row` holds the sample's parameters with the controls' values, and may be changed. */
#ifndef SYNTH_OUTCOME_H
#define SYNTH_OUTCOME_H

#include "synth/cost.h"

/* The value times cost_sense, or NaN for an invalid sample that is set aside. */
bool cost_of_outcome(const CostProblem *problem, uint32_t sample, double *row,
                     const umdp_outcome *outcome, double *cost, umdp_error *error);

/* Sets the error for an invalid row. True if the fault is the sample's and not that of the
 * controls, and the problem lets it be set aside. */
bool cost_excuse_invalid(const CostProblem *problem, uint32_t sample, double *row,
                         umdp_error *error);

#endif
