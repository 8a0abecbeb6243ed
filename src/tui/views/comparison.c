#include "tui/views/comparison.h"

#include <math.h>

#include "base/number.h"
#include "export/csv.h"
#include "job/sweep.h"

enum {
    NAME_COLUMNS = 16,
    WIDTH_FOR_SAMPLES = 60,
    LEAST_BAR_COLUMNS = 10,
};

typedef struct {
    const char *kind; /* "pinned", "now" or "distribution" */
    const char *label, *about;
    Claim claim;
} Entry;

static size_t pin_count(const Comparison *comparison) {
    return comparison->ghosts->count - comparison->ghosts->has_passing;
}

static size_t entry_count(const Comparison *comparison) {
    const Sweep *sweep = follower_found(&comparison->follower);
    return pin_count(comparison) + 1 + (sweep ? sweep->grid->point_count : 0);
}

/* `about` lasts until the next call. */
static Entry entry_at(const Comparison *comparison, const Session *session, size_t index,
                      Path *about) {
    const Sweep *sweep = follower_found(&comparison->follower);
    size_t pins = pin_count(comparison);
    if (index < pins)
        return (Entry){"pinned", comparison->ghosts->runs[index].label,
                       comparison->ghosts->facts[index].about,
                       comparison->ghosts->facts[index].claim};
    if (index == pins) {
        *about = ghost_describe(session_snapshot(session), session_counted(session));
        return (Entry){"now", "this run", about->text, session_claim(session)};
    }
    const SweepPoint *point = &sweep->points[index - pins - 1];
    *about = ghost_describe(point->snapshot, point->snapshot->overall);
    return (Entry){"distribution", sweep_word(sweep, index - pins - 1, 0), about->text,
                   point->claim};
}

void comparison_update(Comparison *comparison, Session *session) {
    static char use[] = "use";
    Study study = *session_study(session); /* shares its strings */
    study.targets.vary = (StudyTexts){.items = &(StudyText){.text = use}, .count = 1};
    study.targets.target = NAN;
    if (study.sampling.alternatives.count > 1)
        follower_update(&comparison->follower, session, &sweep_job, &study);
}

const char *comparison_chosen(const Comparison *comparison, const Session *session) {
    Path about;
    size_t row = comparison->list.current;
    return row > pin_count(comparison) && row < entry_count(comparison)
               ? entry_at(comparison, session, row, &about).label
               : NULL;
}

static void draw_bar(Area area, const Claim *claim) {
    Role role = claim->holds ? ROLE_SATISFIED : ROLE_WARNING;
    int lower = (int)floor(claim->bounds.lower * area.width),
        upper = (int)ceil(claim->bounds.upper * area.width);
    area_fill(area, PLAIN(ROLE_BORDER), U'─');
    area_fill(area_part(area, 0, 0, upper, 1), PLAIN(role), U'▂');
    area_fill(area_part(area, 0, 0, lower, 1), PLAIN(role), U'▆');
}

/* Returns the room for a bar. */
static Area draw_cells(Area row, const char *const cells[5], Style style) {
    bool is_wide = row.width >= WIDTH_FOR_SAMPLES;
    area_label(area_take_left(&row, is_wide ? NAME_COLUMNS : NAME_COLUMNS - 4), 0, ALIGN_LEFT,
               style, cells[0]);
    for (int i = 1; i < 3 + is_wide; i++)
        area_label(area_take_left(&row, i == 3 ? 12 : 9), 0, ALIGN_RIGHT, style, cells[i]);
    area_take_left(&row, 2);
    area_label(area_take_left(&row, 12), 0, ALIGN_LEFT, style, cells[4]);
    return row;
}

static const char *standing(const Claim *claim) {
    return claim->holds         ? umdp_method_describe(claim->method)->name
           : claim->exploratory ? "exploratory"
                                : "not valid";
}

static void draw_entry(const Entry *entry, Area row) {
    const Claim *claim = &entry->claim;
    ResultText lower = result_percent(claim->bounds.lower, ROUND_DOWN),
               upper = result_upper(claim->bounds.upper);
    ResultText samples = result_count(claim->basis.counts.samples);
    const char *const cells[] = {entry->label, lower.text, upper.text, samples.text,
                                 standing(claim)};
    Area bar = draw_cells(
        row, cells,
        STYLE(claim->holds ? ROLE_TEXT : ROLE_WARNING, entry->kind[0] == 'n' ? STYLE_BOLD : 0));
    if (bar.width >= LEAST_BAR_COLUMNS && claim->basis.counts.samples > 0)
        draw_bar(bar, claim);
}

