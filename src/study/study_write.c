/* A study as the Lua that a person would have written. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/file.h"
#include "base/number.h"
#include "lua/tokens.h"
#include "sample/data/load.h"
#include "study/constants.h"
#include "study/options.h"
#include "study/paths.h"
#include "study/study.h"

typedef struct {
    FILE *stream;
    const Study *study;
    const char *path;
    bool starved;
} Writer;

static bool has_controls(const char *text) {
    for (; *text; text++)
        if ((unsigned char)*text < ' ' && *text != '\n' && *text != '\t')
            return true;
    return false;
}

/* Long brackets, with the fewest '=' that the text and the closer together do not contain early. */
static void write_long_string(FILE *stream, const char *text) {
    size_t level = 0;
    for (const char *at = strchr(text, ']'); at; at = strchr(at + 1, ']')) {
        size_t signs = strspn(at + 1, "=");
        if ((at[signs + 1] == ']' || at[signs + 1] == '\0') && signs >= level)
            level = signs + 1;
    }
    for (int closing = 0; closing < 2; closing++) {
        fputc(closing ? ']' : '[', stream);
        for (size_t i = 0; i < level; i++)
            fputc('=', stream);
        fprintf(stream, closing ? "]%s" : "[\n%s", closing ? "" : text);
    }
}

static void write_quoted(FILE *stream, const char *text, size_t length) {
    char quote = memchr(text, '"', length) ? '\'' : '"';
    fputc(quote, stream);
    for (size_t i = 0; i < length; i++)
        if ((unsigned char)text[i] < ' ')
            fprintf(stream, "\\%03d", text[i]);
        else
            fprintf(stream, "%s%c", text[i] == quote || text[i] == '\\' ? "\\" : "", text[i]);
    fputc(quote, stream);
}

static void write_string(FILE *stream, const char *text) {
    if (strchr(text, '\n') && !has_controls(text))
        write_long_string(stream, text);
    else
        write_quoted(stream, text, strlen(text));
}

static void write_key(FILE *stream, const char *key, size_t length) {
    if (script_is_identifier(key, length)) {
        fprintf(stream, "%.*s = ", (int)length, key);
        return;
    }
    fputc('[', stream);
    write_quoted(stream, key, length);
    fputs("] = ", stream);
}

static void write_number(FILE *stream, double number) {
    if (isinf(number))
        fputs(number < 0 ? "-math.huge" : "math.huge", stream);
    else
        fputs(number_format(number, 0).text, stream);
}

/* Bare if Lua reads it back as the same text, and otherwise as a string. */
static void write_scalar(FILE *stream, const char *text, size_t length) {
    char word[32];
    snprintf(word, sizeof word, "%.*s", (int)length, text);
    double number = number_parse(word, NULL);
    bool whole = length > 0 && length < 19 && strspn(word, "0123456789") == length;
    if (whole || strcmp(word, "true") == 0 || strcmp(word, "false") == 0 ||
        (isfinite(number) && strcmp(number_format(number, 0).text, word) == 0))
        fputs(word, stream);
    else
        write_quoted(stream, text, length);
}

static void write_path(Writer *writer, const char *path) {
    char *relative =
        data_is_standard_input(path) ? strdup(path) : path_relative(writer->path, path);
    if (relative)
        write_quoted(writer->stream, relative, strlen(relative));
    writer->starved |= !relative;
    free(relative);
}

static void write_distribution(Writer *writer, const StudyText *snippet) {
    bool in_file = file_holds(snippet->path, snippet->text);
    fputs(in_file ? "distribution = " : "snippet = ", writer->stream);
    if (in_file)
        write_path(writer, snippet->path);
    else
        write_string(writer->stream, snippet->text);
}

/* Whether the snippet is one of the alternatives, perhaps edited. */
static bool is_chosen(const Study *study, size_t alternative) {
    return study->sampling.snippet.text && study->sampling.snippet.label &&
           strcmp(study->sampling.snippet.label,
                  study->sampling.alternatives.items[alternative].label) == 0;
}

static void write_alternatives(Writer *writer) {
    const Study *study = writer->study;
    fputs("{\n", writer->stream);
    for (size_t i = 0; i < study->sampling.alternatives.count; i++) {
        fputs("    { name = ", writer->stream);
        write_string(writer->stream, study->sampling.alternatives.items[i].label);
        fputs(", ", writer->stream);
        write_distribution(writer, is_chosen(study, i) ? &study->sampling.snippet
                                                       : &study->sampling.alternatives.items[i]);
        fputs(" },\n", writer->stream);
    }
    fputs("  }", writer->stream);
}

/* One field for the three options that share the snippet. */
static void write_snippet(Writer *writer) {
    const Study *study = writer->study;
    bool chosen = false;
    for (size_t i = 0; i < study->sampling.alternatives.count; i++)
        chosen |= is_chosen(study, i);
    fputs(chosen ? "  use = " : "  ", writer->stream);
    if (chosen)
        write_string(writer->stream, study->sampling.snippet.label);
    else
        write_distribution(writer, &study->sampling.snippet);
    fputs(",\n", writer->stream);
}

