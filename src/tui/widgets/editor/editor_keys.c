#include "tui/widgets/editor/editor_keys.h"

#include <stdio.h>
#include <string.h>

#include "tui/widgets/editor/nudge.h"

static void leave(void *state, int unused) {
    (void)unused;
    ((Editor *)state)->focused = false;
}

/* The position in a row that is nearest to a column. */
static size_t position_in_row(const Editor *editor, size_t index, int column) {
    Row row = editor->rows[index];
    const char *text = buffer_text(&editor->field.buffer);
    bool wraps = index + 1 < editor->row_count && editor->rows[index + 1].line == row.line;
    size_t position = row.span.from;
    while (position < row.span.to) {
        size_t next = buffer_reach(&editor->field.buffer, position, TO_RIGHT);
        if (code_width(text + row.span.from, text + next) > column ||
            (wraps && next >= row.span.to))
            break;
        position = next;
    }
    return position;
}

static void move_rows(Editor *editor, long rows, bool selecting) {
    if (!ui_needs_memory(editor->field.ui, editor_lay_out(editor, 0)))
        return;
    Buffer *buffer = &editor->field.buffer;
    const char *text = buffer_text(buffer);
    size_t row = editor_row_of(editor, buffer->cursor);
    if (editor->goal_at != buffer->cursor || buffer->run != EDIT_SINGLE)
        editor->goal = code_width(text + editor->rows[row].span.from, text + buffer->cursor);
    long target = (long)row + rows;
    editor->goal_at = target < 0 ? 0
                      : target >= (long)editor->row_count
                          ? buffer->length
                          : position_in_row(editor, (size_t)target, editor->goal);
    buffer_move(buffer, editor->goal_at, selecting);
}

static void move_row(void *state, int rows) {
    move_rows(state, rows, false);
}

static void select_row(void *state, int rows) {
    move_rows(state, rows, true);
}

static void move_page(void *state, int pages) {
    Editor *editor = state;
    move_rows(editor, pages * editor->area.height, false);
}

static void new_line(void *state, int unused) {
    (void)unused;
    Editor *editor = state;
    Buffer *buffer = &editor->field.buffer;
    size_t end = buffer_selection(buffer).from, start = buffer_reach(buffer, end, TO_LINE_START);
    size_t indent = strspn(buffer_text(buffer) + start, " \t");
    char text[128];
    snprintf(text, sizeof text, "\n%.*s", (int)(indent < end - start ? indent : end - start),
             buffer_text(buffer) + start);
    ui_needs_memory(editor->field.ui, buffer_insert(buffer, text, EDIT_SINGLE));
}

static bool is_completing(const void *state) {
    const Editor *editor = state;
    return completion_is_open(&editor->completion, &editor->field.buffer);
}

static void choose(void *state, int step) {
    Completion *completion = &((Editor *)state)->completion;
    completion->current =
        (completion->current + completion->count + (size_t)step) % completion->count;
}

static void dismiss(void *state, int unused) {
    (void)unused;
    ((Editor *)state)->completion.count = 0;
}

static void complete(void *state, int unused) {
    (void)unused;
    Editor *editor = state;
    Buffer *buffer = &editor->field.buffer;
    if (!is_completing(editor)) {
        size_t start = buffer_reach(buffer, buffer->cursor, TO_LINE_START);
        if (start + strspn(buffer_text(buffer) + start, " \t") >= buffer->cursor) {
            buffer_move(buffer, buffer->cursor, false);
            ui_needs_memory(editor->field.ui, buffer_insert(buffer, "  ", EDIT_TYPING));
            return;
        }
        completion_find(&editor->completion, buffer, &editor->vocabulary, editor->data, true);
        if (editor->completion.count != 1)
            return;
    }
    ui_needs_memory(editor->field.ui, completion_accept(&editor->completion, buffer));
}

static void offer_all(void *state, int unused) {
    (void)unused;
    Editor *editor = state;
    completion_find(&editor->completion, &editor->field.buffer, &editor->vocabulary, editor->data,
                    true);
}

static bool is_on_number(const void *state) {
    const Buffer *buffer = &((const Editor *)state)->field.buffer;
    Span number;
    return nudge_find(buffer_text(buffer), buffer->cursor, &number);
}

static void nudge_number(void *state, int steps) {
    nudge(&((Editor *)state)->field.buffer, steps);
}

