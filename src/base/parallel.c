#include "base/parallel.h"

#include <stdlib.h>

#include "base/error.h"
#include "base/order.h"
#include "base/thread.h"

typedef struct {
    ParallelTask *task;
    void *context;
    size_t items, piece;
    const umdp_progress *progress;
    atomic_size_t next;
    atomic_bool failed;
} Loop;

typedef struct {
    Loop *loop;
    unsigned worker;
    pthread_t thread;
    size_t failed_at; /* SIZE_MAX if it has not failed */
    umdp_error error;
} Share;

/* Pieces are taken in order and always finished, so none before a failure is skipped. */
static void *work(void *argument) {
    Share *share = argument;
    Loop *loop = share->loop;
    share->failed_at = SIZE_MAX;
    while (!loop->failed) {
        size_t first = atomic_fetch_add(&loop->next, loop->piece);
        if (first >= loop->items)
            break;
        size_t count = least(loop->items - first, loop->piece);
        if (!progress_continue(loop->progress, &share->error) ||
            !loop->task(loop->context, share->worker, first, count, &share->error)) {
            share->failed_at = first;
            loop->failed = true;
        }
    }
    return NULL;
}

bool parallel_for(ParallelTask *task, void *context, size_t items, size_t piece, unsigned workers,
                  const umdp_progress *progress, umdp_error *error) {
    Loop loop = {task, context, items, piece, progress, 0, false};
    Share *shares = calloc(workers, sizeof *shares);
    if (!shares)
        return error_no_memory(error);
    shares[0].loop = &loop;
    unsigned started = 1;
    for (; started < workers && started * piece < items; started++) {
        shares[started].loop = &loop;
        shares[started].worker = started;
        if (!thread_start(&shares[started].thread, work, &shares[started], &shares[started].error))
            break; /* fewer threads do the same work */
    }
    work(&shares[0]);
    const Share *first = &shares[0];
    for (unsigned i = 1; i < started; i++) {
        pthread_join(shares[i].thread, NULL);
        if (shares[i].failed_at < first->failed_at)
            first = &shares[i];
    }
    if (loop.failed)
        *error = first->error;
    free(shares);
    return !loop.failed;
}
