#include "sample/data/columns.h"

#include <string.h>

#include "base/suggest.h"
#include "sample/data/cell.h"

enum {
    LISTED_COLUMNS = 8
};

bool table_report_cell(const umdp_data *data, uint64_t row, size_t column, umdp_error *error) {
    const char *text = table_text(data, row, column), *name = data->info.columns[column];
    CellNumber number = cell_number(text);
    error_set(error, UMDP_BAD_INPUT, "row %d, column %zu ('%.100s'): ", table_line(data, row),
              column + 1, name);
    if (!text[0])
        error_append(error, "the cell is empty");
    else if (number.unsure)
        error_append(error,
                     "'%s' is ambiguous: the '%c' may be a decimal mark or part thousands; write "
                     "it without a thousands mark, or with one more decimal",
                     text, number.unsure);
    else if (cell_compare_names(text, name) == 0)
        error_append(error, "the header is repeated here");
    else
        error_append(error, "'%.100s' is not a number", text);
    table_locate(data, data->rows.items[row], column, error);
    return false;
}

/* The first of the sorted names that is not before `name`. */
static const ColumnName *first_from(const umdp_data *data, const char *name) {
    size_t low = 0, high = data->info.column_count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (cell_compare_names(data->sorted_names[middle].name, name) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return data->sorted_names + low;
}

/* The first two columns of this name, or NO_COLUMN. */
static void find_columns(const umdp_data *data, const char *name, bool exactly, size_t found[2]) {
    const ColumnName *end = data->sorted_names + data->info.column_count;
    size_t count = 0;
    found[0] = found[1] = NO_COLUMN;
    for (const ColumnName *at = first_from(data, name);
         at < end && count < 2 && cell_compare_names(at->name, name) == 0; at++)
        if (!exactly || strcmp(at->name, name) == 0)
            found[count++] = at->position;
}

/* Where the model tells p from P, so must the header. */
static bool has_twin(const char *const *names, size_t count, size_t which) {
    for (size_t i = 0; i < count; i++)
        if (i != which && cell_compare_names(names[i], names[which]) == 0)
            return true;
    return false;
}

static bool report_missing(const umdp_data *data, const char *name, ColumnNeed need,
                           umdp_error *error) {
    size_t count = data->info.column_count;
    error_set(error, UMDP_BAD_INPUT, "no column is named '%s'; the header has", name);
    for (size_t c = 0; c < count && c < LISTED_COLUMNS; c++)
        error_append(error, "%s '%.100s'", c ? "," : "", data->info.columns[c]);
    if (count > LISTED_COLUMNS)
        error_append(error, " and %zu more", count - LISTED_COLUMNS);
    Suggestion suggestion = {.wrong = name};
    for (size_t c = 0; c < count; c++)
        suggestion_offer(&suggestion, data->info.columns[c]);
    if (need == COLUMN_OF_NUMBERS)
        error_append(error, "; rename a column, or assign the parameter from `row` in a snippet");
    else
        suggestion_append(&suggestion, error);
    table_locate(data, data->header, 0, error);
    return false;
}

bool table_bind(const umdp_data *data, const char *const *names, size_t name_count, size_t which,
                ColumnNeed need, size_t *column, umdp_error *error) {
    const char *name = names[which];
    size_t found[2];
    find_columns(data, name, true, found);
    if (found[0] == NO_COLUMN) {
        find_columns(data, name, false, found);
        if (found[0] != NO_COLUMN && has_twin(names, name_count, which))
            found[0] = NO_COLUMN;
    }
    *column = found[0];
    if (found[0] == NO_COLUMN)
        return need == COLUMN_IF_ANY || report_missing(data, name, need, error);
    if (found[1] != NO_COLUMN) {
        error_set(error, UMDP_BAD_INPUT, "columns %zu and %zu are both named '%s'", found[0] + 1,
                  found[1] + 1, name);
        table_locate(data, data->header, found[1], error);
        return false;
    }
    uint64_t fault = data->columns[*column].first_fault;
    return need == COLUMN_OF_ANYTHING || fault == data->info.rows ||
           table_report_cell(data, fault, *column, error);
}
