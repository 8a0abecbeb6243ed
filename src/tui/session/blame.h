/* Whether a fault came with the text in the editor, which then shows it. */
#ifndef TUI_SESSION_BLAME_H
#define TUI_SESSION_BLAME_H

#include "run/snapshot.h"

typedef struct {
    bool on_snippet;
    int line; /* in it, or 0 */
} Blame;

/* `shown` may be NULL. If it is outdated, it is from before the change that has the fault. */
Blame blame_find(const umdp_error *fault, const Study *study, const Snapshot *shown,
                 bool is_outdated);

#endif
