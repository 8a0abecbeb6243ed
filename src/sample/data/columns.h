/* Finding the column of a name, and saying what is wrong with it. */
#ifndef SAMPLE_DATA_COLUMNS_H
#define SAMPLE_DATA_COLUMNS_H

#include "sample/data/table.h"

#define NO_COLUMN SIZE_MAX

typedef enum {
    COLUMN_OF_NUMBERS,
    COLUMN_IF_ANY, /* of numbers too, but a missing one is NO_COLUMN */
    COLUMN_OF_ANYTHING,
} ColumnNeed;

/* Finds the column for names[which]. The other names are those that may have a claim to it. */
bool table_bind(const umdp_data *data, const char *const *names, size_t name_count, size_t which,
                ColumnNeed need, size_t *column, umdp_error *error);

/* Says why a cell is no number, and returns false. */
bool table_report_cell(const umdp_data *data, uint64_t row, size_t column, umdp_error *error);

#endif
