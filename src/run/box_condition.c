#include "run/box_condition.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "lua/tokens.h"
#include "run/columns.h"
#include "run/record.h"

umdp_verdict box_verdict(const Snapshot *snapshot, const Tally *tally, uint64_t sample) {
    if (tally->outcomes)
        return tally->outcomes[sample].verdict;
    return verdict_of_all(snapshot->tallies, snapshot->property_count,
                          snapshot->tallies[0].outcomes + sample,
                          snapshot_record(snapshot)->outcome_capacity);
}

umdp_counts box_counts(const Snapshot *snapshot, const Tally *tally, const SampleBox *box,
                       uint64_t most) {
    umdp_counts counts = {0};
    for (uint64_t i = 0; i < least(most, snapshot->kept_parameters); i++) {
        umdp_verdict verdict = box_verdict(snapshot, tally, i);
        bool is_in = verdict != VERDICT_EXCLUDED;
        for (const BoxSide *side = box->sides; is_in && side < box->sides + box->count; side++)
            is_in = box_side_holds(*side, columns_value(snapshot, i, side->column));
        counts.samples += is_in;
        counts.satisfied += is_in && verdict == UMDP_SATISFIED;
        counts.violated += is_in && verdict == UMDP_VIOLATED;
    }
    return counts;
}

/* Lua compares neither nil nor a boolean with a number. */
typedef struct {
    bool may_be_nil, is_truth;
} ColumnType;

static bool find_type(const Snapshot *snapshot, size_t column, ColumnType *type,
                      umdp_error *error) {
    size_t width = snapshot->model->parameter_count;
    uint64_t example = UINT64_MAX;
    *type = (ColumnType){0};
    for (uint64_t i = column < width ? 0 : snapshot->kept_parameters; i-- > 0;)
        if (isnan(columns_value(snapshot, i, column)))
            type->may_be_nil = true;
        else
            example = i;
    double value = example == UINT64_MAX ? NAN : columns_value(snapshot, example, column);
    if (value != 0 && value != 1)
        return true;
    Draws draws = {.parameters = calloc(width + 1, sizeof(double)),
                   .truths = calloc(snapshot->tracked_count, sizeof(bool))};
    bool ok = draws.parameters && draws.truths
                  ? sample_source_draw_all(snapshot->source, snapshot->study, example, 1, draws,
                                           NULL, error)
                  : error_no_memory(error);
    type->is_truth = ok && draws.truths && draws.truths[column - width];
    free(draws.parameters);
    free(draws.truths);
    return ok;
}

static void write_name(FILE *text, const char *name) {
    if (script_is_identifier(name, strlen(name))) {
        fputs(name, text);
        return;
    }
    fputs("_G[\"", text);
    for (; *name; name++)
        fprintf(text, *name == '"' || *name == '\\' || (unsigned char)*name < ' ' ? "\\%03d" : "%c",
                *name);
    fputs("\"]", text);
}

static void write_side(FILE *text, const char *name, ColumnType type, BoxSide side) {
    bool if_true = box_side_holds(side, 1), if_false = box_side_holds(side, 0);
    if (type.is_truth) {
        fputs(!if_true && !if_false          ? "false and "
              : !if_true && !type.may_be_nil ? "not "
                                             : "",
              text);
        write_name(text, name);
        fputs(if_true && if_false           ? " ~= nil"
              : !if_true && type.may_be_nil ? " == false"
                                            : "",
              text);
        return;
    }
    if (type.may_be_nil) {
        write_name(text, name);
        fputs(" and ", text);
    }
    write_name(text, name);
    fprintf(text, " %c %s", side.is_upper ? '<' : '>', number_format(side.limit, 0).text);
}

/* `and` binds tighter than `or`, and a comment would swallow what follows it. */
static void write_within(FILE *text, const char *within) {
    bool has_or = false;
    const char *end = within;
    for (LuaToken token = script_token(within); token.length; token = script_token_after(token)) {
        has_or |= script_token_is(token, "or");
        end = token.start + token.length;
    }
    fprintf(text, has_or ? "(%.*s)" : "%.*s", (int)(end - within), within);
}

char *box_condition(const Snapshot *snapshot, const SampleBox *box, const char *within,
                    umdp_error *error) {
    char *condition = NULL;
    size_t size;
    FILE *text = open_memstream(&condition, &size);
    bool ok = text || error_no_memory(error);
    if (ok && within && box->count > 0)
        write_within(text, within);
    else if (ok && within)
        fputs(within, text);
    for (size_t i = 0; ok && i < box->count; i++) {
        ColumnType type;
        ok = find_type(snapshot, box->sides[i].column, &type, error);
        fputs(i > 0 || within ? " and " : "", text);
        write_side(text, columns_name(snapshot, box->sides[i].column), type, box->sides[i]);
    }
    if (text && fclose(text) != 0)
        ok = error_no_memory(error);
    if (ok)
        return condition;
    free(condition);
    return NULL;
}
