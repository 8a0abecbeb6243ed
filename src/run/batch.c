#include "run/batch.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/number.h"
#include "base/thread.h"

enum {
    MOST_SAMPLES = 4096,
    MOST_PARAMETER_BYTES = 8 << 20,
    ITERATING_SAMPLES = 1024, /* more in one call gain little */
    SHOWN_PARAMETERS = 12,
};

/* How long a batch may take. See patience(). */
static const double QUICK_SECONDS = 0.002, ITERATING_SECONDS = 0.05;
static const double WATCHED_SECONDS = 1, UNWATCHED_SECONDS = 4;

typedef struct {
    umdp_workspace *workspace;
    double precision;
} Desk;

struct Station {
    const Record *record;
    umdp_sampler *sampler;
    double *parameters;
    size_t appetite, most;
    bool iterates;
    double worked; /* seconds so far */
    Desk desks[];
};

bool batch_reserve(Batch *batch, const Record *record) {
    size_t needed = batch->count * record->property_count;
    batch->valid = 0;
    if (needed <= batch->capacity)
        return true;
    free(batch->outcomes);
    batch->outcomes = calloc(needed, sizeof *batch->outcomes);
    batch->capacity = batch->outcomes ? needed : 0;
    return batch->outcomes || error_no_memory(&batch->error);
}

void batch_clear(Batch *batch) {
    free(batch->outcomes);
    batch->outcomes = NULL;
    batch->capacity = 0;
}

static bool equip(Station *station, bool all_values, umdp_error *error) {
    const Record *record = station->record;
    size_t row = (record->parameter_count + 1) * sizeof(double);
    size_t rows = least(MOST_PARAMETER_BYTES / row, MOST_SAMPLES) / UMDP_LANES * UMDP_LANES;
    station->most = rows > UMDP_LANES ? rows : UMDP_LANES;
    station->appetite = UMDP_LANES;
    if (!(station->parameters = malloc(station->most * row)))
        return error_no_memory(error);
    for (size_t i = 0; i < record->property_count; i++) {
        const umdp_solver *solver = problem_solver(record->problem, i);
        Desk *desk = &station->desks[i];
        if (!(desk->workspace = umdp_workspace_new(solver, error)))
            return false;
        if (record->moved[i])
            umdp_workspace_set_threshold(desk->workspace, record->tallies[i].question.threshold);
        if (all_values || record->tallies[i].has_values)
            desk->precision = record->study->precision;
        station->iterates |= !umdp_solver_describe(solver)->values_are_free;
    }
    if (station->iterates && !record->watched)
        station->appetite = least(4 * UMDP_LANES, station->most);
    return (station->sampler = umdp_sampler_new(supply_distribution(record->supply), error));
}

Station *station_new(const Record *record, bool all_values, umdp_error *error) {
    Station *station = calloc(1, sizeof *station + record->property_count * sizeof(Desk));
    if (!station) {
        error_no_memory(error);
        return NULL;
    }
    station->record = record;
    if (equip(station, all_values, error))
        return station;
    station_free(station);
    return NULL;
}

void station_free(Station *station) {
    if (!station)
        return;
    for (size_t i = 0; i < station->record->property_count; i++)
        umdp_workspace_free(station->desks[i].workspace);
    umdp_sampler_free(station->sampler);
    free(station->parameters);
    free(station);
}

size_t station_appetite(const Station *station) {
    return station->appetite;
}

size_t station_most(const Station *station) {
    return station->most;
}

const double *station_draw(Station *station, Batch *batch, umdp_progress *progress) {
    const Study *study = station->record->study;
    batch->valid = umdp_draw(station->sampler, study->seed, study->first_sample + batch->first,
                             batch->count, station->parameters, progress, &batch->error);
    return station->parameters;
}

/* Adds the sample's number and values to what the model says is wrong. */
static void explain_invalid(const Station *station, size_t property, Batch *batch) {
    const Record *record = station->record;
    const umdp_model *model = problem_model(record->problem, property);
    const double *values = station->parameters + batch->valid * record->parameter_count;
    umdp_error *error = &batch->error;
    if (umdp_model_accepts(model, values, error))
        error_set(error, UMDP_BAD_INPUT, "the solver cannot use this sample");
    if (error->status != UMDP_BAD_INPUT)
        return;
    error_append(error, "\n%s %" PRIu64 " gives no valid model",
                 record->study->data ? "data row" : "sample",
                 record->study->first_sample + batch->first + batch->valid + 1);
    for (size_t i = 0; i < record->parameter_count && i < SHOWN_PARAMETERS; i++)
        error_append(error, "%s%s = %s", i ? ", " : ": ", umdp_model_describe(model)->parameters[i],
                     number_format(values[i], 0).text);
    if (record->parameter_count > SHOWN_PARAMETERS)
        error_append(error, " and %zu more", record->parameter_count - SHOWN_PARAMETERS);
    error_append(error, "; with --count-invalid such draws count against both bounds");
}

static bool solve_property(Station *station, size_t property, Batch *batch,
                           umdp_progress *progress) {
    const Record *record = station->record;
    const Desk *desk = &station->desks[property];
    umdp_outcome *outcomes = batch->outcomes + property * batch->count;
    umdp_error error;
    if (!umdp_solve(desk->workspace, station->parameters, batch->valid, desk->precision, outcomes,
                    progress, &error)) {
        batch->error = error;
        return false;
    }
    const umdp_question *question = &record->tallies[property].question;
    /* The solver gives no verdict on "=?", even with a threshold. It has found the values. */
    const umdp_model_info *model = umdp_model_describe(problem_model(record->problem, property));
    for (size_t i = 0; model->question.relation != question->relation && i < batch->valid; i++)
        if (outcomes[i].verdict != UMDP_INVALID)
            outcomes[i].verdict = umdp_judge(outcomes[i].lower, outcomes[i].upper,
                                             question->relation, question->threshold);
    for (size_t i = 0; !record->study->count_invalid && i < batch->valid; i++)
        if (outcomes[i].verdict == UMDP_INVALID) {
            batch->valid = i;
            explain_invalid(station, property, batch);
        }
    return true;
}

/* Iteration refills its lanes within a batch, and the last hard sample of each runs alone. So short
 * batches cost it several times as much, and only a user who is waiting for the first results is
 * worth that. */
static double patience(const Station *station, size_t count) {
    if (!station->iterates)
        return QUICK_SECONDS;
    if (count > ITERATING_SAMPLES)
        return ITERATING_SECONDS;
    return station->record->watched
               ? fmin(fmax(station->worked, ITERATING_SECONDS), WATCHED_SECONDS)
               : UNWATCHED_SECONDS;
}

static void adapt(Station *station, size_t count, double seconds) {
    station->worked += seconds;
    size_t larger = least(2 * station->appetite, station->most);
    if (2 * seconds < patience(station, larger) && count >= station->appetite)
        station->appetite = larger;
    else if (seconds > 2 * patience(station, station->appetite) &&
             station->appetite >= 2 * UMDP_LANES)
        station->appetite = station->appetite / 2 / UMDP_LANES * UMDP_LANES;
}

const double *station_solve(Station *station, Batch *batch, umdp_progress *progress) {
    double start = clock_seconds();
    if (batch_reserve(batch, station->record))
        station_draw(station, batch, progress);
    for (size_t i = 0; i < station->record->property_count && batch->valid > 0; i++)
        if (!solve_property(station, i, batch, progress))
            batch->valid = 0;
    adapt(station, batch->count, clock_seconds() - start);
    return station->parameters;
}
