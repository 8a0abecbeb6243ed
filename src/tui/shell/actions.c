#include "tui/shell/actions.h"

#include <math.h>
#include <string.h>

#include "tui/dialogs/browser.h"
#include "tui/dialogs/exports.h"
#include "tui/dialogs/gallery.h"
#include "tui/dialogs/planning.h"
#include "tui/dialogs/reading.h"
#include "tui/dialogs/settings.h"
#include "tui/dialogs/setup.h"
#include "tui/dialogs/unsaved.h"
#include "tui/session/knobs.h"
#include "tui/session/opening.h"
#include "tui/session/snippet.h"
#include "tui/shell/action_list.h"
#include "tui/shell/explain.h"
#include "tui/shell/external_editor.h"
#include "tui/shell/help.h"
#include "tui/shell/knobs.h"
#include "tui/terminal/display.h"
#include "tui/terminal/terminal.h"
#include "tui/views/view_sweep.h"
#include "tui/widgets/dialog.h"
#include "tui/widgets/editor/editor_keys.h"
#include "tui/widgets/editor/nudge.h"

enum {
    STATUS_INTERRUPTED = 130
};

static bool has_study(const void *state) {
    const App *app = state;
    return session_study(app->session) && !app_view(app)->standalone;
}

static bool is_running(const void *state) {
    const App *app = state;
    const Snapshot *snapshot = session_snapshot(app->session);
    const JobResult *apart = app_result_apart(app);
    bool finished =
        apart ? apart->state > JOB_PAUSED
              : !session_is_restarting(app->session) && snapshot && snapshot->state == RUN_FINISHED;
    return has_study(state) && !session_is_paused(app->session) && !finished;
}

static bool is_busy(const void *state) {
    const App *app = state;
    const umdp_progress *progress;
    return tasks_current(session_tasks(app->session), &progress) ||
           (has_study(state) && session_is_restarting(app->session));
}

static bool has_alternatives(const void *state) {
    const App *app = state;
    return has_study(state) && session_study(app->session)->sampling.alternatives.count > 0;
}

static bool has_knobs(const void *state) {
    return has_study(state) && knobs_declared(((const App *)state)->session)->knobs.count > 0;
}

static bool has_data(const void *state) {
    return has_study(state) && session_study(((const App *)state)->session)->sampling.data;
}

static bool has_properties(const void *state) {
    const App *app = state;
    return has_study(state) && session_snapshot(app->session) &&
           session_snapshot(app->session)->property_count > 1;
}

static void cancel(void *state, int unused) {
    (void)unused;
    App *app = state;
    const umdp_progress *progress;
    if (!tasks_current(session_tasks(app->session), &progress)) {
        session_cancel_start(app->session);
        return;
    }
    tasks_cancel(session_tasks(app->session));
    ui_message(&app->ui, "Cancelled.");
}

static void pause_run(void *state, int unused) {
    (void)unused;
    App *app = state;
    session_pause(app->session, true);
}

static void resume_run(void *state, int unused) {
    (void)unused;
    App *app = state;
    const Snapshot *snapshot = session_snapshot(app->session);
    RunEnd end = snapshot && !session_is_restarting(app->session) && !app_result_apart(app)
                     ? snapshot->end
                     : END_NONE;
    if (end != END_NONE && snapshot->model->parameter_count == 0) {
        ui_message(&app->ui, "Without parameters, every sample is the same system.");
    } else if (end == END_DATA) {
        ui_message(&app->ui, "Every row is counted. Using one twice would add no confidence.");
    } else if (end == END_DECIDED || end == END_TOO_CLOSE) {
        session_change_study(app->session)->targets.until_decided = false;
        session_restart(app->session, SAMPLES_IN_PLACE);
    } else if (end != END_NONE) {
        session_change_study(app->session)->targets.samples = STUDY_UNSET;
        session_change_study(app->session)->targets.until_width = NAN;
        session_retarget(app->session);
        ui_message(&app->ui, "Sampling on without an end; only the anytime bound holds now.");
    }
    session_pause(app->session, false);
}

