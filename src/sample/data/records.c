#include "sample/data/records.h"

#include <string.h>

#include "sample/data/cell.h"

enum {
    LEAST_GROWTH = 4096
};

static void add_cell(Records *records, const char *text, const char *end) {
    cell_trim(&text, &end);
    size_t length = (size_t)(end - text), start = records->bytes.count;
    RESERVE(records->pool, records->bytes, start + length + 1);
    memcpy(records->bytes.items + start, text, length);
    records->bytes.items[start + length] = '\0';
    records->bytes.count += length + 1;
    if (records->cells.count == LIMIT_DATA_COLUMNS)
        trap_fail(pool_trap(records->pool), UMDP_PAST_LIMIT,
                  "row %d has more cells than the limit of %d", records->line, LIMIT_DATA_COLUMNS);
    PUSH(records->pool, records->cells, start);
    if (length > 0)
        records->filled = records->cells.count;
}

static void take_cell(void *bytes, size_t size, void *records) {
    const char *text = size ? bytes : "";
    add_cell(records, text, text + size);
}

static void end_record(int terminator, void *context) {
    (void)terminator;
    ((Records *)context)->complete = true;
}

void records_start(Records *records, const char *text, int line, char delimiter) {
    records_close(records);
    csv_init(&records->parser, CSV_REPALL_NL);
    csv_set_delim(&records->parser, (unsigned char)delimiter);
    records->next = text;
    records->next_line = line;
}

void records_close(Records *records) {
    csv_free(&records->parser);
}

static void feed(Records *records, const char *bytes, size_t size) {
    /* libcsv grows its buffer by a fixed step, which is quadratic for one huge cell. */
    csv_set_blk_size(&records->parser, LEAST_GROWTH + (size_t)(records->next - records->start));
    if (csv_parse(&records->parser, bytes, size, take_cell, end_record, records) != size) {
        error_no_memory(pool_trap(records->pool)->error);
        trap_escape(pool_trap(records->pool));
    }
}

/* Most lines have no quote, and on those libcsv would take longer than all the rest of loading. */
static void split_plain(Records *records, const char *line, const char *end) {
    int delimiter = csv_get_delim(&records->parser);
    for (const char *next; (next = memchr(line, delimiter, (size_t)(end - line))); line = next + 1)
        add_cell(records, line, next);
    add_cell(records, line, end);
    records->complete = true;
}

static bool is_strictly_quoted(Records *records) {
    size_t size = (size_t)(records->next - records->start);
    struct csv_parser strict;
    csv_init(&strict, CSV_STRICT);
    csv_set_delim(&strict, csv_get_delim(&records->parser));
    csv_set_blk_size(&strict, size + 1);
    bool accepted = csv_parse(&strict, records->start, size, NULL, NULL, NULL) == size;
    csv_free(&strict);
    return accepted;
}

/* A quote in the middle of a cell, as in 5" disk, is harmless within one line. */
bool records_next(Records *records) {
    records->start = records->next;
    records->line = records->next_line;
    records->bytes.count = records->cells.count = records->filled = 0;
    records->complete = false;
    while (!records->complete && *records->next) {
        const char *line = records->next, *end = strchrnul(line, '\n');
        records->next = end + (*end != '\0');
        records->next_line++;
        if (line == records->start && !memchr(line, '"', (size_t)(end - line))) {
            split_plain(records, line, end);
            break;
        }
        feed(records, line, (size_t)(records->next - line));
        if (*end == '\0')
            feed(records, "\n", 1);
    }
    int lines = records->next_line - records->line;
    records->broken =
        lines > 0 && (!records->complete || (lines > 1 && !is_strictly_quoted(records)));
    return lines > 0;
}
