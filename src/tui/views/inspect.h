/* One sample, looked at closely. */
#ifndef TUI_VIEWS_INSPECT_H
#define TUI_VIEWS_INSPECT_H

#include "tui/app.h"

/* Opens a dialog with the outcome and the parameters of a sample of the run on screen. */
void inspect_sample(App *app, Notable sample);

#endif
