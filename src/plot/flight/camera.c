#include "plot/flight/camera.h"

#include <math.h>

/* What is further away is drawn this much further to the right. That shows a third side of every
 * box while its front edges stay level, and only level edges are crisp in a terminal. */
#define SHEAR 0.32

static const struct {
    const char *name;
    Camera camera;
} sights[SIGHT_COUNT] = {
    [SIGHT_ABOVE] = {"3d", {.pitch = 54, .zoom = 1}},
    [SIGHT_TOP] = {"top", {.pitch = 90, .zoom = 1}},
    [SIGHT_SIDE] = {"side", {.zoom = 1}},
};

Camera sight_camera(Sight sight) {
    return sights[sight].camera;
}

const char *sight_name(Sight sight) {
    return sights[sight].name;
}

/* How tall a cell is drawn beside its width. Flat cells let the eye see between the walls of a
 * plane, and keep a tall grid within a wide screen. */
static double choose_relief(const Grid *grid, bool is_side) {
    bool is_low = 3 * grid->size[2] <= grid->size[0];
    if (is_side)
        return is_low ? 1.5 : 1;
    return is_low && grid->axes == 3 ? 0.9 : 0.55;
}

Projection projection_new(const Grid *grid, Camera camera) {
    double yaw = camera.yaw * M_PI / 180, pitch = camera.pitch * M_PI / 180;
    bool is_side = camera.pitch <= 0, is_map = camera.pitch >= 90;
    double relief = choose_relief(grid, is_side);
    double level = is_map ? 0 : cos(pitch);
    double shear = is_map || is_side ? 0 : SHEAR;
    double right[2] = {cos(yaw) - shear * sin(yaw), sin(yaw) + shear * cos(yaw)};
    Projection projection = {
        .grid = grid,
        .right = {right[0], right[1], 0},
        .up = {-sin(yaw) * sin(pitch), cos(yaw) * sin(pitch), relief * level},
        .eye = {right[1] * level, -right[0] * level, sin(pitch) / relief},
        .is_map = is_map,
        .is_side = is_side,
    };
    double *eye = projection.eye;
    double longest = fmax(fmax(fabs(eye[0]), fabs(eye[1])), eye[2]);
    for (int axis = 0; axis < GRID_AXES; axis++)
        eye[axis] = fabs(eye[axis]) < 1e-9 ? 0 : eye[axis] / longest;
    return projection;
}

ChartPoint project(const Projection *projection, Position position) {
    ChartPoint point = {0};
    for (int axis = 0; axis < GRID_AXES; axis++) {
        point.x += projection->right[axis] * position.at[axis];
        point.y += projection->up[axis] * position.at[axis];
    }
    return point;
}

/* Walks towards the camera in steps of a third of a cell, until it is out of the grid. */
bool projection_hides(const Projection *projection, Position position) {
    if (projection->is_map || projection->is_side)
        return false;
    const int *size = projection->grid->size;
    for (int step = 1;; step++) {
        int cell[GRID_AXES];
        for (int axis = 0; axis < GRID_AXES; axis++) {
            cell[axis] = (int)floor(position.at[axis] + projection->eye[axis] * step / 3 + 0.5);
            if (cell[axis] < 0 || cell[axis] >= size[axis])
                return false;
        }
        if (grid_cell(projection->grid, cell[0], cell[1], cell[2]) & GRID_OBSTACLE)
            return true;
    }
}
