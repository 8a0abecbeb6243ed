#include "sample/data/table.h"

#include <math.h>
#include <stdlib.h>

size_t table_row_width(const umdp_data *data, uint64_t row) {
    return data->rows.items[row + 1].first_cell - data->rows.items[row].first_cell;
}

double table_number(const umdp_data *data, uint64_t row, size_t column) {
    size_t cell = data->rows.items[row].first_cell + column;
    return column < table_row_width(data, row) ? data->numbers.items[cell] : NAN;
}

const char *table_text(const umdp_data *data, uint64_t row, size_t column) {
    size_t cell = data->rows.items[row].first_cell + column;
    return column < table_row_width(data, row) ? data->bytes.items + data->texts.items[cell] : "";
}

bool table_is_text(const umdp_data *data, size_t column) {
    return data->columns[column].words > data->columns[column].numbers;
}

int table_line(const umdp_data *data, uint64_t row) {
    return data->rows.items[row].line;
}

void table_locate(const umdp_data *data, Row row, size_t column, umdp_error *error) {
    const char *at = data->text + row.offset;
    for (bool quoted = false; column > 0 && *at && (quoted || *at != '\n'); at++) {
        quoted ^= *at == '"';
        column -= !quoted && *at == data->delimiter;
    }
    if (column > 0 && *at == '\0' && at > data->text + row.offset && at[-1] == '\n')
        at = data->text + row.offset; /* a stray quote has misled the count */
    error_locate(error, (Place){&(Source){data->name, data->text}, (uint32_t)(at - data->text)});
}

void umdp_data_free(umdp_data *data) {
    if (!data)
        return;
    free((char *)data->text);
    pool_free(data->pool);
}

const umdp_data_info *umdp_data_describe(const umdp_data *data) {
    return &data->info;
}
