#include "tui/dialogs/reading.h"

#include <math.h>
#include <string.h>

#include "base/number.h"
#include "base/text.h"
#include "sample/data/reading.h"
#include "tui/dialogs/settings.h"
#include "tui/widgets/prompts.h"
#include "tui/widgets/widget.h"

enum {
    DIALOG_WIDTH = 96,
    TABLE_ROWS = 12,
    ROOMY_HEIGHT = 24, /* of the side, below which the editor needs the panel's rows */
    LINE_WIDTH = 9,
    CELL_WIDTH = 12,
};

typedef struct {
    List list;
    Session *session;
    size_t first_column;
} ReadingDialog;

/* NULL unless the run on screen has read the data as the study now asks for it. */
static const SampleSource *current_source(const Session *session) {
    const Snapshot *snapshot = session_snapshot(session);
    const Sampling *now = &session_study(session)->sampling;
    const Sampling *then = snapshot ? &snapshot->study->sampling : NULL;
    return then && then->data && text_same(then->data, now->data) &&
                   text_same(then->columns, now->columns) && text_same(then->sheet, now->sheet)
               ? snapshot->source
               : NULL;
}

static const umdp_data *current_data(const Session *session) {
    return current_source(session)          ? sample_source_data(current_source(session))
           : session_is_restarting(session) ? NULL
                                            : session_data(session);
}

static int add_paragraph(Area area, int y, Role role, const char *text) {
    Area below = area_part(area, 0, y, area.width, area.height > y ? area.height - y : 0);
    return y + area_paragraph(below, PLAIN(role), text);
}

static const char *way_to_use(const Session *session) {
    const umdp_data *data = session_data(session);
    const char *cause = session_fault(session)->message;
    bool has_numbers = false;
    for (size_t c = 0; data && c < data->info.column_count; c++)
        has_numbers |= data->columns[c].numbers > 0;
    if (strstr(cause, "--sheet") && !has_numbers)
        return "Another sheet may help.";
    if (!strstr(cause, "--columns"))
        return "Not in use.";
    return has_numbers && data->header.line > 0
               ? "The columns are not named like the parameters. In the editor, row. lists them."
               : "The columns need names.";
}

/* Returns the rows that it needs. The warning comes first, since a small panel cuts the end. */
static int draw_summary(const Session *session, Area area, bool in_full) {
    const SampleSource *source = current_source(session);
    const umdp_error *fault = session_fault(session);
    if (!source && (session_is_restarting(session) || fault->status == UMDP_OK))
        return add_paragraph(area, 0, ROLE_MUTED, "Not read yet.");
    if (!source && !in_full)
        return add_paragraph(area, 0, ROLE_WARNING, way_to_use(session));
    if (!source)
        return add_paragraph(area, add_paragraph(area, 0, ROLE_ERROR, fault->message), ROLE_TEXT,
                             session_data(session) ? "" : fault->excerpt);
    const Finding *finding = sample_source_dependence(source);
    int y = 0;
    if (finding && in_full)
        y = add_paragraph(
            area, y, ROLE_WARNING,
            path_format("No bound holds, since %s. Remedy: %s.", finding->cause, finding->remedy)
                .text);
    else if (finding)
        y = add_paragraph(area, y, ROLE_WARNING, "The rows depend on each other.");
    for (const char *line = sample_source_reading(source); *line; line += *line == '\n') {
        int length = (int)strcspn(line, "\n");
        bool drops_rows = strncmp(line, "left out", strlen("left out")) == 0;
        y = add_paragraph(area, y, drops_rows ? ROLE_ACCENT : ROLE_TEXT,
                          path_format("%.*s", length, line).text);
        line += length;
    }
    return y;
}

static int summary_height(const Session *session, Area area, int width, bool in_full) {
    return draw_summary(session, area_part(area, 0, 0, width, 0), in_full);
}

void reading_draw_panel(Session *session, Area *area, char key) {
    if (!session_study(session)->sampling.data)
        return;
    int needed = summary_height(session, *area, area->width - 4, false);
    int most = session_is_editing(session) && area->height < ROOMY_HEIGHT ? 1 : area->height / 3;
    int rows = needed < most ? needed : most;
    if (rows == 0)
        return;
    Area whole = area_take_bottom(area, rows + 2);
    draw_summary(session, area_inset(panel(whole, "Data"), 1, 0), false);
    panel_note(whole, PLAIN(ROLE_MUTED),
               path_format("%c %s", key, rows < needed ? "shows all" : "shows").text);
    ui_add_spot(session_ui(session), whole, (Key)key);
}

static const ColumnUse *use_of(const umdp_data *data, const Usage *usage, size_t column) {
    for (size_t i = 0; usage && i < usage->uses.count; i++)
        if (table_position(data, usage->uses.items[i].column) == column)
            return &usage->uses.items[i];
    return NULL;
}

static Area cell_at(Area row, size_t place) {
    return area_part(row, LINE_WIDTH + (int)place * (CELL_WIDTH + 1), 0, CELL_WIDTH, 1);
}

