#include "plot/flight/terrain.h"

#include <math.h>

#define FLOOR (-0.5)
#define SLAB 0.8 /* the thickness of the floor, in cells */

enum {
    HEIGHT_BANDS = ROLE_HEIGHT_5 - ROLE_HEIGHT_1 + 1,
    LONGEST_SHADOW = 2,
};

typedef struct {
    const Projection *projection;
    const Grid *grid;
    Chart *chart;
    int summit;   /* the level of the highest obstacle */
    int top_band; /* its colour, from 0 */
} Builder;

static bool is_solid(const Grid *grid, GridCell cell) {
    return grid_cell(grid, cell.at[0], cell.at[1], cell.at[2]) & GRID_OBSTACLE;
}

static GridCell beside(GridCell cell, int axis, int sign) {
    cell.at[axis] += sign;
    return cell;
}

static bool find_box(const Grid *grid, uint8_t bit, GridCell *low, GridCell *high) {
    bool found = false;
    GridCell cell;
    const uint8_t *bits = grid->cells;
    for (cell.at[2] = 0; cell.at[2] < grid->size[2]; cell.at[2]++)
        for (cell.at[1] = 0; cell.at[1] < grid->size[1]; cell.at[1]++)
            for (cell.at[0] = 0; cell.at[0] < grid->size[0]; cell.at[0]++, bits++) {
                for (int axis = 0; *bits & bit && axis < GRID_AXES; axis++) {
                    if (!found || cell.at[axis] < low->at[axis])
                        low->at[axis] = cell.at[axis];
                    if (!found || cell.at[axis] > high->at[axis])
                        high->at[axis] = cell.at[axis];
                }
                found = found || *bits & bit;
            }
    return found;
}

bool terrain_goal(const Grid *grid, GridCell *low, GridCell *high) {
    return find_box(grid, GRID_GOAL, low, high);
}

static void widen(Axis *axis, double value) {
    axis->low = fmin(axis->low, value);
    axis->high = fmax(axis->high, value);
}

static ChartPoint keep_in_sight(const Builder *builder, Position position) {
    ChartPoint point = project(builder->projection, position);
    widen(&builder->chart->x, point.x);
    widen(&builder->chart->y, point.y);
    return point;
}

/* The side of the box from `low` to `high` that faces along an axis, up it or down it. */
static void add_side(const Builder *builder, Position low, Position high, int axis, int sign,
                     Role role) {
    chart_layer(builder->chart, (Layer){.kind = LAYER_POLYGON, .role = role, .fill = FILL_SOLID});
    int across = (axis + 1) % GRID_AXES, along = (axis + 2) % GRID_AXES;
    for (int corner = 0; corner < 4; corner++) {
        Position position = sign > 0 ? high : low;
        position.at[across] = (corner == 1 || corner == 2 ? high : low).at[across];
        position.at[along] = (corner >= 2 ? high : low).at[along];
        ChartPoint point = keep_in_sight(builder, position);
        chart_point(builder->chart, point.x, point.y);
    }
}

static void add_face(const Builder *builder, GridCell cell, int axis, int sign, Role role) {
    Position low, high;
    for (int i = 0; i < GRID_AXES; i++) {
        low.at[i] = cell.at[i] - 0.5;
        high.at[i] = cell.at[i] + 0.5;
    }
    add_side(builder, low, high, axis, sign, role);
}

/* Which side of a cell the camera sees along an axis: 1, -1, or 0 for neither. */
static int facing(const Builder *builder, int axis) {
    double eye = builder->projection->eye[axis];
    return (eye > 0) - (eye < 0);
}

static Role cliff_role(int axis) {
    return axis == 0 ? ROLE_CLIFF_SHADED : ROLE_CLIFF;
}

static Role height_role(const Builder *builder, int level) {
    int band = builder->summit ? (2 * level * builder->top_band / builder->summit + 1) / 2
                               : builder->top_band;
    return (Role)(ROLE_HEIGHT_1 + band);
}

/* What floats casts its shadow straight down, which tells where it is. What stands casts one to
 * the east, as the shaded cliffs do. */
static bool is_shaded(const Grid *grid, int x, int y) {
    for (int z = 1; z < grid->size[2]; z++)
        if (is_solid(grid, (GridCell){{x, y, z}}) ||
            (z <= LONGEST_SHADOW && is_solid(grid, (GridCell){{x - z, y, z}}) &&
             is_solid(grid, (GridCell){{x - z, y, 0}})))
            return true;
    return false;
}

