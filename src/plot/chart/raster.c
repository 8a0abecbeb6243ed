/* A cell has one colour, so layers that meet in a cell must share it. Lines merge, and the later
 * gives the colour. Dim dots (shading and faint lines) give way to any others. */
#include "plot/chart/raster.h"

#include <math.h>
#include <stdlib.h>

#include "base/order.h"
#include "plot/chart/axis.h"

typedef struct {
    double x, y;
} Spot;

/* Draws connected segments, so that the dash pattern runs on around corners. */
typedef struct {
    const Raster *raster;
    Style style;
    Dash dash;
    Spot at; /* x is NaN while the pen is lifted */
    int last_x, last_y;
    unsigned travelled;
} Pen;

double raster_x(const Raster *raster, double x) {
    return axis_share(&raster->x, x) * (2 * raster->area.width - 1);
}

double raster_y(const Raster *raster, double y) {
    return (1 - axis_share(&raster->y, y)) * (4 * raster->area.height - 1);
}

static int cell_of(double dot, int dots_per_cell, int cells) {
    return dot > -0.5 && dot < dots_per_cell * cells - 0.5 ? (int)lround(dot) / dots_per_cell : -1;
}

int raster_column(const Raster *raster, double x) {
    return cell_of(raster_x(raster, x), 2, raster->area.width);
}

int raster_row(const Raster *raster, double y) {
    return cell_of(raster_y(raster, y), 4, raster->area.height);
}

static Spot spot_of(const Raster *raster, double x, double y) {
    return isnan(x) || isnan(y) ? (Spot){NAN, NAN}
                                : (Spot){raster_x(raster, x), raster_y(raster, y)};
}

Style layer_style(const Layer *layer) {
    return STYLE(layer->role, (layer->bold ? STYLE_BOLD : 0) | (layer->faint ? STYLE_DIM : 0));
}

static Cell *cell_at_dot(Area area, int x, int y) {
    return x < 0 || y < 0 ? NULL : area_cell(area, x / 2, y / 4);
}

static bool is_backdrop(const Cell *cell) {
    return cell->code == ' ' || cell->style.attributes & STYLE_DIM || cell->style.role == ROLE_GRID;
}

/* Returns the cell if the dot was set. */
static Cell *set_dot(Area area, int x, int y, Style style) {
    Cell *cell = cell_at_dot(area, x, y);
    if (!cell)
        return NULL;
    bool is_dim = style.attributes & STYLE_DIM, was_dim = cell->style.attributes & STYLE_DIM;
    if (is_dim && !is_backdrop(cell))
        return NULL;
    uint8_t kept = was_dim && !is_dim ? 0 : cell->dots;
    area_put_dots(area, x / 2, y / 4, style, kept | dot_bit(x, y));
    return cell;
}

static void erase_dot(Area area, int x, int y) {
    const Cell *cell = cell_at_dot(area, x, y);
    if (cell && cell->code != ' ')
        area_put_dots(area, x / 2, y / 4, cell->style, cell->dots & (uint8_t)~dot_bit(x, y));
}

static Pen pen_for(const Raster *raster, const Layer *layer) {
    return (Pen){raster, layer_style(layer), layer->dash, {NAN, NAN}, -1, -1, 0};
}

static void pen_dot(Pen *pen, int x, int y) {
    /* One bit a dot, over a period of 24. */
    static const uint32_t patterns[] = {[DASH_SOLID] = 0xFFFFFF,
                                        [DASH_DASHED] = 0x3CF3CF,
                                        [DASH_DOTTED] = 0x555555,
                                        [DASH_DOT_DASH] = 0x13F13F,
                                        [DASH_NONE] = 0};
    /* A cell of ASCII is too coarse for dashes: there each style has its own character. */
    static const char characters[] = {
        [DASH_SOLID] = '*', [DASH_DASHED] = '+', [DASH_DOTTED] = '.', [DASH_DOT_DASH] = '~'};
    if ((x == pen->last_x && y == pen->last_y) || pen->dash == DASH_NONE)
        return;
    pen->last_x = x;
    pen->last_y = y;
    Area area = pen->raster->area;
    if (!(patterns[pen->dash] >> pen->travelled++ % 24 & 1) && !area.canvas->ascii)
        return;
    Cell *cell = set_dot(area, x, y, pen->style);
    if (cell && area.canvas->ascii)
        cell->code = (uint32_t)characters[pen->dash];
}

