#include "tui/views/preview.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/number.h"
#include "tui/widgets/widget.h"

enum {
    DRAWS_LEAST = 512,
    DRAWS_MOST = 16384,
    VALUES_MOST = 1 << 20,
    BATCH = 32,
};

/* How long it draws, and how much longer while the draws are too few to show a shape. */
static const double DRAWING_SECONDS = 0.02, SLOW_SECONDS = 0.1;

typedef struct {
    Preview *preview;
    const Snapshot *snapshot;
    Histogram *histograms;
    size_t count;
} Drawing;

/* Probabilities that spread over much of (0, 1) get that range, so that a shift can be seen. */
static void count_values(Histogram *histogram, const double *values, size_t count, size_t stride) {
    double low = INFINITY, high = -INFINITY, sum = 0;
    for (size_t i = 0; i < count; i++) {
        low = fmin(low, values[i * stride]);
        high = fmax(high, values[i * stride]);
        sum += values[i * stride];
    }
    bool whole_range = low >= 0 && high <= 1 && (high - low > 0.15 || high == low);
    bool from_zero = whole_range || (low >= 0 && low < high / PREVIEW_BINS);
    *histogram = (Histogram){
        histogram->name, from_zero ? 0 : low, whole_range ? 1 : high, sum / (double)count, {0}};
    for (size_t i = 0; i < count; i++) {
        double share = (values[i * stride] - histogram->low) / (histogram->high - histogram->low);
        histogram->bins[(int)fmin(share >= 0 ? share * PREVIEW_BINS : PREVIEW_BINS / 2.0,
                                  PREVIEW_BINS - 1)]++;
    }
}

static bool is_control(const SampleSource *source, size_t parameter) {
    size_t count;
    const umdp_fixed *fixed = sample_source_fixed(source, &count);
    while (count > 0 && fixed[count - 1].parameter != parameter)
        count--;
    return count > 0;
}

/* Faults are left for the run to report. */
static bool draw_samples(void *context, umdp_progress *progress, umdp_error *reported) {
    (void)reported;
    Drawing *drawing = context;
    const Snapshot *snapshot = drawing->snapshot;
    const umdp_distribution *distribution = sample_source_distribution(snapshot->source);
    size_t width = snapshot->model->parameter_count, count = 0;
    size_t most = VALUES_MOST / width < DRAWS_MOST ? VALUES_MOST / width + 1 : DRAWS_MOST;
    if (umdp_distribution_size(distribution) < most)
        most = (size_t)umdp_distribution_size(distribution);
    umdp_error error;
    double *values = calloc(most * width, sizeof *values), end = clock_seconds() + DRAWING_SECONDS;
    umdp_sampler *sampler = values ? umdp_sampler_new(distribution, &error) : NULL;
    for (bool more = sampler; more;
         more &= count < most && clock_seconds() < end + (count < DRAWS_LEAST ? SLOW_SECONDS : 0)) {
        size_t wanted = most - count < BATCH ? most - count : BATCH;
        size_t drawn = umdp_draw(sampler, snapshot->study->sampling.seed, count, wanted,
                                 values + count * width, progress, &error);
        count += drawn;
        more = drawn == wanted;
    }
    drawing->histograms = count ? calloc(width, sizeof(Histogram)) : NULL;
    for (size_t i = 0; drawing->histograms && i < width; i++) {
        if (is_control(snapshot->source, i))
            continue;
        Histogram *histogram = &drawing->histograms[drawing->count++];
        histogram->name = snapshot->model->parameters[i];
        count_values(histogram, values + i, count, width);
    }
    umdp_sampler_free(sampler);
    free(values);
    return drawing->histograms;
}

static void take_histograms(void *context, bool ok) {
    Drawing *drawing = context;
    Preview *preview = drawing->preview;
    preview->drawing = NULL;
    if (ok) {
        free(preview->histograms);
        problem_release(preview->problem);
        preview->histograms = drawing->histograms;
        preview->count = drawing->count;
        preview->problem = problem_retain(drawing->snapshot->problem);
    } else {
        free(drawing->histograms);
    }
    snapshot_release(drawing->snapshot);
    free(drawing);
}

void preview_follow(Preview *preview, Session *session) {
    /* Also of a run that has failed: its draws may well show why. */
    const Snapshot *snapshot =
        session_starting(session) ? session_starting(session) : session_snapshot(session);
    if (!snapshot || !snapshot->source || snapshot->run == preview->run)
        return;
    if (preview->drawing) { /* its end brings us back here */
        tasks_cancel_one(session_tasks(session), preview->drawing);
        return;
    }
    if (snapshot->model->parameter_count == 0) {
        preview_free(preview);
        return;
    }
    Drawing *drawing = calloc(1, sizeof *drawing);
    if (!drawing)
        return;
    drawing->preview = preview;
    drawing->snapshot = snapshot_retain(snapshot);
    preview->run = snapshot->run;
    preview->drawing = drawing;
    tasks_start(session_tasks(session), (Task){NULL, draw_samples, take_histograms, drawing});
}

