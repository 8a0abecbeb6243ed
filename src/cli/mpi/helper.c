#include "cli/mpi/helper.h"

#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/error.h"
#include "base/parallel.h"
#include "cli/mpi/protocol.h"
#include "run/saved.h"

enum {
    MOST_JOB_BYTES = 16 << 20,
    MOST_PER_THREAD = 1 << 16,
    SMALL_PER_THREAD = 1024,
    PIECES_PER_THREAD = 4, /* so that the threads of a job finish at about the same time */
};

/* How long a job may take. Iteration needs many samples at once, and may take longer for them. */
static const double JOB_SECONDS = 0.05, SMALL_JOB_SECONDS = 2;

typedef struct {
    Station *station;
    Batch piece;
    uint64_t fault; /* the first sample of the job that it found not valid */
} Hand;

typedef struct {
    Record *record;
    unsigned threads;
    Hand *hands;
    Batch job;
    uint64_t appetite;
} Helper;

static bool prepare(Helper *helper, const void *bytes, size_t size, Greeting *greeting) {
    umdp_error *error = &greeting->error;
    Study *study = saved_unpack(bytes, size, error);
    if (!study)
        return false;
    study->with_values = false; /* the jobs say */
    helper->threads = study->threads ? study_threads(study) : helper->threads;
    helper->appetite = greeting->appetite = (uint64_t)UMDP_LANES * helper->threads;
    helper->record = record_new(study, NULL, error);
    study_free(study);
    if (!(helper->hands = calloc(helper->threads, sizeof *helper->hands)))
        return error_no_memory(error);
    return helper->record && record_prepare(helper->record, false, false, NULL, error) &&
           protocol_signature(helper->record, &greeting->signature, error);
}

static bool solve_piece(void *context, unsigned worker, size_t first, size_t count,
                        umdp_error *error) {
    Helper *helper = context;
    Hand *hand = &helper->hands[worker];
    Batch *piece = &hand->piece, *job = &helper->job;
    piece->first = job->first + first;
    piece->count = count;
    station_solve(hand->station, piece, NULL);
    for (size_t i = 0; piece->valid > 0 && i < helper->record->property_count; i++)
        memcpy(job->outcomes + i * job->count + first, piece->outcomes + i * count,
               piece->valid * sizeof *piece->outcomes);
    if (piece->valid == count)
        return true;
    hand->fault = first + piece->valid;
    *error = piece->error;
    return false;
}

static void solve_job(Helper *helper, Job job, Reply *reply) {
    helper->job.first = job.first;
    helper->job.count = job.count;
    if (!batch_reserve(&helper->job, helper->record))
        protocol_abort(&helper->job.error);
    for (Hand *hand = helper->hands; hand < helper->hands + helper->threads; hand++) {
        hand->fault = job.count;
        if (!hand->station &&
            !(hand->station = station_new(helper->record, job.all_values, &reply->error)))
            return;
    }
    size_t pieces = helper->threads > 1 ? (size_t)PIECES_PER_THREAD * helper->threads : 1;
    size_t piece = least(((job.count - 1) / pieces / UMDP_LANES + 1) * UMDP_LANES,
                         station_most(helper->hands[0].station));
    bool ok =
        parallel_for(solve_piece, helper, job.count, piece, helper->threads, NULL, &reply->error);
    reply->valid = job.count;
    for (unsigned i = 0; i < helper->threads; i++)
        reply->valid = least(reply->valid, helper->hands[i].fault);
    if (!ok && reply->valid == job.count)
        reply->valid = 0;
}

static void adapt(Helper *helper, Job job, double seconds) {
    uint64_t fewest = (uint64_t)UMDP_LANES * helper->threads;
    uint64_t most = least((uint64_t)MOST_PER_THREAD * helper->threads,
                          MOST_JOB_BYTES / sizeof(umdp_outcome) / helper->record->property_count);
    uint64_t small = (uint64_t)SMALL_PER_THREAD * helper->threads;
    if (2 * seconds < (helper->appetite < small ? SMALL_JOB_SECONDS : JOB_SECONDS) &&
        2 * job.count >= helper->appetite)
        helper->appetite = least(2 * helper->appetite, most);
    else if (seconds > 2 * (helper->appetite <= small ? SMALL_JOB_SECONDS : JOB_SECONDS) &&
             helper->appetite >= 2 * fewest)
        helper->appetite /= 2;
}

static void take_jobs(Helper *helper, bool ready) {
    for (;;) {
        Job job;
        protocol_receive(&job, protocol_await(0, TAG_JOB), 0, TAG_JOB);
        if (job.count == 0 || !ready)
            return;
        Reply reply = {0};
        double start = clock_seconds();
        solve_job(helper, job, &reply);
        adapt(helper, job, clock_seconds() - start);
        reply.appetite = helper->appetite;
        protocol_send(&reply, sizeof reply, 0, TAG_REPLY);
        protocol_send(helper->job.outcomes,
                      job.count * helper->record->property_count * sizeof(umdp_outcome), 0,
                      TAG_OUTCOMES);
    }
}

void helper_serve(unsigned threads) {
    Helper helper = {.threads = threads};
    Greeting greeting = {0};
    size_t size = protocol_await(0, TAG_STUDY);
    void *bytes = malloc(size + 1);
    if (!bytes) {
        error_no_memory(&greeting.error);
        protocol_abort(&greeting.error);
    }
    protocol_receive(bytes, size, 0, TAG_STUDY);
    bool ready = size > 0 && prepare(&helper, bytes, size, &greeting);
    free(bytes);
    if (ready)
        greeting.error.status = UMDP_OK;
    if (size > 0) {
        protocol_send(&greeting, sizeof greeting, 0, TAG_GREETING);
        take_jobs(&helper, ready);
    }
    for (unsigned i = 0; helper.hands && i < helper.threads; i++) {
        station_free(helper.hands[i].station);
        batch_clear(&helper.hands[i].piece);
    }
    free(helper.hands);
    batch_clear(&helper.job);
    record_release(helper.record);
}
