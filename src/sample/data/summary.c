/* A row is a summary by its label, its place and its numbers together. The weaker the label, the
 * more the other two must say. docs/distributions.md has the rules. */
#include "sample/data/summary.h"

#include <math.h>
#include <string.h>

#include "base/order.h"
#include "base/text.h"
#include "sample/data/moments.h"
#include "sample/data/records.h"

enum {
    CLOSING_ROWS = 12, /* so many are examined without a label */
    MEAN_OR_SUM = STATISTIC_MEAN | STATISTIC_SUM,
    ANY_STATISTIC = 255,
};

/* The chance of a coincidence below which numbers alone decide; for a row that is set apart. */
static const double NO_COINCIDENCE = 1e-5, NO_COINCIDENCE_APART = 1e-2;

typedef enum {
    VERDICT_SAMPLE,
    VERDICT_SUMMARY,
    VERDICT_FOOTNOTE,
} Verdict;

typedef struct {
    uint32_t column; /* of the label */
    uint8_t strength, statistics, verdict;
    bool is_note;      /* it has words in place of numbers */
    bool is_confirmed; /* by its numbers, or by those of the summary above */
} Mark;

typedef struct {
    umdp_data *data;
    Pool *pool;
    Compared compared;
    Mark *marks;
    uint64_t opening, closing; /* the rows before the one and from the other on are all marked */
} Search;

static const char *label_of(const Search *search, uint64_t row) {
    const TableRow *cells = &search->data->rows.items[row];
    size_t column = search->marks[row].column;
    return column < cells->width
               ? search->data->bytes.items + search->data->texts.items[cells->first_cell + column]
               : "";
}

static bool holds_numbers(const umdp_data *data, size_t column) {
    return column < data->info.column_count &&
           data->columns[column].numbers > data->columns[column].words;
}

static bool follows_gap(const umdp_data *data, uint64_t row) {
    return row > 0 && table_line(data, row) > table_line(data, row - 1) + 1;
}

/* A word among numbers is no name of a sample, and neither is 25% among words. */
static Label label_in_place(const umdp_data *data, const LabelSet *known, const char *text,
                            size_t column, bool is_number) {
    Label label = label_set_find(known, text);
    bool among_numbers = holds_numbers(data, column) || column >= data->info.column_count;
    if (label.strength && among_numbers != is_number)
        label.strength = LABEL_SURE;
    return is_number && label.statistics != STATISTIC_QUANTILE ? (Label){0} : label;
}

static void mark_row(Search *search, const LabelSet *known, uint64_t row) {
    const umdp_data *data = search->data;
    const TableRow *cells = &data->rows.items[row];
    Mark *mark = &search->marks[row];
    size_t numbers = 0, words = 0, misplaced = 0;
    bool has_missing = false, has_formula = false;
    for (uint32_t c = 0; c < cells->width; c++) {
        const char *text = data->bytes.items + data->texts.items[cells->first_cell + c];
        bool is_number = !isnan(data->numbers.items[cells->first_cell + c]);
        numbers += is_number;
        if (!text[0] || (is_number && (c >= data->info.column_count || !data->columns[c].words)))
            continue;
        if (!is_number && words++ == 0)
            mark->column = mark->strength ? mark->column : c;
        bool is_misplaced = !is_number && holds_numbers(data, c);
        misplaced += is_misplaced;
        has_missing |= is_misplaced && label_is_missing(text);
        has_formula |= is_misplaced && text[0] == '=';
        Label label = label_in_place(data, known, text, c, is_number);
        if (label.strength > mark->strength)
            *mark = (Mark){c, (uint8_t)label.strength, (uint8_t)label.statistics, 0, false, false};
    }
    if (mark->strength && has_formula && numbers == 0) /* as scripts write them, without values */
        mark->strength = LABEL_SURE;
    mark->is_note =
        words > 0 && !has_missing && !has_formula &&
        (numbers == 0 || (records_are_spaced(data->delimiter) && misplaced > 0 && words > numbers));
}

static bool is_marked(const Mark *mark) {
    return mark->strength || mark->is_note;
}

/* By an empty line, or by having no name where the row above has one. */
static bool is_set_apart(const Search *search, uint64_t row) {
    return follows_gap(search->data, row) ||
           (!label_of(search, row)[0] && label_of(search, row - 1)[0] &&
            search->data
                    ->columns[least(search->marks[row - 1].column,
                                    search->data->info.column_count - 1)]
                    .words >= row);
}

