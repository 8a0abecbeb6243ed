#include "tui/learn/lecture_draw.h"

#include <stdlib.h>

#include "tui/widget.h"

enum {
    TEXT_ROWS = 5,
    TEXT_ROWS_BESIDE = 10,
    WIDTH_FOR_COLUMNS = 128,
    TEXT_COLUMNS = 48,
};

/* Draws what `write` has to say, and returns the rows that it needs. */
static int draw_text(const Lecture *lecture, void (*write)(const Lecture *, FILE *), Area area) {
    char *text = NULL;
    size_t size;
    FILE *stream = lecture_is_ready(lecture) ? open_memstream(&text, &size) : NULL;
    if (!stream)
        return 0;
    write(lecture, stream);
    int rows = fclose(stream) == 0 ? rich_text(area, 0, text) : 0;
    free(text);
    return rows;
}

/* Returns its track. */
static Area draw_knob(const Lecture *lecture, int knob, Area row) {
    char text[128];
    lecture->lesson->describe_knob(lecture, knob, text, sizeof text);
    area_take_left(&row, area_text(row, 0, 0, STYLE(ROLE_KEY, STYLE_BOLD), knob ? "↓↑" : "←→") + 1);
    Area track = area_take_left(&row, row.width > 40 ? 16 : 9);
    int most = lecture->lesson->knobs[knob].most;
    int at = most ? (lecture->knobs[knob] * (track.width - 1) + most / 2) / most : 0;
    area_fill(track, PLAIN(ROLE_BORDER), U'─');
    area_fill(area_part(track, 0, 0, at, 1), PLAIN(ROLE_ACCENT), U'━');
    area_put(track, at, 0, STYLE(ROLE_ACCENT, STYLE_BOLD), U'●');
    area_label(area_inset(row, 1, 0), 0, ALIGN_LEFT, STYLE(ROLE_TEXT, STYLE_BOLD), text);
    return track;
}

static void draw_knobs(const Lecture *lecture, Area tracks[KNOB_COUNT], Area *area) {
    int count = lecture_page(lecture)->knobs[0] + lecture_page(lecture)->knobs[1];
    Area row = area_take_bottom(area, count > 0);
    area_take_bottom(area, count > 0 && area->height > 20);
    for (int knob = 0; knob < KNOB_COUNT; knob++) {
        if (lecture_page(lecture)->knobs[knob])
            tracks[knob] = draw_knob(lecture, knob,
                                     area_take_left(&row, area->width / (count > 1 ? count : 1)));
    }
}

static void draw_experiment(const Lecture *lecture, Area tracks[KNOB_COUNT], Area whole) {
    const Page *page = lecture_page(lecture);
    Chart chart = {0};
    if (lecture_is_ready(lecture) && page->chart)
        page->chart(lecture, &chart);
    Area area = area_inset(panel(whole, chart.title), 1, 0);
    if (page->step)
        panel_footer(whole, PLAIN(ROLE_MUTED),
                     lecture->playing ? "● playing: space pauses" : "space plays, . steps");
    draw_knobs(lecture, tracks, &area);
    if (!lecture_is_ready(lecture))
        placeholder(area, NULL, "Sampling…");
    else if (page->draw)
        area = page->draw(lecture, area);
    if (chart.title)
        chart_draw(&chart, area);
    chart_free(&chart);
}

LectureLayout lecture_draw(const Lecture *lecture, bool is_last_lesson, Area area) {
    const Lesson *lesson = lecture->lesson;
    bool beside = area.width >= WIDTH_FOR_COLUMNS;
    int rows = draw_text(lecture, lecture_page(lecture)->narrate,
                         area_part(area, 0, 0, (beside ? TEXT_COLUMNS : area.width) - 4, 0));
    Area column = beside ? area_take_left(&area, TEXT_COLUMNS)
                         : area_take_top(&area, (rows > TEXT_ROWS ? rows : TEXT_ROWS) + 2);
    if (beside) {
        Area more = column;
        int least = 4 + (rows > TEXT_ROWS_BESIDE ? rows : TEXT_ROWS_BESIDE);
        int needed = draw_text(lecture, lesson->explain, area_part(more, 0, 0, more.width - 4, 0));
        if (needed && least + needed + 4 <= more.height) {
            column = area_take_top(&more, least);
            draw_text(lecture, lesson->explain, area_inset(panel(more, "In more depth"), 1, 1));
        }
    }
    LectureLayout layout = {.text = column};
    draw_text(lecture, lecture_page(lecture)->narrate,
              area_inset(panel_focused(column, lesson->title, true), 1, beside));
    char note[64];
    bool last = lecture->page + 1 == lesson->page_count;
    snprintf(note, sizeof note, "page %d of %d · enter: %s", lecture->page + 1, lesson->page_count,
             !last             ? "next page"
             : !is_last_lesson ? "next lesson"
                               : "finish");
    panel_footer(column, PLAIN(ROLE_ACCENT), note);
    draw_experiment(lecture, layout.tracks, area);
    return layout;
}
