#include "tui/shell/side.h"

#include <math.h>
#include <string.h>

#include "base/number.h"
#include "run/result.h"
#include "sample/data/load.h"
#include "tui/dialogs/reading.h"
#include "tui/shell/knobs.h"
#include "tui/widgets/editor/editor_draw.h"
#include "tui/widgets/widget.h"

enum {
    ROOMY_HEIGHT = 32,
    NOTE_ROWS = 3, /* kept free under the snippet, so that hints do not move the panels */
};

static const char *property_text(const App *app) {
    const StudyTexts *properties = &session_study(app->session)->spec.properties;
    if (session_tally(app->session) && session_tally(app->session)->question.text)
        return session_tally(app->session)->question.text;
    const char *text = properties->count ? properties->items[0].text : "";
    while (strncmp(text += strspn(text, " \t\n"), "//", 2) == 0)
        text += strcspn(text, "\n");
    return text;
}

/* Returns the rows that it needs. */
static int draw_property(const App *app, Area area) {
    const Snapshot *snapshot = session_snapshot(app->session);
    if (session_is_together(app->session)) {
        char text[64];
        snprintf(text, sizeof text, "All %zu properties at once", snapshot->property_count);
        return area_paragraph(area, PLAIN(ROLE_TEXT), text);
    }
    int rows = highlight_draw(area, LANGUAGE_PRISM, NULL, property_text(app));
    const char *words = !snapshot ? NULL
                        : problem_origin(snapshot->problem)
                            ? "the pinned policy must meet it"
                            : words_policy(&session_tally(app->session)->question);
    area_take_top(&area, rows);
    return rows + (words ? area_paragraph(area, STYLE(ROLE_MUTED, STYLE_ITALIC), words) : 0);
}

/* What the run on screen holds its controllable costs at. Returns the row after them. */
static int draw_controls(const App *app, Area area, int y, size_t most) {
    const Snapshot *snapshot = session_snapshot(app->session);
    size_t count = 0;
    const umdp_fixed *fixed =
        snapshot && snapshot->source ? sample_source_fixed(snapshot->source, &count) : NULL;
    const char *how =
        count && isnan(snapshot->study->criteria.controls.items[0].value) ? "midway" : "designed";
    if (count > most) {
        fact(area, y, "controls", PLAIN(ROLE_TEXT), "%zu, %s", count, how);
        return y + 1;
    }
    for (size_t i = 0; i < count; i++)
        fact(area, y++, snapshot->model->parameters[fixed[i].parameter], PLAIN(ROLE_TEXT),
             "%s (%s)", number_format(fixed[i].value, 3).text, how);
    return y;
}

/* One row where space is short, and otherwise a row for each. Returns the rows that it needs. */
static int draw_settings(const App *app, Area area, bool roomy) {
    const Study *study = session_study(app->session);
    const char *given = study->sampling.given;
    if (given)
        area_label(area, !roomy, ALIGN_LEFT, PLAIN(ROLE_ACCENT),
                   path_format("given %.*s", (int)strcspn(given, "\n"), given).text);
    Style value = PLAIN(ROLE_TEXT);
    if (!roomy) {
        Path line = path_format("α %s%s%s", number_format(study->targets.alpha, 3).text,
                                study->spec.constants ? " · " : "",
                                study->spec.constants ? study->spec.constants : "");
        area_label(area, 0, ALIGN_LEFT, PLAIN(ROLE_MUTED), line.text);
        return draw_controls(app, area, given ? 2 : 1, 1);
    }
    int y = draw_controls(app, area, 1, 4);
    if (study->spec.constants)
        fact(area, y++, "constants", value, "%s", study->spec.constants);
    fact(area, y++, "risk α", value, "%s", number_format(study->targets.alpha, 6).text);
    if (!isnan(study->targets.nu))
        fact(area, y++, "target ν", value, "%s", number_format(study->targets.nu, 6).text);
    if (study->targets.samples < STUDY_UNSET)
        fact(area, y++, "budget", value, "%s", result_count(study->targets.samples).text);
    if (study->sampling.first_sample)
        fact(area, y++, "from sample", value, "%s",
             result_count(study->sampling.first_sample + 1).text);
    fact(area, y++, "seed", value, "%s", result_count(study->sampling.seed).text);
    return y;
}