/* Reading puts the files after the texts. So that the order stays, a file that comes before a text
 * is written as a text too. Returns how many are. */
static size_t count_as_text(const StudyTexts *texts) {
    size_t count = texts->count;
    while (count > 0 && texts->items[count - 1].path)
        count--;
    return count;
}

/* The option's share of a list: the texts, or the files. */
static void write_list(Writer *writer, const Option *option, const StudyTexts *texts) {
    bool files = option->kind == OPTION_FILES;
    size_t first = files ? count_as_text(texts) : 0;
    size_t end = files ? texts->count : count_as_text(texts);
    if (first == end)
        return;
    bool braces = end - first > 1 || option->argument[0] == '{';
    fprintf(writer->stream, "  %s = %s", option->field, braces ? "{\n" : "");
    for (size_t i = first; i < end; i++) {
        fputs(braces ? "    " : "", writer->stream);
        if (files)
            write_path(writer, texts->items[i].path);
        else
            write_string(writer->stream, texts->items[i].text);
        fputs(",\n", writer->stream);
    }
    fputs(braces ? "  },\n" : "", writer->stream);
}

static void write_constants(FILE *stream, const char *constants) {
    const char *separator = "{ ";
    for (ConstantItem item; constants_next(&constants, &item); separator = ", ") {
        fputs(separator, stream);
        write_key(stream, item.name, (size_t)item.name_length);
        write_scalar(stream, item.value ? item.value : "", (size_t)item.value_length);
    }
    fputs(separator[0] == '{' ? "{}" : " }", stream);
}

static void write_controls(FILE *stream, const StudyControls *controls) {
    for (size_t i = 0; i < controls->count; i++) {
        fputs(i ? ", " : "{ ", stream);
        write_key(stream, controls->items[i].name, strlen(controls->items[i].name));
        fputs("{ ", stream);
        write_number(stream, controls->items[i].low);
        fputs(", ", stream);
        write_number(stream, controls->items[i].high);
        fputs(" }", stream);
    }
    fputs(" }", stream);
}

static void write_view(FILE *stream, const StudyTexts *view) {
    for (size_t i = 0; i < view->count; i++) {
        fputs(i ? ", " : "{ ", stream);
        write_key(stream, view->items[i].label, strlen(view->items[i].label));
        write_string(stream, view->items[i].text);
    }
    fputs(" }", stream);
}

static void write_value(Writer *writer, const Option *option) {
    const void *member = option_value(option, writer->study);
    char text[64];
    switch (option->kind) {
    case OPTION_STRING:
        write_string(writer->stream, *(char *const *)member);
        break;
    case OPTION_PATH:
        write_path(writer, *(char *const *)member);
        break;
    case OPTION_FILE:
        write_path(writer, ((const StudyText *)member)->path);
        break;
    case OPTION_CONSTANTS:
        write_constants(writer->stream, *(char *const *)member);
        break;
    case OPTION_CONTROLS:
        write_controls(writer->stream, member);
        break;
    case OPTION_VIEW:
        write_view(writer->stream, member);
        break;
    case OPTION_DISTRIBUTIONS:
        write_alternatives(writer);
        break;
    default:
        option_format(option, writer->study, text, sizeof text);
        write_scalar(writer->stream, text, strlen(text));
    }
}

static void write_field(Writer *writer, const Option *option) {
    const void *member = option_value(option, writer->study);
    if (member == &writer->study->sampling.snippet) {
        if (option->kind == OPTION_TEXT)
            write_snippet(writer);
    } else if (option->kind == OPTION_TEXTS || option->kind == OPTION_FILES) {
        write_list(writer, option, member);
    } else {
        fprintf(writer->stream, "  %s = ", option->field);
        write_value(writer, option);
        fputs(",\n", writer->stream);
    }
}

char *study_format(const Study *study, const char *path, umdp_error *error) {
    if (!(study->spec.scene.text ? study->spec.scene.path : study->spec.model.path)) {
        error_set(error, UMDP_BAD_USAGE, "the study's model is in no file");
        return NULL;
    }
    if (study->criteria.policy.text && !study->criteria.policy.path) {
        error_set(error, UMDP_BAD_USAGE, "the study's pinned policy is in no file");
        return NULL;
    }
    char *text = NULL;
    size_t size, count;
    Writer writer = {open_memstream(&text, &size), study, path, false};
    if (writer.stream) {
        fputs("return {\n", writer.stream);
        const Option *options = options_all(&count);
        for (size_t i = 0; i < count; i++)
            if (options[i].field && !option_is_default(&options[i], study))
                write_field(&writer, &options[i]);
        fputs("}\n", writer.stream);
        writer.starved |= ferror(writer.stream) != 0;
        if (fclose(writer.stream) == 0 && !writer.starved)
            return text;
    }
    free(text);
    error_no_memory(error);
    return NULL;
}