static void add_floor(const Builder *builder) {
    const int *size = builder->grid->size;
    Position low = {{-0.5, -0.5, FLOOR - SLAB}}, high = {{size[0] - 0.5, size[1] - 0.5, FLOOR}};
    for (int axis = 0; axis < GRID_AXES; axis++)
        if (facing(builder, axis))
            add_side(builder, low, high, axis, facing(builder, axis),
                     axis == 2                      ? ROLE_FLOOR
                     : builder->projection->is_side ? ROLE_CLIFF
                                                    : ROLE_SHADOW);
    if (builder->projection->is_map || builder->projection->is_side)
        return;
    for (int y = 0; y < size[1]; y++)
        for (int x = 0; x < size[0]; x++)
            if (!is_solid(builder->grid, (GridCell){{x, y, 0}}) && is_shaded(builder->grid, x, y))
                add_face(builder, (GridCell){{x, y, 0}}, 2, -1, ROLE_SHADOW);
}

static void add_cell(const Builder *builder, GridCell cell) {
    const Grid *grid = builder->grid;
    const int *at = cell.at;
    bool is_side = builder->projection->is_side;
    uint8_t bits = grid_cell(grid, at[0], at[1], at[2]);
    if (bits == GRID_GOAL && !is_side && grid_cell(grid, at[0], at[1], at[2] - 1) != GRID_GOAL)
        add_face(builder, cell, 2, -1, ROLE_PAD);
    for (int axis = 0; bits && axis < GRID_AXES; axis++) {
        int sign = facing(builder, axis);
        if (!sign || is_solid(grid, beside(cell, axis, sign)))
            continue;
        if (bits & GRID_OBSTACLE)
            add_face(builder, cell, axis, sign,
                     axis == 2 || is_side ? height_role(builder, at[2]) : cliff_role(axis));
        else if (is_side)
            add_face(builder, cell, axis, sign, ROLE_PAD);
    }
}

/* In a parallel projection a cell can only hide cells that are no nearer along any axis. So nested
 * loops from the far end of each axis need no sorting. */
static void add_cells(const Builder *builder) {
    const int *size = builder->grid->size;
    for (int z = 0; z < size[2]; z++)
        for (int row = 0; row < size[1]; row++)
            for (int column = 0; column < size[0]; column++)
                add_cell(builder,
                         (GridCell){{facing(builder, 0) > 0 ? column : size[0] - 1 - column,
                                     facing(builder, 1) > 0 ? row : size[1] - 1 - row, z}});
}

/* Flights seldom go far above the obstacles, the start and the goal. */
static void leave_headroom(const Builder *builder) {
    const Grid *grid = builder->grid;
    GridCell low, high = {{0}};
    terrain_goal(grid, &low, &high);
    double level = fmax(fmax(high.at[2], grid->start.at[2]), (grid->size[2] - 1) / 2.0);
    for (int corner = 0; corner < 4; corner++)
        keep_in_sight(builder, (Position){{corner % 2 ? grid->size[0] - 1 : 0,
                                           corner >= 2 ? grid->size[1] - 1 : 0, level + 0.5}});
}

static int count_solid(const Grid *grid, int level) {
    int count = 0;
    for (int y = 0; y < grid->size[1]; y++)
        for (int x = 0; x < grid->size[0]; x++)
            count += is_solid(grid, (GridCell){{x, y, level}});
    return count;
}

void terrain_chart(const Projection *projection, Chart *chart) {
    Builder builder = {.projection = projection, .grid = projection->grid, .chart = chart};
    GridCell low, high;
    if (find_box(builder.grid, GRID_OBSTACLE, &low, &high))
        builder.summit = high.at[2];
    /* The last colours are for peaks. Over wide flat tops they would outshine the routes. */
    bool has_peaks = 4 * count_solid(builder.grid, builder.summit) < count_solid(builder.grid, 0);
    builder.top_band = has_peaks ? HEIGHT_BANDS - 1 : HEIGHT_BANDS / 2;
    chart->x.low = chart->y.low = INFINITY;
    chart->x.high = chart->y.high = -INFINITY;
    add_floor(&builder);
    add_cells(&builder);
    leave_headroom(&builder);
}
