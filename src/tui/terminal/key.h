/* Keys and the mouse, and the names that bindings give to keys. */
#ifndef TUI_TERMINAL_KEY_H
#define TUI_TERMINAL_KEY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A Unicode character or one of the codes below, with modifier bits. Control and a letter is the
 * small letter with PRESS_CONTROL; a capital letter carries no PRESS_SHIFT. */
typedef uint32_t Key;

enum {
    PRESS_NONE = 0,
    PRESS_UP = 0x110000,
    PRESS_DOWN,
    PRESS_LEFT,
    PRESS_RIGHT,
    PRESS_HOME,
    PRESS_END,
    PRESS_PAGE_UP,
    PRESS_PAGE_DOWN,
    PRESS_ENTER,
    PRESS_TAB,
    PRESS_ESCAPE,
    PRESS_BACKSPACE,
    PRESS_DELETE,
    PRESS_INSERT,
    PRESS_F1, /* and so on to F12 */

    PRESS_SHIFT = 1 << 24,
    PRESS_ALT = 1 << 25,
    PRESS_CONTROL = 1 << 26,
    PRESS_MODIFIERS = PRESS_SHIFT | PRESS_ALT | PRESS_CONTROL,
};

typedef enum {
    MOUSE_PRESS, /* the left button */
    MOUSE_DRAG,
    MOUSE_RELEASE,
    MOUSE_WHEEL_UP,
    MOUSE_WHEEL_DOWN,
} MouseKind;

typedef struct {
    MouseKind kind;
    int x, y;   /* on the canvas */
    int dx, dy; /* of a drag: the move since the last event */
} Mouse;

/* A key's name is a character ("q", "+") or one of space, enter, tab, esc, backspace, delete,
 * insert, up, down, left, right, home, end, pgup, pgdn and f1 to f12, after any of "ctrl-", "alt-"
 * and "shift-".
 *
 * Reads the first of several names, which spaces separate, and advances to the next. PRESS_NONE if
 * it is none. */
Key key_next(const char **names);

/* Whether the key is among such names. */
bool key_matches(Key key, const char *names);

/* Whether the key types a character. */
bool key_is_text(Key key);

typedef struct {
    char text[24];
} KeyLabel;

/* For people: "←", "^S". */
KeyLabel key_label(Key key);

#endif
