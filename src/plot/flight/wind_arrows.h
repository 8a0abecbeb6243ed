/* Where the wind pushes on average, as arrows at the height of the start. */
#ifndef PLOT_FLIGHT_WIND_ARROWS_H
#define PLOT_FLIGHT_WIND_ARROWS_H

#include "plot/flight/camera.h"

/* Adds a tail and a head to the chart's last layer for each arrow: up to `across` of them along the
 * longer side of the grid. They drift downwind with the `seconds`. */
void wind_arrows(const Projection *projection, const Wind *wind, int across, double seconds,
                 Chart *chart);

#endif
