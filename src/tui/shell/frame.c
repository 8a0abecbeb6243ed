#include "tui/shell/frame.h"

#include <string.h>

#include "run/result.h"
#include "tui/dialogs/gallery.h"
#include "tui/shell/key_bar.h"
#include "tui/shell/side.h"
#include "tui/shell/status.h"
#include "tui/widgets/dialog.h"
#include "tui/widgets/editor/editor_draw.h"
#include "tui/widgets/widget.h"

enum {
    LEAST_WIDTH = 80,
    LEAST_HEIGHT = 24,
    WIDE = 120,
    WIDEST_SIDE = 56,
    NAME_WIDTH = 8, /* that the tabs try to leave for the study's name and its star */
};

/* How the tabs stand, from the widest to the narrowest. */
typedef enum {
    TABS_ROOMY,
    TABS_CLOSE,
    TABS_TIGHT, /* a title follows its key without a space */
} Spacing;

/* Returns the column after the tab. A row of height 0 only measures. */
static int draw_tab(App *app, Area row, int x, size_t index, Spacing spacing) {
    const char *title = view_title(VIEWS[index], app->session);
    KeyLabel key = key_label(views_key(index));
    bool shown = index == app->view;
    int padding = shown || spacing == TABS_ROOMY, gap = spacing != TABS_TIGHT;
    x += shown && spacing == TABS_CLOSE && x > 0;
    int width = 1 + area_measure(row, key.text) + gap + area_measure(row, title) + padding;
    Area tab = area_part(row, x, 0, width, 1);
    Style current = STYLE(ROLE_ACCENT, STYLE_BOLD | STYLE_REVERSE);
    if (shown)
        area_clear(tab, current);
    int end = area_text(tab, 1, 0, shown ? current : PLAIN(ROLE_KEY), key.text);
    area_text(tab, end + gap, 0, shown ? current : PLAIN(ROLE_TEXT), title);
    if (row.height > 0)
        ui_add_spot(&app->ui, tab, views_key(index));
    return x + width;
}

static int draw_tab_row(App *app, Area row, Spacing spacing) {
    int x = 0;
    if (spacing == TABS_ROOMY)
        x = area_text(row, 1, 0, STYLE(ROLE_ACCENT, STYLE_BOLD), "umdp") + 1;
    for (size_t i = 0; VIEWS[i]; i++)
        if (app_offers_view(app, i))
            x = draw_tab(app, row, x, i, spacing);
    return x;
}

/* The study's name, a star for unsaved edits, and its size where that fits. */
static void draw_study_name(const App *app, Area area) {
    char name[256], size[96] = "";
    study_name(session_study(app->session), name, sizeof name);
    if (area_measure(area, name) + 2 > area.width)
        snprintf(name, sizeof name, "%.200s", path_base(path_stem(app->document.origin.text).text));
    if (session_snapshot(app->session)) {
        const Problem *problem = session_snapshot(app->session)->problem;
        uint64_t states =
            umdp_model_describe(problem_model(problem, session_property(app->session)))->states;
        snprintf(size, sizeof size, " · %s states", result_count(states).text);
    }
    const char *unsaved = document_is_unsaved(&app->document) ? "*" : "";
    if (area_measure(area, name) + area_measure(area, size) + 2 <= area.width)
        area_text(area_take_right(&area, area_measure(area, size)), 0, 0, PLAIN(ROLE_MUTED), size);
    area_text(area_take_right(&area, (int)strlen(unsaved)), 0, 0, STYLE(ROLE_WARNING, STYLE_BOLD),
              unsaved);
    area_label(area, 0, ALIGN_RIGHT, STYLE(ROLE_TITLE, STYLE_BOLD), name);
}

static void draw_tabs(App *app, Area row) {
    area_clear(row, (Style){.background = ROLE_BAR});
    Spacing spacing = row.width >= 100 ? TABS_ROOMY : TABS_CLOSE;
    while (spacing < TABS_TIGHT &&
           draw_tab_row(app, area_part(row, 0, 0, row.width, 0), spacing) + NAME_WIDTH > row.width)
        spacing++;
    int x = draw_tab_row(app, row, spacing);
    if (session_study(app->session))
        draw_study_name(app, area_part(row, x + 1, 0, row.width - x - 2, 1));
}

static void draw_fault(App *app, Area area) {
    const umdp_error *fault = session_fault(app->session);
    Area inside = area_inset(panel(area, "The study does not run"), 2, 1);
    if (fault->file[0]) {
        Path place = path_shorten(fault->file);
        if (fault->line)
            place = path_format("%s:%d:%d", place.text, fault->line, fault->column);
        area_take_top(&inside, area_paragraph(inside, PLAIN(ROLE_MUTED), place.text));
    }
    area_take_top(&inside,
                  area_paragraph(inside, STYLE(ROLE_ERROR, STYLE_BOLD), fault->message) + 1);
    if (fault->excerpt[0]) {
        Area code = area_take_top(&inside, 3);
        int shift = fault->caret < code.width - 4 ? 0 : code.width / 2 - fault->caret;
        area_text(code, shift, 0, PLAIN(ROLE_TEXT), fault->excerpt);
        area_put(code, shift + fault->caret, 1, STYLE(ROLE_ERROR, STYLE_BOLD), '^');
    }
    key_hint(inside, 0, 0, "e", "edit the distribution");
    key_hint(inside, 0, 1, "s", "change the property or the constants");
    key_hint(inside, 0, 2, "6", "look at the model");
    key_hint(inside, 0, 3, "R", "reload the files");
}

