#include "export/report.h"

#include <math.h>

#include "base/error.h"
#include "base/file.h"
#include "chart/markup.h"
#include "export/recipe.h"
#include "plot/results/values.h"
#include "run/quantiles.h"

static const char HEAD[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" "
    "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n<style>\n"
    "body{font:16px/1.5 system-ui,Helvetica,Arial,sans-serif;color:#1f2430;background:#fff;"
    "max-width:76rem;margin:0 auto;padding:1.5rem 1.5rem 3rem;overflow-wrap:anywhere}\n"
    "h1{font-size:2rem;margin:.5rem 0 0}\n"
    "h2{font-size:1.3rem;margin:2.2rem 0 .8rem;padding-bottom:.3rem;border-bottom:1px solid "
    "#d9dde5}\n"
    "h3{font-size:1rem;margin:1.4rem 0 .4rem}\n"
    ".muted,th,dt{color:#667085}\n"
    ".claim{font-size:1.25rem;background:#eef5fb;border-left:4px solid #0072b2;"
    "padding:.8rem 1.1rem;margin:1.2rem 0}\n"
    ".warning{background:#fdf4e3;border-left:4px solid #a86500;padding:.6rem 1.1rem}\n"
    "table{border-collapse:collapse;width:100%;font-variant-numeric:tabular-nums}\n"
    "th,td{text-align:left;vertical-align:top;padding:.35rem 1.2rem .35rem 0;font-weight:normal;"
    "border-bottom:1px solid #eceef3;white-space:nowrap}\n"
    "td:last-child{white-space:normal;min-width:14rem}\n"
    ".wide{overflow-x:auto}\n"
    "tr.headline td:not(:last-child){font-weight:bold}\n"
    "dl{display:grid;grid-template-columns:max-content 1fr;gap:.2rem 1.5rem}dd{margin:0}\n"
    "code,pre{font:14px/1.45 ui-monospace,'DejaVu Sans Mono',monospace}\n"
    "pre{background:#f6f7f9;border-radius:6px;padding:.8rem 1rem;margin:.4rem 0;"
    "white-space:pre-wrap}\n"
    ".figures{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(30rem,100%),1fr));"
    "gap:1rem}\n"
    "figure{margin:0;border:1px solid #e3e6ec;border-radius:6px;overflow:hidden;"
    "break-inside:avoid}\n"
    "figure>svg{display:block;width:100%;height:auto}\n"
    "</style>\n";

static void write_bounds(FILE *page, const Snapshot *snapshot, const Claim *claim) {
    markup(page, "<div class=\"wide\"><table>\n<tr><th>Method<th>F at least<th>F at most");
    if (!isnan(snapshot->nu))
        markup(page, "<th>α for ν = %s", number_format(snapshot->nu, 6).text);
    markup(page, "<th>Holds here<th>Condition\n");
    for (umdp_method method = 0; method < UMDP_METHOD_COUNT; method++) {
        const umdp_method_info *info = umdp_method_describe(method);
        umdp_bounds bounds = claim_bounds(claim, method);
        bool holds = claim->flaws[method] == FLAW_NONE;
        markup(page, "<tr class=\"%s\"><td>%s<td>%s<td>%s",
               !holds                    ? "muted"
               : method == claim->method ? "headline"
                                         : "",
               info->name, result_percent(bounds.lower, ROUND_DOWN).text,
               result_upper(bounds.upper).text);
        if (!isnan(snapshot->nu))
            markup(page, "<td>%s", result_alpha(claim_log_alpha(claim, method, snapshot->nu)).text);
        markup(page, "<td>%s<td>%s%s%s%s\n", holds ? "yes" : "no", info->condition,
               holds ? "" : " Here ", holds ? "" : flaw_words(claim->flaws[method]),
               holds ? "" : ".");
    }
    markup(page,
           "</table></div>\n<p class=\"muted\">F is the share of %s that meet the "
           "specification. Each side holds with %s confidence on its own.</p>\n",
           sample_source_condition(snapshot->source) ? "the systems within the condition"
                                                     : "all systems",
           result_confidence(snapshot->alpha).text);
}

static void write_quantiles(FILE *page, const Snapshot *snapshot, const Tally *tally) {
    Quantiles quantiles;
    umdp_error error;
    if (!result_quantiles(snapshot, tally, &quantiles, &error))
        markup(page, "<p class=\"warning\">No quantiles: %s</p>\n", error.message);
    for (const Quantile *one = quantiles.items; one < quantiles.items + quantiles.count; one++) {
        char sentence[SENTENCE_BYTES];
        quantile_sentence(one, &tally->question, sentence, sizeof sentence);
        markup(page, "<p>The %s quantile is from %s to %s. %s</p>\n",
               number_format(one->level, 0).text, number_round(one->lower, 5, ROUND_DOWN).text,
               number_round(one->upper, 5, ROUND_UP).text, sentence);
    }
}

static void write_result(FILE *page, const Snapshot *snapshot, const Tally *tally) {
    bool together = snapshot->property_count > 1 && tally == snapshot->overall;
    bool judged = together || tally->question.relation != UMDP_NO_THRESHOLD;
    Claim claim = result_claim(snapshot, tally);
    char sentence[SENTENCE_BYTES];
    if (together)
        markup(page, "<h2>All properties together</h2>\n");
    else
        markup(page, "<h2><code style=\"font-size:inherit\">%s</code></h2>\n",
               tally->question.text);
    claim_sentence(&claim, 0, sentence, sizeof sentence);
    markup(page, "<p class=\"claim\">%s</p>\n<p>", sentence);
    umdp_counts counts = tally->counts;
    if (judged)
        markup(page, "Of %s samples, %s satisfy it, %s violate it and %s are undecided%s. ",
               result_count(counts.samples).text, result_count(counts.satisfied).text,
               result_count(counts.violated).text,
               result_count(counts.samples - counts.satisfied - counts.violated).text,
               tally->invalid ? " or invalid" : "");
    if (judged && !together && tally->has_values) {
        values_worst_case_sentence(snapshot, tally, sentence, sizeof sentence);
        markup(page, "%s", sentence);
    }
    markup(page, "</p>\n");
    if (judged)
        write_bounds(page, snapshot, &claim);
    if (!together)
        write_quantiles(page, snapshot, tally);
}

static bool write_figures(FILE *page, const Snapshot *snapshot, const Figures *figures) {
    markup(page, "<h2>Figures</h2>\n<div class=\"figures\">\n");
    for (const Figure *figure = figures->first; figure; figure = figure->next) {
        markup(page, "<figure>\n");
        if (!chart_write_svg(&figure->chart, 620, 400, page))
            return false;
        markup(page, "</figure>\n");
    }
    markup(page, "</div>\n");
    if (snapshot && !snapshot->tallies[0].has_values)
        markup(page, "<p class=\"muted\">This run found verdicts only. With "
                     "<code>--with-values</code> it also plots the values.</p>\n");
    return true;
}

static void write_notes(FILE *page, const SampleSource *source) {
    const Finding *finding = sample_source_dependence(source);
    if (sample_source_reading(source))
        markup(page, "<pre>\n%s</pre>\n", sample_source_reading(source));
    if (finding)
        markup(page, "<p class=\"warning\">Dependent rows: %s<br>%s</p>\n", finding->cause,
               finding->remedy);
}

static bool write_page(FILE *page, const Report *report, umdp_error *error) {
    const Snapshot *snapshot = report->run;
    char name[256];
    study_name(report->study, name, sizeof name);
    fputs(HEAD, page);
    markup(page, "<title>%s · umdp report</title>\n</head>\n<body>\n<h1>%s</h1>\n", name, name);
    if (report->study->description)
        markup(page, "<p class=\"muted\">%s</p>\n", report->study->description);
    if (snapshot && snapshot->state == RUN_FAILED)
        markup(page, "<p class=\"warning\">The run stopped early: %s</p>\n",
               snapshot->error.message);
    if (snapshot || report->sampled.source)
        write_notes(page, snapshot ? snapshot->source : report->sampled.source);
    if (report->answer[0])
        markup(page, "<p class=\"claim\">%s</p>\n", report->answer);
    if (report->section)
        report->section(report->context, page);
    if (snapshot && snapshot->property_count > 1)
        write_result(page, snapshot, snapshot->overall);
    for (size_t i = 0; snapshot && i < snapshot->property_count; i++)
        write_result(page, snapshot, &snapshot->tallies[i]);
    if (!write_figures(page, snapshot, report->figures))
        return error_no_memory(error);
    if (!recipe_write(page, report->command, report->study, snapshot, report->sampled, error))
        return false;
    markup(page, "</body>\n</html>\n");
    return true;
}

bool report_write(const Report *report, const char *path, umdp_error *error) {
    OutputFile output;
    if (!output_open(&output, path, error))
        return false;
    if (write_page(output.stream, report, error))
        return output_commit(&output, error);
    output_discard(&output);
    return false;
}
