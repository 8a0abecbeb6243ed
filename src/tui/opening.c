/* Opening a file, and reloading what has changed on disk. */
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/file.h"
#include "base/limits.h"
#include "tui/state.h"

enum {
    WATCHED_BYTES = 4 << 20 /* a larger model is not read again and again */
};

static const double WATCH_SECONDS = 2;

/* What a task works on; it owns all of it. */
typedef struct {
    Path path;
    Study *study;
    umdp_program *program;
    bool changed;
} Errand;

static void start_errand(App *app, Task task, const char *path, const Study *study) {
    umdp_error error;
    Errand *errand = calloc(1, sizeof *errand);
    if (!app_needs_memory(app, errand && (!study || (errand->study = study_copy(study, &error))))) {
        free(errand);
        return;
    }
    errand->path = path_format("%s", path);
    task.context = errand;
    app_start_task(app, task);
}

static void free_errand(Errand *errand) {
    study_free(errand->study);
    umdp_program_free(errand->program);
    free(errand);
}

static const char *origin_of(const Study *study) {
    return study->resume_path  ? study->resume_path
           : study->file.path  ? study->file.path
           : study->scene.path ? study->scene.path
           : study->model.path ? study->model.path
                               : "";
}

/* Only a bare model is parsed here. If that fails, its run will say why. */
static bool look_at_model(void *context, umdp_progress *progress, umdp_error *reported) {
    (void)reported;
    Errand *errand = context;
    umdp_error error;
    if (errand->study)
        errand->program = study_parse_program(errand->study, progress, &error);
    recent_add(errand->path.text);
    return !progress->cancel;
}

static void begin_setup(App *app, void *context, bool ok) {
    Errand *errand = context;
    if (ok && errand->study) {
        app->session.program = errand->program;
        errand->program = NULL;
        setup_continue(app);
        draft_offer(app);
    }
    free_errand(errand);
}

void open_study(App *app, Study *study) {
    session_adopt(app, study);
    app->session.origin = path_real(origin_of(study));
    if (!app->view_chosen) {
        const char *suited = study->controls.count                    ? "costs"
                             : study->scene.text || study->view.count ? "flight"
                             : setup_asks_for_values(study)           ? "values"
                                                                      : "bounds";
        app->view = 0;
        for (size_t i = 0; VIEWS[i]; i++)
            app->view = strcmp(VIEWS[i]->name, suited) == 0 ? i : app->view;
    }
    app->view_chosen = false;
    if (app_view(app)->enter)
        app_view(app)->enter(app, app->view_states[app->view]);
    bool bare = !study->resume_path && !study->scene.text &&
                (!study->file.path || study->properties.count == 0);
    start_errand(app, (Task){bare ? "Reading the model" : NULL, look_at_model, begin_setup, NULL},
                 app->session.origin.text, bare ? study : NULL);
    if (!bare) {
        app_restart(app, (Restart){0});
        draft_offer(app);
    }
}

static bool read_study(void *context, umdp_progress *progress, umdp_error *error) {
    Errand *errand = context;
    errand->study = study_open(errand->path.text, progress, error);
    return errand->study && progress_continue(progress, error);
}

static void adopt_study(App *app, void *context, bool ok) {
    Errand *errand = context;
    if (ok) {
        app->view_chosen = errand->changed; /* a reloaded study stays in its view */
        open_study(app, errand->study);
        errand->study = NULL;
    }
    free_errand(errand);
}

static void open_now(App *app, void *context, const char *path) {
    (void)context;
    tasks_cancel(app);
    start_errand(app, (Task){"Opening", read_study, adopt_study, NULL}, path, NULL);
}

void open_file(App *app, const char *path) {
    saving_guard(app, open_now, path);
}

static bool reread_study(void *context, umdp_progress *progress, umdp_error *error) {
    ((Errand *)context)->changed = true;
    return read_study(context, progress, error);
}

static void reopen(App *app, void *context, const char *path) {
    (void)context;
    start_errand(app, (Task){"Reloading", reread_study, adopt_study, NULL}, path, NULL);
}