/* Narrows [*enter, *leave] to where start + t·change lies in [-0.49, end + 0.49] (Liang–Barsky). */
static bool clip_along(double start, double change, double end, double *enter, double *leave) {
    if (change == 0)
        return start > -0.5 && start < end + 0.5;
    double first = (-0.49 - start) / change, second = (end + 0.49 - start) / change;
    *enter = fmax(*enter, fmin(first, second));
    *leave = fmin(*leave, fmax(first, second));
    return *enter <= *leave;
}

static void pen_to(Pen *pen, Spot to) {
    Spot from = isnan(pen->at.x) ? to : pen->at;
    pen->at = to;
    Area area = pen->raster->area;
    double enter = 0, leave = 1, across = to.x - from.x, down = to.y - from.y;
    if (isnan(to.x) || !clip_along(from.x, across, 2 * area.width - 1, &enter, &leave) ||
        !clip_along(from.y, down, 4 * area.height - 1, &enter, &leave))
        return;
    double x0 = round(from.x + enter * across), y0 = round(from.y + enter * down);
    double x1 = round(from.x + leave * across), y1 = round(from.y + leave * down);
    int steps = (int)fmax(fabs(x1 - x0), fabs(y1 - y0));
    for (int i = 0; i <= steps; i++) {
        double share = steps ? (double)i / steps : 0;
        pen_dot(pen, (int)lround(x0 + share * (x1 - x0)), (int)lround(y0 + share * (y1 - y0)));
    }
}

static void draw_line(const Raster *raster, const Layer *layer, const ChartPoint *points) {
    Pen pen = pen_for(raster, layer);
    for (size_t i = 0; i < layer->count; i++) {
        if (layer->kind == LAYER_STEPS && i > 0)
            pen_to(&pen, spot_of(raster, points[i].x, points[i - 1].y));
        pen_to(&pen, spot_of(raster, points[i].x, points[i].y));
    }
}

static bool is_shaded(Fill fill, int x, int y) {
    if (fill == FILL_LIGHT)
        return y % 2 == 1 && (x + y / 2) % 2 == 0;
    return fill == FILL_SOLID || (fill == FILL_MEDIUM && (x + y) % 2 == 0);
}

static Style shade_style(const Layer *layer) {
    Style style = layer_style(layer);
    if (layer->fill == FILL_LIGHT)
        style.attributes = STYLE_DIM;
    return style;
}

static void shade_column(Area area, int x, double from, double to, Fill fill, Style style) {
    int top = (int)lround(fmax(fmin(from, to), 0));
    int bottom = (int)lround(fmin(fmax(from, to), 4 * area.height - 1));
    for (int y = top; y <= bottom; y++)
        if (is_shaded(fill, x, y))
            set_dot(area, x, y, style);
}

static void draw_band(const Raster *raster, const Layer *layer, const ChartPoint *points) {
    for (size_t i = 1; i < layer->count && layer->fill != FILL_NONE; i++) {
        const ChartPoint *a = &points[i - 1], *b = &points[i];
        if (isnan(a->x) || isnan(a->y) || isnan(a->z) || isnan(b->x) || isnan(b->y) || isnan(b->z))
            continue;
        double left = raster_x(raster, a->x), right = raster_x(raster, b->x);
        int last = (int)floor(fmin(right, 2 * raster->area.width - 1));
        for (int x = (int)ceil(fmax(left, 0)); x <= last; x++) {
            double t = right > left ? (x - left) / (right - left) : 0;
            shade_column(raster->area, x,
                         (1 - t) * raster_y(raster, a->y) + t * raster_y(raster, b->y),
                         (1 - t) * raster_y(raster, a->z) + t * raster_y(raster, b->z), layer->fill,
                         shade_style(layer));
        }
    }
    draw_line(raster, layer, points);
    Pen pen = pen_for(raster, layer);
    for (size_t i = 0; i < layer->count; i++)
        pen_to(&pen, spot_of(raster, points[i].x, points[i].z));
}

/* A bar takes the columns whose middle it covers, or else the one that it lies in. */
static void draw_bars(const Raster *raster, const Layer *layer, const ChartPoint *points) {
    Area area = raster->area;
    bool is_solid = layer->fill != FILL_LIGHT && layer->fill != FILL_MEDIUM;
    int previous = -1;
    double previous_share = 0;
    for (size_t i = 0; i < layer->count; i++) {
        double left = axis_share(&raster->x, points[i].x) * area.width;
        double right = axis_share(&raster->x, points[i].z) * area.width;
        double share = axis_share(&raster->y, points[i].y);
        if (!(share > 0 && right > 0 && left < area.width))
            continue;
        int first = (int)lround(fmax(left, 0)), last = (int)lround(fmin(right, area.width)) - 1;
        if (last < first)
            first = last = (int)fmin(fmax((left + right) / 2, 0), area.width - 1);
        for (int x = first; x <= last; x++) {
            if (x == previous && share < previous_share)
                continue;
            if (is_solid)
                area_column(area, x, layer_style(layer), share);
            for (int dot = 2 * x; dot < 2 * x + 2 && !is_solid; dot++)
                shade_column(area, dot, raster_y(raster, points[i].y), 4 * area.height - 1,
                             layer->fill, layer_style(layer));
            previous = x;
            previous_share = share;
        }
    }
}

