#include "tui/session/saving.h"

#include <stdlib.h>

#include "base/file.h"
#include "study/paths.h"
#include "tui/session/recovery.h"

/* A task's copy of the study, which becomes the baseline. The user may edit on meanwhile. */
typedef struct {
    Document *document;
    Study *study;
    Path path;
    char *backup;      /* where the replaced file was kept, or NULL */
    uint64_t settings; /* the count of edits that it holds */
    bool written;
} Saving;

/* An edited distribution is saved within the study, and no longer has a file of its own. */
static void detach_if_edited(StudyText *snippet) {
    if (!file_holds(snippet->path, snippet->text)) {
        free(snippet->path);
        snippet->path = NULL;
    }
}

static bool write_study(void *context, umdp_progress *progress, umdp_error *error) {
    (void)progress;
    Saving *saving = context;
    Study *study = saving->study;
    saving->written = study_save(study, saving->path.text, &saving->backup, error);
    if (!saving->written)
        return false;
    detach_if_edited(&study->sampling.snippet);
    for (size_t i = 0; i < study->sampling.alternatives.count; i++)
        detach_if_edited(&study->sampling.alternatives.items[i]);
    recent_add(saving->path.text);
    return true;
}

static void note_saved(Document *document, Saving *saving) {
    Session *session = document->session;
    const StudyText *file = &saving->study->file;
    umdp_error error;
    if (saving->backup)
        ui_message(session_ui(session), "Saved %s. The earlier file is kept as %s.",
                   path_base(saving->path.text), path_base(saving->backup));
    else
        ui_message(session_ui(session), "Saved %s.", path_shorten(saving->path.text).text);
    ui_needs_memory(session_ui(session), study_text_set(&session_change_study(session)->file,
                                                        file->text, file->path, NULL, &error));
    document_set_baseline(document, saving->study);
    saving->study = NULL;
    document->has_flags = false;
    document->saved_settings = saving->settings;
    recovery_discard(document); /* before the draft gets another name */
    document->origin = path_real(saving->path.text);
    kept_looks_open(document->looks, session, document->origin.text, true);
    recovery_touch(document);
}

static void end_saving(void *context, bool ok) {
    Saving *saving = context;
    Document *document = saving->document;
    document->saving = NULL;
    if (saving->written)
        note_saved(document, saving);
    study_free(saving->study);
    free(saving->backup);
    free(saving);
    if (ok && document->intent != INTENT_NONE)
        session_post(document->session, SESSION_LEAVE, NULL);
    else
        document->intent = INTENT_NONE;
}

void saving_start(Document *document, const char *path) {
    Session *session = document->session;
    umdp_error error;
    Saving *saving = calloc(1, sizeof *saving);
    if (!ui_needs_memory(session_ui(session),
                         saving &&
                             (saving->study = study_copy(session_change_study(session), &error)))) {
        free(saving);
        return;
    }
    saving->path = path_format("%s", path);
    saving->document = document;
    saving->settings = session_edits(session).settings;
    document->saving = saving;
    tasks_start(session_tasks(session), (Task){"Saving", write_study, end_saving, saving});
}

bool saving_replaces_own_file(Document *document, const char *path) {
    tasks_await(session_tasks(document->session), document->saving);
    const StudyText *own = &session_study(document->session)->file;
    return own->path && path_is_same(own->path, path) && file_holds(own->path, own->text);
}