/* Works on a copy of the study as it was read, so it shows what the disk has changed since. */
static bool reread_parts(void *context, umdp_progress *progress, umdp_error *error) {
    Errand *errand = context;
    const StudyText *file = &errand->study->file;
    char *text = file->text ? file_read_text(file->path, LIMIT_MODEL_BYTES, error) : NULL;
    if (file->text && !text)
        return false;
    errand->changed = text && strcmp(text, file->text) != 0;
    free(text);
    return (errand->changed || study_reload(errand->study, error)) &&
           progress_continue(progress, error);
}

/* Copies the text of the same file from `fresh`, if that differs from what was read before. */
static bool take_if_changed(StudyText *own, const StudyText *before, const StudyText *fresh,
                            umdp_error *error) {
    bool changed = own->path && fresh->path && strcmp(own->path, fresh->path) == 0 &&
                   before->text && strcmp(before->text, fresh->text) != 0;
    return !changed || study_text_edit(own, fresh->text, error);
}

static bool take_changes(Study *study, const Study *before, const Study *fresh, umdp_error *error) {
    bool ok = take_if_changed(&study->model, &before->model, &fresh->model, error) &&
              take_if_changed(&study->scene, &before->scene, &fresh->scene, error) &&
              take_if_changed(&study->snippet, &before->snippet, &fresh->snippet, error);
    for (size_t i = 0; ok && i < fresh->alternatives.count; i++) {
        const StudyText *old = &before->alternatives.items[i], *now = &fresh->alternatives.items[i];
        ok = take_if_changed(&study->alternatives.items[i], old, now, error) &&
             take_if_changed(&study->snippet, old, now, error);
    }
    /* A property file that was chosen in the workbench is not in `fresh`. */
    for (size_t i = 0; ok && i < study->properties.count; i++) {
        StudyText *item = &study->properties.items[i];
        char *text = item->path ? file_read_text(item->path, LIMIT_MODEL_BYTES, error) : NULL;
        ok = !item->path || (text && study_text_edit(item, text, error));
        free(text);
    }
    return ok;
}

/* Settings and edits stay, but for an edited distribution whose file has changed too: there, undo
 * brings the edits back. */
static void adopt_parts(App *app, void *context, bool ok) {
    Errand *errand = context;
    Session *session = &app->session;
    umdp_error error;
    if (ok && errand->changed) {
        saving_guard(app, reopen, errand->study->file.path);
    } else if (ok && !take_changes(session->study, session->baseline, errand->study, &error)) {
        app_fail(app, &error);
    } else if (ok) {
        study_free(session->baseline);
        session->baseline = errand->study;
        errand->study = NULL;
        session->is_stale = false;
        if (session->study->snippet.text)
            session_replace_snippet(app, session->study->snippet.text);
        app_restart(app, (Restart){0});
        app_message(app, "Reloaded.");
    }
    free_errand(errand);
}

void open_reload(App *app) {
    const umdp_progress *progress;
    if (app->session.baseline && !tasks_current(app, &progress))
        start_errand(app, (Task){"Reloading", reread_parts, adopt_parts, NULL}, "",
                     app->session.baseline);
}

static bool compare_with_disk(void *context, umdp_progress *progress, umdp_error *error) {
    (void)progress, (void)error;
    Errand *errand = context;
    errand->changed = study_is_stale(errand->study);
    return true;
}

static void note_staleness(App *app, void *context, bool ok) {
    Errand *errand = context;
    app->session.is_stale = ok && errand->changed;
    free_errand(errand);
}

/* Only when the screen is drawn anyway, so that a paused program stays asleep. */
void open_check_stale(App *app) {
    Session *session = &app->session;
    const Study *baseline = session->baseline;
    if (!baseline || clock_seconds() < session->stale_checked + WATCH_SECONDS)
        return;
    session->stale_checked = clock_seconds();
    if (!baseline->model.text || strnlen(baseline->model.text, WATCHED_BYTES) < WATCHED_BYTES)
        start_errand(app, (Task){NULL, compare_with_disk, note_staleness, NULL}, "", baseline);
}
