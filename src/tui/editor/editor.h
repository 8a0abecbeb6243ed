/* The editor of the distribution. Its keys are in editor.c, and its drawing in editor_draw.c. */
#ifndef TUI_EDITOR_EDITOR_H
#define TUI_EDITOR_EDITOR_H

#include "tui/editor/assist.h"
#include "tui/view.h"

/* A row on screen; a long line takes several. */
typedef struct {
    Span span;
    int line; /* from 1 */
} Row;

/* Start it zeroed. */
typedef struct {
    Buffer buffer;
    Completion completion;
    int goal;       /* the column that moving up and down aims for, */
    size_t goal_at; /* while the cursor is here */

    /* What editor_lay_out made of the text. */
    Row *rows;
    uint8_t *roles;
    size_t row_count;
    uint64_t version;
    const umdp_model_info *model;
    int columns, gutter;

    size_t top;
    bool wandering; /* scrolled by the wheel, so the cursor may be out of sight */
    Area area;      /* where the text was last drawn */
} Editor;

/* Their state is the Editor. TYPING_ACTIONS apply after them. */
extern const Action EDITOR_ACTIONS[];

void editor_free(Editor *editor);

/* Gives the editor the keys. An empty one gets the default distribution, spelt out. */
void editor_focus(App *app);

/* For a key that no action took. */
void editor_type(App *app, Key key);
void editor_mouse(App *app, Mouse mouse);

/* Edits the distribution in the user's own editor. */
void editor_lend(App *app);

/* Brings rows and roles up to date for a panel's inside of this width, or of the last width for 0.
 * False without memory. */
bool editor_lay_out(App *app, int width);
size_t editor_row_of(const Editor *editor, size_t position);

/* The rows that the hint or the fault under the text needs, with its rule. After editor_lay_out. */
int editor_note_height(App *app, Area inside);

void editor_draw(App *app, Area inside);

/* Over whatever lies beside the editor, within `screen`. */
void editor_draw_completion(App *app, Area screen);

#endif
