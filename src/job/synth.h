/* Choosing a study's controls on its first K samples, and validating them on fresh ones. The result
 * depends on the study and the record of looks, and not on threads or timing.
 *
 * A watched job goes on after the design is done, to carry the trade-off further. */
#ifndef JOB_SYNTH_H
#define JOB_SYNTH_H

#include "job/job.h"
#include "synth/result.h"

extern const JobKind synth_job;

/* The design so far; NULL before its first step. */
const SynthesisResult *synth_design(const JobResult *result);

#endif
