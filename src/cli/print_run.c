/* A run as text: what was run, what was found, and one sentence. */
#include <math.h>
#include <stdio.h>

#include "base/number.h"
#include "cli/print.h"
#include "export/sampling.h"
#include "run/quantiles.h"

static void print_ending(const Snapshot *snapshot) {
    const Study *study = snapshot->study;
    NumberText width = number_format(snapshot->until_width, 0);
    if (snapshot->end == END_NONE)
        printf("; %s", snapshot->state == RUN_FAILED ? "stopped by an error" : "interrupted");
    else if (snapshot->end == END_DECIDED || snapshot->end == END_TOO_CLOSE)
        printf(snapshot->end == END_DECIDED ? "; stopped once it was clear whether %s is reached"
                                            : "; the share is too close to %s to tell",
               number_format(study->targets.require, 0).text);
    else if (snapshot->end == END_WIDTH)
        printf("; stopped at width %s", width.text);
    else if (snapshot->end == END_WIDTH_OUT_OF_REACH)
        printf("; undecided samples put width %s out of reach", width.text);
    else if (!isnan(snapshot->until_width))
        printf("; they ran out before width %s", width.text);
    else if (snapshot->end == END_DATA && study->targets.samples < STUDY_UNSET &&
             study->targets.samples > snapshot->samples)
        printf("; the data has no more rows, and none is used twice");
}

static ResultText format_time(double seconds) {
    ResultText time;
    snprintf(time.text, sizeof time.text, seconds < 1 ? "%.1f ms" : "%.1f s",
             seconds < 1 ? 1000 * seconds : seconds);
    return time;
}

static void print_samples(const Snapshot *snapshot) {
    const Study *study = snapshot->study;
    print_policy(study);
    print_label("Samples");
    fputs(result_count(snapshot->samples).text, stdout);
    if (study->sampling.first_sample > 0)
        printf(" after the first %s", result_count(study->sampling.first_sample).text);
    if (snapshot->end != END_DATA || study->sampling.first_sample > 0 ||
        study->sampling.snippet.text)
        printf(" with seed %llu", (unsigned long long)study->sampling.seed);
    print_ending(snapshot);
    putchar('\n');
    char given[1024];
    if (export_given_text(snapshot, given, sizeof given))
        print_row("Given", given);
    print_label("Time");
    printf("%s to prepare, %s to sample\n", format_time(snapshot->prepare_seconds).text,
           format_time(snapshot->sample_seconds).text);
    if (snapshot->save_path)
        print_row("Saved in", snapshot->save_path);
}

static void print_verdicts(const Tally *tally) {
    umdp_counts counts = tally->counts;
    print_label("Verdicts");
    printf("%s satisfied, %s violated, %s undecided", result_count(counts.satisfied).text,
           result_count(counts.violated).text,
           result_count(counts.samples - counts.satisfied - counts.violated - tally->invalid).text);
    if (tally->invalid > 0)
        printf(", %s invalid", result_count(tally->invalid).text);
    putchar('\n');
}

static void print_values(const Tally *tally) {
    if (tally->valued == 0)
        return;
    print_label("Values");
    printf("%s to %s, mean %s", number_format(tally->lowest.items[0].outcome.value, 4).text,
           number_format(tally->highest.items[0].outcome.value, 4).text,
           number_format(tally->sum / (double)tally->valued, 4).text);
    if (tally->valued + tally->invalid < tally->counts.samples)
        printf(", of the %s that reached the precision", result_count(tally->valued).text);
    putchar('\n');
    if (isinf(tally->highest.items[0].outcome.value))
        print_row("",
                  "a cost is infinite if the target may be missed, or if it never stops growing");
}