static void draw_rows(const Raster *raster, const Layer *layer, const ChartPoint *points) {
    double width = raster->area.width;
    for (size_t i = 0; i < layer->count; i++) {
        double start = floor(fmin(fmax(axis_share(&raster->x, points[i].z), 0), 1) * width + 0.25);
        double length = fmin(axis_share(&raster->x, points[i].x), 1) * width - start;
        if (!(points[i].x > points[i].z && length > -1))
            continue;
        length = fmax(length, 0.125);
        Area bar = area_part(raster->area, (int)start, raster_row(raster, points[i].y),
                             (int)ceil(length), 1);
        if (layer->fill != FILL_LIGHT && layer->fill != FILL_MEDIUM)
            area_meter(bar, layer_style(layer), length / bar.width);
        else
            area_fill(bar, layer_style(layer), layer->fill == FILL_LIGHT ? U'░' : U'▒');
    }
}

static uint32_t marker_code(Marker marker) {
    static const uint32_t codes[] = {
        [MARKER_DOT] = '.',     [MARKER_CROSS] = U'×',   [MARKER_DISC] = U'●',
        [MARKER_RING] = U'○',   [MARKER_DIAMOND] = U'◆', [MARKER_TRIANGLE] = U'▲',
        [MARKER_SQUARE] = U'■', [MARKER_STAR] = U'★',    [MARKER_PLUS] = '+'};
    return codes[marker];
}

static void draw_points(const Raster *raster, const Layer *layer, const ChartPoint *points) {
    Area area = raster->area;
    for (size_t i = 0; i < layer->count; i++) {
        Spot spot = spot_of(raster, points[i].x, points[i].y);
        int column = cell_of(spot.x, 2, area.width), row = cell_of(spot.y, 4, area.height);
        if (column < 0 || row < 0)
            continue;
        if (layer->marker != MARKER_DOT || area.canvas->ascii)
            area_put(area, column, row, layer_style(layer), marker_code(layer->marker));
        else
            set_dot(area, (int)lround(spot.x), (int)lround(spot.y), layer_style(layer));
    }
}

/* Even–odd filling, one row of dots at a time. `crossings` has room for `count`. */
static void fill_ring(const Raster *raster, const Layer *layer, const ChartPoint *points,
                      size_t count, double *crossings) {
    Area area = raster->area;
    double top = INFINITY, bottom = -INFINITY;
    for (size_t i = 0; i < count; i++) {
        top = fmin(top, raster_y(raster, points[i].y));
        bottom = fmax(bottom, raster_y(raster, points[i].y));
    }
    for (int y = (int)ceil(fmax(top, 0)); y <= fmin(bottom, 4 * area.height - 1); y++) {
        size_t found = 0;
        Spot a = spot_of(raster, points[count - 1].x, points[count - 1].y);
        for (size_t i = 0; i < count; i++) {
            Spot b = spot_of(raster, points[i].x, points[i].y);
            if ((a.y <= y) != (b.y <= y))
                crossings[found++] = a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x);
            a = b;
        }
        qsort(crossings, found, sizeof(double), order_doubles);
        for (size_t i = 0; i + 1 < found; i += 2) {
            double end = fmin(crossings[i + 1], 2 * area.width - 1);
            for (int x = (int)ceil(fmax(crossings[i], 0)); x <= end; x++) {
                erase_dot(area, x, y);
                if (is_shaded(layer->fill, x, y))
                    set_dot(area, x, y, shade_style(layer));
            }
        }
    }
}

static void draw_polygons(const Raster *raster, const Layer *layer, const ChartPoint *points) {
    double *crossings = layer->fill == FILL_NONE ? NULL : calloc(layer->count + 1, sizeof(double));
    for (size_t first = 0, end = 0; first < layer->count; first = ++end) {
        while (end < layer->count && !isnan(points[end].x) && !isnan(points[end].y))
            end++;
        if (end == first)
            continue;
        if (crossings)
            fill_ring(raster, layer, points + first, end - first, crossings);
        Pen pen = pen_for(raster, layer);
        pen_to(&pen, spot_of(raster, points[end - 1].x, points[end - 1].y));
        for (size_t i = first; i < end; i++)
            pen_to(&pen, spot_of(raster, points[i].x, points[i].y));
    }
    free(crossings);
}