void comparison_draw(Comparison *comparison, const Session *session, Area area) {
    static const char *const HEADS[] = {"", "F ≥", "F ≤", "samples", "bound"};
    const umdp_error *fault = follower_fault(&comparison->follower);
    size_t count = entry_count(comparison);
    Area foot = area_take_bottom(&area, 7), inside = panel(area, "Pinned runs and distributions");
    List *list = &comparison->list;
    Path about;
    draw_cells(area_inset(area_take_top(&inside, 1), 1, 0), HEADS, PLAIN(ROLE_MUTED));
    list_begin(list, inside, count);
    for (size_t i = list->top; i < list_end(list); i++) {
        Entry entry = entry_at(comparison, session, i, &about);
        draw_entry(&entry, area_inset(list_row(list, i), 1, 0));
    }
    scrollbar(inside, list->top, count);
    area_take_top(&inside, (int)count + 1);
    if (fault)
        area_paragraph(area_inset(inside, 1, 0), PLAIN(ROLE_ERROR), words_gist(fault));
    else if (follower_found(&comparison->follower))
        area_paragraph(area_inset(inside, 1, 0), PLAIN(ROLE_MUTED),
                       "The distributions' bounds hold all at once, so each is a little wider than "
                       "that of a run alone.");
    else if (count == 1 && !comparison->follower.job)
        area_paragraph(area_inset(inside, 1, 0), PLAIN(ROLE_MUTED),
                       "Press p to pin this run, and then change something.");
    panel_footer(area, PLAIN(ROLE_MUTED), "X t exports the table");

    Entry entry = entry_at(comparison, session, list->current, &about);
    char sentence[SENTENCE_BYTES];
    claim_sentence(&entry.claim, 0, sentence, sizeof sentence);
    inside = area_inset(panel(foot, entry.label), 1, 0);
    panel_note(foot, PLAIN(ROLE_MUTED), entry.kind);
    area_take_top(&inside, area_paragraph(inside, PLAIN(ROLE_TEXT), sentence));
    area_paragraph(inside, PLAIN(ROLE_MUTED), entry.about);
}

void comparison_chart(const Comparison *comparison, const Session *session, Chart *chart) {
    chart->title = "Pinned runs and distributions";
    chart->caption =
        "the bounds of each run hold on their own, and those of the distributions together";
    chart->x = (Axis){.label = "share that meets the specification", .high = 1, .percent = true};
    for (size_t i = 0; i < entry_count(comparison); i++) {
        Path about;
        Entry entry = entry_at(comparison, session, i, &about);
        Layer layer = {.kind = LAYER_ROWS,
                       .role = entry.claim.holds ? ROLE_SERIES_1 : ROLE_WARNING,
                       .name = chart_format(chart, "%s (%s)", entry.label,
                                            entry.claim.holds
                                                ? result_confidence(entry.claim.basis.alpha).text
                                                : standing(&entry.claim)),
                       .label = i == 0 ? "at least" : NULL};
        chart_layer(chart, layer);
        chart_span(chart, entry.claim.bounds.lower, -(double)i, 0);
        chart_layer(chart, (Layer){.kind = LAYER_ROWS,
                                   .role = layer.role,
                                   .fill = FILL_LIGHT,
                                   .label = i == 0 ? "at most" : NULL});
        chart_span(chart, entry.claim.bounds.upper, -(double)i, entry.claim.bounds.lower);
    }
}

void comparison_write_csv(const Comparison *comparison, const Session *session, FILE *stream) {
    fputs("name,kind,about,samples,satisfied,violated,alpha,lower,upper,method,holds\n", stream);
    for (size_t i = 0; i < entry_count(comparison); i++) {
        Path about;
        Entry entry = entry_at(comparison, session, i, &about);
        const Claim *claim = &entry.claim;
        umdp_counts counts = claim->basis.counts;
        csv_text(stream, entry.label);
        fprintf(stream, ",%s,", entry.kind);
        csv_text(stream, entry.about);
        fprintf(stream, ",%llu,%llu,%llu", (unsigned long long)counts.samples,
                (unsigned long long)counts.satisfied, (unsigned long long)counts.violated);
        csv_number(stream, claim->basis.alpha);
        csv_number(stream, claim->bounds.lower);
        csv_number(stream, claim->bounds.upper);
        fprintf(stream, ",%s,%s\n", umdp_method_describe(claim->method)->name,
                claim->holds ? "true" : "false");
    }
}

void comparison_explain(FILE *text) {
    fputs(
        "# The table\nEach row bounds F, the share of systems that meet the specification. A "
        "pinned run keeps the claim that it had when you pinned it.\n\n"
        "# Picking the best\nThe named distributions are counted on the same random numbers, and "
        "their bounds hold all at once, so they are a little wider than that of a single run. The "
        "bounds of a pinned run hold on their own: the best of many may owe something to luck, so "
        "go back to its settings and confirm it with r.\n",
        text);
}