void preview_free(Preview *preview) {
    free(preview->histograms);
    problem_release(preview->problem);
    *preview = (Preview){0};
}

/* The parameter whose name begins the cursor's line, or SIZE_MAX. */
static size_t edited_parameter(const Preview *preview, const Editor *editor) {
    const Buffer *buffer = &editor->field.buffer;
    const char *name = buffer_text(buffer) + buffer_reach(buffer, buffer->cursor, TO_LINE_START);
    name += strspn(name, " \t");
    size_t length = 0;
    while (is_name_byte(name[length]))
        length++;
    for (size_t i = 0; editor->focused && length && i < preview->count; i++)
        if (strncmp(preview->histograms[i].name, name, length) == 0 &&
            !preview->histograms[i].name[length])
            return i;
    return SIZE_MAX;
}

/* Each column shows the mean height of the bins that it covers. */
static void draw_bins(Area area, Style style, const Histogram *histogram) {
    double heights[256] = {0};
    int columns = area.width < 256 ? area.width : 256;
    for (int i = 0; i < columns * PREVIEW_BINS; i++)
        heights[i / PREVIEW_BINS] += histogram->bins[i / columns];
    area_fill(area_part(area, 0, area.height - 1, area.width, 1), PLAIN(ROLE_GRID), U'▁');
    area_sparkline(area, style, heights, (size_t)columns);
}

/* The range stands under the bars, or beside the name if there is no row for it. */
static void draw_tall(Area area, Style name_style, Style bars, const Histogram *histogram) {
    NumberText low = number_format(histogram->low, 3), high = number_format(histogram->high, 3);
    Area top = area_take_top(&area, 1), bottom = area_take_bottom(&area, area.height >= 3);
    char text[96];
    snprintf(text, sizeof text, " mean %s", number_format(histogram->mean, 3).text);
    area_label(area_take_right(&top, area_measure(top, text)), 0, ALIGN_RIGHT, PLAIN(ROLE_MUTED),
               text);
    area_take_left(&top, area_label(top, 0, ALIGN_LEFT, name_style, histogram->name));
    snprintf(text, sizeof text, " %s to %s ", low.text, high.text);
    if (bottom.height == 0 && area_measure(top, text) <= top.width)
        area_label(top, 0, ALIGN_RIGHT, PLAIN(ROLE_MUTED), text);
    draw_bins(area, bars, histogram);
    area_label(bottom, 0, ALIGN_LEFT, PLAIN(ROLE_LINE_NUMBER), low.text);
    area_label(bottom, 0, ALIGN_RIGHT, PLAIN(ROLE_LINE_NUMBER), high.text);
}

void preview_draw(Preview *preview, const Editor *editor, Area inside) {
    size_t count = preview->count;
    if (count == 0 || inside.height == 0)
        return;

    int each = (size_t)inside.height >= count ? inside.height / (int)count : 1;
    each = each > PREVIEW_TALLEST ? PREVIEW_TALLEST : each;
    size_t rows = (size_t)(inside.height / each), edited = edited_parameter(preview, editor);
    if (edited != SIZE_MAX && (edited < preview->top || edited >= preview->top + rows))
        preview->top = edited;
    if (preview->top + rows > count)
        preview->top = count > rows ? count - rows : 0;
    size_t end = preview->top + rows < count ? preview->top + rows : count;
    int name_width = 0;
    for (size_t i = preview->top; i < end; i++)
        name_width = (int)fmin(fmax(name_width, area_measure(inside, preview->histograms[i].name)),
                               inside.width - 15);
    scrollbar(inside, preview->top, each == 1 ? count : 0);
    inside = area_inset(inside, 1, 0);
    for (size_t i = preview->top; i < end; i++) {
        Area row = area_take_top(&inside, each);
        const Histogram *histogram = &preview->histograms[i];
        Style name = STYLE(ROLE_PARAMETER, i == edited ? STYLE_BOLD | STYLE_UNDERLINE : 0);
        Style bars = PLAIN(i % 2 ? ROLE_SERIES_5 : ROLE_SERIES_1);
        if (each > 1) {
            area_take_bottom(&row, each > 5);
            draw_tall(row, name, bars, histogram);
            continue;
        }
        label_end(area_take_left(&row, name_width), name, histogram->name);
        area_label(area_take_right(&row, 7), 0, ALIGN_RIGHT, PLAIN(ROLE_MUTED),
                   number_format(histogram->mean, 2).text);
        area_take_left(&row, 1);
        draw_bins(row, bars, histogram);
    }
}
