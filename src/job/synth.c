#include "job/synth.h"

#include <math.h>
#include <stdlib.h>

#include "base/clock.h"
#include "export/run_figures.h"
#include "export/synthesis_json.h"
#include "job/kind.h"
#include "plot/results/synthesis_charts.h"
#include "synth/result_copy.h"
#include "synth/steps.h"

typedef struct {
    Job *job;
    SynthesisSteps steps;
} Designing;

static void require(const Designing *designing, bool succeeded) {
    if (!succeeded)
        trap_escape(pool_trap(designing->steps.pool));
}

static bool publish(Designing *designing, umdp_error *error) {
    return job_publish(designing->job, synthesis_copy(&designing->steps.result), error);
}

/* Between steps: shows the design now and then, and waits while paused. */
static void breathe(Designing *designing) {
    SynthesisSteps *steps = &designing->steps;
    umdp_error *error = pool_trap(steps->pool)->error;
    if (steps->result.now.samples > 0 && job_wants_news(designing->job)) {
        if (steps->result.state != SYNTHESIS_DONE)
            synthesis_steps_read_solution(steps, false);
        require(designing, publish(designing, error));
    }
    double before = clock_seconds();
    require(designing, job_rest(designing->job, error));
    steps->started += clock_seconds() - before;
}

static void discard(Designing *designing) {
    while (synthesis_steps_wants_discards(&designing->steps)) {
        breathe(designing);
        synthesis_steps_discard(&designing->steps);
    }
}

static void design(void *context) {
    Designing *designing = context;
    SynthesisSteps *steps = &designing->steps;
    const JobInput *input = job_input(designing->job);
    synthesis_steps_prepare(steps, input->problem, input->freshness);
    require(designing, job_note(designing->job, steps->result.look, pool_trap(steps->pool)->error));
    while (steps->result.state == SYNTHESIS_SAMPLING) {
        breathe(designing);
        synthesis_steps_sample(steps);
    }
    discard(designing);
    synthesis_steps_finish(steps);
}

static bool solve_program(Designing *designing, umdp_error *error) {
    SynthesisResult *result = &designing->steps.result;
    const Options *options = &result->study->options;
    if (!options->solve_lp)
        return true;
    progress_begin(job_progress(designing->job), "working on the full linear program", 0);
    result->has_program = paper_lp_solve(designing->steps.design, (ProgramForm)options->lp_form,
                                         &result->program, job_progress(designing->job), error);
    return result->has_program && publish(designing, error);
}

static bool validate(Designing *designing, umdp_error *error) {
    const SynthesisResult *result = &designing->steps.result;
    Study study = *result->study;
    if (result->validation == 0)
        return !(study.options.values_path || study.options.curves_path ||
                 !isnan(study.targets.require)) ||
               error_set(error, UMDP_BAD_USAGE,
                         "--values, --curves and --require are about the validation, which has no "
                         "samples: give --validate M");
    study.options.save_path = study.options.resume_path = NULL; /* a saved run lends its study */
    Study *held = study_copy(&study, error);
    if (!held)
        return false;
    synthesis_hold_controls(result, held);
    held->targets.samples = result->validation;
    bool ok = job_count(designing->job, held, NULL, SAMPLES_FRESH_IF_SEEN, error);
    study_free(held);
    return ok;
}

/* What only plots show. */
static void illustrate(void *context) {
    Designing *designing = context;
    SynthesisSteps *steps = &designing->steps;
    const JobInput *input = job_input(designing->job);
    const Options *options = &input->study->options;
    if ((input->notify || options->svg_path || options->report_path) &&
        !steps->result.dots_are_exact)
        synthesis_steps_read_solution(steps, true);
    if (input->notify)
        discard(designing);
}

static void close_designing(void *designing) {
    synthesis_steps_close(&((Designing *)designing)->steps);
    free(designing);
}

/* After a cancellation the last completed step stands. A fault while illustrating only ends the
 * trade-off early. */
static bool perform(Job *job, umdp_error *error) {
    Designing *designing = calloc(1, sizeof *designing);
    if (!designing)
        return error_no_memory(error);
    job_keep(job, designing, close_designing);
    designing->job = job;
    SynthesisSteps *steps = &designing->steps;
    if (!synthesis_steps_open(steps, job_input(job)->study, job_before(job), error))
        return false;
    umdp_error later;
    if (!pool_try(steps->pool, design, designing, job_progress(job), error)) {
        steps->result.state = SYNTHESIS_FAILED;
        if (error->status == UMDP_CANCELLED && steps->result.now.samples > 0)
            publish(designing, &later);
        return false;
    }
    steps->result.design = job_input(job)->notify ? NULL : steps->design;
    if (!publish(designing, error) || !solve_program(designing, error) ||
        !validate(designing, error))
        return false;
    pool_try(steps->pool, illustrate, designing, job_progress(job), &later);
    return publish(designing, error);
}

static void free_found(void *copy) {
    synthesis_copy_free(copy);
}

const SynthesisResult *synth_design(const JobResult *result) {
    return result->found ? &((const SynthesisCopy *)result->found)->result : NULL;
}

static json_t *json(const JobResult *result, umdp_error *error) {
    return synthesis_json(synth_design(result), job_result_count(result), error);
}

static void sentence(const JobResult *result, char *buffer, size_t size) {
    synthesis_answer(synth_design(result), job_result_count(result), buffer, size);
}

static bool figures(const JobResult *result, Figures *list, umdp_progress *progress,
                    umdp_error *error) {
    const SynthesisResult *found = synth_design(result);
    for (SynthesisPlot plot = 0; plot < SYNTHESIS_PLOT_COUNT; plot++) {
        if (found->feasible->count == 0 &&
            (plot == SYNTHESIS_PLOT_FEASIBLE_SET || plot == SYNTHESIS_PLOT_CONTROLS))
            continue;
        Chart chart = {0};
        Chart *kept =
            figures_add(list, synthesis_chart(found, plot, (SynthesisFocus){0}, &chart), error);
        if (!kept) {
            chart_free(&chart);
            return false;
        }
        *kept = chart;
    }
    return !job_result_count(result) || figures_add_run(list, result->runs[0], progress, error);
}

static bool write_program(const JobResult *result, Output output, const char *path,
                          umdp_progress *progress, umdp_error *error) {
    (void)output;
    const SynthesisResult *found = synth_design(result);
    if (!found->design)
        return error_set(error, UMDP_BAD_USAGE,
                         "only a design that umdp synth has finished has a linear program");
    progress_begin(progress, "writing the full linear program", 0);
    return paper_lp_export(found->design, (ProgramForm)result->study->options.lp_form, path,
                           progress, error);
}

const JobKind synth_job = {
    .name = "synth",
    .needs_problem = true,
    .follows_study = true,
    .perform = perform,
    .free_found = free_found,
    .json = json,
    .sentence = sentence,
    .figures = figures,
    .write = write_program,
    .outputs = 1U << OUTPUT_PROGRAM,
};