static void refine_number(void *state, int finer) {
    nudge_refine(&((Editor *)state)->field.buffer, finer);
}

/* Numbers in comments and strings are passed over. */
static void next_number(void *state, int direction) {
    Editor *editor = state;
    Buffer *buffer = &editor->field.buffer;
    if (!ui_needs_memory(editor->field.ui, editor_lay_out(editor, 0)))
        return;
    size_t places = buffer->length + 1, at = buffer->cursor;
    for (size_t tried = 0; tried < places; tried++) {
        at = (at + places + (size_t)direction) % places;
        bool ends_number = at > 0 && editor->roles[at - 1] == ROLE_NUMBER &&
                           (at == buffer->length || editor->roles[at] != ROLE_NUMBER);
        if (ends_number) {
            buffer_move(buffer, at, false);
            return;
        }
    }
    ui_message(editor->field.ui, "The distribution has no numbers.");
}

const Action EDITOR_ACTIONS[] = {
    {"esc", NULL, NULL, dismiss, 0, is_completing},
    {"up", NULL, NULL, choose, -1, is_completing},
    {"down", NULL, NULL, choose, 1, is_completing},
    {"esc", "done", "leave the editor", leave, 0, NULL},
    {"pgup ctrl-up alt-up", "nudge", "nudge the number at the cursor", nudge_number, 1,
     is_on_number},
    {"pgdn ctrl-down alt-down", "nudge", NULL, nudge_number, -1, is_on_number},
    {"alt-right ctrl-f", NULL, "make its steps finer, or coarser", refine_number, true,
     is_on_number},
    {"alt-left ctrl-b", NULL, NULL, refine_number, false, is_on_number},
    {"ctrl-n", "next number", "go to the next number, or the previous", next_number, 1, NULL},
    {"ctrl-p", NULL, NULL, next_number, -1, NULL},
    {"tab", "complete", "complete a name, or indent", complete, 0, NULL},
    {"ctrl-space", NULL, "offer all names", offer_all, 0, NULL},
    {"enter", NULL, "start a line", new_line, 0, NULL},
    {"up", NULL, "move by a row", move_row, -1, NULL},
    {"down", NULL, NULL, move_row, 1, NULL},
    {"shift-up", NULL, "select by rows", select_row, -1, NULL},
    {"shift-down", NULL, NULL, select_row, 1, NULL},
    {"pgup", NULL, "move by a page, away from numbers", move_page, -1, NULL},
    {"pgdn", NULL, NULL, move_page, 1, NULL},
    {0},
};

void editor_type(Editor *editor, Key key) {
    if (!key_is_text(key))
        return;
    typing_key(&editor->field, key);
    if (!editor_lay_out(editor, 0) || editor->field.buffer.cursor == 0)
        return;
    Role role = editor->roles[editor->field.buffer.cursor - 1];
    if (role != ROLE_COMMENT && role != ROLE_STRING && role != ROLE_KEYWORD)
        completion_find(&editor->completion, &editor->field.buffer, &editor->vocabulary,
                        editor->data, false);
}

void editor_mouse(Editor *editor, Mouse mouse) {
    if (mouse.kind == MOUSE_RELEASE || !editor_lay_out(editor, 0))
        return;
    long row = (long)editor->top + mouse.y - editor->area.y, last = (long)editor->row_count - 1;
    size_t position = row < 0      ? 0
                      : row > last ? editor->field.buffer.length
                                   : position_in_row(editor, (size_t)row, mouse.x - editor->area.x);
    bool wheel = mouse.kind == MOUSE_WHEEL_UP || mouse.kind == MOUSE_WHEEL_DOWN;
    int turn = mouse.kind == MOUSE_WHEEL_UP ? 1 : -1;
    Span number;
    /* Only the number that has the cursor, or scrolling past one would change it. */
    bool on_number =
        editor->focused && nudge_find(buffer_text(&editor->field.buffer), position, &number) &&
        editor->field.buffer.cursor >= number.from && editor->field.buffer.cursor <= number.to;
    editor->wandering = wheel && !on_number;
    if (!wheel)
        buffer_move(&editor->field.buffer, position, mouse.kind == MOUSE_DRAG);
    else if (on_number)
        nudge(&editor->field.buffer, turn);
    else if (turn < 0 || editor->top > 0)
        editor->top -= (size_t)turn;
}
