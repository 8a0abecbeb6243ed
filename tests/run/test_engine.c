/* The run as the workbench drives it. In coin.prism the value is p itself, so every count can be
 * checked against the samples drawn again one by one. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/pool.h"
#include "run/result.h"
#include "run/run.h"
#include "run/study_open.h"
#include "support/program.h"

static const double PATIENCE = 120;
static umdp_error error;

/* Names and values in turn, ending in NULL. */
static Study *make_study(const char *model, const char *const *settings) {
    write_small_models();
    Study *study = study_open(model, NULL, &error);
    assert_ok(study && study_set(study, "prop", "P>=0.3 [ F \"heads\" ]", &error), &error);
    for (; settings[0]; settings += 2)
        assert_ok(study_set(study, settings[0], settings[1], &error), &error);
    return study;
}

#define STUDY(model, ...) make_study(model, (const char *const[]){__VA_ARGS__, NULL})

static Run *start(const Study *study, RunSetup setup) {
    Run *run = run_start(study, &setup, &error);
    assert_ok(run, &error);
    return run;
}

static const Snapshot *at_rest(Run *run) {
    assert_true(run_wait(run, PATIENCE));
    const Snapshot *snapshot = run_snapshot(run, &error);
    assert_ok(snapshot, &error);
    return snapshot;
}

static const Snapshot *complete(const Study *study, Problem *problem) {
    const Snapshot *snapshot = run_complete(study, &(RunSetup){.problem = problem}, NULL, &error);
    assert_ok(snapshot, &error);
    return snapshot;
}

/* The parameters p and q of the counted samples. */
static double *draw_again(const Snapshot *snapshot) {
    double *rows = calloc(2 * snapshot->samples + 1, sizeof *rows);
    umdp_sampler *sampler = umdp_sampler_new(sample_source_distribution(snapshot->source), &error);
    assert_ok(rows && sampler, &error);
    assert_int_equal(umdp_draw(sampler, snapshot->study->sampling.seed,
                               snapshot->study->sampling.first_sample, snapshot->samples, rows,
                               NULL, &error),
                     snapshot->samples);
    umdp_sampler_free(sampler);
    return rows;
}

static void assert_is_prefix(const Snapshot *snapshot, double threshold) {
    const Tally *tally = snapshot->tallies;
    double *rows = draw_again(snapshot);
    uint64_t satisfied = 0, point = 0;
    for (uint64_t i = 0; i < snapshot->samples; i++) {
        double best = snapshot->model->is_mdp ? fmax(rows[2 * i], rows[2 * i + 1]) : rows[2 * i];
        satisfied += best >= threshold;
        if (point < tally->history_count && tally->history[point].samples == i + 1)
            assert_int_equal(tally->history[point++].satisfied, satisfied);
    }
    assert_int_equal(point, tally->history_count);
    assert_int_equal(tally->counts.satisfied, satisfied);
    assert_int_equal(tally->counts.violated, snapshot->samples - satisfied);
    if (snapshot->kept_parameters > 0)
        assert_memory_equal(snapshot->parameters, rows,
                            2 * snapshot->kept_parameters * sizeof *rows);
    free(rows);
}

/* Checks the state and the count, and lets go of the snapshot. */
static void assert_rests(Run *run, RunState state, uint64_t samples, umdp_method headline) {
    const Snapshot *snapshot = at_rest(run);
    assert_int_equal(snapshot->state, state);
    assert_int_equal(snapshot->samples, samples);
    assert_int_equal(result_claim(snapshot, snapshot->overall).method, headline);
    assert_is_prefix(snapshot, 0.3);
    snapshot_release(snapshot);
}

static void every_snapshot_is_a_prefix(void **state) {
    (void)state;
    Study *study = STUDY("coin.prism", "threads", "5", "samples", "40000", "skip", "7");
    Run *run = start(study, (RunSetup){0});
    const Snapshot *taken[16];
    size_t count = 0;
    for (uint64_t seen = 0; count < COUNT_OF(taken) - 1 && !run_wait(run, 1e-4);) {
        const Snapshot *snapshot = run_snapshot(run, &error);
        if (snapshot->samples > seen)
            seen = (taken[count++] = snapshot)->samples;
        else
            snapshot_release(snapshot);
    }
    taken[count++] = at_rest(run);
    run_free(run);
    assert_int_equal(taken[count - 1]->samples, 40000);
    for (size_t i = 0; i < count; i++) {
        assert_is_prefix(taken[i], 0.3);
        snapshot_release(taken[i]);
    }
    study_free(study);
}

