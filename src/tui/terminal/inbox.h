/* What the terminal has sent, until it makes whole events. terminal_wait fills it. */
#ifndef TUI_TERMINAL_INBOX_H
#define TUI_TERMINAL_INBOX_H

#include "tui/terminal/input.h"

/* Reads standard input once. False when the terminal has gone. */
bool inbox_fill(void);

/* The seconds that input which is not yet a whole event has left to become one. */
double inbox_patience(void);

/* The next event that has arrived. The text of a paste lasts until the next fill. */
bool inbox_take(Event *event);
bool inbox_has_more(void);

void inbox_free(void);

#endif
