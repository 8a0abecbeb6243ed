/* Saving the study, and the draft that keeps unsaved edits through a quit or a crash. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/file.h"
#include "base/hash.h"
#include "base/limits.h"
#include "base/pool.h"
#include "run/study/bundled.h"
#include "run/study/paths.h"
#include "tui/state.h"

static const double DRAFT_SECONDS = 0.3;

/* Whether the study on disk has this distribution, under the same label if it has one. */
static bool is_on_disk(const Study *baseline, const StudyText *snippet) {
    for (size_t i = 0; i < baseline->alternatives.count; i++)
        if (text_same(baseline->alternatives.items[i].label, snippet->label))
            return text_same(baseline->alternatives.items[i].text, snippet->text) ||
                   text_same(baseline->snippet.text, snippet->text);
    return text_same(baseline->snippet.text, snippet->text);
}

bool saving_is_needed(const App *app) {
    const Study *study = app_study(app), *baseline = app->session.baseline;
    if (!study || !baseline)
        return study;
    for (size_t i = 0; i < study->alternatives.count; i++) {
        const StudyText *shelved = &study->alternatives.items[i];
        if (!text_same(shelved->label, study->snippet.label) && !is_on_disk(baseline, shelved))
            return true;
    }
    return app->session.settings_changed || !is_on_disk(baseline, &study->snippet);
}

static Path draft_path(const App *app) {
    const char *origin = app->session.origin.text;
    unsigned long long hash = hash_bytes(origin, strlen(origin));
    return path_user(
        USER_STATE,
        path_format("unsaved/%.100s-%016llx.lua", path_base(path_stem(origin).text), hash).text);
}

typedef struct {
    Path path;
    char *text; /* NULL removes the draft */
} Draft;

static bool put_draft(void *context, umdp_progress *progress, umdp_error *error) {
    (void)progress;
    const Draft *draft = context;
    if (!draft->text)
        unlink(draft->path.text);
    if (!draft->text || file_write_text(draft->path.text, draft->text, error))
        return true;
    error_append(error, "; so unsaved edits would not survive a crash");
    return false;
}

static void end_draft(App *app, void *context, bool ok) {
    Draft *draft = context;
    app->session.is_drafting = false;
    app->session.draft_failed = !ok;
    free(draft->text);
    free(draft);
}

void draft_touch(App *app) {
    app->session.discarding = false;
    if (app->session.draft_at == 0)
        app->session.draft_at = clock_seconds() + DRAFT_SECONDS;
}

void app_note_edit(App *app) {
    app->session.settings_changed = true;
    draft_touch(app);
}

void draft_write(App *app, bool wait) {
    Session *session = &app->session;
    session->draft_at = session->is_drafting ? clock_seconds() + DRAFT_SECONDS : 0;
    bool needed = saving_is_needed(app) && !session->discarding;
    Draft *draft =
        !session->is_drafting && (needed || session->owns_draft) ? calloc(1, sizeof *draft) : NULL;
    if (!draft)
        return;
    umdp_error error;
    draft->path = draft_path(app);
    path_make_folders(draft->path.text);
    draft->text = needed ? study_format(session->study, draft->path.text, &error) : NULL;
    if (needed && !draft->text) {
        end_draft(app, draft, false);
        return;
    }
    /* One that was neither restored nor discarded is somebody's work too. */
    if (!session->owns_draft)
        rename(draft->path.text, path_format("%s.earlier", draft->path.text).text);
    session->owns_draft = needed;
    session->is_drafting = true;
    if (wait)
        end_draft(app, draft, put_draft(draft, NULL, &error));
    else
        app_start_task(app, (Task){NULL, put_draft, end_draft, draft});
}

static void restore_draft(App *app) {
    Session *session = &app->session;
    umdp_error error;
    const StudyText *file = &session->study->file;
    Study *study = study_open(draft_path(app).text, NULL, &error);
    if (!study || !study_text_set(&study->file, file->text, file->path, NULL, &error)) {
        study_free(study);
        app_fail(app, &error);
        return;
    }
    study->threads = session->study->threads;
    session_replace_study(app, study);
    session->owns_draft = session->settings_changed = true;
    setup_continue(app);
    app_message(app, "Your edits are back. ^S saves them.");
}

static void pick_fate_of_draft(App *app, void *context, size_t choice) {
    (void)context;
    if (choice == 0)
        restore_draft(app);
    else
        unlink(draft_path(app).text);
}

