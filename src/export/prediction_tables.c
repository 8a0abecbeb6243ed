#include "export/prediction_tables.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "base/order.h"
#include "chart/markup.h"
#include "export/csv.h"
#include "export/export.h"
#include "export/sampling.h"

static json_t *with_sampling(json_t *object, const Prediction *prediction, const Claim *claim,
                             uint64_t drawn, uint64_t wanted) {
    const char *condition = sample_source_condition(prediction->source);
    object = export_source(object, prediction->source);
    object = export_with(object, "ended", json_string(drawn == wanted ? "budget" : "unfinished"));
    object = export_with(object, "seed", export_count(prediction->study->sampling.seed));
    object = export_with(object, "skip", export_count(claim->basis.look.first));
    object = export_with(object, "knobs", export_knobs(prediction->source));
    object = export_with(object, "given",
                         condition ? json_pack("{so so}", "condition", export_string(condition),
                                               "drawn", export_count(drawn))
                                   : json_null());
    return export_with(object, "version", json_string(UMDP_VERSION));
}

json_t *prediction_json(const Prediction *prediction, umdp_error *error) {
    const Claim *claim = &prediction->claim, *fresh = &prediction->validation;
    json_t *times = json_array(), *low = json_array(), *high = json_array(), *median = json_array();
    for (size_t i = 0; i < prediction->times->count; i++) {
        times = export_append(times, json_real(prediction->times->numbers[i]));
        low = export_append(low, export_number(prediction->band[i].low));
        high = export_append(high, export_number(prediction->band[i].high));
        median = export_append(median, export_number(prediction->band[i].fan[FAN_LEVELS / 2]));
    }
    char sentence[SENTENCE_BYTES];
    claim_sentence(prediction_headline(prediction), 0, sentence, sizeof sentence);
    json_t *object = json_pack(
        "{so so so so sf sb ss* sb so so sf so so so so sf}", "property",
        export_string(prediction->model->question.text), "samples",
        export_count(claim->basis.counts.samples), "trim", export_count(prediction->trim),
        "complexity", export_count(claim->basis.controls), "containment", claim->bounds.lower,
        "holds", claim->holds, "reason", flaw_words(claim->flaws[claim->method]), "exploratory",
        claim->exploratory, "sentence", export_string(sentence), "over",
        export_string(prediction->times->name), "alpha", claim->basis.alpha, "times", times, "low",
        low, "high", high, "median", median, "seconds", prediction->seconds);
    object = with_sampling(object, prediction, claim, prediction->drawn, prediction->wanted);
    if (prediction->validation_drawn > 0)
        object = export_with(
            object, "validation",
            with_sampling(export_claim(json_object(), fresh, prediction->study->targets.nu),
                          prediction, fresh, prediction->validation_drawn,
                          prediction->validation_wanted));
    if (!object)
        error_no_memory(error);
    return object;
}

bool prediction_save_band(const Prediction *prediction, const char *path, umdp_error *error) {
    OutputFile output;
    if (!output_open(&output, path, error))
        return false;
    csv_text(output.stream, prediction->times->name);
    fputs(",low,high", output.stream);
    for (size_t level = 0; level < FAN_LEVELS; level++)
        fprintf(output.stream, ",q%02.0f", 100 * FAN_SHARES[level]);
    for (size_t i = 0; i < prediction->times->count; i++) {
        fprintf(output.stream, "\n%s", number_format(prediction->times->numbers[i], 0).text);
        csv_number(output.stream, prediction->band[i].low);
        csv_number(output.stream, prediction->band[i].high);
        for (size_t level = 0; level < FAN_LEVELS; level++)
            csv_number(output.stream, prediction->band[i].fan[level]);
    }
    fputc('\n', output.stream);
    return output_commit(&output, error);
}

typedef struct {
    uint64_t number, draw; /* the number first, for order_keys */
} Row;