static void draw_lack_of_values(const Snapshot *snapshot, Area area) {
    char text[512];
    snprintf(text, sizeof text,
             "On an MDP a verdict is cheaper than a value, so these %s samples have only "
             "verdicts.\n\nEnter counts them again from the first, with values. %s",
             result_count(snapshot->samples).text,
             snapshot->save_path ? "The saved run keeps this count."
                                 : "Until then this count stays, and X saves it.");
    placeholder(area, "This count has no values", text);
}

static void draw_waiting(App *app, Area area) {
    const Snapshot *starting = session_starting(app->session);
    const umdp_error *fault = session_fault(app->session);
    if (!session_is_restarting(app->session) && fault->status != UMDP_OK &&
        fault->status != UMDP_CANCELLED) {
        draw_fault(app, area);
        return;
    }
    Area inside = panel(area, view_title(app_view(app), app->session));
    bool lacks_values = session_lacks_values(app->session);
    if (!session_is_restarting(app->session)) {
        if (lacks_values)
            draw_lack_of_values(session_snapshot(app->session), inside);
        else if (!dialog_top(&app->ui, NULL))
            placeholder(inside, "Nothing is running", "Press r to start, or s for the settings.");
        return;
    }
    Area middle = area_part(inside, (inside.width - 40) / 2, inside.height / 2 - 3, 40, 6);
    area_label(middle, 0, ALIGN_CENTRE, STYLE(ROLE_TITLE, STYLE_BOLD),
               lacks_values ? "Solving for values" : "Preparing the model");
    if (starting && starting->stage)
        progress_bar(area_part(middle, 0, 2, middle.width, 2), starting->stage,
                     starting->stage_done, starting->stage_total);
    key_hint(middle, 14, 5, "esc", "cancels");
}

static int side_width(const App *app, int screen_width) {
    bool usual =
        app_view(app)->side_panel || (app_view(app)->side_panel_if_wide && screen_width >= WIDE);
    if (!session_is_editing(app->session) && usual == app->side_flipped[app->view])
        return 0;
    int width = 32 + (screen_width - LEAST_WIDTH) / 5;
    return width < WIDEST_SIDE ? width : WIDEST_SIDE;
}

/* Into the lower border of the view, as the smallest screen has no row to spare. */
static void draw_asides(const App *app, Area body) {
    Area border = area_inset(area_take_bottom(&body, 1), 1, 0);
    for (size_t i = 0; VIEWS[i]; i++) {
        const char *aside = i != app->view && VIEWS[i]->aside
                                ? VIEWS[i]->aside(app->session, app->view_states[i])
                                : NULL;
        if (aside)
            area_take_left(&border, area_printf(border, 0, 0, PLAIN(ROLE_WARNING), " %s ", aside));
    }
}

static void draw_body(App *app, Area body) {
    const View *view = app_view(app);
    if (!view->standalone && !session_study(app->session)) {
        Area middle = area_part(body, 0, body.height / 2 - 5, body.width, 10);
        gallery_draw_logo(area_take_top(&middle, 5));
        placeholder(middle, "No study is open", "Press g for the gallery, or o to open a file.");
        return;
    }
    Area whole = body;
    int width = view->standalone ? 0 : side_width(app, body.width);
    if (width)
        side_draw(app, area_take_left(&body, width));
    app->view_area = body;
    if (app_shows_view(app))
        view->draw(app->session, app_view_state(app), body);
    else
        draw_waiting(app, body);
    if (!view->standalone)
        draw_asides(app, whole);
}

static void draw_too_small(Area screen) {
    char text[96];
    snprintf(text, sizeof text, "It is %d×%d, and umdp needs %d×%d. ^C quits.", screen.width,
             screen.height, LEAST_WIDTH, LEAST_HEIGHT);
    placeholder(screen, "The terminal is too small", text);
}

void frame_draw(App *app, Area screen) {
    app->ui.cursor_x = -1;
    app->ui.spot_count = 0;
    app->view_area = app->editor_area = app->preview_area = app->knobs_area = (Area){0};
    if (screen.width < LEAST_WIDTH || screen.height < LEAST_HEIGHT) {
        draw_too_small(screen);
        return;
    }
    draw_tabs(app, area_take_top(&screen, 1));
    Area key_bar = area_take_bottom(&screen, 1), body = screen;
    bool has_status = session_study(app->session) && !app_view(app)->standalone;
    Area status = area_part(screen, 0, screen.height - 1, screen.width, 1);
    if (has_status) {
        area_take_bottom(&body, 1);
        status_draw_headline(app, area_take_bottom(&body, 1));
    }
    draw_body(app, body);
    if (has_status)
        status_draw(app, status);
    editor_draw_completion(session_editor(app->session), screen);
    dialogs_draw(&app->ui, screen);
    status_draw_notice(app, status);
    key_bar_draw(app, key_bar);
}