static void steps_pauses_and_extends(void **state) {
    (void)state;
    Study *study = STUDY("coin.prism", "threads", "3", "samples", "5000");
    Run *run = start(study, (RunSetup){.paused = true});
    assert_rests(run, RUN_PAUSED, 0, UMDP_ANYTIME);
    run_step(run, 1);
    run_step(run, 10);
    assert_rests(run, RUN_PAUSED, 11, UMDP_ANYTIME);
    run_resume(run);
    assert_rests(run, RUN_FINISHED, 5000, UMDP_EXACT);
    run_step(run, 3);
    assert_rests(run, RUN_FINISHED, 5003, UMDP_ANYTIME);
    run_set_budget(run, 6000);
    assert_rests(run, RUN_PAUSED, 5003, UMDP_ANYTIME);
    run_resume(run);
    assert_rests(run, RUN_FINISHED, 6000, UMDP_ANYTIME);

    run_set_budget(run, UMDP_ENDLESS);
    run_wait(run, 0.003);
    run_pause(run);
    const Snapshot *paused = run_snapshot(run, &error);
    run_step(run, 100);
    assert_rests(run, RUN_PAUSED, paused->samples + 100, UMDP_ANYTIME);
    snapshot_release(paused);
    run_free(run);

    study_free(study);
}

static void summarises_the_values(void **state) {
    (void)state;
    Study *study = STUDY("coin.prism", "threads", "2");
    const Snapshot *snapshot = complete(study, NULL);
    const Tally *tally = snapshot->tallies;
    double *rows = draw_again(snapshot), sum = 0, drawn[2];
    size_t below = 0, above = 0, closer = 0;
    for (size_t i = 0; i < snapshot->samples; i++) {
        double value = tally->outcomes[i].value;
        assert_close(value, rows[2 * i], 1e-12);
        assert_true(tally->floor <= rows[2 * i] && rows[2 * i] <= tally->ceiling);
        sum += value;
        below += value < tally->lowest.items[NOTABLE_COUNT - 1].outcome.value;
        above += value > tally->highest.items[3].outcome.value;
        closer += fabs(value - 0.3) < fabs(tally->nearest.items[5].outcome.value - 0.3);
    }
    assert_true(below == NOTABLE_COUNT - 1 && above == 3 && closer == 5 && tally->sum == sum);
    const Notable *worst = &tally_worst(tally)->items[0];
    assert_close(rows[2 * worst->sample], tally->floor, 1e-9);

    /* A sample past the count is the one that a longer run would meet. */
    assert_ok(snapshot_parameters(snapshot, 12345, drawn, NULL, &error), &error);
    study->sampling.first_sample = 12345;
    const Snapshot *later = complete(study, snapshot->problem);
    assert_memory_equal(drawn, later->parameters, sizeof drawn);
    free(rows);
    snapshot_release(later);
    snapshot_release(snapshot);
    study_free(study);
}

static void only_the_state_space_rebuilds_the_model(void **state) {
    (void)state;
    Study *study = STUDY("choice.prism", "prop", "Pmax>=0.3 [ F \"heads\" ]", "samples", "2000");
    const Snapshot *first = complete(study, NULL);
    assert_is_prefix(first, 0.3);
    assert_ok(study_set(study, "snippet", "p = beta(2, 2) q = p / 2", &error) &&
                  study_set(study, "prop", "Pmax>=0.8 [ F \"heads\" ]", &error),
              &error);
    study->sampling.seed = 9;
    for (int i = 0; i < 2; i++) {
        study->criteria.threshold = i ? 0.6 : NAN;
        const Snapshot *again = complete(study, first->problem);
        assert_ptr_equal(again->problem, first->problem);
        assert_contains(again->tallies->question.text, i ? ">=0.6 [" : ">=0.8 [");
        assert_is_prefix(again, i ? 0.6 : 0.8);
        snapshot_release(again);
    }
    assert_ok(study_set(study, "const", "q=0.5", &error), &error);
    assert_false(problem_fits(first->problem, study));
    snapshot_release(first);
    study_free(study);
}

static void certifies_a_pinned_policy(void **state) {
    (void)state;
    Study *study = STUDY("choice.prism", "prop", "Pmax>=0.3 [ F \"heads\" ]", "samples", "2000");
    Problem *problem = problem_new(study, NULL, &error);
    assert_ok(problem, &error);
    uint32_t policy[4] = {0};
    policy[0] = strcmp(umdp_model_action(problem_model(problem, 0), 0, 0), "left") != 0;
    Problem *pinned = problem_induce(problem, 0, policy, NULL, &error);
    assert_ok(pinned, &error);
    problem_release(problem);
    const Snapshot *snapshot = complete(study, pinned);
    assert_false(snapshot->model->is_mdp);
    assert_is_prefix(snapshot, 0.3);
    char sentence[512];
    result_sentence(snapshot, snapshot->overall, sentence, sizeof sentence);
    assert_contains(sentence, "under the pinned policy");
    snapshot_release(snapshot);
    problem_release(pinned);
    study_free(study);
}

