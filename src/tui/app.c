/* The shown view, and messages. */
#include <stdarg.h>
#include <string.h>

#include "base/clock.h"
#include "tui/state.h"
#include "tui/terminal/display.h"
#include "tui/terminal/terminal.h"
#include "tui/widget.h"

static const double MESSAGE_SECONDS = 6;

const View *app_view(const App *app) {
    return VIEWS[app->view];
}

void app_switch_view(App *app, size_t index) {
    if (index == app->view)
        return;
    const View *left = app_view(app);
    if (left->leave && (app_study(app) || left->standalone))
        left->leave(app, app->view_states[app->view]);
    app->view = index;
    app->ticked = 0;
    app->editing = false;
    app->holder = HELD_BY_NONE;
    if (app_view(app)->enter && (app_study(app) || app_view(app)->standalone))
        app_view(app)->enter(app, app->view_states[index]);
    session_follow_view(app, left);
}

size_t app_find_view(const char *name) {
    size_t index = 0;
    while (VIEWS[index] && strcmp(VIEWS[index]->name, name) != 0)
        index++;
    return index;
}

void app_show_view(App *app, const char *name) {
    if (VIEWS[app_find_view(name)])
        app_switch_view(app, app_find_view(name));
}

void app_close_views(App *app) {
    for (size_t i = 0; VIEWS[i] && app->view_states[i]; i++) {
        if (VIEWS[i]->close)
            VIEWS[i]->close(app, app->view_states[i]);
        memset(app->view_states[i], 0, VIEWS[i]->state_size);
    }
    app->ticked = 0;
}

const char *app_lesson(const App *app) {
    return app->options->lesson;
}

bool app_is_editing(const App *app) {
    return app->editing;
}

const Vocabulary *app_vocabulary(const App *app) {
    return &app->vocabulary;
}

int app_colours(const App *app) {
    (void)app;
    return display_colours();
}

void app_wake(void *app) {
    ((App *)app)->view_woken = true;
    terminal_wake();
}

void app_clear_message(App *app) {
    app->message[0] = '\0';
    app->message_until = 0;
    app->complaint.status = UMDP_OK;
}

void app_message(App *app, const char *format, ...) {
    app_clear_message(app);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(app->message, sizeof app->message, format, arguments);
    va_end(arguments);
    app->message_until = clock_seconds() + MESSAGE_SECONDS;
}

void app_fail(App *app, const umdp_error *error) {
    if (error->status == UMDP_CANCELLED)
        return;
    umdp_error brief = *error;
    memmove(brief.file, path_base(brief.file), strlen(path_base(brief.file)) + 1);
    if (words_gist(error) == error->message)
        umdp_error_format(&brief, app->message, sizeof app->message);
    else
        snprintf(app->message, sizeof app->message, "%.500s", words_gist(error));
    app->message[strcspn(app->message, "\n")] = '\0';
    app->message_until = 0;
    app->complaint = *error;
}

void app_fail_for_memory(App *app) {
    umdp_error error;
    error_no_memory(&error);
    app_fail(app, &error);
}