static void draw_column(const ReadingDialog *dialog, const umdp_data *data, Area heading,
                        size_t place) {
    const SampleSource *source = current_source(dialog->session);
    size_t column = dialog->first_column + place;
    const ColumnUse *use = use_of(data, source ? sample_source_usage(source) : NULL, column);
    const char *name = data->info.columns[column];
    area_label(cell_at(heading, place), 0, ALIGN_RIGHT,
               STYLE(use ? ROLE_TEXT : ROLE_MUTED, STYLE_BOLD),
               name[0] ? name : path_format("column %zu", column + 1).text);
    if (use)
        area_label(cell_at(area_part(heading, 0, 1, heading.width, 1), place), 0, ALIGN_RIGHT,
                   PLAIN(ROLE_PARAMETER),
                   path_format("→ %s", use->parameter ? use->parameter : "snippet").text);
    for (size_t row = dialog->list.top; row < list_end(&dialog->list); row++) {
        double number = table_number(data, row, use ? use->column : column);
        Area cell =
            area_part(dialog->list.area, 0, (int)(row - dialog->list.top), heading.width, 1);
        area_label(cell_at(cell, place), 0, ALIGN_RIGHT, PLAIN(use ? ROLE_NUMBER : ROLE_MUTED),
                   isnan(number) ? table_text(data, row, column) : number_format(number, 6).text);
    }
}

static void draw_table(ReadingDialog *dialog, const umdp_data *data, Area area) {
    size_t count = data->info.column_count;
    size_t fitting =
        area.width > LINE_WIDTH ? (size_t)(area.width - LINE_WIDTH) / (CELL_WIDTH + 1) : 0;
    size_t shown = fitting < count ? fitting : count;
    if (dialog->first_column > count - shown)
        dialog->first_column = count - shown;
    Area rule = area_take_top(&area, 1), heading = area_take_top(&area, 2);
    area_fill(rule, PLAIN(ROLE_BORDER), U'┄');
    if (shown < count)
        area_label(rule, 0, ALIGN_RIGHT, PLAIN(ROLE_MUTED),
                   path_format(" columns %zu to %zu of %zu", dialog->first_column + 1,
                               dialog->first_column + shown, count)
                       .text);
    area_text(heading, 1, 0, PLAIN(ROLE_MUTED), "line");
    list_begin(&dialog->list, area, data->info.rows);
    for (size_t row = dialog->list.top; row < list_end(&dialog->list); row++)
        area_printf(list_row(&dialog->list, row), 1, 0, PLAIN(ROLE_LINE_NUMBER), "%d",
                    table_line(data, row));
    for (size_t place = 0; place < shown; place++)
        draw_column(dialog, data, heading, place);
    scrollbar(area_inset(area, -1, 0), dialog->list.top, data->info.rows);
}

static void draw(void *state, Area area) {
    ReadingDialog *dialog = state;
    const Session *session = dialog->session;
    const umdp_data *data = current_data(session);
    const char *path = session_study(session)->sampling.data;
    int width = DIALOG_WIDTH < area.width - 4 ? DIALOG_WIDTH : area.width - 4;
    int words = summary_height(session, area, width - 2, true);
    uint64_t rows = data ? data->info.rows : 0;
    int table = data ? 3 + (int)(rows < TABLE_ROWS ? rows : TABLE_ROWS) : 0;
    Area inside = dialog_box(state, area, width, words + table,
                             path_base(data   ? data->name
                                       : path ? path
                                              : ""));
    draw_summary(session, area_inset(area_take_top(&inside, words), 1, 0), true);
    if (data)
        draw_table(dialog, data, inside);
}

static void move_columns(void *state, int step) {
    ReadingDialog *dialog = state;
    if (step > 0 || dialog->first_column > 0)
        dialog->first_column += (size_t)step;
}

static void ask(void *state, int for_sheet) {
    settings_ask(((ReadingDialog *)state)->session, for_sheet ? "sheet" : "columns");
}

static bool may_have_sheets(const void *state) {
    const umdp_data *data = current_data(((const ReadingDialog *)state)->session);
    return !data || data->sheet;
}

static void choose_file(void *state, int unused) {
    session_post(((ReadingDialog *)state)->session, SESSION_PRESS, "d");
    dialog_dismiss(state, unused);
}

static void click(void *state, Mouse mouse) {
    list_mouse(state, mouse);
}

void reading_open(Session *session) {
    static const Action actions[] = {
        {"c", "name the columns", "name the columns in order", ask, 0, NULL},
        {"s", "sheet", "choose the sheet of a workbook", ask, 1, may_have_sheets},
        {"d", "other file", "choose another file", choose_file, 0, NULL},
        {"up", "rows", "move through the rows", dialog_list_move, -1, NULL},
        {"down", "rows", NULL, dialog_list_move, 1, NULL},
        {"left", "columns", "move through the columns", move_columns, -1, NULL},
        {"right", "columns", NULL, move_columns, 1, NULL},
        {"esc q O", "close", "close", dialog_dismiss, 0, NULL},
        {0},
    };
    static const Dialog kind = {sizeof(ReadingDialog), actions, draw, dialog_list_key,
                                .mouse = click};
    ReadingDialog *dialog = dialog_open(session_ui(session), &kind);
    if (dialog)
        dialog->session = session;
}