static void stops_at_the_same_sample_on_any_threads(void **state) {
    (void)state;
    Study *narrow = STUDY("coin.prism", "until_width", "0.03");
    Study *faulty =
        STUDY("coin.prism", "snippet", "p = uniform(0, 1.0005) q = 0", "samples", "1e6");
    uint64_t stops[2] = {0};
    for (uint64_t threads = 1; threads <= 7; threads += 3) {
        narrow->options.threads = faulty->options.threads = threads;
        const Snapshot *done = complete(narrow, NULL);
        Run *run = start(faulty, (RunSetup){0});
        const Snapshot *failed = at_rest(run);
        run_free(run);
        if (threads == 1)
            memcpy(stops, (uint64_t[]){done->samples, failed->samples}, sizeof stops);
        assert_true(done->samples == stops[0] && failed->samples == stops[1]);

        const Tally *tally = done->overall;
        umdp_bounds last = umdp_bound(UMDP_ANYTIME, tally->counts, 0.01);
        umdp_bounds before =
            umdp_bound(UMDP_ANYTIME, tally->history[tally->history_count - 2], 0.01);
        assert_true(last.upper - last.lower <= 0.03 && before.upper - before.lower > 0.03);
        assert_true(done->end == END_WIDTH &&
                    result_claim(done, done->overall).method == UMDP_ANYTIME);

        double drawn[2];
        assert_int_equal(failed->state, RUN_FAILED);
        assert_is_prefix(failed, 0.3);
        assert_ok(snapshot_parameters(failed, failed->samples, drawn, NULL, &error), &error);
        assert_true(drawn[0] > 1);
        snapshot_release(done);
        snapshot_release(failed);
    }
    study_free(narrow);
    study_free(faulty);
}

static void cancels_an_endless_snippet(void **state) {
    (void)state;
    Study *study = STUDY("coin.prism", "snippet", "while true do end");
    Problem *problem = problem_new(study, NULL, &error);
    assert_ok(problem, &error);
    Run *run = start(study, (RunSetup){.problem = problem});
    problem_release(problem);
    assert_false(run_wait(run, 0.02));
    run_stop(run);
    const Snapshot *snapshot = at_rest(run);
    assert_int_not_equal(snapshot->state, RUN_FAILED);
    snapshot_release(snapshot);
    run_free(run);
    study_free(study);
}

static void count_call(void *context) {
    (*(atomic_int *)context)++;
}

/* As when a number in the snippet is dragged: each run is dropped for the next at once. */
static void hands_the_problem_on_while_it_is_prepared(void **state) {
    (void)state;
    atomic_int calls = 0;
    Study *study = STUDY("coin.prism", "samples", "3000");
    Problem *problem = problem_begin(study, NULL, &error);
    assert_ok(problem, &error);
    Run *run = start(study, (RunSetup){.problem = problem});
    for (study->sampling.seed = 0; study->sampling.seed < 40; study->sampling.seed++) {
        RunSetup setup = {.problem = problem, .notify = count_call, .context = &calls};
        Run *next =
            start(study, study->sampling.seed == 39 ? setup : (RunSetup){.problem = setup.problem});
        run_abandon(run);
        run = next;
    }
    problem_release(problem);
    const Snapshot *snapshot = at_rest(run);
    assert_ptr_equal(snapshot->problem, problem);
    snapshot_release(snapshot);
    assert_int_equal(calls, 1);
    assert_rests(run, RUN_FINISHED, 3000, UMDP_EXACT);
    run_step(run, 1);
    assert_int_equal(calls, 2);
    run_free(run);
    study_free(study);
}

static void saves_from_the_middle_and_comes_back_whole(void **state) {
    (void)state;
    Study *study = STUDY("coin.prism", "samples", "50000");
    Run *run = start(study, (RunSetup){.paused = true});
    run_step(run, 777);
    assert_true(run_wait(run, PATIENCE));
    assert_false(run_save(run, "coin.prism", &error));
    assert_ok(run_save(run, "kept.run", &error), &error);
    assert_true(run_wait(run, PATIENCE));
    run_step(run, 40000);
    assert_true(run_wait(run, PATIENCE));
    run_free(run);

    Study *saved = study_open("kept.run", NULL, &error);
    assert_ok(saved, &error);
    run = start(saved, (RunSetup){.paused = true});
    assert_rests(run, RUN_PAUSED, 40777, UMDP_ANYTIME);
    run_resume(run);
    assert_rests(run, RUN_FINISHED, 50000, UMDP_EXACT);
    const Snapshot *resumed = at_rest(run), *unbroken = complete(study, NULL);
    run_free(run);
    assert_int_equal(resumed->kept, 50000);
    for (size_t i = 0; i < resumed->kept; i++)
        assert_true(resumed->tallies->outcomes[i].upper == unbroken->tallies->outcomes[i].upper);
    for (size_t i = 0; i < NOTABLE_COUNT; i++)
        assert_int_equal(resumed->tallies->nearest.items[i].sample,
                         unbroken->tallies->nearest.items[i].sample);
    snapshot_release(resumed);
    snapshot_release(unbroken);
    study_free(saved);
    study_free(study);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(hands_the_problem_on_while_it_is_prepared),
        scratch_test(every_snapshot_is_a_prefix),
        scratch_test(steps_pauses_and_extends),
        scratch_test(summarises_the_values),
        scratch_test(only_the_state_space_rebuilds_the_model),
        scratch_test(certifies_a_pinned_policy),
        scratch_test(stops_at_the_same_sample_on_any_threads),
        scratch_test(cancels_an_endless_snippet),
        scratch_test(saves_from_the_middle_and_comes_back_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
