/* umdp predict */
#include <math.h>
#include <stdio.h>

#include "cli/job.h"
#include "cli/print.h"
#include "job/predict.h"

enum {
    SHOWN_TIMES = 30
};

static void print_band(const Prediction *prediction) {
    const Variation *times = prediction->times;
    printf("  %12s %13s %13s %13s\n", times->name, "low", "median", "high");
    size_t rows = times->count < SHOWN_TIMES ? times->count : SHOWN_TIMES;
    for (size_t row = 0; row < rows; row++) {
        size_t i = rows > 1 ? row * (times->count - 1) / (rows - 1) : 0;
        const BandPoint *point = &prediction->band[i];
        double median = point->fan[FAN_LEVELS / 2]; /* of the values that reach the precision */
        printf("  %12s %13s %13s %13s\n", number_format(times->numbers[i], 0).text,
               number_round(point->low, 5, ROUND_DOWN).text,
               isnan(median) ? "-" : number_format(median, 5).text,
               number_round(point->high, 5, ROUND_UP).text);
    }
    if (rows < times->count)
        printf("  These are %zu of the %zu times; --out writes them all.\n", rows, times->count);
}

static void print_prediction(const JobResult *result) {
    const Prediction *prediction = result->found;
    const Study *study = prediction->study;
    const ClaimBasis *basis = &prediction->claim.basis;
    char text[SENTENCE_BYTES];
    print_heading(study, prediction->model);
    print_source(study, prediction->source, prediction->model);
    print_condition(study);
    print_label("Curves");
    printf("%s with seed %llu%s\n", result_count(basis->counts.samples).text,
           (unsigned long long)study->sampling.seed,
           prediction->drawn < prediction->wanted ? "; interrupted" : "");
    print_property("", prediction->model->question.text);
    if (basis->counts.samples > 0)
        print_band(prediction);
    print_label("Band");
    if (prediction->trim > 0)
        printf("without the %s outermost on each side; ", result_count(prediction->trim).text);
    printf("complexity %s", result_count(basis->controls).text);
    if (prediction->claim.holds)
        printf(", containment %s", result_percent(prediction->claim.bounds.lower, ROUND_DOWN).text);
    putchar('\n');
    if (prediction->validation_drawn > 0) {
        print_label("Validation");
        printf("%s of %s fresh curves stay inside it\n",
               result_count(prediction->validation.basis.counts.satisfied).text,
               result_count(prediction->validation.basis.counts.samples).text);
    }
    claim_sentence(prediction_headline(prediction), 0, text, sizeof text);
    printf("\n%s\n", text);
}

static int predict(Invocation *invocation) {
    return cli_perform(invocation, &predict_job, print_prediction);
}

const Command predict_command = {
    .name = "predict",
    .usage = "FILE --prop P --over T=LO:STEP:HI [options]",
    .summary = "Each sample's curve over time, and a band that a new system's curve stays inside",
    .options = FOR_PREDICT,
    .operand = OPERAND_STUDY,
    .perform = predict,
};
