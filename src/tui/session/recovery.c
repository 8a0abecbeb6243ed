#include "tui/session/recovery.h"

#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/file.h"
#include "run/study_open.h"
#include "study/paths.h"

static const double DRAFT_SECONDS = 0.3;

typedef struct {
    Document *document;
    Path path;
    Study *study;    /* to write, or NULL to remove the draft; or as it was read */
    bool is_foreign; /* a draft that is there now is from an earlier session */
} Recovery;

static Path draft_path(const Document *document) {
    return path_state_of("unsaved", document->origin.text, "lua");
}

/* Beside a draft, for a pinned policy that has no file. */
static Path policy_path(const char *draft) {
    return path_format("%s.policy.csv", draft);
}

static void remove_draft(const char *path) {
    unlink(path);
    unlink(policy_path(path).text);
}

static Recovery *new_recovery(Document *document) {
    Recovery *recovery = calloc(1, sizeof *recovery);
    if (ui_needs_memory(session_ui(document->session), recovery))
        *recovery = (Recovery){document, draft_path(document), NULL, !document->owns_draft};
    return recovery;
}

static void free_recovery(Recovery *recovery) {
    study_free(recovery->study);
    free(recovery);
}

static bool put_draft(void *context, umdp_progress *progress, umdp_error *error) {
    (void)progress;
    const Recovery *recovery = context;
    const char *path = recovery->path.text;
    if (!recovery->study) {
        remove_draft(path);
        return true;
    }
    path_make_folders(path);
    /* One that was neither restored nor discarded is somebody's work too. */
    if (recovery->is_foreign) {
        Path earlier = path_format("%s.earlier", path);
        rename(path, earlier.text);
        rename(policy_path(path).text, policy_path(earlier.text).text);
    }
    char *text = !study_policy_lacks_file(recovery->study) ||
                         study_write_policy(recovery->study, policy_path(path).text, error)
                     ? study_format(recovery->study, path, error)
                     : NULL;
    bool ok = text && file_write_text(path, text, error);
    free(text);
    if (!ok)
        error_append(error, "; so unsaved edits would not survive a crash");
    return ok;
}

static void end_draft(void *context, bool ok) {
    (void)ok;
    ((Recovery *)context)->document->drafting = NULL;
    free_recovery(context);
}

/* Sets `*plan` to what brings the draft up to date, or to NULL if nothing is to do. */
static bool plan_draft(Document *document, Recovery **plan) {
    Session *session = document->session;
    bool needed = document_is_unsaved(document) && !document->discarding;
    document->draft_at = 0;
    *plan = NULL;
    if (!needed && !document->owns_draft)
        return true;
    umdp_error error;
    Recovery *recovery = new_recovery(document);
    if (recovery && needed)
        recovery->study = study_copy(session_change_study(session), &error);
    if (!recovery || !ui_needs_memory(session_ui(session), recovery->study || !needed)) {
        free(recovery);
        return false;
    }
    document->owns_draft = needed;
    *plan = recovery;
    return true;
}

void recovery_touch(Document *document) {
    document->discarding = false;
    if (document->draft_at == 0)
        document->draft_at = clock_seconds() + DRAFT_SECONDS;
}

static void follow_edits(Document *document) {
    Edits edits = session_edits(document->session);
    if (edits.settings != document->drafted.settings || edits.snippet != document->drafted.snippet)
        recovery_touch(document);
    document->drafted = edits;
}

static void start_writing(Document *document) {
    Recovery *plan;
    if (document->drafting) {
        document->draft_at = clock_seconds() + DRAFT_SECONDS;
    } else if (plan_draft(document, &plan) && plan) {
        document->drafting = plan;
        tasks_start(session_tasks(document->session), (Task){NULL, put_draft, end_draft, plan});
    }
}

double recovery_poll(Document *document) {
    follow_edits(document);
    if (document->draft_at > 0 && clock_seconds() >= document->draft_at)
        start_writing(document);
    return document->draft_at > 0 ? document->draft_at : INFINITY;
}

bool recovery_write_now(Document *document) {
    tasks_await(session_tasks(document->session), document->drafting);
    follow_edits(document);
    Recovery *plan;
    bool ok = plan_draft(document, &plan);
    if (!plan)
        return ok;
    umdp_error error;
    ok = put_draft(plan, NULL, &error);
    if (!ok)
        ui_fail(session_ui(document->session), &error);
    free_recovery(plan);
    return ok;
}

bool recovery_discard(Document *document) {
    follow_edits(document);
    document->discarding = true;
    return recovery_write_now(document);
}

static bool read_draft(void *context, umdp_progress *progress, umdp_error *error) {
    Recovery *recovery = context;
    recovery->study = study_open(recovery->path.text, progress, error);
    StudyText *policy = recovery->study ? &recovery->study->criteria.policy : NULL;
    if (policy && policy->path && path_is_same(policy->path, policy_path(recovery->path.text).text))
        return study_string_set(&policy->path, NULL, error); /* that file goes with the draft */
    return recovery->study;
}

/* The draft stands for the study's own file, and holds no flag that is not a field. */
static void restore(void *context, bool ok) {
    Recovery *recovery = context;
    Document *document = recovery->document;
    Session *session = document->session;
    const Study *now = session_study(session);
    Study *study = recovery->study;
    umdp_error error;
    if (ok && ui_needs_memory(session_ui(session), study_text_set(&study->file, now->file.text,
                                                                  now->file.path, NULL, &error))) {
        study->options.threads = now->options.threads;
        study->options.isa = now->options.isa;
        recovery->study = NULL;
        session_replace_study(session, study);
        session_note_edit(session);
        document->owns_draft = true;
        session_post(session, SESSION_SET_UP, NULL);
        ui_message(session_ui(session), "Your edits are back. ^S saves them.");
    }
    free_recovery(recovery);
}

bool recovery_has_draft(const Document *document) {
    return !document->owns_draft && access(draft_path(document).text, F_OK) == 0;
}

void recovery_restore(Document *document) {
    Recovery *recovery = new_recovery(document);
    if (recovery)
        tasks_start(session_tasks(document->session),
                    (Task){"Restoring", read_draft, restore, recovery});
}

void recovery_remove(const Document *document) {
    remove_draft(draft_path(document).text);
}