void draft_offer(App *app) {
    static const MenuItem items[] = {{"Restore them", NULL, 'r'}, {"Discard them", NULL, 'd'}};
    if (!app->session.owns_draft && access(draft_path(app).text, F_OK) == 0)
        dialog_menu(app, "Unsaved edits",
                    "This study has edits from last time that were not saved.", items,
                    COUNT_OF(items), 0, pick_fate_of_draft, NULL);
}

static void go_on(App *app) {
    Pending next = app->after_save;
    app->after_save.proceed = NULL;
    if (next.proceed)
        next.proceed(app, next.context, next.path.text);
}

static bool save(App *app, const char *path, umdp_error *error) {
    Session *session = &app->session;
    Study *saved =
        study_save(session->study, path, NULL, error) ? study_copy(session->study, error) : NULL;
    if (!saved)
        return false;
    /* An edited distribution now lives in the study, and no longer in a file of its own. */
    if (!is_on_disk(session->baseline ? session->baseline : saved, &saved->snippet))
        study_text_set(&saved->snippet, saved->snippet.text, NULL, saved->snippet.label, error);
    study_free(session->baseline);
    session->baseline = saved;
    session->settings_changed = session->is_stale = false;
    tasks_await_quiet(app);
    draft_write(app, true);
    session->origin = path_real(path);
    recent_add(path);
    app_message(app, "Saved %s.", path_shorten(path).text);
    go_on(app);
    return true;
}

static void save_or_complain(App *app, void *context, const char *path) {
    (void)context;
    umdp_error error;
    if (!save(app, path, &error))
        app_fail(app, &error);
}

static bool accept_path(App *app, void *context, const char *text, umdp_error *error) {
    (void)context;
    Path path = path_expand(text);
    const StudyText *own = &app_study(app)->file;
    if (!path_ends_with(path.text, ".lua"))
        return error_set(error, UMDP_BAD_USAGE, "a study's name ends in .lua");
    umdp_error unread;
    char *on_disk = file_read_text(path.text, LIMIT_MODEL_BYTES, &unread);
    bool is_ours = own->path && path_is_same(own->path, path.text) && text_same(own->text, on_disk);
    free(on_disk);
    if (is_ours || access(path.text, F_OK) != 0)
        return save(app, path.text, error);
    dialog_overwrite(app, path.text, save_or_complain, NULL);
    return true;
}

/* A bundled study is saved as a copy in the working folder. */
static void ask_path(App *app) {
    umdp_error error;
    char *bundled = bundled_path("models", &error);
    Path models = path_real(bundled ? bundled : "?"), own = path_stem(app->session.origin.text);
    free(bundled);
    bool copies = strncmp(own.text, models.text, strlen(models.text)) == 0;
    Path name = path_format("%s.lua", copies ? path_base(own.text) : path_shorten(own.text).text);
    dialog_prompt(
        app, "Save the study",
        "The file is written anew: of an old one's comments, only those in snippets stay.",
        name.text, accept_path, NULL);
}

void saving_ask(App *app) {
    app->after_save.proceed = NULL;
    ask_path(app);
}

static void pick_fate_of_edits(App *app, void *context, size_t choice) {
    (void)context;
    if (choice == 1) {
        ask_path(app);
        return;
    }
    app->session.discarding = choice == 2;
    tasks_await_quiet(app);
    draft_write(app, true);
    umdp_error error;
    error_set(&error, UMDP_IO_FAILED, "cannot keep the edits in %s; save them instead",
              path_user(USER_STATE, "unsaved").text);
    if (choice == 0 && app->session.draft_failed)
        app_fail(app, &error);
    else
        go_on(app);
}

void saving_guard(App *app, PathUse proceed, const char *path) {
    static const MenuItem items[] = {
        {"Keep them", "they are offered when this is next opened", 'k'},
        {"Save the study…", NULL, 's'},
        {"Discard them", NULL, 'd'},
    };
    if (app->exports_running) {
        app_message(app, "An export is still being written. Wait for it, or cancel it with esc.");
        return;
    }
    app->after_save = (Pending){proceed, NULL, path_format("%s", path)};
    if (saving_is_needed(app))
        dialog_menu(app, "Unsaved edits", "The study has changed since it was saved.", items,
                    COUNT_OF(items), 0, pick_fate_of_edits, NULL);
    else
        go_on(app);
}
