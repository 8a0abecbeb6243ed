/* A loop spread over threads. */
#ifndef BASE_PARALLEL_H
#define BASE_PARALLEL_H

#include "umdp/error.h"

/* Does the items first, …, first + count − 1. Only one thread at a time has a given `worker`. */
typedef bool ParallelTask(void *context, unsigned worker, size_t first, size_t count,
                          umdp_error *error);

/* Runs the task on pieces of `piece` items, on up to `workers` threads, the caller's among them.
 * The error is that of the first piece that failed, whatever the timing. */
bool parallel_for(ParallelTask *task, void *context, size_t items, size_t piece, unsigned workers,
                  const umdp_progress *progress, umdp_error *error);

#endif
