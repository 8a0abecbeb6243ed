/* A data file in memory. */
#ifndef SAMPLE_DATA_TABLE_H
#define SAMPLE_DATA_TABLE_H

#include "base/pool.h"
#include "umdp/sample.h"

typedef struct {
    uint32_t offset; /* in the file's text */
    int line;
    uint32_t first_cell; /* a row's cells end where the next row's begin; the rest are empty */
} Row;

typedef struct {
    const char *name;
    size_t position;
} ColumnName;

typedef struct {
    unsigned shows; /* what its numbers show about decimal marks */
    uint64_t numbers, words;
    uint64_t first_fault; /* the first row without a number, or the number of rows */
} Column;

struct umdp_data {
    Pool *pool;
    umdp_data_info info;
    const char *name, *text;
    char delimiter;
    Row header;
    Column *columns;
    ColumnName *sorted_names;
    LIST(Row) rows;       /* and one more, to end the last */
    LIST(double) numbers; /* by cell; NaN where there is none */
    LIST(uint32_t) texts; /* by cell, an offset into `bytes`: "" unless it is no plain number */
    LIST(char) bytes;
};

/* The cells of a row, up to the last that is not empty. */
size_t table_row_width(const umdp_data *data, uint64_t row);

/* NaN for a cell that holds no number. Its text is then in table_text. */
double table_number(const umdp_data *data, uint64_t row, size_t column);
const char *table_text(const umdp_data *data, uint64_t row, size_t column);

/* Whether a column holds mostly words, such as the name of a site. */
bool table_is_text(const umdp_data *data, size_t column);

/* The number that an editor or spreadsheet shows beside a row. */
int table_line(const umdp_data *data, uint64_t row);

/* Gives an error that is already set the place of a cell. */
void table_locate(const umdp_data *data, Row row, size_t column, umdp_error *error);

#endif
