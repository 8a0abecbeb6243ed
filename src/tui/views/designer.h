/* Keeps a design in step with the workbench's study. Once its validation has begun, the session
 * takes the job over, so that every view shows that count. */
#ifndef TUI_VIEWS_DESIGNER_H
#define TUI_VIEWS_DESIGNER_H

#include "job/synth.h"
#include "tui/views/view.h"

/* Start it zeroed. */
typedef struct {
    Job *job;                /* NULL once the session has it */
    const JobResult *result; /* the newest, or NULL */
    uint64_t asked;          /* a hash of what it was designed for */
    uint64_t source;         /* of its samples */
    uint64_t run_first;      /* of the workbench's run, when the design began */
    bool is_paused;
    bool sets_threshold; /* the study's threshold is this: */
    double tau;
} Designer;

/* Call before each draw, with a snapshot on screen. True if it has started a new design. */
bool designer_update(Designer *designer, Session *session);
void designer_pause(Designer *designer); /* until the next update */
void designer_close(Designer *designer);

/* NULL before the first step. */
const SynthesisResult *designer_design(const Designer *designer);
/* Whether the result is for the study on screen, and whether its design is complete. */
bool designer_is_current(const Designer *designer, const Session *session);
bool designer_is_finished(const Designer *designer);

#endif
