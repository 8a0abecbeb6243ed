/* umdp synth: design the controls, then validate them on fresh samples. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "cli/job.h"
#include "cli/print.h"
#include "job/synth.h"
#include "study/threshold.h"

enum {
    SHOWN_SUPPORTS = 6
};

static void print_controls(const SynthesisResult *result) {
    const FeasibleSet *feasible = result->feasible;
    for (size_t j = 0; j < feasible->count; j++) {
        const Control *control = &feasible->controls[j];
        double value = result->now.point[j];
        print_label(j == 0 ? "Controls" : "");
        printf("%s = %s%s\n", control->name, number_format(value, 10).text,
               value == control->low    ? " (its lower bound)"
               : value == control->high ? " (its upper bound)"
                                        : "");
    }
}

static void print_tau(const SynthesisResult *result) {
    print_label("Worst kept");
    printf("tau = %s", number_format(result->now.tau, 10).text);
    if (!isnan(result->question.threshold))
        printf(", which %s the threshold %s", synthesis_verdict_words(result),
               number_format(result->question.threshold, 10).text);
    putchar('\n');
    if (result->feasible->dimension > 0)
        print_row("", synthesis_optimum_words(result));
}

static void print_supports(const SynthesisResult *result) {
    print_label("Supporting");
    for (size_t i = 0; i < result->support_count && i < SHOWN_SUPPORTS; i++)
        printf("%s%llu", i > 0 ? ", " : "no. ",
               (unsigned long long)synthesis_number(result, result->supports[i].sample));
    if (result->support_count > SHOWN_SUPPORTS)
        printf(" and %zu more", result->support_count - SHOWN_SUPPORTS);
    putchar('\n');
}

static void print_samples(const SynthesisResult *result) {
    print_label("Designed on");
    if (result->now.samples < result->total)
        printf("%s of ", result_count(result->now.samples).text);
    print_amount(result->total, result->from_data ? "row" : "sample");
    printf(" in %s s", number_format(result->seconds, 3).text);
    if (result->invalid > 0)
        printf(", %s of them invalid", result_count(result->invalid).text);
    putchar('\n');
    if (result->support_count > 0)
        print_supports(result);
    print_label("Discarded");
    printf("%s: %s\n", result_count(result->now.discarded).text, synthesis_discard_words(result));
}

static void print_scenario_bound(const SynthesisResult *result) {
    Claim claim = synthesis_claim(result);
    double nu = result->study->targets.nu;
    print_label("Scenario");
    if (!claim.holds) {
        printf("withheld: %s\n", flaw_words(claim.flaws[claim.method]));
        return;
    }
    printf("at least %s do no worse than tau, with confidence %s\n",
           result_percent(claim.bounds.lower, ROUND_DOWN).text,
           result_confidence(claim.basis.alpha).text);
    if (isnan(nu))
        return;
    print_label("");
    printf("alpha = %s for nu = %s\n", result_alpha(claim_log_alpha(&claim, claim.method, nu)).text,
           number_format(nu, 6).text);
}

/* The flags with which a later run holds the controls on samples that did not choose them. */
static void print_flags(const SynthesisResult *result) {
    print_label("To run them");
    for (size_t j = 0; j < result->feasible->count; j++)
        printf("%s%s=%s", j ? "," : "--const ", result->feasible->controls[j].name,
               number_format(result->now.point[j], 0).text);
    printf(" --seed %llu --skip %llu\n", (unsigned long long)result->study->sampling.seed,
           (unsigned long long)synthesis_skip(result));
    print_row("",
              "without that skip, a run counts the samples that chose them, and claims too much");
}

static void print_design(const JobResult *job) {
    const SynthesisResult *result = synth_design(job);
    const Snapshot *validation = job_result_count(job);
    const Study *study = result->study;
    puts("Design");
    char *moved = isnan(study->criteria.threshold)
                      ? NULL
                      : threshold_replace(result->question.text, study->criteria.threshold);
    print_row("Property", moved ? moved : result->question.text);
    free(moved);
    print_data(study, result->source);
    print_controls(result);
    print_tau(result);
    print_samples(result);
    print_scenario_bound(result);
    if (result->has_program) {
        print_label(study->options.lp_form == FORM_PAPER ? "Paper's LP" : "Reduced LP");
        printf("tau = %s, from %s columns and %s rows\n",
               number_format(result->program.tau, 10).text,
               result_count(result->program.columns).text, result_count(result->program.rows).text);
    }
    if (result->feasible->count > 0)
        print_flags(result);
    if (validation) {
        printf("\nValidation on %s: ", result->from_data ? "further rows" : "fresh samples");
        print_run(validation);
    } else if (result->validation == 0 && study->targets.validate == STUDY_UNSET) {
        print_row("Validation", "no rows are left; --validate M keeps M of them back");
    }
    char sentence[SENTENCE_BYTES];
    synthesis_answer(result, validation, sentence, sizeof sentence);
    printf("\n%s with probability 1 − ν?\n%s\n",
           result->feasible->count > 0 ? "Is there a choice that meets the specification"
                                       : "Is the specification met",
           sentence);
}

static int perform(Invocation *invocation) {
    return cli_perform(invocation, &synth_job, print_design);
}

const Command synth_command = {
    .name = "synth",
    .usage = "STUDY [options]",
    .summary = "Choose the controllable costs, and validate them",
    .options = FOR_SYNTH,
    .operand = OPERAND_STUDY,
    .perform = perform,
};
