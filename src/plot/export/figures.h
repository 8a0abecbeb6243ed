/* The figures of a run, for SVG files and the report. */
#ifndef PLOT_EXPORT_FIGURES_H
#define PLOT_EXPORT_FIGURES_H

#include "plot/chart/chart.h"
#include "run/snapshot.h"

typedef struct Figure {
    struct Figure *next;
    char name[48]; /* its file's name, without ".svg" */
    Chart chart;
} Figure;

/* Start it zeroed. Charts may point into the snapshot that they were made from. */
typedef struct {
    Figure *first;
} Figures;

/* A zeroed chart at the end of the list, or NULL. */
Chart *figures_add(Figures *figures, const char *name, umdp_error *error);

/* Adds the bounds, and for each property the values and parameters, as far as the run has them.
 * This ranks the parameters, so call it off the interface thread. */
bool figures_add_run(Figures *figures, const Snapshot *snapshot, umdp_progress *progress,
                     umdp_error *error);

/* Writes each as FOLDER/NAME.svg, by rename. Makes the folder if its parent exists. */
bool figures_save(const Figures *figures, const char *folder, umdp_error *error);

void figures_free(Figures *figures);

#endif
