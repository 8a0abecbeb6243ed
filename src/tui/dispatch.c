/* The way from a key, a click or a paste to what it does. */
#include <stdlib.h>

#include "base/text.h"
#include "tui/editor/typing.h"
#include "tui/state.h"

size_t app_scopes(App *app, Scope scopes[SCOPES_MOST]) {
    size_t count = 0;
    void *state = NULL;
    const Dialog *dialog = dialog_top(app, &state);
    if (dialog) {
        scopes[count++] = (Scope){"Here", dialog->actions, state};
    } else if (app->editing) {
        scopes[count++] = (Scope){"Editor", EDITOR_ACTIONS, &app->editor};
        scopes[count++] = (Scope){"Text", TYPING_ACTIONS, &app->editor.buffer};
    } else {
        if (frame_shows_view(app))
            scopes[count++] =
                (Scope){app_view(app)->title, app_view(app)->actions, app->view_states[app->view]};
        else if (session_lacks_values(app) && !app_is_restarting(app))
            scopes[count++] = (Scope){app_view(app)->title, LACKING_ACTIONS, NULL};
        scopes[count++] = (Scope){"Workbench", GLOBAL_ACTIONS, NULL};
    }
    scopes[count++] = (Scope){"Everywhere", CONTROL_ACTIONS, NULL};
    return count;
}

const Action *scope_find(const App *app, Scope scope, Key key) {
    for (const Action *action = scope.actions; action && action->keys; action++)
        if (key_matches(key, action->keys) &&
            (!action->applies || action->applies(app, scope.state)))
            return action;
    return NULL;
}

bool scope_perform(App *app, Scope scope, Key key) {
    const Action *action = scope_find(app, scope, key);
    if (action)
        action->run(app, scope.state, action->argument);
    return action;
}

static void press(App *app, Key key) {
    if (key != 'x' || app->editing || dialog_top(app, NULL))
        app_clear_message(app);
    app->editor.wandering = false;
    Scope scopes[SCOPES_MOST];
    for (size_t i = 0, count = app_scopes(app, scopes); i < count; i++)
        if (scope_perform(app, scopes[i], key))
            return;
    void *state = NULL;
    const Dialog *dialog = dialog_top(app, &state);
    if (dialog && key == PRESS_ESCAPE)
        dialog_close(app, state);
    else if (dialog && dialog->key)
        dialog->key(app, state, key);
    else if (!dialog && app->editing)
        editor_type(app, key);
}

static void paste(App *app, const Event *event) {
    umdp_error error;
    char *text = text_decode("the pasted text", event->text, event->length, &error);
    void *state = NULL;
    const Dialog *dialog = dialog_top(app, &state);
    if (!text)
        app_fail(app, &error);
    else if (dialog && dialog->paste)
        dialog->paste(app, state, text);
    else if (!dialog && app->editing)
        typing_paste(app, &app->editor.buffer, text, false);
    else if (!dialog)
        app_message(app, "To paste into the distribution, press e first.");
    free(text);
}

/* A spot in the key bar presses its key where the keys are; any other is meant for the workbench.
 */
static bool press_spot(App *app, Mouse mouse) {
    for (const Spot *spot = app->spots; spot < app->spots + app->spot_count; spot++) {
        if (!area_contains(spot->area, mouse.x, mouse.y))
            continue;
        bool in_key_bar = spot->area.y == spot->area.canvas->height - 1;
        if (!in_key_bar && dialog_top(app, NULL) && mouse.y > 0)
            return false;
        if (!in_key_bar) {
            dialogs_close_all(app);
            app->editing = false;
        }
        press(app, spot->key);
        return true;
    }
    return false;
}

static MouseHolder holder_at(const App *app, Mouse mouse) {
    return dialog_top(app, NULL)                               ? HELD_BY_DIALOG
           : area_contains(app->editor_area, mouse.x, mouse.y) ? HELD_BY_EDITOR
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
        app->editing &= holder != HELD_BY_VIEW;
    }
    if (dialog_top(app, NULL)) {
        if (holder == HELD_BY_DIALOG)
            dialogs_mouse(app, mouse);
    } else if (holder == HELD_BY_EDITOR && app_study(app)) {
        editor_mouse(app, mouse);
    } else if (holder == HELD_BY_VIEW && app_view(app)->mouse && frame_shows_view(app)) {
        app_view(app)->mouse(app, app->view_states[app->view], mouse);
    } else if (area_contains(app->preview_area, mouse.x, mouse.y)) {
        app->preview.top += mouse.kind == MOUSE_WHEEL_DOWN;
        app->preview.top -= mouse.kind == MOUSE_WHEEL_UP && app->preview.top > 0;
    }
}

void app_handle(App *app, const Event *event) {
    if (event->kind == EVENT_KEY)
        press(app, event->key);
    else if (event->kind == EVENT_MOUSE)
        point(app, event->mouse);
    else if (event->kind == EVENT_PASTE)
        paste(app, event);
    dialogs_free_closed(app);
    session_follow_editor(app);
}
