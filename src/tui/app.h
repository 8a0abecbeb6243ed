/* The workbench's state, as views and dialogs read and change it. Only the interface thread may
 * call these, but for app_wake. Pointers that they return last until the callback returns. */
#ifndef TUI_APP_H
#define TUI_APP_H

#include "run/run.h"
#include "tui/editor/highlight.h"
#include "tui/view.h"

/* The study as the user has changed it, or NULL when none is open; then only a standalone view is
 * shown. It can be ahead of the run on screen, whose own study is in the snapshot. */
const Study *app_study(const App *app);

/* Grows whenever the study may have got other texts. */
uint64_t app_study_version(const App *app);

/* Why the study as it stands does not run; its status is UMDP_OK if it does. */
const umdp_error *app_fault(const App *app);

/* The newest results of the run on screen, or NULL until one is prepared: a snapshot from here has
 * a problem, a model and tallies, but perhaps no samples. Retain it to keep it. Its `run` changes
 * with each restart, and its `problem` when the model was built anew. */
const Snapshot *app_snapshot(const App *app);

/* The property that the user has chosen, and its tally (NULL without a snapshot). */
size_t app_property(const App *app);
const Tally *app_tally(const App *app);

/* The same tally, or that of all properties together if the user chose that. */
const Tally *app_counted(const App *app);
bool app_is_together(const App *app);

/* The distribution's samples below this number have been on screen. */
uint64_t app_samples_seen(const App *app);

/* For changes that app_restart then puts into effect. The snippet has calls of its own. */
Study *app_change_study(App *app);

/* After a change that the user would want to keep: the study is unsaved, and goes to the draft. */
void app_note_edit(App *app);

/* Changes one of the settings, by its name in a study, and puts that into effect. An empty text
 * restores the default. The second asks for the text. */
bool app_set(App *app, const char *name, const char *text, umdp_error *error);
void app_ask_setting(App *app, const char *name);

/* Opens one of the study's files in the user's own editor, and reloads the study afterwards. */
void app_edit_file(App *app, const char *path);

/* Whether the editor of the distribution has the keys. */
bool app_is_editing(const App *app);

/* The parameters of the model on screen, for highlighting. */
const Vocabulary *app_vocabulary(const App *app);

typedef struct {
    Problem *problem; /* such as an induced one; NULL keeps the current one if it fits */
    bool fresh;       /* move study->first_sample past every sample that has been on screen */
    bool exploratory; /* the change was chosen by looking at these samples; fresh ones clear it */
} Restart;

/* Starts a new count, paused if the user has paused. The run on screen stays until the new one has
 * results, and stays for good, under a message, if that fails. */
void app_restart(App *app, Restart restart);

/* Whether a run is starting that is not on screen yet. */
bool app_is_restarting(const App *app);

/* Puts study->alternatives.items[index] into the editor and restarts. Edits to the distribution
 * that it replaces are kept in that alternative. */
void app_use_distribution(App *app, size_t index);

bool app_is_paused(const App *app);
void app_pause(App *app, bool paused);
void app_step(App *app, uint64_t samples);

/* The lesson that the command line asked for, or NULL. */
const char *app_lesson(const App *app);

void app_show_view(App *app, const char *name);

/* The colours that the screen tells apart: 0 (also under NO_COLOR and in a theme without any), 8,
 * 16, or 256 and more. */
int app_colours(const App *app);

/* A line in the status row, until the next key. */
void app_message(App *app, const char *format, ...) UMDP_PRINTF(2, 3);

/* The same for an error; the explain key then shows all of it. Says nothing of a cancellation. */
void app_fail(App *app, const umdp_error *error);

void app_fail_for_memory(App *app);

/* Passes `had` on, after a message if it is false. */
static inline bool app_needs_memory(App *app, bool had) {
    if (!had)
        app_fail_for_memory(app);
    return had;
}

/* From any thread, with the App as the argument: tick and draw the view soon. */
void app_wake(void *app);

/* Work on a thread of its own. The status row shows its title and progress, and Escape cancels. */
typedef struct {
    const char *title; /* static: "Writing values" */
    bool (*work)(void *context, umdp_progress *progress, umdp_error *error);

    /* On the interface thread, exactly once, and before any view's `close`. After a failure the
     * frame has already shown the error. Once cancelled it is not `ok`, even if all was done. */
    void (*done)(App *app, void *context, bool ok);
    void *context;
} Task;

void app_start_task(App *app, Task task);

#endif