static void draw_specification(App *app, Area *area) {
    bool roomy = area->height >= ROOMY_HEIGHT;
    Area nowhere = area_part(*area, 0, 0, area->width - 4, 0);
    int property_rows = draw_property(app, nowhere), most = roomy ? 8 : 3;
    property_rows = property_rows < most ? property_rows : most;
    Area whole = area_take_bottom(area, property_rows + draw_settings(app, nowhere, roomy) + 2);
    Area inside = area_inset(panel(whole, "Specification"), 1, 0);
    draw_property(app, area_take_top(&inside, property_rows));
    draw_settings(app, inside, roomy);
    const Snapshot *snapshot = session_snapshot(app->session);
    if (snapshot && snapshot->property_count > 1 && !session_is_together(app->session)) {
        char place[64];
        snprintf(place, sizeof place, "%zu of %zu", session_property(app->session) + 1,
                 snapshot->property_count);
        panel_note(whole, PLAIN(ROLE_ACCENT), place);
        panel_footer(whole, PLAIN(ROLE_MUTED),
                     problem_property_name(snapshot->problem, session_property(app->session)));
    }
    ui_add_spot(&app->ui, whole, 's');
}

/* The preview gets what the editor can spare, and mostly at least a few rows. */
static int preview_height(App *app, Area area) {
    size_t count = app->preview.count;
    if (count == 0 || !editor_lay_out(session_editor(app->session), area.width - 2))
        return 0;
    int rows = count < 100 ? (int)count : 100, least = rows < 3 ? rows : 3;
    int note = NOTE_ROWS + (area.height > 20 ? 2 : 0);
    Blame blame = session_blame(app->session);
    if (blame.on_snippet)
        note = (int)fmax(note,
                         editor_note_height(session_editor(app->session), area_inset(area, 1, 1)));
    double wanted = fmax((double)session_editor(app->session)->row_count + note, area.height / 3.0);
    int spare = area.height - 4 - (int)fmin(wanted, area.height);
    /* The values of an invalid draw matter more. A fault with a line comes and goes with typing. */
    if (spare < least && blame.on_snippet && !blame.line)
        return 0;
    int each = spare / rows > PREVIEW_TALLEST ? PREVIEW_TALLEST : spare / rows;
    int height = each > 0 ? rows * each : spare;
    return 2 + (height > least ? height : least);
}

static const char *words_for_empty(const App *app) {
    if (session_snapshot(app->session) &&
        session_snapshot(app->session)->model->parameter_count == 0)
        return "The model has no parameters. To make one of a const double p, press s and add "
               "p=open to the constants.";
    if (session_study(app->session)->sampling.data)
        return "Each row of the data is a sample. Press e to turn rows into parameters, as in "
               "p = row.loss.";
    const umdp_program *program = app->document.setup.program;
    return program && umdp_program_is_ctmc(program)
               ? "A rate has no default distribution. Press e to write one, or d to choose data."
               : "Uniform on (0, 1), and flat for groups. Press e to change it.";
}

void side_draw(App *app, Area area) {
    Editor *editor = session_editor(app->session);
    Blame blame = session_blame(app->session);
    editor->fault = blame.on_snippet ? words_gist(session_fault(app->session)) : NULL;
    editor->fault_line = blame.line;
    /* On a small screen, a long snippet that is being edited needs the room more. */
    bool crowded = area.height < ROOMY_HEIGHT &&
                   editor_lay_out(session_editor(app->session), area.width - 2) &&
                   (long)session_editor(app->session)->row_count + 14 > area.height;
    if (!session_is_editing(app->session) || !crowded) {
        draw_specification(app, &area);
        knobs_draw(app, &area);
        reading_draw_panel(app->session, &area, 'O');
    }

    app->preview_area = area_take_bottom(&area, preview_height(app, area));
    if (app->preview_area.height) {
        preview_draw(&app->preview, editor, panel(app->preview_area, "Draws"));
        size_t count = app->preview.count;
        char note[64];
        snprintf(note, sizeof note, "%s parameters", result_count(count).text);
        if ((size_t)app->preview_area.height < 2 * count + 2)
            panel_note(app->preview_area, PLAIN(ROLE_MUTED),
                       count + 2 > (size_t)app->preview_area.height ? note : "mean");
    }
    const Study *study = session_study(app->session);
    app->editor_area = area;
    editor_draw(editor, panel_focused(area, "Distribution", editor->focused), words_for_empty(app));
    const char *source = study->sampling.snippet.label  ? study->sampling.snippet.label
                         : study->sampling.data         ? path_base(data_name(study->sampling.data))
                         : study->sampling.snippet.path ? path_base(study->sampling.snippet.path)
                                                        : "";
    bool fits_above = area_measure(area, source) + 19 <= area.width;
    (fits_above ? panel_note : panel_footer)(area, PLAIN(ROLE_ACCENT), source);
    if (study->sampling.alternatives.count > 1 && !session_is_editing(app->session))
        panel_footer(area, PLAIN(ROLE_MUTED),
                     path_format("w: next of %zu", study->sampling.alternatives.count).text);
}