/* Rules are box-drawing lines, which sets them apart from data. They pass behind bars, and
 * behind curves unless they are bold. */
static void draw_rules(const Raster *raster, const Layer *layer, const ChartPoint *points) {
    Area area = raster->area;
    bool upright = layer->kind == LAYER_X_RULE;
    uint32_t code = layer->dash == DASH_SOLID    ? (upright ? U'│' : U'─')
                    : layer->dash == DASH_DOTTED ? (upright ? U'┊' : U'┈')
                                                 : (upright ? U'╎' : U'╌');
    for (size_t i = 0; i < layer->count; i++) {
        int place = upright ? raster_column(raster, points[i].x) : raster_row(raster, points[i].y);
        for (int along = 0; along < (upright ? area.height : area.width); along++) {
            int x = upright ? place : along, y = upright ? along : place;
            const Cell *cell = area_cell(area, x, y);
            if (cell && (is_backdrop(cell) || (cell->dots && layer->bold)))
                area_put(area, x, y, layer_style(layer), code);
        }
    }
}

/* A shaft of dots, ending in the arrow character nearest to its direction. */
static void draw_arrows(const Raster *raster, const Layer *layer, const ChartPoint *points) {
    static const uint32_t heads[] = {U'→', U'↗', U'↑', U'↖', U'←', U'↙', U'↓', U'↘'};
    for (size_t i = 0; i + 1 < layer->count; i += 2) {
        Spot from = spot_of(raster, points[i].x, points[i].y);
        Spot to = spot_of(raster, points[i + 1].x, points[i + 1].y);
        if (!(hypot(to.x - from.x, to.y - from.y) > 0))
            continue;
        Pen pen = pen_for(raster, layer);
        pen_to(&pen, from);
        pen_to(&pen, to);
        long eighth = lround(atan2(from.y - to.y, to.x - from.x) / M_PI_4);
        area_put(raster->area, raster_column(raster, points[i + 1].x),
                 raster_row(raster, points[i + 1].y), pen.style, heads[(eighth + 8) % 8]);
    }
}

void raster_layer(const Raster *raster, const Layer *layer, const ChartPoint *points) {
    static void (*const draw[])(const Raster *, const Layer *, const ChartPoint *) = {
        [LAYER_LINE] = draw_line,        [LAYER_STEPS] = draw_line,
        [LAYER_BAND] = draw_band,        [LAYER_BARS] = draw_bars,
        [LAYER_ROWS] = draw_rows,        [LAYER_POINTS] = draw_points,
        [LAYER_POLYGON] = draw_polygons, [LAYER_X_RULE] = draw_rules,
        [LAYER_Y_RULE] = draw_rules,     [LAYER_TEXT] = NULL,
        [LAYER_ARROWS] = draw_arrows};
    if (draw[layer->kind])
        draw[layer->kind](raster, layer, points);
}

void raster_swatch(Area area, const Layer *layer) {
    Style style = layer_style(layer);
    area = area_take_top(&area, 1);
    bool is_bar = layer->kind == LAYER_BARS || layer->kind == LAYER_ROWS;
    bool is_region = layer->kind == LAYER_POLYGON || layer->kind == LAYER_BAND;
    bool is_hatched = layer->fill == FILL_LIGHT || layer->fill == FILL_MEDIUM;
    if (layer->kind == LAYER_POINTS && layer->marker == MARKER_DOT && !area.canvas->ascii) {
        area_put_dots(area, 0, 0, style, 0x22);
    } else if (layer->kind == LAYER_POINTS || layer->kind == LAYER_ARROWS) {
        area_put(area, 0, 0, style,
                 layer->kind == LAYER_POINTS ? marker_code(layer->marker) : U'→');
    } else if (is_bar && !is_hatched) {
        area_fill(area, style, U'■');
    } else if (is_bar || (is_region && layer->fill > FILL_BLANK &&
                          (layer->kind == LAYER_POLYGON || layer->dash == DASH_NONE))) {
        for (int x = 0; x < 2 * area.width; x++)
            shade_column(area, x, 0, 3, layer->fill, style);
    } else {
        Raster raster = {area, {.high = 1}, {.high = 1}};
        Layer line = *layer;
        line.kind =
            layer->kind == LAYER_X_RULE || layer->kind == LAYER_Y_RULE ? LAYER_Y_RULE : LAYER_LINE;
        line.count = 2;
        raster_layer(&raster, &line, (ChartPoint[]){{0, 0.6, 0}, {1, 0.6, 0}});
    }
}
