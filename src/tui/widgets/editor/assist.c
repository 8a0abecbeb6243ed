#include "tui/widgets/editor/assist.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lua/tokens.h"
#include "sample/data/columns.h"

static const char ROW[] = "row.";

/* The dotted name that ends at this position. */
static Span name_before(const char *text, size_t position) {
    Span name = {position, position};
    while (name.from > 0 && (is_name_byte(text[name.from - 1]) || text[name.from - 1] == '.'))
        name.from--;
    return name;
}

/* Returns whether the name is just what was typed. */
static bool offer(Completion *completion, const char *typed, umdp_snippet_word word) {
    size_t length = completion->typed.to - completion->typed.from;
    if (strncmp(word.name, typed, length) != 0)
        return false;
    if (completion->count < COMPLETIONS_MOST)
        completion->items[completion->count++] = word;
    return !word.name[length];
}

/* A column without a name that Lua takes goes by its number. */
static bool offer_columns(Completion *completion, const char *typed, const umdp_data *data) {
    bool complete = false;
    for (size_t c = 0; c < data->info.column_count && completion->count < COMPLETIONS_MOST; c++) {
        char *name = completion->columns[completion->count], *field = stpcpy(name, ROW);
        umdp_snippet_word word = {name, NULL, data->info.columns[c]};
        if (column_identifier(data, c, field, sizeof completion->columns[0] - strlen(ROW)) &&
            !script_is_keyword(field, strlen(field))) {
            complete |= offer(completion, typed, word);
        } else if (completion->typed.to - completion->typed.from == strlen(ROW)) {
            snprintf(name, sizeof completion->columns[0], "row[%zu]", c + 1);
            completion->items[completion->count++] = word;
        }
    }
    return complete;
}

void completion_find(Completion *completion, const Buffer *buffer, const Vocabulary *vocabulary,
                     const umdp_data *data, bool asked) {
    const char *text = buffer_text(buffer);
    Span span = name_before(text, buffer->cursor);
    const char *typed = text + span.from;
    completion->count = completion->current = 0;
    completion->typed = span;
    completion->version = buffer->version;
    if (is_name_byte(text[span.to]) || (span.from == span.to && !asked))
        return;
    bool complete = data && span.to - span.from >= strlen(ROW) &&
                    strncmp(typed, ROW, strlen(ROW)) == 0 && offer_columns(completion, typed, data);
    size_t first = vocabulary_seek(vocabulary, typed, span.to - span.from), word_count;
    for (size_t i = first; i < vocabulary->count && i < first + COMPLETIONS_MOST / 2; i++)
        complete |= offer(completion, typed,
                          (umdp_snippet_word){vocabulary->sorted[i], NULL, "A parameter."});
    const umdp_snippet_word *words = umdp_snippet_words(&word_count);
    for (size_t i = 0; i < word_count; i++)
        complete |= offer(completion, typed, words[i]);
    for (size_t i = 0; vocabulary->model && i < vocabulary->model->constant_count; i++)
        complete |= offer(completion, typed,
                          (umdp_snippet_word){vocabulary->model->constants[i].name, NULL,
                                              "A constant of the model."});
    if (complete && !asked)
        completion->count = 0;
}

bool completion_is_open(const Completion *completion, const Buffer *buffer) {
    return completion->count > 0 && completion->version == buffer->version &&
           completion->typed.to == buffer->cursor;
}

bool completion_accept(Completion *completion, Buffer *buffer) {
    const umdp_snippet_word *word = &completion->items[completion->current];
    bool opens = word->signature && strchr(word->signature, '(') &&
                 buffer_text(buffer)[buffer->cursor] != '(';
    char *text = NULL;
    if (asprintf(&text, "%s%s", word->name, opens ? "(" : "") < 0)
        return false;
    bool ok = buffer_replace(buffer, completion->typed, text, EDIT_SINGLE);
    free(text);
    return ok;
}

/* The last argument stands for any further ones. */
static Span argument_of(const char *signature, int index) {
    size_t at = strcspn(signature, "(");
    Span span = {at, at};
    for (int depth = 0; signature[at] && index >= 0; at++) {
        depth += !!strchr("({", signature[at]) - !!strchr(")}", signature[at]);
        if (depth == 0 || (depth == 1 && signature[at] == ',')) {
            span = (Span){span.to + 1, at};
            index = depth ? index - 1 : -1;
        }
    }
    return span;
}

static const umdp_snippet_word *find_word(const char *text, Span name) {
    size_t count, length = name.to - name.from;
    const umdp_snippet_word *words = umdp_snippet_words(&count);
    for (size_t i = 0; i < count; i++)
        if (strncmp(words[i].name, text + name.from, length) == 0 && !words[i].name[length])
            return &words[i];
    return NULL;
}

const umdp_snippet_word *assist_signature(const char *text, const uint8_t *roles, size_t position,
                                          Span *argument) {
    int depth = 0, commas = 0;
    for (size_t at = position; at-- > 0;) {
        if (roles[at] == ROLE_COMMENT || roles[at] == ROLE_STRING)
            continue;
        commas += depth == 0 && text[at] == ',';
        depth += !!strchr(")}", text[at]) - !!strchr("({", text[at]);
        if (depth >= 0)
            continue;
        const umdp_snippet_word *word = find_word(text, name_before(text, at));
        if (word) {
            *argument = argument_of(word->signature, commas);
            return word;
        }
        depth = commas = 0;
    }
    return NULL;
}

/* The text without comments, and with one space for each gap outside strings; or NULL. */
static char *bare_code(const char *text) {
    size_t length = strlen(text), end = 0;
    char *code = calloc(length + 1, 1);
    uint8_t *roles = malloc(length + 1);
    if (code && roles) {
        highlight(LANGUAGE_LUA, NULL, text, length, roles);
        for (size_t at = 0, after_gap = 0; at < length; at++) {
            bool gap = roles[at] == ROLE_COMMENT ||
                       (roles[at] != ROLE_STRING && isspace((unsigned char)text[at]));
            if (!gap && after_gap && end > 0)
                code[end++] = ' ';
            if (!gap)
                code[end++] = text[at];
            after_gap = gap;
        }
    } else {
        free(code);
        code = NULL;
    }
    free(roles);
    return code;
}

bool assist_same_code(const char *first, const char *second) {
    char *a = bare_code(first), *b = bare_code(second);
    bool same = a && b && strcmp(a, b) == 0;
    free(a);
    free(b);
    return same;
}

char *assist_first_text(const umdp_model_info *model, const umdp_fixed *fixed, size_t fixed_count) {
    char *text = NULL;
    size_t size = 0;
    bool *drawn_elsewhere = calloc(model->parameter_count + 1, sizeof(bool));
    FILE *stream = drawn_elsewhere ? open_memstream(&text, &size) : NULL;
    if (stream) {
        for (size_t i = 0; i < fixed_count; i++)
            drawn_elsewhere[fixed[i].parameter] = true;
        for (const umdp_group *group = model->groups; group < model->groups + model->group_count;
             group++)
            for (size_t i = 0; i < group->count; i++)
                drawn_elsewhere[group->parameters[i]] = true;
        if (model->group_count)
            fputs("for _, group in ipairs(groups) do\n  assign(group, dirichlet(#group, 1))\nend\n",
                  stream);
        for (size_t i = 0; i < model->parameter_count; i++)
            if (!drawn_elsewhere[i])
                fprintf(stream, "%s = uniform(0, 1)\n", model->parameters[i]);
        fclose(stream);
    }
    free(drawn_elsewhere);
    return text;
}
