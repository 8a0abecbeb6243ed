/* Colouring Lua and PRISM text. It is lenient: half-typed text gets colours too. */
#ifndef TUI_WIDGETS_EDITOR_HIGHLIGHT_H
#define TUI_WIDGETS_EDITOR_HIGHLIGHT_H

#include "chart/cells/canvas.h"
#include "umdp/model.h"

typedef enum {
    LANGUAGE_LUA,
    LANGUAGE_PRISM,
} Language;

/* A model's parameters in alphabetical order. The model must outlive it. Start it zeroed. */
typedef struct {
    const umdp_model_info *model;
    const char **sorted;
    size_t count;
} Vocabulary;

/* `model` may be NULL. Without memory, the vocabulary is left empty. */
void vocabulary_set(Vocabulary *vocabulary, const umdp_model_info *model);

/* The first parameter that is not before these bytes in the alphabet. */
size_t vocabulary_seek(const Vocabulary *vocabulary, const char *name, size_t length);

/* Gives each of the first `length` bytes a Role. The text is terminated, perhaps later, and no
 * token of PRISM spans lines. `vocabulary` may be NULL. */
void highlight(Language language, const Vocabulary *vocabulary, const char *text, size_t length,
               uint8_t *roles);

/* Draws a short text in its colours, wrapped. Returns the rows that it needs. */
int highlight_draw(Area area, Language language, const Vocabulary *vocabulary, const char *text);

/* Where a row of at most `columns` ends, if it starts at `text`: at the end of the line, or else
 * after a space. */
const char *code_row_end(const char *text, int columns);

/* Draws the bytes up to `end` from column `x`. Returns the column after them. */
int code_draw(Area area, int x, int y, const char *text, const char *end, const uint8_t *roles);

/* The cells from `text` to `end`. */
int code_width(const char *text, const char *end);

#endif
