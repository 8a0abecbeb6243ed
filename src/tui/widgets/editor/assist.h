/* What the editor knows about snippets: completions, signatures, and a first text. */
#ifndef TUI_WIDGETS_EDITOR_ASSIST_H
#define TUI_WIDGETS_EDITOR_ASSIST_H

#include "tui/widgets/editor/buffer.h"
#include "tui/widgets/editor/highlight.h"
#include "umdp/sample.h"

enum {
    COMPLETIONS_MOST = 64
};

/* Zeroed, it offers nothing. It holds while the text, the cursor, the model and the data stay
 * the same. */
typedef struct {
    umdp_snippet_word items[COMPLETIONS_MOST]; /* a model's name has no signature */
    char columns[COMPLETIONS_MOST][48];        /* the names of those that are columns */
    size_t count, current;
    Span typed;
    uint64_t version;
} Completion;

/* Offers the names that begin with the word before the cursor: after `row.`, the columns of `data`,
 * which may be NULL. Unless `asked`, it takes at least one letter, and a word that is complete gets
 * no offer. */
void completion_find(Completion *completion, const Buffer *buffer, const Vocabulary *vocabulary,
                     const umdp_data *data, bool asked);
bool completion_is_open(const Completion *completion, const Buffer *buffer);
bool completion_accept(Completion *completion, Buffer *buffer);

/* The innermost known function whose call surrounds the position, or NULL. `argument` receives the
 * part of its signature that is being typed. */
const umdp_snippet_word *assist_signature(const char *text, const uint8_t *roles, size_t position,
                                          Span *argument);

/* Whether two snippets differ in nothing but comments and the width of their gaps. */
bool assist_same_code(const char *first, const char *second);

/* A snippet for the default distribution, or NULL without memory. The caller frees it. */
char *assist_first_text(const umdp_model_info *model, const umdp_fixed *fixed, size_t fixed_count);

#endif
