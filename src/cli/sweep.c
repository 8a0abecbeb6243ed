/* umdp sweep */
#include "cli/sweep.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "cli/print.h"
#include "job/sweep.h"

static void print_padded(const char *text, size_t width) {
    print_safely(text);
    printf("%*s", (int)(width - strlen(text)) + 2, "");
}

static void print_points(const Sweep *sweep) {
    const SweepGrid *grid = sweep->grid;
    size_t widths[MOST_VARIED] = {0};
    fputs("  ", stdout);
    for (size_t axis = 0; axis < grid->axis_count; axis++) {
        const Variation *variation = &grid->axes[axis];
        widths[axis] = strlen(variation->name);
        for (size_t i = 0; i < variation->count; i++)
            if (strlen(variation->words[i]) > widths[axis])
                widths[axis] = strlen(variation->words[i]);
        print_padded(variation->name, widths[axis]);
    }
    printf("%11s %11s %10s %10s%s\n", "samples", "satisfied", "at least", "at most",
           isnan(sweep->target) ? "" : "  target");
    for (size_t i = 0; i < grid->point_count; i++) {
        const Claim *claim = &sweep->points[i].claim;
        const char *standing = sweep_standing(sweep, i);
        fputs("  ", stdout);
        for (size_t axis = 0; axis < grid->axis_count; axis++)
            print_padded(sweep_word(sweep, i, axis), widths[axis]);
        printf("%11s %11s %10s %10s%s%s\n", result_count(claim->basis.counts.samples).text,
               result_count(claim->basis.counts.satisfied).text,
               result_percent(claim->bounds.lower, ROUND_DOWN).text,
               result_upper(claim->bounds.upper).text, standing[0] ? "  " : "", standing);
    }
}

static void print_break_evens(const Sweep *sweep) {
    for (size_t i = 0; i < sweep->break_even_count; i++) {
        BreakEven stretch = sweep->break_evens[i];
        char low[256], row[512];
        sweep_grid_name_point(sweep->grid, stretch.low, low, sizeof low);
        snprintf(row, sizeof row, "from %s to %.80s = %s", low,
                 sweep->grid->axes[stretch.axis].name,
                 sweep_word(sweep, stretch.high, stretch.axis));
        print_row(i ? "" : "Break-even", row);
    }
}

static void print_all_quantiles(const Sweep *sweep) {
    for (size_t i = 0; i < sweep->grid->point_count; i++) {
        const Snapshot *run = sweep->points[i].snapshot;
        if (!snapshot_stands(run) || run->study->targets.quantiles.count == 0)
            continue;
        char name[256];
        sweep_grid_name_point(sweep->grid, i, name, sizeof name);
        print_property(name, run->tallies->question.text);
        print_quantiles(run, run->tallies);
    }
}

/* The constants, the size and the property are printed for one point, which matters if they vary.
 */
static void print_shown_point(const Sweep *sweep) {
    const Study *best = sweep->best->snapshot->study;
    bool varies = false;
    for (size_t i = 0; i < sweep->grid->point_count; i++) {
        const Study *other = sweep->points[i].snapshot->study;
        varies |= !text_same(other->spec.constants, best->spec.constants) ||
                  islessgreater(other->criteria.threshold, best->criteria.threshold);
    }
    char name[256];
    sweep_grid_name_point(sweep->grid, (size_t)(sweep->best - sweep->points), name, sizeof name);
    if (varies)
        print_row("Shown for", name);
}

void cli_print_sweep(const JobResult *result) {
    const Sweep *sweep = result->found;
    const Snapshot *best = sweep->best->snapshot;
    char text[SENTENCE_BYTES];
    print_heading(best->study, best->model);
    print_shown_point(sweep);
    print_data(sweep->weakest->snapshot->study, sweep->weakest->snapshot->source);
    if (result->study->sampling.set)
        print_row("Knobs", result->study->sampling.set);
    print_policy(result->study);
    print_condition(result->study);
    print_label("Samples");
    printf("%s at %s points, with seed %llu%s\n", result_count(sweep->samples).text,
           result_count(sweep->grid->point_count).text,
           (unsigned long long)best->study->sampling.seed,
           result->state == JOB_CANCELLED ? "; interrupted" : "");
    print_property("", best->overall->question.text);
    print_points(sweep);
    claim_state(&sweep->weakest->claim, "all these bounds hold at once", text, sizeof text);
    printf("  %s\n", text);
    print_break_evens(sweep);
    print_all_quantiles(sweep);
    sweep_sentence(sweep, text, sizeof text);
    putchar('\n');
    print_safely(text);
    putchar('\n');
}

static int sweep(Invocation *invocation) {
    return cli_perform(invocation, &sweep_job, cli_print_sweep);
}

const Command sweep_command = {
    .name = "sweep",
    .usage = "FILE --vary NAME=LO:STEP:HI [--target F] [options]",
    .summary = "How the share depends on a knob, a constant, the threshold or the distribution",
    .options = FOR_SWEEP,
    .operand = OPERAND_STUDY,
    .perform = sweep,
};
