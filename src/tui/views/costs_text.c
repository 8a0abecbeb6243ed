#include "tui/views/costs_text.h"

#include <math.h>
#include <string.h>

#include "base/number.h"
#include "run/result.h"
#include "tui/views/formula.h"

enum {
    NAME_COLUMNS = 10,
    CONTROL_ROWS = 3,
};

/* A muted name, and a wrapped text beside it. */
static int entry(Area area, int y, const char *name, Style style, const char *text, int most) {
    area_text(area, 0, y, PLAIN(ROLE_MUTED), name);
    int rows = area_paragraph(area_part(area, NAME_COLUMNS, y, area.width - NAME_COLUMNS, most),
                              style, text);
    return y + (rows < most ? rows : most);
}

static void format_tau(const Draft *draft, char *text, size_t size) {
    char against[80] = "";
    if (!isnan(draft->question.threshold))
        snprintf(against, sizeof against, " %s κ = %s", draft_verdict_words(draft),
                 number_format(draft->question.threshold, 6).text);
    snprintf(text, size, "τ = %s%s%s", number_format(draft->now.tau, 6).text, against,
             draft->shape == SHAPE_CONCAVE ? " (local)" : "");
}

static void format_samples(const Draft *draft, bool brief, char *text, size_t size) {
    if (draft->state == DRAFT_SAMPLING)
        snprintf(text, size, "%s of %s", result_count(draft->now.samples).text,
                 result_count(draft->total).text);
    else
        snprintf(text, size, "%s, %zu supporting, %s discarded%s%s",
                 result_count(draft->now.samples).text, draft->support_count,
                 result_count(draft->now.discarded).text, brief ? "" : ": ",
                 brief ? "" : draft_discard_words(draft));
}

static void format_bound(const Draft *draft, char *text, size_t size) {
    const char *withheld = draft_withheld(draft);
    double nu = draft_tolerance(draft);
    if (withheld)
        snprintf(text, size, "withheld: %s", withheld);
    else
        snprintf(text, size, "at least %s stay within τ, with %s confidence",
                 result_percent(1 - nu, ROUND_DOWN).text,
                 result_confidence(draft->study->alpha).text);
}

/* Leaves the verdict before the colon: the frame's headline has the numbers. */
static void shorten_answer(const Draft *draft, char *text, size_t size) {
    size_t length = strcspn(text, ":");
    if (text[length] == ':')
        snprintf(text + length, size - length, "%s%s", isnan(draft->study->nu) ? "" : ", for ν = ",
                 isnan(draft->study->nu) ? "" : number_format(draft->study->nu, 6).text);
}

int costs_draw_summary(Area area, const Draft *draft, const Snapshot *validation, bool brief) {
    char text[1024];
    region_format_point(draft->region, draft->now.point, text, sizeof text);
    int y =
        entry(area, 0, "controls", STYLE(ROLE_ACCENT, STYLE_BOLD), text, brief ? 1 : CONTROL_ROWS);
    format_tau(draft, text, sizeof text);
    y = entry(area, y, "worst", PLAIN(draft->verdict == UMDP_VIOLATED ? ROLE_VIOLATED : ROLE_TEXT),
              text, 1);
    format_samples(draft, brief, text, sizeof text);
    y = entry(area, y, "samples", PLAIN(ROLE_TEXT), text, brief ? 1 : 2);
    bool done = draft->state == DRAFT_DONE;
    format_bound(draft, text, sizeof text);
    y = entry(area, y, "scenario", PLAIN(draft_withheld(draft) ? ROLE_MUTED : ROLE_TEXT),
              done ? text : "once the design is complete", brief ? 1 : 2);
    Answer answer = draft_answer(draft, validation, text, sizeof text);
    bool rows_are_spent = draft->from_data && draft->validation == 0;
    if (done && rows_are_spent)
        y = entry(area, y, "fresh", PLAIN(ROLE_MUTED),
                  "no rows are left, so the count below is at other controls", 1);
    else if (!validation)
        return entry(area, y, "answer", PLAIN(ROLE_MUTED),
                     "awaits a count of fresh samples at these controls", 1);
    if (brief && validation)
        shorten_answer(draft, text, sizeof text);
    Role role = answer == ANSWER_YES ? ROLE_SATISFIED : ROLE_WARNING;
    return entry(area, y, "answer", PLAIN(role), text, brief ? 1 : 3);
}

static void explain_design(const Draft *draft, FILE *text) {
    const Region *region = draft->region;
    fprintf(text,
            "# The design\nThe controls are costs that you may set. They are chosen to make τ, "
            "the worst expected cost over the kept samples, as good as it can be:\n");
    fprintf(text, "  %s τ  subject to  cost(sample, controls) %s τ  for each kept sample\n",
            draft->sense > 0 ? "minimise" : "maximise", draft->sense > 0 ? "≤" : "≥");
    for (size_t i = 0; i < region->constraint_count; i++)
        fprintf(text, "  %s\n", region->constraints[i].text);
    for (size_t j = 0; j < region->count; j++)
        fprintf(text, "  %s in [%s, %s]: %s\n", region->controls[j].name,
                number_format(region->controls[j].low, 6).text,
                number_format(region->controls[j].high, 6).text,
                number_format(draft->now.point[j], 10).text);
    fprintf(text,
            "τ = %s is %s. It rests on the supporting samples alone: without one of them it would "
            "move. Of %s samples, GLPK has been given %s rows, in %s solves.\n",
            number_format(draft->now.tau, 10).text, draft_optimum_words(draft),
            result_count(draft->now.samples).text, result_count(draft->rows_added).text,
            result_count(draft->solves).text);
    for (size_t i = 0; i < draft->support_count; i++)
        fprintf(text, "  sample %llu carries %.0f%% of τ\n",
                draft->study->first_sample + draft->supports[i].sample + 1ULL,
                100 * draft->supports[i].weight);
}

static void explain_bound(const Draft *draft, FILE *text) {
    fprintf(text,
            "\n# Discarding\nL = %s: %s. Each discarded sample improves τ and weakens the claim. "
            "The trade-off plot shows τ against %s.\n\n# The scenario bound\n",
            result_count(draft->now.discarded).text, draft_discard_words(draft),
            draft->shape == SHAPE_CONCAVE
                ? "the share discarded"
                : "the ν that would hold had that L been fixed beforehand");
    const char *withheld = draft_withheld(draft);
    if (withheld) {
        fprintf(text, "It is withheld, because %s.\n", withheld);
        if (draft->shape != SHAPE_CONCAVE && draft->state == DRAFT_DONE && !draft->from_data)
            fputs("To earn it, fix the number of discards, and then design on fresh samples.\n",
                  text);
        return;
    }
    formula_at_tolerance(text, UMDP_SCENARIO, draft_evidence(draft), draft_tolerance(draft));
    fputs("So, with confidence 1 − α, at most a share ν of all systems do worse than τ.\n", text);
}

void costs_explain(const Draft *draft, const Snapshot *validation, FILE *text) {
    explain_design(draft, text);
    explain_bound(draft, text);
    fputs("\n# Is there a choice that meets the specification with probability 1 − ν?\n", text);
    char sentence[1024];
    draft_answer(draft, validation, sentence, sizeof sentence);
    fprintf(text, "%s\n", sentence);
    if (draft->from_data && draft->validation == 0)
        fputs("The design has used every row. Set fewer samples, and the rest will validate it.\n",
              text);
    else
        fputs("Once the design is done, the other views hold its controls and count fresh samples. "
              "That count needs neither convexity nor a fixed L, and gives the answer.\n",
              text);
}
