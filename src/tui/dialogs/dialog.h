/* Boxes that open over the screen and take the keys until they close. They stack.
 *
 * Texts are copied. A `context` is only passed on; all dialogs close before a view's state does. */
#ifndef TUI_DIALOGS_DIALOG_H
#define TUI_DIALOGS_DIALOG_H

#include "tui/view.h"

/* A kind of dialog. Escape closes it, unless an action takes that key. */
typedef struct {
    size_t state_size;
    const Action *actions; /* as a view's, or NULL; the key bar shows them */

    /* Given the screen between the top and bottom bars; most call dialog_box first. */
    void (*draw)(App *app, void *state, Area area);

    /* These may be NULL. `key` gets what no action took, and `paste` pasted text. */
    void (*key)(App *app, void *state, Key key);
    void (*paste)(App *app, void *state, const char *text);
    void (*mouse)(App *app, void *state, Mouse mouse);
    void (*close)(App *app, void *state);
} Dialog;

/* Returns its zeroed state, or NULL after a message that memory ran out. */
void *dialog_open(App *app, const Dialog *dialog);

/* Closes the dialog with this state. The state stays valid until the event has been handled. */
void dialog_close(App *app, void *state);

/* Clears and frames a centred box with an inside of this size, or as much as fits, and returns the
 * inside. A press outside the box closes the dialog. */
Area dialog_box(App *app, Area area, int width, int height, const char *title);

/* An action that closes its dialog. */
void dialog_dismiss(App *app, void *state, int unused);

/* For a dialog whose state starts with a List: an action that moves in it, and a `key`. */
void dialog_list_move(App *app, void *state, int rows);
void dialog_list_key(App *app, void *state, Key key);

/* For a dialog that only scrolls: its state starts with a Scroll, and it takes these actions and
 * this mouse. scroll_settle keeps `top` in range, and draws the scrollbar. */
typedef struct {
    int top, page;
} Scroll;

extern const Action SCROLL_ACTIONS[];
void scroll_mouse(App *app, void *state, Mouse mouse);
void scroll_settle(Scroll *scroll, Area inside, int rows);

/* A text that scrolls, marked up as for rich_text. */
void dialog_text(App *app, const char *title, const char *text);

/* Asks for one line. If `accept` fails, its error shows and the prompt stays open. */
typedef bool (*PromptAccept)(App *app, void *context, const char *text, umdp_error *error);
void dialog_prompt(App *app, const char *title, const char *hint, const char *initial,
                   PromptAccept accept, void *context);

typedef struct {
    const char *label;
    const char *detail; /* or NULL */
    char key;           /* picks it at once, or 0 */
} MenuItem;

/* Offers a choice under a text, which may be NULL. `pick` is not called after Escape. */
typedef void (*MenuPick)(App *app, void *context, size_t index);
void dialog_menu(App *app, const char *title, const char *text, const MenuItem *items, size_t count,
                 size_t current, MenuPick pick, void *context);

/* Calls `write`: at once, or when the user has agreed to replace a file that is there. */
typedef void (*PathUse)(App *app, void *context, const char *path);
void dialog_overwrite(App *app, const char *path, PathUse write, void *context);

/* Asks for the name of a file to write, and goes on as dialog_overwrite. */
void dialog_ask_file(App *app, const char *title, const char *initial, PathUse write,
                     void *context);

#endif
