#include "tui/shell/dispatch.h"

#include <stdlib.h>

#include "base/text.h"
#include "tui/dialogs/data.h"
#include "tui/dialogs/setup.h"
#include "tui/dialogs/unsaved.h"
#include "tui/session/opening.h"
#include "tui/session/snippet.h"
#include "tui/shell/actions.h"
#include "tui/shell/external_editor.h"
#include "tui/shell/knobs.h"
#include "tui/widgets/dialog.h"
#include "tui/widgets/editor/editor_keys.h"

static void press(App *app, Key key) {
    if (key != 'x' || session_is_editing(app->session) || dialog_top(&app->ui, NULL))
        ui_clear_message(&app->ui);
    session_editor(app->session)->wandering = false;
    Scope scopes[SCOPES_MOST];
    for (size_t i = 0, count = app_scopes(app, scopes); i < count; i++)
        if (scope_perform(scopes[i], key))
            return;
    void *state = NULL;
    const Dialog *dialog = dialog_top(&app->ui, &state);
    if (dialog && key == PRESS_ESCAPE)
        dialog_close(state);
    else if (dialog && dialog->key)
        dialog->key(state, key);
    else if (!dialog && session_is_editing(app->session))
        editor_type(session_editor(app->session), key);
}

static void paste(App *app, const Event *event) {
    umdp_error error;
    char *text = text_decode("the pasted text", event->text, event->length, &error);
    void *state = NULL;
    const Dialog *dialog = dialog_top(&app->ui, &state);
    if (!text)
        ui_fail(&app->ui, &error);
    else if (dialog && dialog->paste)
        dialog->paste(state, text);
    else if (!dialog && session_is_editing(app->session))
        typing_paste(&session_editor(app->session)->field, text);
    else if (!dialog)
        ui_message(&app->ui, "To paste into the distribution, press e first.");
    free(text);
}

/* A spot in the key bar presses its key where the keys are; any other is meant for the workbench.
 */
static bool press_spot(App *app, Mouse mouse) {
    for (const Spot *spot = app->ui.spots; spot < app->ui.spots + app->ui.spot_count; spot++) {
        if (!area_contains(spot->area, mouse.x, mouse.y))
            continue;
        bool in_key_bar = spot->area.y == spot->area.canvas->height - 1;
        if (!in_key_bar && dialog_top(&app->ui, NULL) && mouse.y > 0)
            return false;
        if (!in_key_bar) {
            dialogs_close_all(&app->ui);
            session_editor(app->session)->focused = false;
        }
        press(app, spot->key);
        return true;
    }
    return false;
}

static MouseHolder holder_at(const App *app, Mouse mouse) {
    return dialog_top(&app->ui, NULL)                          ? HELD_BY_DIALOG
           : area_contains(app->editor_area, mouse.x, mouse.y) ? HELD_BY_EDITOR
           : area_contains(app->knobs_area, mouse.x, mouse.y)  ? HELD_BY_KNOBS
           : area_contains(app->view_area, mouse.x, mouse.y)   ? HELD_BY_VIEW
                                                               : HELD_BY_NONE;
}

static void point(App *app, Mouse mouse) {
    mouse.dx = mouse.kind == MOUSE_DRAG ? mouse.x - app->mouse_x : 0;
    mouse.dy = mouse.kind == MOUSE_DRAG ? mouse.y - app->mouse_y : 0;
    app->mouse_x = mouse.x;
    app->mouse_y = mouse.y;
    bool follows = mouse.kind == MOUSE_DRAG || mouse.kind == MOUSE_RELEASE;
    MouseHolder holder = follows ? app->holder : holder_at(app, mouse);
    if (mouse.kind == MOUSE_PRESS) {
        holder = app->holder = press_spot(app, mouse) ? HELD_BY_NONE : holder;
        session_editor(app->session)->focused &= holder != HELD_BY_VIEW && holder != HELD_BY_KNOBS;
    }
    if (dialog_top(&app->ui, NULL)) {
        if (holder == HELD_BY_DIALOG)
            dialogs_mouse(&app->ui, mouse);
    } else if (holder == HELD_BY_EDITOR && session_study(app->session)) {
        if (mouse.kind == MOUSE_PRESS)
            scope_perform((Scope){.actions = GLOBAL_ACTIONS, .state = app}, 'e');
        editor_mouse(session_editor(app->session), mouse);
    } else if (holder == HELD_BY_KNOBS) {
        knobs_mouse(app, mouse);
    } else if (holder == HELD_BY_VIEW && app_view(app)->mouse && app_shows_view(app)) {
        app_view(app)->mouse(app_view_state(app), mouse);
    } else if (area_contains(app->preview_area, mouse.x, mouse.y)) {
        app->preview.top += mouse.kind == MOUSE_WHEEL_DOWN;
        app->preview.top -= mouse.kind == MOUSE_WHEEL_UP && app->preview.top > 0;
    }
}

static void follow(App *app, const SessionEvent *event) {
    Document *document = &app->document;
    const char *text = event->text.text;
    switch (event->kind) {
    case SESSION_SHOW_VIEW:
        if (VIEWS[views_find(text)])
            app_switch_view(app, views_find(text));
        break;
    case SESSION_PRESS:
        scope_perform((Scope){.actions = GLOBAL_ACTIONS, .state = app}, key_next(&text));
        break;
    case SESSION_EDIT_FILE:
        external_edit_file(app, text);
        break;
    case SESSION_OPENED:
    case SESSION_REOPENED:
        app_renew_views(app, app->view_chosen || event->kind == SESSION_REOPENED
                                 ? app->view
                                 : views_suited(session_study(app->session)));
        app->view_chosen = false;
        opening_begin(document);
        break;
    case SESSION_SET_UP:
        setup_continue(document);
        break;
    case SESSION_OFFER_DRAFT:
        unsaved_offer_draft(document);
        break;
    case SESSION_OFFER_ROWS:
        data_offer_rows(app->session);
        break;
    case SESSION_LEAVE:
        unsaved_guard(document, document->intent, document->intended.text);
        break;
    case SESSION_QUIT:
        app->quitting = true;
        break;
    }
}

void app_follow_session(App *app) {
    for (SessionEvent event; events_take(session_events(app->session), &event);)
        follow(app, &event);
    dialogs_free_closed(&app->ui);
}

void app_handle(App *app, const Event *event) {
    if (event->kind == EVENT_KEY)
        press(app, event->key);
    else if (event->kind == EVENT_MOUSE)
        point(app, event->mouse);
    else if (event->kind == EVENT_PASTE)
        paste(app, event);
    snippet_follow_editor(app->session);
    app_follow_session(app);
}