static void step(void *state, int samples) {
    App *app = state;
    session_step(app->session, (uint64_t)samples);
}

static void restart(void *state, int unused) {
    (void)unused;
    App *app = state;
    if (session_snapshot(app->session))
        session_restart(app->session, SAMPLES_FRESH);
    else
        setup_continue(&app->document);
}

static void show_view(void *state, int index) {
    app_switch_view(state, (size_t)index);
}

static void turn_view(void *state, int direction) {
    App *app = state;
    size_t count = 1;
    while (VIEWS[count])
        count++;
    size_t next = app->view;
    do
        next = (next + count + (size_t)direction) % count;
    while (next != app->view && !app_offers_view(app, next));
    app_switch_view(app, next);
}

static void flip_side(void *state, int unused) {
    (void)unused;
    App *app = state;
    app->side_flipped[app->view] = !app->side_flipped[app->view];
}

static void next_distribution(void *state, int unused) {
    (void)unused;
    App *app = state;
    const Study *study = session_study(app->session);
    size_t next = 0;
    for (size_t i = 0; study->sampling.snippet.label && i < study->sampling.alternatives.count; i++)
        if (strcmp(study->sampling.alternatives.items[i].label, study->sampling.snippet.label) == 0)
            next = (i + 1) % study->sampling.alternatives.count;
    snippet_use_alternative(app->session, next);
}

static void next_theme(void *state, int unused) {
    (void)unused;
    App *app = state;
    ThemeNames themes;
    theme_list(&themes);
    size_t next = 0;
    for (size_t i = 0; i < themes.count; i++)
        if (strcmp(themes.names[i], app->theme.name) == 0)
            next = (i + 1) % themes.count;
    const char *name = themes.count ? themes.names[next] : "dark";
    umdp_error error;
    if (theme_load(name, &app->theme, &error)) {
        display_use_theme(&app->theme);
        user_file_write(USER_CONFIG, "theme", name);
        ui_message(&app->ui, "Theme: %s", name);
    } else {
        snprintf(app->theme.name, sizeof app->theme.name, "%s", name); /* to get past it */
        ui_fail(&app->ui, &error);
    }
}

static void quit(App *app) {
    unsaved_guard(&app->document, INTENT_QUIT, "");
}

static void edit(App *app) {
    snippet_spell_out(app->session);
    session_editor(app->session)->focused = true;
}

static const char *fill_plot(void *context, size_t index, Chart *chart) {
    App *app = context;
    if (!app_view(app)->chart || !app_shows_view(app))
        return NULL;
    return app_view(app)->chart(app->session, app_view_state(app), index, chart);
}

static bool fill_table(void *context, FILE *stream) {
    App *app = context;
    return app_view(app)->table && app_shows_view(app) &&
           app_view(app)->table(app->session, app_view_state(app), stream);
}

static const JobResult *shown_result(void *app) {
    return app_result(app);
}

static void interrupt(App *app) {
    app->quitting = true;
    app->exit_status = STATUS_INTERRUPTED;
}

static void browse(void *state, int browsing) {
    App *app = state;
    browser_open(&app->document, (Browsing)browsing);
}

typedef enum {
    CALL_EDIT,
    CALL_LEND,
    CALL_PROPERTY,
    CALL_SETTINGS,
    CALL_KNOBS,
    CALL_PLANNING,
    CALL_READING,
    CALL_EXPORTS,
    CALL_SAVE,
    CALL_RELOAD,
    CALL_GALLERY,
    CALL_EXPLAIN,
    CALL_ACTIONS,
    CALL_HELP,
    CALL_QUIT,
    CALL_INTERRUPT,
    CALL_SUSPEND,
    CALL_REDRAW,
} Call;

