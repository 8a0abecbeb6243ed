#include "tui/views/sweep_text.h"

#include <math.h>
#include <string.h>

#include "plot/results/marks.h"

static Style standing_style(const Sweep *sweep, size_t point) {
    const SweepPoint *own = &sweep->points[point];
    return PLAIN(own->snapshot->state == RUN_FAILED ? ROLE_ERROR : verdict_role(own->meets));
}

/* At most seven characters. */
static ResultText bound_text(const SweepPoint *point, bool upper) {
    return isnan(sweep_share(point)) ? (ResultText){"–"}
           : upper                   ? result_percent_within(point->claim.bounds.upper, ROUND_UP, 3)
                   : result_percent_within(point->claim.bounds.lower, ROUND_DOWN, 3);
}

static void draw_row(Area row, const char *const cells[4], Style style, Style last) {
    area_label(area_take_right(&row, 6), 0, ALIGN_RIGHT, last, cells[3]);
    area_label(area_take_right(&row, 8), 0, ALIGN_RIGHT, style, cells[2]);
    area_label(area_take_right(&row, 9), 0, ALIGN_RIGHT, style, cells[1]);
    area_label(row, 0, ALIGN_LEFT, style, cells[0]);
}

void sweep_draw_table(const Sweep *sweep, size_t cursor, List *list, Area inside) {
    const SweepGrid *grid = sweep->grid;
    size_t line[MOST_POINTS], count = sweep_line(grid, 0, sweep_grid_place(grid, cursor, 1), line);
    const char *const heads[] = {grid->axes[0].name, "at least", "at most", ""};
    draw_row(area_inset(area_take_top(&inside, 1), 1, 0), heads, PLAIN(ROLE_MUTED),
             PLAIN(ROLE_MUTED));
    for (size_t i = 0; i < count; i++)
        list->current = line[i] == cursor ? i : list->current;
    list_begin(list, inside, count);
    for (size_t i = list->top; i < list_end(list); i++) {
        const SweepPoint *point = &sweep->points[line[i]];
        ResultText lower = bound_text(point, false), upper = bound_text(point, true);
        const char *const cells[] = {sweep_word(sweep, line[i], 0), lower.text, upper.text,
                                     sweep_standing(sweep, line[i])};
        draw_row(area_inset(list_row(list, i), 1, 0), cells,
                 PLAIN(point->claim.holds ? ROLE_TEXT : ROLE_MUTED),
                 standing_style(sweep, line[i]));
    }
    scrollbar(inside, list->top, count);
}

void sweep_draw_point(const Sweep *sweep, size_t point, Area row) {
    const SweepPoint *own = &sweep->points[point];
    char name[256], text[256];
    sweep_grid_name_point(sweep->grid, point, name, sizeof name);
    area_take_left(&row, area_text(row, 0, 0, STYLE(ROLE_CURSOR, STYLE_BOLD), name) + 2);
    if (own->snapshot->state == RUN_FAILED) {
        area_label(row, 0, ALIGN_LEFT, PLAIN(ROLE_ERROR), words_gist(&own->snapshot->error));
        return;
    }
    if (!isnan(sweep->target))
        area_take_left(
            &row,
            area_text(row, 0, 0, standing_style(sweep, point), sweep_standing(sweep, point)) + 2);
    snprintf(text, sizeof text, "%sF from %s to %s",
             own->claim.holds ? "" : "no guarantee: ", bound_text(own, false).text,
             bound_text(own, true).text);
    area_take_left(&row, area_text(row, 0, 0, PLAIN(ROLE_TEXT), text) + 2);
    snprintf(text, sizeof text, "%s samples", result_count(own->claim.basis.counts.samples).text);
    if (area_measure(row, text) <= row.width)
        area_text(row, 0, 0, PLAIN(ROLE_MUTED), text);
}

Role sweep_headline(const Sweep *sweep, int columns, char *text, size_t size) {
    const Claim *claim = &sweep->best->claim;
    sweep_sentence(sweep, text, size);
    if ((int)strlen(text) > columns && (isnan(sweep->target) || !claim->holds)) {
        char name[256], sentence[SENTENCE_BYTES];
        sweep_grid_name_point(sweep->grid, (size_t)(sweep->best - sweep->points), name,
                              sizeof name);
        claim_sentence(claim, columns - (int)strlen(name) - (int)strlen(" Best: ."), sentence,
                       sizeof sentence);
        snprintf(text, size, "Best: %.100s. %.800s", name, sentence);
    }
    return claim->holds ? ROLE_SATISFIED : ROLE_WARNING;
}

void sweep_explain(const Sweep *sweep, FILE *text) {
    char sentence[SENTENCE_BYTES];
    const Claim *claim = &sweep->best->claim;
    size_t count = sweep->grid->point_count;
    sweep_sentence(sweep, sentence, sizeof sentence);
    fprintf(
        text,
        "# The sweep\n%s\n\nEach point is a count of its own, and F is the share of its systems "
        "that meet the specification. All points draw the same random numbers, so that their "
        "differences are not noise. They take turns, and have %s samples together.\n\n"
        "# All at once\nBoth bounds of all %zu points hold together, so you may pick the point "
        "that looks best. For that each bound gets a part of α, and is a little wider than that "
        "of a single run:\n  α / (2 · %zu) = %s\n\n",
        sentence, result_count(sweep->samples).text, count, count,
        number_format(claim->basis.alpha / (2.0 * (double)count), 3).text);
    if (!claim->holds)
        fprintf(text, "Here they are no guarantees: %s.\n\n",
                flaw_words(claim->flaws[claim->method]));
    fputs(
        "# The target\nA point meets the target if its lower bound reaches it, and fails if its "
        "upper bound is below it. Otherwise it is open, and gets more samples. The break-even lies "
        "between a point that meets and one that fails. Nothing is known about the values between "
        "points, and nothing assumes that F rises or falls: + looks closer.\n",
        text);
}
