/* A table from a program's own array. */
#include <math.h>

#include "sample/data/cell.h"
#include "sample/data/columns.h"
#include "sample/data/numbers.h"

typedef struct {
    const char *const *names;
    size_t columns;
    const double *values;
    uint64_t rows;
} Array;

static void *copy_array(Pool *pool, const void *context) {
    const Array *array = context;
    if (array->rows == 0 || array->columns == 0)
        trap_fail(pool->trap, UMDP_BAD_USAGE, "the array needs at least one row and one column");
    if (array->rows > LIMIT_DATA_BYTES / sizeof(double) / array->columns)
        trap_fail(pool->trap, UMDP_PAST_LIMIT, "the array is larger than the limit of %d MiB",
                  LIMIT_DATA_BYTES >> 20);
    umdp_data *data = table_new(pool, "the array");
    const char **names = NEW_ARRAY(pool, const char *, array->columns);
    for (size_t c = 0; c < array->columns; c++)
        names[c] = pool_string(pool, array->names[c]);
    table_name_columns(data, names, NULL, array->columns);
    size_t cells = array->rows * array->columns;
    for (size_t i = 0; i < cells; i++)
        if (!isfinite(array->values[i]))
            trap_fail(pool->trap, UMDP_BAD_INPUT,
                      "'%s' is no finite number in row %zu of the array", names[i % array->columns],
                      i / array->columns + 1);
    data->numbers.items = pool_copy(pool, array->values, cells, sizeof(double));
    data->texts.items = NEW_ARRAY(pool, uint32_t, cells);
    RESERVE(pool, data->rows, array->rows);
    for (uint64_t r = 0; r < array->rows; r++)
        PUSH(pool, data->rows,
             (TableRow){0, (int)r + 1, (uint32_t)(r * array->columns), (uint32_t)array->columns});
    for (size_t c = 0; c < array->columns; c++)
        data->columns[c].numbers = array->rows;
    numbers_apply_units(data);
    table_finish(data);
    return data;
}

umdp_data *data_from_array(const char *const *names, size_t columns, const double *values,
                           uint64_t rows, umdp_error *error) {
    return pool_make(copy_array, &(Array){names, columns, values, rows}, NULL, error);
}
