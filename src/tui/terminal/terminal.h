/* The one terminal of the process: its modes and signals, and waiting for it.
 *
 * Whatever ends or stops the program, short of SIGKILL, leaves the terminal as it was found. */
#ifndef TUI_TERMINAL_TERMINAL_H
#define TUI_TERMINAL_TERMINAL_H

#include "umdp/error.h"

bool terminal_open(umdp_error *error);
void terminal_close(void);

typedef struct {
    bool changed; /* resized, or back from a stop: draw again */
    int ending;   /* the signal that asks the program to end, or 0 */
} Wakeup;

/* Sleeps until there is input, a signal or a wake, for at most `seconds`, which may be infinite. */
Wakeup terminal_wait(double seconds);

/* From any thread. */
void terminal_wake(void);

/* Stops the program as Ctrl-Z does, and returns when it is continued. */
void terminal_suspend(void);

/* Lends the terminal to a shell command, which gets `argument` as $1. Returns its exit status, or
 * -1 if it did not start or was killed. */
int terminal_lend(const char *command, const char *argument);

/* Offers text to the system's clipboard, where the terminal allows that. */
void terminal_copy(const char *text);

#endif
