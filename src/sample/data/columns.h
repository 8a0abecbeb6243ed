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

/* The name in a cell of the header: without a # before it or single quotes around it. */
const char *column_name(Pool *pool, const char *cell);

enum {
    COLUMN_SPELLINGS = NAME_INDEXED + 1
};

/* The names that a column answers to, by NameKind; some may be NULL. */
void column_spellings(Pool *pool, const char *name, const char *spellings[COLUMN_SPELLINGS]);

/* Gives a new table its columns. It keeps `names`. `units` are those of a row below the header, or
 * NULL. Leaves by the pool's trap. */
void table_name_columns(umdp_data *data, const char *const *names, const char *const *units,
                        size_t count);

/* Finds the column for names[which]. The other names are those that may have a claim to it.
 * A unit is applied if the name leaves it out: q is a share, and "q (%)" is as it is written. */
bool table_bind(const umdp_data *data, const char *const *names, size_t name_count, size_t which,
                ColumnNeed need, size_t *column, umdp_error *error);

/* Writes the name that a snippet may put after `row.` for this column alone, if there is one. */
bool column_identifier(const umdp_data *data, size_t column, char *name, size_t size);

/* Says why a cell is no number, and returns false. */
bool table_report_cell(const umdp_data *data, uint64_t row, size_t column, umdp_error *error);

#endif
