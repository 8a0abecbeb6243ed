/* umdp policy */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/order.h"
#include "cli/job.h"
#include "cli/print.h"
#include "job/kind.h"
#include "job/policy.h"
#include "run/result.h"

enum {
    NAME_COLUMNS = 26,
    CELL_COLUMNS = 16,
};

static void print_question(const JobResult *result, const Policy *policy) {
    const Problem *origin = problem_origin(result->problem);
    print_model(result->study,
                umdp_model_describe(problem_model(origin ? origin : result->problem, 0)));
    umdp_question question;
    umdp_error error;
    char *moved;
    if (problem_question(policy->problem, result->study, 0, &question, &moved, &error))
        print_property("", question.text);
    free(moved);
}

static void print_padded(const char *text, int columns, bool to_the_left) {
    int gap = columns - (int)least(strlen(text), (size_t)columns);
    printf("%*s", to_the_left ? 0 : gap, "");
    print_safely(text);
    printf("%*s", to_the_left ? gap : 0, "");
}

static void print_design_row(const char *name, const SearchReport *search,
                             const DesignCounts *counts) {
    printf("    %-*s", NAME_COLUMNS, name);
    for (size_t i = 0; i < search->distributions; i++) {
        char cell[2 * sizeof(ResultText) + 4];
        snprintf(cell, sizeof cell, "%s of %s", result_count(counts->of[i]).text,
                 result_count(search->samples.of[i]).text);
        printf(" %*s", CELL_COLUMNS, cell);
    }
    putchar('\n');
}

static void print_search(const JobResult *result, const PolicyResult *found) {
    const SearchReport *search = &found->search;
    print_label("Searched on");
    print_amount(design_counts_sum(&search->samples), "sample");
    puts(result->state == JOB_CANCELLED && !result->runs[0]
             ? ", until it was stopped; they flatter the policy"
             : ", which flatter the policy");
    if (search->distributions > 1) {
        printf("    %*s", NAME_COLUMNS, "");
        for (size_t i = 0; i < search->distributions; i++) {
            putchar(' ');
            print_padded(found->distributions[i], CELL_COLUMNS, false);
        }
        putchar('\n');
    }
    print_design_row("this policy works", search, &search->satisfied);
    print_design_row("the mean sample's works", search, &search->start_satisfied);
    print_design_row("some policy exists", search, &search->ceiling);
}

static void print_rollout(const Study *study, const PolicyResult *found) {
    const Policy *policy = found->rollout->policy;
    const Trajectories *trajectories = found->rollout->trajectories;
    print_label("Sample");
    if (policy->number)
        printf("number %s\n", result_count(policy->number).text);
    else
        printf("the mean of the first %s%s\n",
               result_count(policy->drawn.end - policy->drawn.first).text,
               study->sampling.given ? ", as far as they meet the condition" : "");
    print_label("Value");
    if (isnan(policy->outcome.value))
        printf("between %s and %s\n", number_round(policy->outcome.lower, 6, ROUND_DOWN).text,
               number_round(policy->outcome.upper, 6, ROUND_UP).text);
    else
        puts(number_format(policy->outcome.value, 6).text);
    if (policy->choices) {
        print_label("Policy");
        print_amount(policy_decisions(policy), "decision");
        const char *path =
            study->options.out_path ? study->options.out_path : study->criteria.policy.path;
        fputs(study->options.out_path ? ", written to "
              : path                  ? ", read from "
                                      : "; --out FILE.csv writes them",
              stdout);
        print_safely(path ? path : "");
        putchar('\n');
    }
    if (policy->choices && found->skip > 0 && found->skip < UINT64_MAX) {
        print_label("Chosen on");
        printf("the first %s samples; --policy skips them, as --seed %" PRIu64 " --skip %" PRIu64
               " does\n",
               result_count(found->skip).text, study->sampling.seed, found->skip);
    }
    if (trajectories) {
        print_label("Flights");
        printf("%s of %s arrive\n", result_count(trajectories->ends[FLIGHT_ARRIVED]).text,
               result_count(trajectories->flown).text);
    }
}

static void print_claim(const char *name, const Snapshot *snapshot) {
    if (!snapshot)
        return;
    Claim claim = result_claim(snapshot, snapshot->overall);
    printf("    %-23s %9s of %-9s %8s %8s  %s%s\n",
           name ? name : policy_claim(&snapshot->tallies[0].question),
           result_count(claim.basis.counts.satisfied).text,
           result_count(claim.basis.counts.samples).text,
           result_percent(claim.bounds.lower, ROUND_DOWN).text,
           result_upper(claim.bounds.upper).text, umdp_method_describe(claim.method)->name,
           claim.holds ? "" : ", not a claim");
}

static void print_certificate(const JobResult *result, const Snapshot *pinned) {
    putchar('\n');
    print_label("Certified on");
    printf("fresh samples from number %s on",
           result_count(pinned->study->sampling.first_sample + 1).text);
    if (pinned->study->sampling.snippet.label) {
        fputs(", of ", stdout);
        print_safely(pinned->study->sampling.snippet.label);
    }
    printf("\n    %-23s %22s %8s %8s\n", "", "satisfied             ", "at least", "at most");
    print_claim("this policy works", pinned);
    print_claim("the mean sample's works", policy_count(result, COUNT_START));
    print_claim(NULL, policy_count(result, COUNT_FREE));
}

static void print_table(const PolicyTable *table, double alpha) {
    putchar('\n');
    print_label("Compared");
    printf("shares of fresh samples, and bounds that all hold at once with confidence %s\n    %*s",
           result_confidence(alpha).text, NAME_COLUMNS, "");
    for (size_t i = 0; i < table->column_count; i++) {
        putchar(' ');
        print_padded(table->columns[i], CELL_COLUMNS, false);
    }
    printf(" %*s\n", CELL_COLUMNS, "on each");
    for (const PolicyRow *row = table->rows; row < table->rows + table->row_count; row++) {
        fputs("    ", stdout);
        print_padded(row->name, NAME_COLUMNS, true);
        for (size_t i = 0; i < table->column_count; i++)
            printf(" %*s", CELL_COLUMNS, policy_cell_text(&row->cells[i], ">=").text);
        printf(" %*s\n", CELL_COLUMNS, policy_cell_bound(policy_row_worst(table, row), ">=").text);
    }
}

static void print(const JobResult *result) {
    const PolicyResult *found = policy_found(result);
    const Study *study = result->study;
    const Snapshot *pinned = policy_count(result, COUNT_PINNED);
    print_question(result, found->rollout->policy);
    if (study->sampling.snippet.label)
        print_row("Distribution", study->sampling.snippet.label);
    print_data(study, policy_source(result));
    if (study->sampling.set)
        print_row("Knobs", study->sampling.set);
    print_condition(study);
    if (found->is_searched)
        print_search(result, found);
    print_rollout(study, found);
    if (pinned)
        print_certificate(result, pinned);
    if (found->table)
        print_table(found->table, study->targets.alpha);
    if (pinned || found->is_searched) {
        char sentence[SENTENCE_BYTES];
        policy_job.sentence(result, sentence, sizeof sentence);
        printf("\n%s\n", sentence);
    }
}

static int find_policy(Invocation *invocation) {
    return cli_perform(invocation, &policy_job, print);
}

const Command policy_command = {
    .name = "policy",
    .usage = "FILE [--search N] [--out OUT.csv] [--certify] [options]",
    .summary = "Find a policy for one sample or for many; write it out, fly it or certify it",
    .options = FOR_POLICY,
    .operand = OPERAND_STUDY,
    .perform = find_policy,
};
