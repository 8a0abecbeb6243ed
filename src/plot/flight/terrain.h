/* The floor, obstacles and goal of a grid as the faces of a chart, from back to front. */
#ifndef PLOT_FLIGHT_TERRAIN_H
#define PLOT_FLIGHT_TERRAIN_H

#include "plot/flight/camera.h"

/* Also sets the ranges of the chart's axes, so that they hold all of the grid that can be seen. */
void terrain_chart(const Projection *projection, Chart *chart);

/* The corners of the smallest box of cells around the goal. False if the grid has none. */
bool terrain_goal(const Grid *grid, GridCell *low, GridCell *high);

#endif
