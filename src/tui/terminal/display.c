#include "tui/terminal/display.h"

#include <langinfo.h>
#include <stdlib.h>
#include <string.h>

#include "tui/terminal/palette.h"

/* A terminal that knows these shows a frame all at once. */
static const char FRAME_BEGIN[] = "\033[?2026h", FRAME_END[] = "\033[?2026l";

/* There is one, as ncurses has one screen. */
static struct {
    Palette palette;
    Canvas canvas, shown;
    cchar_t *row;
    bool stale; /* `shown` is not what ncurses has */
} display;

void display_use_theme(const Theme *theme) {
    palette_set(&display.palette, theme);
    display_refresh();
}

int display_colours(void) {
    return display.palette.colours;
}

void display_refresh(void) {
    display.stale = true;
    clearok(curscr, true);
}

Canvas *display_canvas(void) {
    Canvas *canvas = &display.canvas;
    if (canvas->width == COLS && canvas->height == LINES && !display.stale) {
        canvas_clear(canvas);
        return canvas;
    }
    umdp_error error;
    canvas->ascii = strcmp(nl_langinfo(CODESET), "UTF-8") != 0;
    display.stale = true;
    free(display.row);
    display.row = calloc((size_t)COLS + 1, sizeof(cchar_t));
    bool ok = display.row && canvas_resize(&display.shown, COLS, LINES, &error) &&
              canvas_resize(canvas, COLS, LINES, &error);
    return ok ? canvas : NULL;
}

static void send_row(int y, const Cell *cells, int width) {
    int count = 0;
    for (const Cell *cell = cells; cell < cells + width; cell++) {
        if (cell->code == 0)
            continue;
        Style style = cell->style;
        if (cell->code == ' ' && !(style.attributes & (STYLE_UNDERLINE | STYLE_REVERSE)))
            style = (Style){.background = style.background}; /* blanks alike are cheap to send */
        wchar_t text[] = {(wchar_t)cell->code, (wchar_t)cell->mark, 0};
        int pair = palette_pair(&display.palette, style);
        setcchar(&display.row[count++], text, palette_attributes(&display.palette, style), 0,
                 &pair);
    }
    mvadd_wchnstr(y, 0, display.row, count);
}

/* Past ncurses, which keeps a buffer of its own and empties it within each call. */
static void send_mark(const char *mark) {
    fputs(mark, stdout);
    fflush(stdout);
}

void display_show(int cursor_x, int cursor_y) {
    int width = display.canvas.width;
    size_t row_bytes = (size_t)width * sizeof(Cell);
    for (int y = 0; y < display.canvas.height; y++) {
        Cell *cells = display.canvas.cells + y * width, *shown = display.shown.cells + y * width;
        if (display.stale || memcmp(cells, shown, row_bytes) != 0) {
            send_row(y, cells, width);
            memcpy(shown, cells, row_bytes);
        }
    }
    display.stale = false;
    leaveok(stdscr, cursor_x < 0);
    if (cursor_x >= 0)
        move(cursor_y, cursor_x);
    send_mark(FRAME_BEGIN);
    refresh();
    curs_set(cursor_x >= 0);
    send_mark(FRAME_END);
}

void display_free(void) {
    canvas_free(&display.canvas);
    canvas_free(&display.shown);
    free(display.row);
    display.row = NULL;
}
