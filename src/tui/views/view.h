/* A view is one file and one table. To add one, define its View and list it in shell/views.c.
 *
 * Every callback runs on the interface thread and must return within a few milliseconds. The
 * screen is drawn again after each key, click, tick and snapshot, and at no other time. */
#ifndef TUI_VIEWS_VIEW_H
#define TUI_VIEWS_VIEW_H

#include "chart/chart.h"
#include "tui/session/session.h"
#include "tui/widgets/action.h"

/* All callbacks but `draw` may be NULL. */
typedef struct {
    const char *name;  /* "bounds": for --view and the names of exported files */
    const char *title; /* "Bounds" */
    bool side_panel;   /* the editor and the specification stand to its left */
    bool side_panel_if_wide;
    bool needs_values; /* it is drawn only with values, and counts that start under it get them */
    bool needs_run;    /* until there is a snapshot, the shell shows progress in its place */
    bool standalone;   /* needs no study, and draws over the two rows of headline and status too */

    /* The shell holds this many zeroed bytes, and passes them as `state`. They start with a
     * `Session *`, which it sets. */
    size_t state_size;
    /* They come before the global ones, so leave those alone:
     *
     *     1-9 tab space . > # ? : \ % d e E g K o O P q r R s T w x X ctrl-c ctrl-l ctrl-s ctrl-z
     */
    const Action *actions;

    /* Whether the study has anything for this view. If not, it has no tab; its key still
     * opens it, and it should say what a study needs. */
    bool (*suits)(const Session *session);

    /* A title that fits this study better, or NULL. */
    const char *(*retitle)(const Session *session);

    /* Draws its own panels over all of the area, which is blank and at least 48 by 20. */
    void (*draw)(Session *session, void *state, Area area);

    /* Events within the area, and the drags and release that follow a press there. */
    void (*mouse)(void *state, Mouse mouse);

    /* Before each draw of the shown view, with the seconds since its last tick (0 at first).
     * Returns the seconds until it wants the next, or 0 for none: paused, nothing may tick. */
    double (*tick)(Session *session, void *state, double elapsed);

    /* What the numbers on screen mean, with the formulas filled in. The text is wrapped; a line
     * that starts with "# " is a heading, and one that starts with two spaces a formula. */
    void (*explain)(Session *session, void *state, FILE *text);

    /* Fills a zeroed chart with the view's plot number `index`, for export as SVG. Returns its
     * name ("confidence"), or NULL when there are no more. */
    const char *(*chart)(Session *session, void *state, size_t index, Chart *chart);

    /* Whether it shows a table that no job has. If so, and there is a stream, writes it as CSV. */
    bool (*table)(Session *session, void *state, FILE *stream);

    /* The newest result of a job of the view's own, or NULL. Exports then write that. */
    const JobResult *(*result)(const Session *session, const void *state);

    /* If the run's headline is not about what the view shows: writes one of so many columns, and
     * returns the role of its numbers. ROLE_TEXT leaves the run's. */
    Role (*headline)(const Session *session, const void *state, int columns, char *text,
                     size_t size);

    /* While another view of the study is shown: what the user must know of this one, in at most 40
     * columns; or NULL. The shell keeps it on screen. */
    const char *(*aside)(const Session *session, const void *state);

    void (*enter)(Session *session, void *state); /* it becomes the shown view */
    void (*leave)(Session *session, void *state);

    /* Before another study is opened, and at the end, whether it was ever shown or not: stop
     * threads and free. The shell then zeroes the state. */
    void (*close)(Session *session, void *state);
} View;

static inline const char *view_title(const View *view, const Session *session) {
    const char *own = view->retitle && session_study(session) ? view->retitle(session) : NULL;
    return own ? own : view->title;
}

/* For actions and the callbacks of dialogs, which get only the state. */
static inline Session *view_session(const void *state) {
    return *(Session *const *)state;
}

#endif
