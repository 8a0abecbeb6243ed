/* An editor of Lua text, and its rows on screen. */
#ifndef TUI_WIDGETS_EDITOR_EDITOR_H
#define TUI_WIDGETS_EDITOR_EDITOR_H

#include "tui/widgets/editor/assist.h"
#include "tui/widgets/editor/typing.h"

/* A row on screen; a long line takes several. */
typedef struct {
    Span span;
    int line; /* from 1 */
} Row;

/* Start it zeroed, but for the field's `ui` and `has_lines`. */
typedef struct {
    Field field;
    bool focused;

    /* Its owner keeps these up to date. */
    uint64_t taken; /* the version of the text that the owner has */
    Vocabulary vocabulary;
    umdp_data *data;
    const char *fault; /* what is wrong with the text, or NULL */
    int fault_line;    /* or 0 */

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

/* Starts again with this text, which may be NULL: it counts as taken, and has nothing to undo. */
void editor_load(Editor *editor, const char *text);
/* Leaves the model and the data to the owner. */
void editor_free(Editor *editor);

/* Whose names it colours and completes; NULL for none. It takes the reference to the data over. */
void editor_set_model(Editor *editor, const umdp_model_info *model);
void editor_set_data(Editor *editor, umdp_data *data);

/* Brings rows and roles up to date for a panel's inside of this width, or of the last width for 0.
 * False without memory. */
bool editor_lay_out(Editor *editor, int width);
size_t editor_row_of(const Editor *editor, size_t position);

#endif
