#include "lua/tokens.h"

#include <string.h>

#include "base/text.h"

#define NO_BREAK_SPACE "\u00A0"

static bool is_word_byte(char byte) {
    return is_digit(byte) || is_letter(byte);
}

const char *script_skip_long_bracket(const char *at) {
    size_t level = at[0] == '[' ? strspn(at + 1, "=") : 0;
    if (at[0] != '[' || at[level + 1] != '[')
        return NULL;
    for (at += level + 2; *at; at++)
        if (at[0] == ']' && strspn(at + 1, "=") == level && at[level + 1] == ']')
            return at + level + 2;
    return at;
}

static const char *skip_blanks(const char *at) {
    for (;;) {
        at += strspn(at, " \t\n\r\f\v");
        if (strncmp(at, NO_BREAK_SPACE, strlen(NO_BREAK_SPACE)) == 0) {
            at += strlen(NO_BREAK_SPACE);
            continue;
        }
        if (at[0] != '-' || at[1] != '-')
            return at;
        const char *end = script_skip_long_bracket(at + 2);
        at = end ? end : at + strcspn(at, "\n");
    }
}

static const char *skip_token(const char *at) {
    const char *end = script_skip_long_bracket(at);
    if (end)
        return end;
    if (*at == '"' || *at == '\'') {
        for (end = at + 1; *end && *end != *at; end++)
            end += end[0] == '\\' && end[1];
        return end + (*end != '\0');
    }
    if (is_word_byte(*at)) {
        for (end = at; is_word_byte(*end) || (*end == '.' && is_digit(*at));)
            end++;
        return end;
    }
    if (*at == '\0')
        return at;
    bool is_pair =
        (strchr("=~<>", at[0]) && at[1] == '=') || (strchr("./", at[0]) && at[1] == at[0]);
    return at + 1 + is_pair;
}

LuaToken script_token(const char *text) {
    const char *start = skip_blanks(text);
    return (LuaToken){start, (size_t)(skip_token(start) - start),
                      is_word_byte(*start) && !is_digit(*start)};
}

LuaToken script_token_after(LuaToken token) {
    return script_token(token.start + token.length);
}

bool script_token_is(LuaToken token, const char *text) {
    return strlen(text) == token.length && memcmp(token.start, text, token.length) == 0;
}

bool script_token_is_any(LuaToken token, const char *const *words) {
    while (*words && !script_token_is(token, *words))
        words++;
    return *words != NULL;
}

bool script_is_keyword(const char *word, size_t length) {
    static const char *const KEYWORDS[] = {
        "and",      "break",  "do",   "else", "elseif", "end",   "false", "for",
        "function", "goto",   "if",   "in",   "local",  "nil",   "not",   "or",
        "repeat",   "return", "then", "true", "until",  "while", NULL};
    return script_token_is_any((LuaToken){word, length, true}, KEYWORDS);
}

bool script_is_identifier(const char *word, size_t length) {
    for (size_t i = 0; i < length; i++)
        if (!is_word_byte(word[i]))
            return false;
    return length > 0 && !is_digit(word[0]) && !script_is_keyword(word, length);
}

void script_plain_spaces(char *text) {
    char *out = text;
    for (const char *at = text; *at;) {
        LuaToken token = script_token(at);
        while (at < token.start) {
            bool special = strncmp(at, NO_BREAK_SPACE, strlen(NO_BREAK_SPACE)) == 0;
            *out++ = (char)(special ? ' ' : *at);
            at += special ? strlen(NO_BREAK_SPACE) : 1;
        }
        memmove(out, at, token.length);
        out += token.length;
        at += token.length;
    }
    *out = '\0';
}

bool script_may_reach(const char *text, const char *global) {
    return strstr(text, global) || strstr(text, "_G") || strstr(text, "_ENV");
}

bool script_mentions(const char *text, const char *word) {
    for (LuaToken token = script_token(text ? text : ""); token.length;
         token = script_token_after(token))
        if (script_token_is(token, word))
            return true;
    return false;
}
