/* A data file in memory. */
#ifndef SAMPLE_DATA_TABLE_H
#define SAMPLE_DATA_TABLE_H

#include <math.h>
#include <string.h>

#include "base/hash.h"
#include "base/random.h"
#include "umdp/sample.h"

enum {
    LISTED_LINES = 20
};

typedef struct {
    uint32_t offset; /* in the file's text */
    int line;
    uint32_t first_cell, width; /* its cells up to the last that is not empty */
} TableRow;

/* For sorting rows with order_doubles, which reads the first member. */
typedef struct {
    double value;
    uint32_t row;
} RowValue;

/* How a name stands for a column. The earlier kind has the better claim. */
typedef enum {
    NAME_WHOLE,
    NAME_WITHOUT_UNIT, /* q for "q (%)" */
    NAME_INDEXED,      /* p_1 for "p[1]" or "p.1" */
} NameKind;

typedef struct {
    const char *name;
    size_t position;
    NameKind kind;
} ColumnName;

typedef struct {
    unsigned shows; /* what its numbers show about decimal marks */
    uint64_t numbers, words;
    uint64_t first_fault; /* the first row without a number, or the number of rows */
    int unit_exponent;    /* −2 if the header says % */
    double *scaled;       /* with such a unit, by row: the numbers with it applied */
} Column;

/* Why a line that is not empty is no sample. */
typedef enum {
    LEFT_OUT_TITLE,
    LEFT_OUT_COMMENT,
    LEFT_OUT_HEADER,
    LEFT_OUT_WARM_UP,
    LEFT_OUT_SUMMARY,
    LEFT_OUT_FOOTNOTE,
    LEFT_OUT_REASONS,
} LeftOutReason;

typedef struct {
    uint64_t count;
    int lines[LISTED_LINES];          /* the first ones */
    const char *labels[LISTED_LINES]; /* or NULL */
} LeftOut;

struct umdp_data {
    Pool *pool;
    atomic_size_t references;
    umdp_data_info info;
    const char *name, *text;
    const char *sheet;       /* of a workbook, or NULL */
    const char *sheet_names; /* of all in it, for a message */
    size_t other_sheets;
    uint64_t hidden_rows;
    char delimiter;
    TableRow header; /* line 0 without one */
    bool has_row_names;
    bool has_given_names; /* the user has named the columns */
    Column *columns;
    LIST(ColumnName) sorted_names;
    LIST(TableRow) rows;
    LIST(double) numbers; /* by cell; NaN where there is none */
    LIST(uint32_t) texts; /* by cell, an offset into `bytes`: "" unless it is no plain number */
    LIST(char) bytes;
    LeftOut left_out[LEFT_OUT_REASONS];
    uint64_t rows_digest, sequence_digest; /* of the cells alone: in any order, and in this one */
};

/* A table of finite numbers, given row by row. */
umdp_data *data_from_array(const char *const *names, size_t columns, const double *values,
                           uint64_t rows, umdp_error *error);

/* One more reference, which umdp_data_free releases. Takes NULL. */
umdp_data *data_retain(umdp_data *data);

/* Wherever a `column` is taken, column_count + c stands for column c with its unit applied. */
static inline size_t table_position(const umdp_data *data, size_t column) {
    return column < data->info.column_count ? column : column - data->info.column_count;
}

/* NaN for a cell that holds no number. Its text is then in table_text. */
static inline double table_number(const umdp_data *data, uint64_t row, size_t column) {
    const TableRow *cells = &data->rows.items[row];
    if (column < cells->width)
        return data->numbers.items[cells->first_cell + column];
    return column < data->info.column_count
               ? NAN
               : data->columns[table_position(data, column)].scaled[row];
}

const char *table_text(const umdp_data *data, uint64_t row, size_t column);

/* Starts loading scattered rows, so that their cache misses overlap. */
void table_prefetch(const umdp_data *data, const uint32_t *rows, size_t count);

/* The same for equal cells. */
static inline uint64_t table_hash(const umdp_data *data, uint64_t row, size_t column) {
    double number = table_number(data, row, column) + 0.0; /* −0 becomes 0 */
    if (isnan(number))
        return hash_bytes(table_text(data, row, column), strlen(table_text(data, row, column)));
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    return random_mix(bits + 1);
}

/* Whether a column holds mostly words, such as the name of a site. */
bool table_is_text(const umdp_data *data, size_t column);

/* The number that an editor or spreadsheet shows beside a row. */
int table_line(const umdp_data *data, uint64_t row);

/* Gives an error that is already set the place of a cell. */
void table_locate(const umdp_data *data, TableRow row, size_t column, umdp_error *error);

/* Adds to an error which of a workbook's sheets it is in. */
void table_name_sheet(const char *sheet, const char *names, umdp_error *error);

/* For those that fill a table. They leave by the pool's trap. */

umdp_data *table_new(Pool *pool, const char *name);
void table_leave_out(umdp_data *data, LeftOutReason reason, int line, const char *label);

/* Takes a row that is about to go out of its columns' counts of numbers and words. */
void table_uncount(umdp_data *data, uint64_t row);

_Noreturn void table_refuse(const umdp_data *data, TableRow row, size_t column, const char *format,
                            ...) UMDP_PRINTF(4, 5);

/* Once the rows and their numbers are final: finds faults and digests. */
void table_finish(umdp_data *data);

#endif
