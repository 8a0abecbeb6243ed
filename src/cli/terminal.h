/* Ctrl-C, the progress line and errors, for a command without a screen. */
#ifndef CLI_TERMINAL_H
#define CLI_TERMINAL_H

#include "umdp/error.h"

/* The progress that Ctrl-C cancels from now on, and that a terminal shows. A command that takes
 * the terminal has to call this itself, if it then runs without a screen after all. */
umdp_progress *terminal_watch(void);

/* Ends what terminal_watch began. Harmless without it. */
void terminal_finish(void);

/* Erases the progress line, which stays away until the next stage begins. Call it before printing.
 * terminal_fail and the functions of print.h do. */
void terminal_quiet(void);

/* Prints the error, and returns the exit status for it. */
int terminal_fail(const umdp_error *error);

#endif