static bool write_rows(FILE *stream, const Prediction *prediction, const Row *rows, size_t count,
                       double *parameters, umdp_progress *progress, umdp_error *error) {
    const Sampling *sampling = &prediction->study->sampling;
    umdp_sampler *sampler = umdp_sampler_new(sample_source_distribution(prediction->source), error);
    bool ok = sampler != NULL;
    for (const Row *row = rows; ok && row < rows + count && !ferror(stream); row++) {
        ok = umdp_draw(sampler, sampling->seed, sampling->first_sample + row->draw, 1, parameters,
                       progress, error) == 1;
        fprintf(stream, "\n%" PRIu64, row->number);
        for (size_t i = 0; i < prediction->model->parameter_count; i++)
            csv_number(stream, parameters[i]);
        for (size_t i = 0; i < prediction->times->count; i++)
            csv_number(stream, prediction_curve(prediction, row->draw)[i].value);
    }
    fputc('\n', stream);
    umdp_sampler_free(sampler);
    return ok;
}

bool prediction_save_curves(const Prediction *prediction, const char *path, umdp_progress *progress,
                            umdp_error *error) {
    OutputFile output;
    if (!output_open(&output, path, error))
        return false;
    const umdp_model_info *model = prediction->model;
    fputs("sample", output.stream);
    for (size_t i = 0; i < model->parameter_count; i++) {
        fputc(',', output.stream);
        csv_text(output.stream, model->parameters[i]);
    }
    for (size_t i = 0; i < prediction->times->count; i++)
        fprintf(output.stream, ",%s=%s", prediction->times->name,
                number_format(prediction->times->numbers[i], 0).text);
    Row *rows = calloc(prediction->drawn + 1, sizeof *rows);
    double *parameters = calloc(model->parameter_count + 1, sizeof *parameters);
    size_t count = 0;
    for (uint64_t i = 0; rows && i < prediction->drawn; i++)
        if (prediction_curve(prediction, i)->verdict != VERDICT_EXCLUDED)
            rows[count++] =
                (Row){sample_source_number(prediction->source,
                                           prediction->study->sampling.first_sample + i),
                      i};
    if (rows)
        qsort(rows, count, sizeof *rows, order_keys);
    bool ok = rows && parameters ? write_rows(output.stream, prediction, rows, count, parameters,
                                              progress, error) &&
                                       output_commit(&output, error)
                                 : error_no_memory(error);
    free(rows);
    free(parameters);
    output_discard(&output);
    return ok;
}

void prediction_write_html(const Prediction *prediction, FILE *page) {
    const ClaimBasis *basis = &prediction->claim.basis;
    markup(page,
           "<h2><code style=\"font-size:inherit\">%s</code></h2>\n<p>The band is that of %s "
           "curves, less the %s outermost on each side at each time. Its complexity is %s.",
           prediction->model->question.text, result_count(basis->counts.samples).text,
           result_count(prediction->trim).text, result_count(basis->controls).text);
    if (prediction->validation_drawn > 0)
        markup(page, " Of %s fresh curves, %s stay inside it.",
               result_count(prediction->validation.basis.counts.samples).text,
               result_count(prediction->validation.basis.counts.satisfied).text);
    markup(page, "</p>\n");
    if (basis->counts.samples == 0)
        return;
    markup(page, "<div class=\"wide\"><table>\n<tr><th>%s<th>Low<th>Median<th>High\n",
           prediction->times->name);
    for (size_t i = 0; i < prediction->times->count; i++) {
        double median = prediction->band[i].fan[FAN_LEVELS / 2];
        markup(page, "<tr><td>%s<td>%s<td>%s<td>%s\n", prediction->times->words[i],
               number_round(prediction->band[i].low, 5, ROUND_DOWN).text,
               isnan(median) ? "-" : number_format(median, 5).text,
               number_round(prediction->band[i].high, 5, ROUND_UP).text);
    }
    markup(page, "</table></div>\n");
}
