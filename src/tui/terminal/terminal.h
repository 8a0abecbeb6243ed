/* The one terminal of the process: its modes, signals and input, and showing a canvas on it.
 *
 * Whatever ends or stops the program, short of SIGKILL, leaves the terminal as it was found. */
#ifndef TUI_TERMINAL_TERMINAL_H
#define TUI_TERMINAL_TERMINAL_H

#include "plot/cells/canvas.h"
#include "tui/terminal/input.h"
#include "tui/terminal/theme.h"

bool terminal_open(umdp_error *error);
void terminal_close(void);

/* Takes effect with the next terminal_show. */
void terminal_use_theme(const Theme *theme);

/* As app_colours. */
int terminal_colours(void);

/* A blank canvas of the terminal's size, or NULL without memory. */
Canvas *terminal_canvas(void);

/* Sends what has changed on that canvas. A negative position hides the cursor. */
void terminal_show(int cursor_x, int cursor_y);

/* Makes the next terminal_show send everything. */
void terminal_refresh(void);

typedef struct {
    bool woken;   /* by terminal_wake */
    bool changed; /* resized, or back from a stop: draw again */
    int ending;   /* the signal that asks the program to end, or 0 */
} Wakeup;

/* Sleeps until there is input, a signal or a wake, for at most `seconds`, which may be infinite. */
Wakeup terminal_wait(double seconds);

/* The next event that has arrived. The text of a paste lasts until the next wait. */
bool terminal_event(Event *event);
bool terminal_has_input(void);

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
