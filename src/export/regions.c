#include "export/regions.h"

#include <stdlib.h>

#include "chart/markup.h"
#include "export/csv.h"
#include "export/export.h"
#include "run/result.h"

static json_t *describe_box(const Regions *regions) {
    json_t *box = json_object();
    for (size_t i = 0; i < regions->partition.parameter_count; i++) {
        Enclosure range = regions->partition.domain[i];
        box = export_with(box, regions->names[i],
                          json_pack("{sf sf}", "low", range.low, "high", range.high));
    }
    return box;
}

json_t *regions_json(const Regions *regions, const Study *study, const Snapshot *count,
                     umdp_error *error) {
    char sentence[SENTENCE_BYTES], shortfall[SENTENCE_BYTES], warning[SENTENCE_BYTES];
    regions_answer(regions, sentence, sizeof sentence);
    bool falls_short = regions_shortfall(regions, shortfall, sizeof shortfall);
    bool warns = regions->end != REGIONS_COVERED &&
                 regions_warning(regions->dimensions, warning, sizeof warning);
    json_t *object =
        json_pack("{sf sf sf sf so sf ss}", "satisfied", regions->satisfied, "violated",
                  regions->violated, "unknown", regions_unknown(regions), "invalid",
                  regions->invalid, "boxes", export_count(partition_boxes(&regions->partition)),
                  "coverage", regions->coverage, "ended", regions_ending(regions));
    object = export_with(object, "cause", export_string(falls_short ? shortfall : NULL));
    object = export_with(object, "warning", export_string(warns ? warning : NULL));
    object = export_with(object, "property", export_string(regions->property));
    object = export_with(object, "policy", export_string(pinned_policy_name(study)));
    object = export_with(object, "box", describe_box(regions));
    object = export_with(object, "certain",
                         regions->bounds_f ? json_pack("{sf sf}", "lower", regions->certain.lower,
                                                       "upper", regions->certain.upper)
                                           : json_null());
    object = export_with(object, "statistical", count ? export_json(count, error) : json_null());
    object = export_source(object, count ? count->source : NULL);
    object = export_with(object, "sentence", export_string(sentence));
    object = export_with(object, "version", json_string(UMDP_VERSION));
    if (!object)
        error_no_memory(error);
    return object;
}

static void write_bounds(FILE *page, const char *name, umdp_bounds bounds) {
    markup(page, "<tr><td>%s<td>%s<td>%s<td>", name, result_percent(bounds.lower, ROUND_DOWN).text,
           result_upper(bounds.upper).text);
}

void regions_section(const Regions *regions, const Snapshot *count, FILE *page) {
    markup(page, "<h2>Proved regions</h2>\n<dl>\n<dt>Property<dd><code>%s</code>\n<dt>Box<dd>",
           regions->property);
    for (size_t i = 0; i < regions->partition.parameter_count; i++) {
        Enclosure range = regions->partition.domain[i];
        markup(page, "%s%s %s %s", i ? ", " : "", regions->names[i],
               range.low < range.high ? "from" : "=", number_format(range.low, 0).text);
        if (range.low < range.high)
            markup(page, " to %s", number_format(range.high, 0).text);
    }
    markup(page, "\n<dt>Boxes<dd>%s%s, of which the unknown ones fill %s\n</dl>\n",
           result_count(partition_boxes(&regions->partition)).text,
           regions->end == REGIONS_GROWING ? " so far" : "",
           result_percent(regions_unknown(regions), ROUND_UP).text);
    if (!regions->bounds_f)
        return;
    markup(page, "<table>\n<tr><th>Bound<th>F at least<th>F at most<th>Holds\n");
    write_bounds(page, "certain", regions->certain);
    markup(page, "always, for parameters that are uniform on (0, 1)\n");
    if (count) {
        Claim claim = result_claim(count, count->overall);
        write_bounds(page, "statistical", claim.bounds);
        if (claim.holds)
            markup(page, "with %s confidence\n", result_confidence(claim.basis.alpha).text);
        else
            markup(page, "not here: %s\n", flaw_words(claim.flaws[claim.method]));
    }
    markup(page, "</table>\n");
}

typedef struct {
    FILE *stream;
    size_t parameter_count;
    const umdp_progress *progress;
} Table;

static void write_row(void *context, const Enclosure *box, umdp_verdict verdict) {
    const Table *table = context;
    if (table->progress && table->progress->cancel)
        return;
    fputs(number_format(box[0].low, 0).text, table->stream);
    for (size_t end = 1; end < 2 * table->parameter_count; end++)
        csv_number(table->stream, end % 2 ? box[end / 2].high : box[end / 2].low);
    bool is_proved = verdict == UMDP_SATISFIED || verdict == UMDP_VIOLATED;
    fprintf(table->stream, ",%s\n", is_proved ? result_verdict(verdict) : "unknown");
}

static bool write_header(const Regions *regions, FILE *stream, umdp_error *error) {
    for (size_t end = 0; end < 2 * regions->partition.parameter_count; end++) {
        char *name;
        if (asprintf(&name, "%s_%s", regions->names[end / 2], end % 2 ? "high" : "low") < 0)
            return error_no_memory(error);
        csv_text(stream, name);
        fputc(',', stream);
        free(name);
    }
    fputs("verdict\n", stream);
    return true;
}

bool regions_save_boxes(const Regions *regions, const char *path, umdp_progress *progress,
                        umdp_error *error) {
    size_t count = regions->partition.parameter_count;
    OutputFile output;
    if (!output_open(&output, path, error))
        return false;
    progress_begin(progress, "writing the boxes", 0);
    Enclosure *box = calloc(count, sizeof *box);
    bool ok = box ? write_header(regions, output.stream, error) : error_no_memory(error);
    if (ok)
        partition_visit(&regions->partition, box, write_row,
                        &(Table){output.stream, count, progress});
    free(box);
    if (ok && progress_continue(progress, error))
        return output_commit(&output, error);
    output_discard(&output);
    return false;
}