/* Whether a run of statistics starts here, of which one is surely a mean or a sum. */
static bool mark_run(Search *search, const Moments *above, uint64_t first) {
    const Compared *compared = &search->compared;
    double limit = is_set_apart(search, first) ? NO_COINCIDENCE_APART : NO_COINCIDENCE;
    uint64_t end = first;
    bool is_sure = false;
    for (; end < search->data->rows.count &&
           moments_match(above, compared, end, ANY_STATISTIC, false) <= 1;
         end++)
        is_sure |= moments_match(above, compared, end, MEAN_OR_SUM, false) <= limit;
    for (uint64_t row = first; is_sure && row < end; row++) {
        search->marks[row].strength = LABEL_SURE;
        search->marks[row].is_confirmed = true;
    }
    return is_sure;
}

static void mark_unlabelled(Search *search) {
    Moments above = {0};
    uint64_t count = search->data->rows.count;
    for (uint64_t row = 0; row < count; row++) {
        if (row >= 3 && row + CLOSING_ROWS >= count && mark_run(search, &above, row))
            return;
        if (search->marks[row].strength <= LABEL_GRADE)
            moments_add(&above, &search->compared, row);
    }
}

static bool precedes_median(const Search *search, uint64_t row) {
    for (uint64_t r = row + 1; r < least(search->data->rows.count, row + CLOSING_ROWS); r++)
        if (search->marks[r].strength == LABEL_SURE &&
            search->marks[r].statistics == STATISTIC_QUANTILE)
            return true;
    return false;
}

/* Min and Max may each be a name, but hardly both at the end. */
static bool precedes_other_extreme(const Search *search, uint64_t row) {
    const Mark *mark = &search->marks[row];
    return row + 1 < search->data->rows.count && mark->statistics != mark[1].statistics &&
           (mark->statistics | mark[1].statistics) == (STATISTIC_MIN | STATISTIC_MAX) &&
           mark[1].strength && mark->statistics != (STATISTIC_MIN | STATISTIC_MAX);
}

static bool is_sentence(const char *text) {
    size_t spaces = 0;
    for (const char *at = text; *at; at++)
        spaces += *at == ' ';
    return spaces >= 3 || strpbrk(text, ":=") || strchr("(*[", text[0]);
}

/* A last row that lacks its numbers is an error, so a note must look like one. */
static bool is_footnote(const Search *search, uint64_t row, bool follows_left_out) {
    const umdp_data *data = search->data;
    const char *text = label_of(search, row);
    bool has_more_words = records_are_spaced(data->delimiter) &&
                          data->rows.items[row].width > data->info.column_count;
    return row >= search->closing && search->closing > 0 && search->marks[row].is_note &&
           (follows_left_out || follows_gap(data, row) || has_more_words ||
            (is_sentence(text) && !is_digit(text[0])));
}

/* `bases` are the samples of the row's group, those above it, and all. */
static Verdict judge(Search *search, uint64_t row, const Moments bases[3]) {
    Mark *mark = &search->marks[row];
    const Mark *above = row > 0 && mark[-1].verdict != VERDICT_SAMPLE ? mark - 1 : NULL;
    bool at_edge = row >= search->closing || row < search->opening;
    bool coarsely = mark->strength > LABEL_GRADE || (mark->strength == LABEL_GRADE && at_edge);
    for (size_t i = 0; i < 3 && mark->strength; i++)
        mark->is_confirmed |=
            moments_match(&bases[i], &search->compared, row, mark->statistics, coarsely) <= 1;
    if (!mark->is_confirmed && mark->strength < LABEL_SURE && is_footnote(search, row, above))
        return VERDICT_FOOTNOTE;
    if (!mark->strength)
        return VERDICT_SAMPLE;
    bool may_be_a_name = mark->strength == LABEL_WEAK &&
                         !(mark->statistics & ~(unsigned)(MEAN_OR_SUM | STATISTIC_MIN |
                                                          STATISTIC_MAX | STATISTIC_QUANTILE));
    mark->is_confirmed |= above && above->is_confirmed && !may_be_a_name;
    bool by_place = row >= search->closing &&
                    (above || precedes_other_extreme(search, row) ||
                     (mark->statistics == STATISTIC_QUANTILE && precedes_median(search, row)));
    return mark->is_confirmed || by_place || mark->strength == LABEL_SURE ||
                   (at_edge && mark->strength >= LABEL_GRADE)
               ? VERDICT_SUMMARY
               : VERDICT_SAMPLE;
}