/* For the actions that are one call. */
static void call(void *state, int which) {
    App *app = state;
    const View *view = app_view(app);
    Scope scopes[SCOPES_MOST];
    switch ((Call)which) {
    case CALL_EDIT:
        edit(app);
        break;
    case CALL_LEND:
        external_edit_snippet(app);
        break;
    case CALL_PROPERTY:
        session_next_property(app->session);
        break;
    case CALL_SETTINGS:
        settings_open(app->session);
        break;
    case CALL_KNOBS:
        knobs_open(app);
        break;
    case CALL_READING:
        reading_open(app->session);
        break;
    case CALL_PLANNING:
        planning_ask(app->session);
        break;
    case CALL_EXPORTS:
        exports_open(&app->document, (ExportSource){fill_plot, shown_result, fill_table, app,
                                                    view->standalone ? view->name : NULL});
        break;
    case CALL_SAVE:
        unsaved_ask_path(&app->document);
        break;
    case CALL_RELOAD:
        opening_reload(&app->document);
        break;
    case CALL_GALLERY:
        gallery_open(&app->document, session_study(app->session) || view->standalone);
        break;
    case CALL_EXPLAIN:
        explain_open(app);
        break;
    case CALL_ACTIONS:
        action_list_open(app, scopes, app_scopes(app, scopes));
        break;
    case CALL_HELP:
        help_open(&app->ui, scopes, app_scopes(app, scopes));
        break;
    case CALL_QUIT:
        quit(app);
        break;
    case CALL_INTERRUPT:
        interrupt(app);
        break;
    case CALL_SUSPEND:
        terminal_suspend();
        break;
    case CALL_REDRAW:
        display_refresh();
        break;
    }
}

const Action GLOBAL_ACTIONS[] = {
    {"esc", NULL, "cancel what is being prepared", cancel, 0, is_busy},
    {"space", "pause", "pause or go on", pause_run, 0, is_running},
    {"space", "go on", NULL, resume_run, 0, has_study},
    {"e", "edit", "edit the distribution", call, CALL_EDIT, has_study},
    {"K", "knobs", "slide the snippet's knobs", call, CALL_KNOBS, has_knobs},
    {"K", NULL, NULL, call, CALL_KNOBS, has_study},
    {"w", "distribution", "switch to the next named distribution", next_distribution, 0,
     has_alternatives},
    {"P", "property", "show the next property, or all together", call, CALL_PROPERTY,
     has_properties},
    {"s", "settings", "change property, constants, α, ν, seed…", call, CALL_SETTINGS, has_study},
    {"o", "open", "open a study, model or saved run", browse, BROWSE_STUDIES, NULL},
    {"g", "gallery", "show the bundled studies", call, CALL_GALLERY, NULL},
    {"X", "export", "export results, or save the run", call, CALL_EXPORTS, NULL},
    {".", "step", "take 1, 10 or 100 samples, and pause", step, 1, has_study},
    {">", NULL, NULL, step, 10, has_study},
    {"#", NULL, NULL, step, 100, has_study},
    {"r", "restart", "start a new count on fresh samples", restart, 0, has_study},
    {"%", NULL, "find how many samples are needed", call, CALL_PLANNING, has_study},
    {"d", NULL, "take the samples from a data file", browse, BROWSE_DATA, has_study},
    {"O", NULL, "show what was read from the data file", call, CALL_READING, has_data},
    {"E", NULL, "edit the distribution in $EDITOR", call, CALL_LEND, has_study},
    {"R", NULL, "reload the files from disk", call, CALL_RELOAD, has_study},
    {"tab", NULL, "show the next view, or the previous", turn_view, 1, NULL},
    {"shift-tab", NULL, NULL, turn_view, -1, NULL},
    {"1", NULL, "show a view", show_view, 0, NULL},
    {"2", NULL, NULL, show_view, 1, NULL},
    {"3", NULL, NULL, show_view, 2, NULL},
    {"4", NULL, NULL, show_view, 3, NULL},
    {"5", NULL, NULL, show_view, 4, NULL},
    {"6", NULL, NULL, show_view, 5, NULL},
    {"7", NULL, NULL, show_view, 6, NULL},
    {"8", NULL, NULL, show_view, 7, NULL},
    {"9", NULL, NULL, show_view, 8, NULL},
    {"\\", NULL, "hide or show the side panel", flip_side, 0, has_study},
    {"T", NULL, "switch to the next theme", next_theme, 0, NULL},
    {"x", "explain", "explain the numbers, or the error", call, CALL_EXPLAIN, NULL},
    {":", "actions", "search all actions", call, CALL_ACTIONS, NULL},
    {"?", "help", "show the keys", call, CALL_HELP, NULL},
    {"q", "quit", "quit", call, CALL_QUIT, NULL},
    {0},
};

