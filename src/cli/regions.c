/* umdp regions: prove boxes of parameters to satisfy or to violate the specification. */
#include "job/regions.h"

#include <stdio.h>

#include "base/order.h"
#include "cli/job.h"
#include "cli/print.h"
#include "cli/terminal.h"
#include "run/result.h"

enum {
    SHOWN_RANGES = 8
};

static const double LOOK_SECONDS = 0.02;

static void print_box(const Regions *regions) {
    const Partition *partition = &regions->partition;
    for (size_t i = 0; i < least(partition->parameter_count, SHOWN_RANGES); i++) {
        Enclosure range = partition->domain[i];
        print_label(i == 0 ? "Box" : "");
        print_safely(regions->names[i]);
        if (range.low < range.high)
            printf(" from %s to", number_format(range.low, 0).text);
        printf(" %s%s\n", range.low < range.high ? "" : "= ", number_format(range.high, 0).text);
    }
    if (partition->parameter_count > SHOWN_RANGES) {
        print_label("");
        printf("and %s more\n", result_count(partition->parameter_count - SHOWN_RANGES).text);
    }
}

static void print_shares(const Regions *regions) {
    print_label("Boxes");
    printf("%s%s\n", result_count(partition_boxes(&regions->partition)).text,
           regions->end == REGIONS_GROWING ? "; interrupted" : "");
    print_label("Volume");
    printf("%s satisfied, %s violated, %s unknown",
           result_percent(regions->satisfied, ROUND_DOWN).text,
           result_percent(regions->violated, ROUND_DOWN).text,
           result_percent(regions_unknown(regions), ROUND_UP).text);
    if (regions->invalid > 0)
        printf("; at least %s gives no valid model",
               result_percent(regions->invalid, ROUND_DOWN).text);
    putchar('\n');
}

static void print_bound(const char *name, umdp_bounds bounds) {
    printf("    %-11s %10s %10s  ", name, result_percent(bounds.lower, ROUND_DOWN).text,
           result_upper(bounds.upper).text);
}

static void print_bounds(const Regions *regions, const Snapshot *count) {
    print_row("Bounds",
              regions->bounds_f || !count
                  ? "on the share that satisfies it, with parameters uniform on (0, 1)"
              : sample_source_condition(count->source)
                  ? "on the share that satisfies it, of the systems that meet the condition"
                  : "on the share that satisfies it, under the study's distribution");
    print_label("");
    printf("%10s %10s\n", "at least", "at most");
    if (regions->bounds_f) {
        print_bound("certain", regions->certain);
        puts("from the volumes");
    }
    if (!count)
        return;
    Claim claim = result_claim(count, count->overall);
    print_bound("statistical", claim.bounds);
    fputs("from ", stdout);
    print_amount(count->overall->counts.samples, "sample");
    if (claim.holds)
        printf(", each with confidence %s\n", result_confidence(claim.basis.alpha).text);
    else
        printf("; not valid: %s\n", flaw_words(claim.flaws[claim.method]));
}

static void print_regions(const JobResult *result) {
    const Regions *regions = regions_found(result);
    char text[SENTENCE_BYTES];
    const Snapshot *count = job_result_count(result);
    print_heading(result->study, umdp_model_describe(problem_model(result->problem, 0)));
    print_policy(result->study);
    if (count && !regions->bounds_f) {
        print_source(result->study, count->source, count->model);
        print_condition(result->study);
    }
    print_box(regions);
    print_property("", regions->property);
    print_shares(regions);
    if (regions->bounds_f || count)
        print_bounds(regions, count);
    regions_answer(regions, text, sizeof text);
    putchar('\n');
    print_safely(text);
    putchar('\n');
}

/* Waits until the search has begun, which tells how many parameters matter. */
static void warn_of_dimensions(Job *job, umdp_progress *progress) {
    for (bool waits = true; waits && !progress->cancel;) {
        umdp_error error;
        char warning[SENTENCE_BYTES];
        waits = !job_wait(job, LOOK_SECONDS);
        job_poll(job, progress);
        const JobResult *result = job_result(job, &error);
        const Regions *regions = result ? regions_found(result) : NULL;
        if (regions && regions->end != REGIONS_COVERED &&
            regions_warning(regions->dimensions, warning, sizeof warning)) {
            terminal_quiet();
            fprintf(stderr,
                    "umdp: %s. Ctrl-C stops with what is proved; --box NAME=VALUE holds a "
                    "parameter; umdp run needs no boxes\n",
                    warning);
        }
        waits &= !regions;
        job_result_release(result);
    }
}

static int perform(Invocation *invocation) {
    umdp_error error;
    Job *job = cli_start(&regions_job, &(JobInput){.study = invocation->study}, &error);
    if (!job)
        return terminal_fail(&error);
    warn_of_dimensions(job, invocation->progress);
    const JobResult *result = job_follow(job, invocation->progress, &error);
    job_free(job);
    int status =
        result ? cli_conclude(result, print_regions, invocation->progress) : terminal_fail(&error);
    job_result_release(result);
    return status;
}

const Command regions_command = {
    .name = "regions",
    .usage = "FILE [options]",
    .summary = "Prove where in a box of parameters the specification holds",
    .options = FOR_REGIONS,
    .operand = OPERAND_STUDY,
    .perform = perform,
};
