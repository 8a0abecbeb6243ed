#include "sample/data/table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/order.h"
#include "sample/data/records.h"

void table_prefetch(const umdp_data *data, const uint32_t *rows, size_t count) {
    for (size_t i = 0; i < count; i++)
        __builtin_prefetch(data->numbers.items + data->rows.items[rows[i]].first_cell);
}

const char *table_text(const umdp_data *data, uint64_t row, size_t column) {
    const TableRow *cells = &data->rows.items[row];
    column = table_position(data, column);
    return column < cells->width ? data->bytes.items + data->texts.items[cells->first_cell + column]
                                 : "";
}

bool table_is_text(const umdp_data *data, size_t column) {
    const Column *counts = &data->columns[table_position(data, column)];
    return counts->words > counts->numbers;
}

int table_line(const umdp_data *data, uint64_t row) {
    return data->rows.items[row].line;
}

void table_locate(const umdp_data *data, TableRow row, size_t column, umdp_error *error) {
    if (!data->text)
        return;
    const char *at = records_find_cell(data->text + row.offset, data->delimiter, column);
    error_locate(error, (Place){&(Source){data->name, data->text}, (uint32_t)(at - data->text)});
}

void table_name_sheet(const char *sheet, const char *names, umdp_error *error) {
    error_append(error, " (in the sheet '%.100s'; --sheet chooses another of %s)", sheet, names);
}

umdp_data *table_new(Pool *pool, const char *name) {
    umdp_data *data = NEW(pool, umdp_data);
    data->pool = pool;
    data->references = 1;
    data->name = pool_string(pool, name);
    PUSH(pool, data->bytes, '\0');
    RESERVE(pool, data->numbers, 1); /* never NULL, even if all cells are empty */
    return data;
}

void table_leave_out(umdp_data *data, LeftOutReason reason, int line, const char *label) {
    LeftOut *list = &data->left_out[reason];
    if (list->count < LISTED_LINES) {
        list->lines[list->count] = line;
        list->labels[list->count] = label && label[0] ? pool_string(data->pool, label) : NULL;
    }
    list->count++;
}

void table_uncount(umdp_data *data, uint64_t row) {
    for (size_t c = 0; c < least(data->rows.items[row].width, data->info.column_count); c++) {
        Column *column = &data->columns[c];
        if (!isnan(table_number(data, row, c)))
            column->numbers--;
        else if (table_text(data, row, c)[0] && column->words > 0)
            column->words--;
    }
}

void table_refuse(const umdp_data *data, TableRow row, size_t column, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    error_vset(data->pool->trap->error, UMDP_BAD_INPUT, format, arguments);
    va_end(arguments);
    table_locate(data, row, column, data->pool->trap->error);
    trap_escape(data->pool->trap);
}

static uint64_t digest_text(uint64_t digest, const char *text) {
    do
        digest = random_mix(digest + (unsigned char)*text + 1);
    while (*text++);
    return digest;
}

/* Saved runs hold this digest, so it never changes. */
static uint64_t digest_row(const umdp_data *data, uint64_t row, uint64_t digest) {
    digest = random_mix(digest + data->rows.items[row].width);
    for (size_t c = 0; c < data->rows.items[row].width; c++) {
        double number = table_number(data, row, c);
        uint64_t bits;
        memcpy(&bits, &number, sizeof bits);
        digest = isnan(number) ? digest_text(digest, table_text(data, row, c))
                               : random_mix(digest + bits);
    }
    return digest;
}

void table_finish(umdp_data *data) {
    data->info.rows = data->rows.count;
    for (size_t c = 0; c < data->info.column_count; c++)
        if (data->info.columns[c][0])
            data->info.digest = digest_text(data->info.digest + c, data->info.columns[c]);
    for (uint64_t r = 0; r < data->info.rows; r++) {
        uint64_t cells = 0; /* a sum, which the order of the columns does not change */
        for (size_t c = 0; c < data->rows.items[r].width; c++) {
            /* A column's first_fault keeps up with the rows for as long as they have numbers. */
            if (data->columns[c].first_fault == r && !isnan(table_number(data, r, c)))
                data->columns[c].first_fault++;
            cells += table_hash(data, r, c);
        }
        data->info.digest = digest_row(data, r, data->info.digest);
        data->rows_digest += random_mix(cells);
        data->sequence_digest = hash_mix(data->sequence_digest, cells);
    }
}

umdp_data *data_retain(umdp_data *data) {
    if (data)
        data->references++;
    return data;
}

void umdp_data_free(umdp_data *data) {
    if (!data || atomic_fetch_sub(&data->references, 1) > 1)
        return;
    free((char *)data->text);
    pool_free(data->pool);
}

const umdp_data_info *umdp_data_describe(const umdp_data *data) {
    return &data->info;
}
