/* The open study and its runs, as views and dialogs read and change them. Only the interface
 * thread may call these, but for session_wake. Pointers that they return last until the callback
 * returns. It needs no terminal. */
#ifndef TUI_SESSION_SESSION_H
#define TUI_SESSION_SESSION_H

#include "run/result.h"
#include "tui/session/blame.h"
#include "tui/session/events.h"
#include "tui/session/tasks.h"
#include "tui/widgets/editor/editor.h"

typedef struct Session Session;

/* It starts without a study. NULL without memory. */
Session *session_new(Ui *ui);
/* Waits for a run that is being saved. */
void session_free(Session *session);
/* Takes the study over, in place of any other, and starts no run. Its jobs keep this record. */
void session_adopt(Session *session, Study *study, Exposure *exposure);
/* The same for another version of the open study: the runs stay. */
void session_replace_study(Session *session, Study *study);
/* Does what is due, and returns the time at which it must be called again, with snapshots. */
double session_poll(Session *session, bool take_snapshots);

Ui *session_ui(const Session *session);
Tasks *session_tasks(Session *session);

/* The shell takes them, in order, before it draws or reads a key. `text` may be NULL. */
Events *session_events(Session *session);
void session_post(Session *session, SessionEventKind kind, const char *text);

/* From any thread, with the Session as the argument: tick and draw the view soon. */
void session_wake(void *session);
/* Whether that was called since the last poll that took snapshots. */
bool session_is_woken(const Session *session);

/* The study as the user has changed it, or NULL when none is open; then only a standalone view is
 * shown. It can be ahead of the run on screen, whose own study is in the snapshot. */
const Study *session_study(const Session *session);
/* Grows whenever the study may have got other texts. */
uint64_t session_version(const Session *session);
/* Why the study as it stands does not run; its status is UMDP_OK if it does. */
const umdp_error *session_fault(const Session *session);
/* Whether the run on screen is from before a change that does not run. */
bool session_is_outdated(const Session *session);

/* The newest results of the run on screen, or NULL until one is prepared: a snapshot from here has
 * a problem, a model and tallies, but perhaps no samples. Retain it to keep it. Its `run` changes
 * with each restart, and its `problem` when the model was built anew. */
const Snapshot *session_snapshot(const Session *session);
/* The result that it is a part of. */
const JobResult *session_result(const Session *session);
/* The same of a run that is starting or has failed to, which may have no model yet; or NULL. */
const Snapshot *session_starting(const Session *session);
/* The property that the user has chosen, and its tally (NULL without a snapshot). */
size_t session_property(const Session *session);
const Tally *session_tally(const Session *session);
/* The same tally, or that of all properties together if the user chose that. */
const Tally *session_counted(const Session *session);
bool session_is_together(const Session *session);
/* After the last property come all of them together. */
void session_next_property(Session *session);
/* The headline: the claim about session_counted. It needs a snapshot. */
Claim session_claim(const Session *session);
/* Whether some samples have never been seen. Only data runs out of them. */
bool session_has_fresh_samples(const Session *session);

/* For changes that session_restart then puts into effect. The snippet has calls of its own. */
Study *session_change_study(Session *session);

/* How often the user has changed something worth keeping. */
typedef struct {
    uint64_t settings, snippet;
} Edits;

void session_note_edit(Session *session);
void session_note_snippet_edit(Session *session);
Edits session_edits(const Session *session);

/* The editor of the distribution, and whether it has the keys. */
Editor *session_editor(Session *session);
bool session_is_editing(const Session *session);
/* The parameters of the model on screen, for highlighting. */
const Vocabulary *session_vocabulary(const Session *session);
/* The study's data as far as it could be read, even if it gives no parameters yet; or NULL. */
const umdp_data *session_data(const Session *session);
Blame session_blame(const Session *session);

/* Starts a new count, paused if the user has paused. The run on screen stays until the new one has
 * results, and stays for good, under a message, if that fails. Rows of data are few, so only
 * SAMPLES_FRESH passes over any. */
void session_restart(Session *session, Freshness freshness);
/* The same after a delay, for a change that comes in many small steps. The counts keep their random
 * numbers, so that the plots slide, and move on to fresh samples when the editor is left or the
 * hand has come to rest. */
void session_slide(Session *session, double seconds);
/* Whether that move is still to come. */
bool session_is_sliding(const Session *session);
/* The first count after the user has chosen data, which waits to offer holding rows back. */
void session_restart_on_data(Session *session);

/* Starts any other job, with the study's record of looks, and wakes the session for its news. Its
 * study and problem are the session's unless they are given. NULL after a message. */
Job *session_start_job(Session *session, const JobKind *kind, JobInput input);
/* Takes over such a job, and shows its first count in place of the run on screen. */
void session_show_job(Session *session, Job *job);
/* Whether a run is starting that is not on screen yet, and for how long it has been. */
bool session_is_restarting(const Session *session);
double session_restart_seconds(const Session *session);
void session_cancel_start(Session *session);
/* After α, ν, the width or the budget of the study has changed. The count goes on. */
void session_retarget(Session *session);

bool session_is_paused(const Session *session);
void session_pause(Session *session, bool paused);
void session_step(Session *session, uint64_t samples);
/* While a view's own job needs the cores, the run on screen waits. */
void session_yield(Session *session, bool yields);
/* How often the user has asked for fresh samples. */
uint64_t session_renewals(const Session *session);

/* From now on the run on screen is saved there. */
bool session_save_run(Session *session, const char *path, umdp_error *error);
/* A saved run holds one count, so later ones do not go there. */
void session_stop_saving(Study *study);

/* On an MDP, values cost more than verdicts, and a count has them for all samples or for none.
 * Counts that start while they are wanted get them; and the count starts again for them now, if
 * little is lost by that. */
void session_want_values(Session *session, bool wanted);
/* The first tells that they are wanted in vain, the second that they slow this count down. */
bool session_lacks_values(const Session *session);
bool session_pays_for_values(const Session *session);

#endif
