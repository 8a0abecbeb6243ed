#include "export/sweep_tables.h"

#include <inttypes.h>
#include <math.h>

#include "chart/markup.h"
#include "export/csv.h"
#include "export/export.h"

/* The point's values, but for that of the axis `except`. */
static json_t *describe_place(const Sweep *sweep, size_t point, size_t except) {
    json_t *at = json_object();
    for (size_t i = 0; i < sweep->grid->axis_count; i++)
        if (i != except)
            at = export_with(at, sweep->grid->axes[i].name,
                             sweep->grid->axes[i].numbers
                                 ? json_real(sweep_number(sweep, point, i))
                                 : export_string(sweep_word(sweep, point, i)));
    return at;
}

static json_t *describe_point(const Sweep *sweep, size_t index, umdp_error *error) {
    const SweepPoint *point = &sweep->points[index];
    json_t *object =
        json_pack("{so so}", "at", describe_place(sweep, index, MOST_VARIED), "meets",
                  point->meets == UMDP_UNDECIDED ? json_null()
                                                 : json_boolean(point->meets == UMDP_SATISFIED));
    if (point->snapshot->state == RUN_FAILED)
        return export_with(export_with(object, "ended", json_string("failed")), "error",
                           export_string(point->snapshot->error.message));
    if (json_object_update_new(object, export_json(point->snapshot, error)) == 0)
        return object;
    json_decref(object);
    return NULL;
}

json_t *sweep_json(const Sweep *sweep, umdp_error *error) {
    json_t *points = json_array(), *break_evens = json_array(), *names = json_array();
    for (size_t i = 0; i < sweep->grid->axis_count; i++)
        names = export_append(names, export_string(sweep->grid->axes[i].name));
    for (size_t i = 0; i < sweep->grid->point_count; i++)
        points = export_append(points, describe_point(sweep, i, error));
    for (size_t i = 0; i < sweep->break_even_count; i++) {
        BreakEven stretch = sweep->break_evens[i];
        break_evens = export_append(
            break_evens,
            json_pack("{sf sf so so}", "low", sweep_number(sweep, stretch.low, stretch.axis),
                      "high", sweep_number(sweep, stretch.high, stretch.axis), "name",
                      export_string(sweep->grid->axes[stretch.axis].name), "at",
                      describe_place(sweep, stretch.low, stretch.axis)));
    }
    char sentence[SENTENCE_BYTES];
    sweep_sentence(sweep, sentence, sizeof sentence);
    const Claim *claim = &sweep->weakest->claim;
    json_t *object =
        json_pack("{so so so sb sf so so so so ss}", "vary", names, "target",
                  export_number(sweep->target), "sentence", export_string(sentence), "exploratory",
                  claim->exploratory, "alpha", claim->basis.alpha, "compared",
                  export_count(claim->basis.compared), "samples", export_count(sweep->samples),
                  "break_even", break_evens, "points", points, "version", UMDP_VERSION);
    if (!(object = export_source(object, sweep->weakest->snapshot->source)))
        error_no_memory(error);
    return object;
}

bool sweep_save_csv(const Sweep *sweep, const char *path, umdp_error *error) {
    OutputFile output;
    if (!output_open(&output, path, error))
        return false;
    FILE *stream = output.stream;
    const SweepGrid *grid = sweep->grid;
    for (size_t axis = 0; axis < grid->axis_count; axis++) {
        csv_text(stream, grid->axes[axis].name);
        fputc(',', stream);
    }
    fputs("samples,satisfied,violated,lower,upper,method,holds,target\n", stream);
    for (size_t i = 0; i < grid->point_count; i++) {
        const Claim *claim = &sweep->points[i].claim;
        umdp_counts counts = claim->basis.counts;
        for (size_t axis = 0; axis < grid->axis_count; axis++) {
            if (grid->axes[axis].numbers)
                fputs(number_format(sweep_number(sweep, i, axis), 0).text, stream);
            else
                csv_text(stream, sweep_word(sweep, i, axis));
            fputc(',', stream);
        }
        fprintf(stream, "%" PRIu64 ",%" PRIu64 ",%" PRIu64, counts.samples, counts.satisfied,
                counts.violated);
        csv_number(stream, claim->bounds.lower);
        csv_number(stream, claim->bounds.upper);
        fprintf(stream, ",%s,%s,%s\n", umdp_method_describe(claim->method)->name,
                claim->holds ? "true" : "false", sweep_standing(sweep, i));
    }
    return output_commit(&output, error);
}

void sweep_write_html(const Sweep *sweep, FILE *page) {
    const SweepGrid *grid = sweep->grid;
    const Claim *best = &sweep->best->claim;
    markup(page, "<h2>The points</h2>\n<div class=\"wide\"><table>\n<tr>");
    for (size_t axis = 0; axis < grid->axis_count; axis++)
        markup(page, "<th>%s", grid->axes[axis].name);
    markup(page, "<th>Samples<th>Satisfied<th>F at least<th>F at most<th>%s\n",
           isnan(sweep->target) ? "" : "Target");
    for (size_t i = 0; i < grid->point_count; i++) {
        const SweepPoint *point = &sweep->points[i];
        markup(page, "<tr class=\"%s\">", point->meets == UMDP_SATISFIED ? "headline" : "");
        for (size_t axis = 0; axis < grid->axis_count; axis++)
            markup(page, "<td>%s", sweep_word(sweep, i, axis));
        markup(page, "<td>%s<td>%s<td>%s<td>%s<td>%s\n",
               result_count(point->claim.basis.counts.samples).text,
               result_count(point->claim.basis.counts.satisfied).text,
               result_percent(point->claim.bounds.lower, ROUND_DOWN).text,
               result_upper(point->claim.bounds.upper).text,
               point->snapshot->state == RUN_FAILED ? point->snapshot->error.message
                                                    : sweep_standing(sweep, i));
    }
    char note[SENTENCE_BYTES];
    claim_state(&sweep->weakest->claim, "all these bounds hold at once", note, sizeof note);
    markup(page,
           "</table></div>\n<p class=\"muted\">F is the share of %s that meet <code>%s</code>. "
           "%s</p>\n",
           claim_systems(best), sweep->best->snapshot->overall->question.text, note);
}
