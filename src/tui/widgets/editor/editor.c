#include "tui/widgets/editor/editor.h"

#include <stdlib.h>
#include <string.h>

enum {
    USUAL_WIDTH = 30
};

void editor_free(Editor *editor) {
    buffer_free(&editor->field.buffer);
    free(editor->rows);
    free(editor->roles);
    *editor =
        (Editor){.field = editor->field, .vocabulary = editor->vocabulary, .data = editor->data};
}

void editor_set_model(Editor *editor, const umdp_model_info *model) {
    if (model == editor->vocabulary.model)
        return;
    vocabulary_set(&editor->vocabulary, model);
    editor->completion.count = 0;
}

void editor_set_data(Editor *editor, umdp_data *data) {
    if (data != editor->data)
        editor->completion.count = 0;
    umdp_data_free(editor->data);
    editor->data = data;
}

void editor_load(Editor *editor, const char *text) {
    bool focused = editor->focused;
    editor_free(editor);
    editor->focused = focused;
    ui_needs_memory(editor->field.ui, buffer_reset(&editor->field.buffer, text ? text : ""));
    editor->taken = editor->field.buffer.version;
}

/* Counts the rows, and fills them in unless `rows` is NULL. */
static size_t break_rows(const char *text, int columns, Row *rows) {
    size_t count = 0;
    int line = 1;
    for (const char *at = text;; count++) {
        const char *end = code_row_end(at, columns);
        if (rows)
            rows[count] = (Row){{(size_t)(at - text), (size_t)(end - text)}, line};
        if (!*end)
            return count + 1;
        line += *end == '\n';
        at = end + (*end == '\n');
    }
}

static int gutter_width(const char *text) {
    int lines = 1, width = 3;
    while ((text = strchr(text, '\n')) && *text++)
        lines++;
    for (; lines >= 100; lines /= 10)
        width++;
    return width;
}

bool editor_lay_out(Editor *editor, int width) {
    const char *text = buffer_text(&editor->field.buffer);
    bool same_text = editor->rows && editor->version == editor->field.buffer.version &&
                     editor->model == editor->vocabulary.model;
    int gutter = same_text ? editor->gutter : gutter_width(text);
    /* The last column is left for the cursor. */
    int columns = width ? width - gutter - 1 : editor->columns ? editor->columns : USUAL_WIDTH;
    if (same_text && columns == editor->columns)
        return true;
    size_t count = break_rows(text, columns, NULL);
    Row *rows = calloc(count, sizeof *rows);
    uint8_t *roles = calloc(editor->field.buffer.length + 1, 1);
    if (!rows || !roles) {
        free(rows);
        free(roles);
        return false;
    }
    free(editor->rows);
    free(editor->roles);
    editor->rows = rows;
    editor->roles = roles;
    editor->row_count = break_rows(text, columns, rows);
    editor->version = editor->field.buffer.version;
    editor->model = editor->vocabulary.model;
    editor->columns = columns;
    editor->gutter = gutter;
    highlight(LANGUAGE_LUA, &editor->vocabulary, text, editor->field.buffer.length, roles);
    return true;
}

size_t editor_row_of(const Editor *editor, size_t position) {
    size_t row = editor->row_count - 1;
    while (row > 0 && editor->rows[row].span.from > position)
        row--;
    return row;
}