static void print_bounds(const Snapshot *snapshot, const Tally *tally) {
    static const umdp_method ORDER[] = {UMDP_EXACT, UMDP_ANYTIME, UMDP_UNION, UMDP_SCENARIO};
    Claim claim = result_claim(snapshot, tally);
    bool has_nu = !isnan(snapshot->nu);
    print_label("Bounds");
    printf("on the share that satisfies it, each with confidence %s\n",
           result_confidence(snapshot->alpha).text);
    print_label("");
    printf("%10s %10s", "at least", "at most");
    if (has_nu)
        printf("  alpha for nu = %s", number_format(snapshot->nu, 0).text);
    putchar('\n');
    for (size_t i = 0; i < UMDP_METHOD_COUNT; i++) {
        umdp_bounds bounds = claim_bounds(&claim, ORDER[i]);
        printf("    %-11s %10s %10s", umdp_method_describe(ORDER[i])->name,
               result_percent(bounds.lower, ROUND_DOWN).text, result_upper(bounds.upper).text);
        const char *flaw = flaw_words(claim.flaws[ORDER[i]]);
        const char *note = flaw                       ? "  not valid: "
                           : ORDER[i] == claim.method ? "  <- the result"
                                                      : "";
        if (has_nu)
            printf("  %-*s", note[0] ? 10 : 0,
                   result_alpha(claim_log_alpha(&claim, ORDER[i], snapshot->nu)).text);
        printf("%s%s\n", note, flaw ? flaw : "");
    }
}

/* Then all samples are alike, and a bound on a share of them would only confuse. */
static bool is_one_system(const Snapshot *snapshot) {
    return snapshot->model->parameter_count == 0 && snapshot->overall->counts.samples > 0 &&
           snapshot->overall->invalid == 0;
}

static void print_tally(const Snapshot *snapshot, const Tally *tally) {
    size_t index = (size_t)(tally - snapshot->tallies);
    bool is_property = index < snapshot->property_count;
    const char *name = is_property ? problem_property_name(snapshot->problem, index) : "";
    print_property(name, is_property ? tally->question.text : "All properties together");
    bool has_threshold = tally->question.relation != UMDP_NO_THRESHOLD;
    if (has_threshold)
        print_verdicts(tally);
    print_values(tally);
    if (has_threshold && !is_one_system(snapshot))
        print_bounds(snapshot, tally);
}

static void print_sentence(const Snapshot *snapshot, const Tally *tally) {
    char text[SENTENCE_BYTES];
    if (!is_one_system(snapshot)) {
        result_sentence(snapshot, tally, text, sizeof text);
        printf("\n%s\n", text);
        return;
    }
    const umdp_question *question = &tally->question;
    bool is_property = tally < snapshot->tallies + snapshot->property_count;
    fputs("\nWithout parameters there is one system", stdout);
    if (question->relation != UMDP_NO_THRESHOLD)
        printf(", and it %s %s%s",
               tally->counts.satisfied  ? "meets"
               : tally->counts.violated ? "does not meet"
                                        : "is too close to the threshold to tell whether it meets",
               is_property ? "the specification" : "all the specifications",
               is_property ? policies_meant(question, tally->counts.violated > 0) : "");
    puts(".");
}

void print_quantiles(const Snapshot *snapshot, const Tally *tally) {
    Quantiles quantiles;
    umdp_error error;
    if (!result_quantiles(snapshot, tally, &quantiles, &error))
        print_row("Quantiles", error.message);
    for (const Quantile *one = quantiles.items; one < quantiles.items + quantiles.count; one++) {
        char sentence[SENTENCE_BYTES];
        quantile_sentence(one, &tally->question, sentence, sizeof sentence);
        printf("\nThe %s quantile is from %s to %s.\n%s\n", number_format(one->level, 0).text,
               number_round(one->lower, 5, ROUND_DOWN).text,
               number_round(one->upper, 5, ROUND_UP).text, sentence);
    }
}

static void print_how_to_open(const Problem *problem) {
    const umdp_program *program = problem_program(problem);
    if (umdp_program_count(program, UMDP_FIXED_DOUBLES) > 0)
        printf("To make a constant a parameter, give --const %s=open.\n",
               umdp_program_name(program, UMDP_FIXED_DOUBLES, 0));
    else
        puts("A parameter is a const double that has no value.");
}

void print_run(const Snapshot *snapshot) {
    if (!snapshot->problem)
        return;
    print_heading(snapshot->study, snapshot->model);
    print_source(snapshot->study, snapshot->source, snapshot->model);
    print_samples(snapshot);
    for (const Tally *tally = snapshot->tallies; tally <= snapshot->overall; tally++)
        if (tally < snapshot->tallies + snapshot->property_count ||
            tally->question.relation != UMDP_NO_THRESHOLD) {
            print_tally(snapshot, tally);
            print_sentence(snapshot, tally);
            if (tally < snapshot->tallies + snapshot->property_count)
                print_quantiles(snapshot, tally);
        }
    if (is_one_system(snapshot))
        print_how_to_open(snapshot->problem);
}
