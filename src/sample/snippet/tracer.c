#include "sample/snippet/tracer.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "sample/snippet/recorder.h"
#include "sample/snippet/snippet.h"

enum {
    /* A recording costs as much as several samples in Lua, so it waits until those are spent. */
    SAMPLES_PER_PATH = 8,
    MOST_RIVALS = 32,
    /* Paths are given up if, after so many samples in Lua, they have served fewer than that. */
    PATIENCE = 8192,
};

struct Tracer {
    const umdp_distribution *distribution;
    bool of_condition, has_given_up;
    Snippet *interpreter;
    TracerCounts counts;
    uint64_t attempts;

    /* From the first recording on. */
    Snippet *recording;
    Recorder recorder;
    Draw scratch;
};

Tracer *tracer_new(const umdp_distribution *distribution, bool of_condition, umdp_error *error) {
    Tracer *tracer = calloc(1, sizeof *tracer);
    if (!tracer) {
        error_no_memory(error);
        return NULL;
    }
    tracer->distribution = distribution;
    tracer->of_condition = of_condition;
    if ((tracer->interpreter = snippet_new(distribution, of_condition, error)))
        return tracer;
    free(tracer);
    return NULL;
}

static void give_up(Tracer *tracer) {
    snippet_free(tracer->recording);
    free(tracer->recorder.trace);
    free(tracer->scratch.row);
    free(tracer->scratch.tracked);
    free(tracer->scratch.truths);
    tracer->recording = NULL;
    tracer->recorder = (Recorder){0};
    tracer->scratch = (Draw){0};
    tracer->has_given_up = true;
}

void tracer_free(Tracer *tracer) {
    if (!tracer)
        return;
    give_up(tracer);
    snippet_free(tracer->interpreter);
    free(tracer);
}

TracerCounts tracer_counts(const Tracer *tracer) {
    return tracer->counts;
}

static void clear_paths(Tracer *tracer) {
    tracer->recorder.trace->step_count = 0;
    tracer->recorder.trace->first_constant = TRACE_SLOTS;
}

/* Only the pages of the trace that paths use are ever touched. */
static bool prepare(Tracer *tracer) {
    const umdp_distribution *distribution = tracer->distribution;
    size_t tracked = distribution->declared.tracked.count;
    Draw *scratch = &tracer->scratch;
    Trace *trace = tracer->recorder.trace = malloc(sizeof *trace);
    scratch->row = calloc(distribution->parameter_count + 1, sizeof *scratch->row);
    scratch->tracked = calloc(tracked + 1, sizeof *scratch->tracked);
    scratch->truths = calloc(tracked + 1, sizeof *scratch->truths);
    if (!trace || !scratch->row || !scratch->tracked || !scratch->truths)
        return false;
    trace->data = distribution->data;
    trace->slots[0] = 0; /* which steps without operands read */
    clear_paths(tracer);
    tracer->recording =
        snippet_new_recording(distribution, tracer->of_condition, &tracer->recorder);
    return tracer->recording != NULL;
}

static bool same_bits(const double *a, const double *b, size_t count) {
    return count == 0 || memcmp((const char *)a, (const char *)b, count * sizeof *a) == 0;
}

/* Appends the path of a sample that Lua has drawn, from this position on. */
static bool record(Tracer *tracer, const Draw *drawn, uint32_t start, umdp_progress *progress) {
    const umdp_distribution *distribution = tracer->distribution;
    Recorder *recorder = &tracer->recorder;
    Trace *trace = recorder->trace;
    uint32_t step_count = trace->step_count;
    recorder->start = start;
    recorder->position = recorder->next_slot = 0;
    recorder->first_constant = trace->first_constant;
    Draw draw = tracer->of_condition ? *drawn : tracer->scratch;
    draw.seed = drawn->seed;
    draw.index = drawn->index;
    draw.meets = true;
    umdp_error error;
    if (!(tracer->of_condition || draw_start(&draw, distribution, &error)) ||
        !snippet_draw(tracer->recording, &draw, progress, &error)) {
        trace->step_count = step_count;
        trace->first_constant = recorder->first_constant;
        return false;
    }
    /* In case this Lua was built with other arithmetic than the steps have. */
    tracer->counts.has_disagreed =
        (tracer->of_condition && draw.meets != drawn->meets) ||
        !same_bits(draw.row, drawn->row, distribution->parameter_count) ||
        !same_bits(draw.tracked, drawn->tracked, distribution->declared.tracked.count);
    return true;
}

/* `fork` is where the sample left the paths, or NULL if there are none. An integer that stays a
 * stand-in saves paths, but cannot be the limit of a loop: so after a failure they are pinned. */
static void add_path(Tracer *tracer, const Draw *drawn, Step *fork, umdp_progress *progress) {
    Recorder *recorder = &tracer->recorder;
    if (!recorder->trace && !prepare(tracer)) {
        give_up(tracer);
        return;
    }
    uint32_t first = recorder->trace->step_count;
    bool is_recorded = record(tracer, drawn, fork ? fork->position : 0, progress);
    if (!is_recorded && !recorder->pins_integers && first < TRACE_STEPS / 2) {
        recorder->pins_integers = true;
        clear_paths(tracer);
    } else if (tracer->counts.has_disagreed || (!is_recorded && !fork)) {
        give_up(tracer);
    } else if (fork) {
        fork->other = is_recorded ? first : PATH_NONE;
        Step *rival = &recorder->trace->steps[first];
        if (is_recorded && (rival->rivals = fork->rivals + 1) == MOST_RIVALS)
            rival->other = PATH_NONE;
    }
}

static bool interpret(Tracer *tracer, Draw *draw, Step *fork, umdp_progress *progress,
                      umdp_error *error) {
    if ((fork && !tracer->of_condition && !draw_start(draw, tracer->distribution, error)) ||
        !snippet_draw(tracer->interpreter, draw, progress, error))
        return false;
    TracerCounts *counts = &tracer->counts;
    if (++counts->interpreted == PATIENCE && counts->replayed < PATIENCE / 4)
        give_up(tracer);
    if (tracer->has_given_up || (fork && fork->other == PATH_NONE) ||
        counts->interpreted + counts->replayed < SAMPLES_PER_PATH * (tracer->attempts + 1))
        return true;
    tracer->attempts++;
    add_path(tracer, draw, fork, progress);
    return true;
}

bool tracer_draw(Tracer *tracer, Draw *draw, umdp_progress *progress, umdp_error *error) {
    Trace *trace = tracer->recorder.trace;
    Step *fork = NULL;
    if (progress && progress->cancel)
        return progress_continue(progress, error);
    if (trace && trace->step_count > 0 && !(fork = trace_run(trace, draw))) {
        tracer->counts.replayed++;
        return true;
    }
    return interpret(tracer, draw, fork, progress, error);
}
