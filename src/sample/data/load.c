/* Loading a data file, in time and memory proportional to its size. */
#include "sample/data/load.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "sample/data/cell.h"
#include "sample/data/header.h"
#include "sample/data/numbers.h"
#include "sample/data/rows.h"
#include "sample/data/summary.h"
#include "sample/data/unpack/unpack.h"

static const char STANDARD_INPUT[] = "standard input";

typedef struct {
    Source source;
    const DataOptions *options;
    const Sheet *sheet;
    Records *records; /* outside the pool, as it must be closed after a failure too */
} Request;

static void *load(Pool *pool, const void *context) {
    const Request *request = context;
    Records *records = request->records;
    umdp_data *data = table_new(pool, request->source.name);
    data->text = request->source.text;
    if (request->sheet->name.items)
        data->sheet = pool_string(pool, request->sheet->name.items);
    data->sheet_names = pool_string(pool, request->sheet->names);
    data->other_sheets = request->sheet->others;
    data->hidden_rows = request->sheet->hidden_rows;
    size_t size = strlen(data->text);
    if (size > LIMIT_DATA_BYTES)
        trap_fail(pool->trap, UMDP_PAST_LIMIT, "the data is larger than the limit of %d MiB",
                  LIMIT_DATA_BYTES >> 20);
    progress_begin(pool->trap->progress, "reading the data", size);
    records->pool = pool_child(pool);
    Names given = header_given(pool, request->options->columns);
    Layout layout = layout_detect(
        records, data->text,
        (LayoutHints){request->options->model, given.count, data->sheet ? ',' : '\0'});
    Names written = header_read(data, records, &layout, given);
    rows_read(data, records, written);
    numbers_settle_marks(data);
    summary_leave_out(data);
    rows_check(data);
    header_check_given(data, given);
    numbers_apply_units(data);
    table_finish(data);
    pool_free(records->pool);
    return data;
}

static size_t limit_of(const DataOptions *options) {
    return options->max_bytes ? options->max_bytes : LIMIT_DATA_BYTES;
}

/* Takes over `text`, which may be NULL after an error. */
static umdp_data *adopt(const char *name, char *text, const DataOptions *options, Sheet *sheet,
                        umdp_progress *progress, umdp_error *error) {
    Records records = {0};
    Request request = {{name, text}, options, sheet, &records};
    umdp_data *data = text ? pool_make(load, &request, progress, error) : NULL;
    records_close(&records);
    if (!data && text && sheet->others > 0 && error->status == UMDP_BAD_INPUT)
        table_name_sheet(sheet->name.items, sheet->names, error);
    free(sheet->name.items);
    if (!data) {
        if (error->status != UMDP_CANCELLED)
            snprintf(error->file, sizeof error->file, "%s", name);
        free(text);
    }
    return data;
}

umdp_data *data_decode(const char *name, const void *bytes, size_t size, const DataOptions *options,
                       umdp_progress *progress, umdp_error *error) {
    Sheet sheet = {0};
    char *text = unpack(&(Unpacking){limit_of(options), progress, error}, name, bytes, size,
                        options->sheet, &sheet);
    return adopt(name, text, options, &sheet, progress, error);
}

/* Once it is whole, it never changes. A part of it is never used. */
static struct {
    pthread_mutex_t lock;
    bool was_tried;
    char *bytes;
    size_t size;
    umdp_error error;
} standard_input = {.lock = PTHREAD_MUTEX_INITIALIZER};

bool data_is_standard_input(const char *path) {
    return strcmp(path, "-") == 0;
}

const char *data_name(const char *path) {
    return data_is_standard_input(path) ? STANDARD_INPUT : path;
}

bool data_keep_standard_input(umdp_progress *progress, umdp_error *error) {
    pthread_mutex_lock(&standard_input.lock);
    if (!standard_input.was_tried && isatty(STDIN_FILENO)) {
        error_set(&standard_input.error, UMDP_BAD_USAGE,
                  "--data - reads standard input, but that is a terminal; pipe the data into umdp");
    } else if (!standard_input.was_tried) {
        standard_input.was_tried = true;
        progress_begin(progress, "waiting for the data", 0);
        standard_input.bytes =
            file_read_open(STDIN_FILENO, STANDARD_INPUT, LIMIT_DATA_BYTES, &standard_input.size,
                           progress, &standard_input.error);
    }
    bool ok = standard_input.bytes;
    if (!ok)
        *error = standard_input.error;
    pthread_mutex_unlock(&standard_input.lock);
    return ok;
}

umdp_data *data_read(const char *path, const DataOptions *options, umdp_progress *progress,
                     umdp_error *error) {
    if (data_is_standard_input(path))
        return data_keep_standard_input(progress, error)
                   ? data_decode(STANDARD_INPUT, standard_input.bytes, standard_input.size, options,
                                 progress, error)
                   : NULL;
    size_t size;
    char *bytes = file_read_bytes(path, limit_of(options), &size, progress, error);
    if (!bytes)
        return NULL;
    Sheet sheet = {0};
    char *text = unpack(&(Unpacking){limit_of(options), progress, error}, path, bytes, size,
                        options->sheet, &sheet);
    free(bytes); /* before the table is made, which takes more */
    return adopt(path, text, options, &sheet, progress, error);
}

umdp_data *umdp_data_read(const char *path, const umdp_model_info *model, umdp_progress *progress,
                          umdp_error *error) {
    return data_read(path, &(DataOptions){.model = model}, progress, error);
}

umdp_data *umdp_data_parse(const char *name, const char *text, const umdp_model_info *model,
                           umdp_progress *progress, umdp_error *error) {
    return data_decode(name, text, strlen(text), &(DataOptions){.model = model}, progress, error);
}