static void count_again(void *state, int unused) {
    (void)unused;
    App *app = state;
    session_restart(app->session, SAMPLES_IN_PLACE);
}

const Action LACKING_ACTIONS[] = {
    {"enter", "count with values", "count the same samples again, with values", count_again, 0,
     NULL},
    {0},
};

static bool can_save(const void *state) {
    const App *app = state;
    return has_study(state) && !dialog_top(&app->ui, NULL);
}

static bool can_help(const void *state) {
    const App *app = state;
    return !dialog_top(&app->ui, NULL);
}

static bool is_editing(const void *state) {
    const App *app = state;
    return session_is_editing(app->session) && !dialog_top(&app->ui, NULL);
}

static bool is_on_number(const void *state) {
    const Buffer *buffer = &session_editor(((const App *)state)->session)->field.buffer;
    Span number;
    return is_editing(state) && session_snapshot(((const App *)state)->session) &&
           nudge_find(buffer_text(buffer), buffer->cursor, &number);
}

static void sweep_number_at_cursor(void *state, int axis) {
    App *app = state;
    sweep_take_number(app->view_states[views_find(sweep_view.name)], (size_t)axis);
    session_editor(app->session)->focused &= app_view(app) != &sweep_view;
}

/* The editor's keys that need a view. */
static const Action NUMBER_ACTIONS[] = {
    {"ctrl-t", "sweep", "sweep the number at the cursor", sweep_number_at_cursor, 0, is_on_number},
    {"ctrl-g", NULL, "sweep it as the second number, for a heat map", sweep_number_at_cursor, 1,
     is_on_number},
    {0},
};

const Action CONTROL_ACTIONS[] = {
    {"ctrl-s", NULL, "save the study", call, CALL_SAVE, can_save},
    {"ctrl-o", NULL, "edit the distribution in $EDITOR, from the editor", call, CALL_LEND,
     is_editing},
    {"f1", NULL, "show the keys", call, CALL_HELP, can_help},
    {"ctrl-l", NULL, "draw the screen again", call, CALL_REDRAW, NULL},
    {"ctrl-z", NULL, "suspend", call, CALL_SUSPEND, NULL},
    {"ctrl-c", NULL, "quit at once; unsaved edits are kept", call, CALL_INTERRUPT, NULL},
    {0},
};

size_t app_scopes(App *app, Scope scopes[SCOPES_MOST]) {
    size_t count = 0;
    void *state = NULL;
    const Dialog *dialog = dialog_top(&app->ui, &state);
    if (dialog) {
        scopes[count++] = (Scope){"Here", dialog->actions, state};
    } else if (session_is_editing(app->session)) {
        scopes[count++] = (Scope){"Numbers", NUMBER_ACTIONS, app};
        scopes[count++] = (Scope){"Editor", EDITOR_ACTIONS, session_editor(app->session)};
        scopes[count++] = (Scope){"Text", TYPING_ACTIONS, &session_editor(app->session)->field};
    } else {
        if (app_shows_view(app))
            scopes[count++] = (Scope){view_title(app_view(app), app->session),
                                      app_view(app)->actions, app_view_state(app)};
        else if (session_lacks_values(app->session) && !session_is_restarting(app->session))
            scopes[count++] =
                (Scope){view_title(app_view(app), app->session), LACKING_ACTIONS, app};
        scopes[count++] = (Scope){"Workbench", GLOBAL_ACTIONS, app};
    }
    scopes[count++] = (Scope){"Everywhere", CONTROL_ACTIONS, app};
    return count;
}