static void judge_rows(Search *search) {
    Moments *bases = NEW_ARRAY(search->pool, Moments, 3);
    const Mark *marks = search->marks;
    for (uint64_t row = 0; row < search->data->rows.count; row++)
        if (!is_marked(&marks[row]))
            moments_add(&bases[2], &search->compared, row);
    for (uint64_t row = 0; row < search->data->rows.count; row++) {
        trap_poll(pool_trap(search->pool));
        if (is_marked(&marks[row]))
            search->marks[row].verdict = (uint8_t)judge(search, row, bases);
        if (marks[row].verdict != VERDICT_SAMPLE)
            continue;
        if (row > 0 && marks[row - 1].verdict != VERDICT_SAMPLE)
            bases[0] = (Moments){0};
        moments_add(&bases[0], &search->compared, row);
        moments_add(&bases[1], &search->compared, row);
    }
}

typedef struct {
    uint64_t rows, confirmed, closing;
} LabelUse;

/* A word that several rows have is a category, unless most of them hold statistics or a few of
 * them close the table. */
static bool is_category(const Search *search, const Mark *mark, LabelUse usage) {
    bool closes = usage.closing == usage.rows && 3 * usage.rows <= search->data->rows.count &&
                  mark->strength > LABEL_GRADE;
    return usage.rows > 1 && 2 * usage.confirmed <= usage.rows && !closes;
}

static void restore_categories(Search *search) {
    const umdp_data *data = search->data;
    NameSet labels = {0};
    LIST(LabelUse) usages = {0};
    RESERVE(search->pool, usages, 1);
    for (int pass = 0; pass < 2; pass++)
        for (uint64_t row = 0; row < data->rows.count; row++) {
            Mark *mark = &search->marks[row];
            if (!mark->strength || mark->verdict == VERDICT_FOOTNOTE || !label_of(search, row)[0] ||
                mark->column >= data->info.column_count || holds_numbers(data, mark->column))
                continue;
            uint32_t label = names_add(search->pool, &labels, label_of(search, row));
            if (label == usages.count)
                PUSH(search->pool, usages, (LabelUse){0});
            LabelUse *usage = &usages.items[label];
            if (pass == 0)
                *usage = (LabelUse){usage->rows + 1, usage->confirmed + mark->is_confirmed,
                                    usage->closing + (row >= search->closing)};
            else if (is_category(search, mark, *usage))
                mark->verdict = VERDICT_SAMPLE;
        }
}

static void refuse_doubtful(const Search *search, uint64_t row) {
    const Mark *mark = &search->marks[row];
    bool is_alone = (row == 0 || mark[-1].verdict != VERDICT_SUMMARY) &&
                    (row + 1 == search->data->rows.count || mark[1].verdict != VERDICT_SUMMARY);
    if (mark->verdict == VERDICT_SUMMARY && mark->strength == LABEL_GRADE && !mark->is_confirmed &&
        is_alone)
        table_refuse(search->data, search->data->rows.items[row], mark->column,
                     "row %d ('%.100s') looks like a summary, but does not hold the mean of the "
                     "others; remove it if it is one, and otherwise change that label",
                     table_line(search->data, row), label_of(search, row));
}

static void remove_rows(const Search *search) {
    umdp_data *data = search->data;
    uint64_t kept = 0;
    for (uint64_t row = 0; row < data->rows.count; row++) {
        TableRow cells = data->rows.items[row];
        Verdict verdict = search->marks[row].verdict;
        refuse_doubtful(search, row);
        if (verdict == VERDICT_SAMPLE) {
            data->rows.items[kept++] = cells;
            continue;
        }
        table_leave_out(data, verdict == VERDICT_SUMMARY ? LEFT_OUT_SUMMARY : LEFT_OUT_FOOTNOTE,
                        cells.line, label_of(search, row));
        table_uncount(data, row);
    }
    if (kept == 0)
        table_refuse(data, data->rows.items[0], 0,
                     "the file holds only summary rows, such as '%.100s'; umdp needs the rows that "
                     "they were made from",
                     label_of(search, 0));
    data->rows.count = kept;
}

void summary_leave_out(umdp_data *data) {
    uint64_t count = data->rows.count;
    Pool *pool = pool_child(data->pool);
    Search search = {data, pool, compared_choose(data), NEW_ARRAY(pool, Mark, count), 0, count};
    LabelSet known = label_set_make(pool);
    for (uint64_t row = 0; row < count; row++) {
        trap_poll(data->pool->trap);
        mark_row(&search, &known, row);
    }
    mark_unlabelled(&search);
    bool any = false;
    for (uint64_t row = 0; row < count; row++)
        any |= is_marked(&search.marks[row]);
    while (search.opening < count && search.marks[search.opening].strength)
        search.opening++;
    while (search.closing > 0 && is_marked(&search.marks[search.closing - 1]))
        search.closing--;
    if (any) {
        judge_rows(&search);
        restore_categories(&search);
        remove_rows(&search);
    }
    pool_free(pool);
}
