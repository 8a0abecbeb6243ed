/* Proving regions of a study's parameters, within the options `box` and `coverage`.
 *
 * Afterwards it counts samples, for the statistical bound and the dots of its figure. A watched job
 * does not, because a screen has its own. */
#ifndef JOB_REGIONS_H
#define JOB_REGIONS_H

#include "claim/regions.h"
#include "job/job.h"

/* Its argument is NULL for all properties together, or the number of one, as a size_t from malloc.
 */
extern const JobKind regions_job;

/* What is proved so far; NULL until the search has begun. */
const Regions *regions_found(const JobResult *result);

#endif
