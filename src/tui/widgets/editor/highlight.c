#include "tui/widgets/editor/highlight.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/order.h"
#include "chart/cells/glyph.h"
#include "lua/tokens.h"
#include "tui/widgets/editor/buffer.h"

enum {
    TAB_STOP = 4,
    SHORT_TEXT = 16384,
};

static const char PRISM_KEYWORDS[] =
    " bool const double dtmc endinit endmodule endrewards false filter formula global init int"
    " label mdp module nondeterministic probabilistic rewards true C Cdiscount F G I LRA LRAmax"
    " LRAmin MP P Pmax Pmin R Rmax Rmin S Smax Smin T Tmax Tmin U W X ";

void vocabulary_set(Vocabulary *vocabulary, const umdp_model_info *model) {
    free(vocabulary->sorted);
    *vocabulary = (Vocabulary){.model = model};
    if (!model || model->parameter_count == 0)
        return;
    vocabulary->sorted = calloc(model->parameter_count, sizeof(const char *));
    if (!vocabulary->sorted)
        return;
    vocabulary->count = model->parameter_count;
    memcpy(vocabulary->sorted, model->parameters, vocabulary->count * sizeof(const char *));
    qsort(vocabulary->sorted, vocabulary->count, sizeof(const char *), order_strings);
}

size_t vocabulary_seek(const Vocabulary *vocabulary, const char *name, size_t length) {
    size_t low = 0, high = vocabulary->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (strncmp(vocabulary->sorted[middle], name, length) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool vocabulary_has(const Vocabulary *vocabulary, const char *name, size_t length) {
    size_t at = vocabulary_seek(vocabulary, name, length);
    return at < vocabulary->count && strncmp(vocabulary->sorted[at], name, length) == 0 &&
           !vocabulary->sorted[at][length];
}

static bool is_prism_keyword(const char *name, size_t length) {
    for (const char *at = PRISM_KEYWORDS; (at = strchr(at, ' ')); at++)
        if (strncmp(at + 1, name, length) == 0 && at[1 + length] == ' ')
            return true;
    return false;
}

static const char *skip_string(const char *text) {
    const char *at = text + 1;
    while (*at && *at != *text && *at != '\n')
        at += at[0] == '\\' && at[1] ? 2 : 1;
    return at + (*at == *text);
}

static const char *skip_number(const char *at) {
    while (is_name_byte(*at) || (at[0] == '.' && at[1] != '.'))
        at += (*at == 'e' || *at == 'E') && (at[1] == '-' || at[1] == '+') ? 2 : 1;
    return at;
}

/* Reads one token, and returns its role. */
static Role read_token(Language language, const Vocabulary *vocabulary, const char **text) {
    const char *start = *text, *end = NULL;
    bool lua = language == LANGUAGE_LUA;
    if (strncmp(start, lua ? "--" : "//", 2) == 0) {
        end = lua ? script_skip_long_bracket(start + 2) : NULL;
        *text = end ? end : strchrnul(start, '\n');
        return ROLE_COMMENT;
    }
    if (*start == '"' || (lua && (*start == '\'' || (end = script_skip_long_bracket(start))))) {
        *text = end ? end : skip_string(start);
        return ROLE_STRING;
    }
    if (isdigit((unsigned char)start[*start == '.'])) {
        *text = skip_number(start);
        return ROLE_NUMBER;
    }
    if (!is_name_byte(*start)) {
        *text += strncmp(start, "..", 2) == 0 ? 2 : 1;
        return strchr(" \t\n()[]{},;", *start) ? ROLE_TEXT : ROLE_OPERATOR;
    }
    while (is_name_byte(**text))
        ++*text;
    size_t length = (size_t)(*text - start);
    if (lua ? script_is_keyword(start, length) : is_prism_keyword(start, length))
        return ROLE_KEYWORD;
    if (vocabulary && vocabulary_has(vocabulary, start, length))
        return ROLE_PARAMETER;
    return **text == '(' || (lua && **text == '{') ? ROLE_FUNCTION : ROLE_TEXT;
}

void highlight(Language language, const Vocabulary *vocabulary, const char *text, size_t length,
               uint8_t *roles) {
    for (const char *at = text, *end = text + length; at < end;) {
        const char *start = at;
        Role role = read_token(language, vocabulary, &at);
        memset(roles + (start - text), (int)role, (size_t)((at < end ? at : end) - start));
    }
}

/* The cells that the character at *text takes in this column, where a tab reaches the next stop.
 * Advances. */
static int code_advance(const char **text, int column) {
    uint32_t code = glyph_decode(text);
    return code == '\t' ? TAB_STOP - column % TAB_STOP : glyph_width(code);
}

int code_width(const char *text, const char *end) {
    int width = 0;
    while (text < end)
        width += code_advance(&text, width);
    return width;
}

const char *code_row_end(const char *text, int columns) {
    const char *at = text, *after_space = NULL, *first_word = text + strspn(text, " \t");
    for (int width = 0; *at && *at != '\n';) {
        const char *character = at;
        width += code_advance(&at, width);
        if (width > columns && character > text)
            return after_space ? after_space : character;
        if (*character == ' ' && character > first_word)
            after_space = at;
    }
    return at;
}

int code_draw(Area area, int x, int y, const char *text, const char *end, const uint8_t *roles) {
    int column = 0;
    for (const char *at = text; at < end && x + column <= area.width;) {
        const char *character = at;
        Style style = PLAIN(roles[at - text]);
        int width = code_advance(&at, column);
        if (*character != '\t')
            area_put(area, x + column, y, style, glyph_decode(&character));
        column += width;
    }
    return x + column;
}

int highlight_draw(Area area, Language language, const Vocabulary *vocabulary, const char *text) {
    char copy[SHORT_TEXT];
    uint8_t roles[SHORT_TEXT];
    size_t length = strnlen(text, SHORT_TEXT - 1);
    memcpy(copy, text, length);
    copy[length] = '\0';
    highlight(language, vocabulary, copy, length, roles);
    int rows = 0;
    for (const char *at = copy; *at; rows++) {
        const char *end = code_row_end(at, area.width);
        code_draw(area, 0, rows, at, end, roles + (at - copy));
        at = end + (*end == '\n');
    }
    if (rows > area.height)
        area_put(area, area.width - 1, area.height - 1, PLAIN(ROLE_MUTED), U'…');
    return rows;
}
