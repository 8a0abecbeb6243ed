#include "lang/lexer.h"

#include <string.h>

#include "base/limits.h"
#include "base/text.h"
#include "lang/advice.h"

typedef struct {
    Trap *trap;
    const Source *source;
} Lexer;

static Place place_of(const Lexer *lexer, const char *at) {
    return (Place){lexer->source, (uint32_t)(at - lexer->source->text)};
}

static const char *skip_blanks(const Lexer *lexer, const char *at) {
    for (;;) {
        if (*at == ' ' || (*at >= '\t' && *at <= '\r')) {
            at++;
        } else if (strncmp(at, "\xC2\xA0", 2) == 0) { /* a no-break space, from pasted text */
            at += 2;
        } else if (at[0] == '/' && at[1] == '/') {
            at += strcspn(at, "\n");
        } else if (at[0] == '/' && at[1] == '*') {
            const char *end = strstr(at + 2, "*/");
            if (!end)
                trap_fail_at(lexer->trap, place_of(lexer, at), "this comment is never closed");
            at = end + 2;
        } else {
            return at;
        }
    }
}

static const char *skip_digits(const char *at) {
    while (is_digit(*at))
        at++;
    return at;
}

static const char *scan_number(const char *at, TokenKind *kind) {
    const char *integer_end = skip_digits(at), *end = integer_end;
    if (end[0] == '.' && end[1] != '.')
        end = skip_digits(end + 1);
    if (*end == 'e' || *end == 'E') {
        const char *digits = end + 1 + (end[1] == '+' || end[1] == '-');
        if (is_digit(*digits))
            end = skip_digits(digits);
    }
    *kind = end == integer_end ? TOKEN_INTEGER : TOKEN_REAL;
    return end;
}

static const char *scan_symbol(const Lexer *lexer, const char *at) {
    static const char *const long_symbols[] = {"<=>", "<=", ">=", "!=", "=>", "->", "..", "||"};
    for (size_t i = 0; i < COUNT_OF(long_symbols); i++)
        if (*at == long_symbols[i][0] && !strncmp(at, long_symbols[i], strlen(long_symbols[i])))
            return at + strlen(long_symbols[i]);
    if (strchr("+-*/^%<>=!&|?:;,()[]{}'", *at))
        return at + 1;
    int length = 1;
    while (length < 4 && ((unsigned char)at[length] & 0xC0) == 0x80)
        length++;
    trap_fail_at(lexer->trap, place_of(lexer, at), "the character '%.*s' has no meaning here%s",
                 length, at, syntax_advice(lexer->source->text, at));
}

static const char *scan_token(const Lexer *lexer, const char *at, TokenKind *kind) {
    if (is_digit(at[0]) || (at[0] == '.' && is_digit(at[1])))
        return scan_number(at, kind);
    if (is_letter(*at)) {
        *kind = TOKEN_NAME;
        while (is_letter(*at) || is_digit(*at))
            at++;
        return at;
    }
    if (*at == '"') {
        const char *end = at + 1 + strcspn(at + 1, "\"\n");
        if (*end != '"')
            trap_fail_at(lexer->trap, place_of(lexer, at), "this quote is never closed");
        *kind = TOKEN_STRING;
        return end + 1;
    }
    *kind = TOKEN_SYMBOL;
    return scan_symbol(lexer, at);
}

Token *lex(Pool *pool, const Source *source) {
    Lexer lexer = {pool_trap(pool), source};
    if (strlen(source->text) > LIMIT_MODEL_BYTES)
        trap_fail(lexer.trap, UMDP_PAST_LIMIT, "%s is larger than the limit of %d MB", source->name,
                  LIMIT_MODEL_BYTES >> 20);
    LIST(Token) tokens = {0};
    const char *end = source->text;
    for (const char *at = skip_blanks(&lexer, end); *at; at = skip_blanks(&lexer, end)) {
        Token token = {.offset = place_of(&lexer, at).offset,
                       .starts_line = memchr(end, '\n', (size_t)(at - end)) != NULL};
        end = scan_token(&lexer, at, &token.kind);
        token.length = (uint32_t)(end - at);
        PUSH(pool, tokens, token);
    }
    for (int i = 0; i <= LOOKAHEAD; i++)
        PUSH(pool, tokens, (Token){TOKEN_END, place_of(&lexer, end).offset, 0, true});
    return tokens.items;
}

bool lex_mentions(Pool *pool, const Source *source, const char *name) {
    Token *tokens = lex(pool, source);
    bool found = false;
    for (const Token *token = tokens; token->kind != TOKEN_END; token++)
        found |= token->length == strlen(name) &&
                 memcmp(source->text + token->offset, name, token->length) == 0;
    pool_release(pool, tokens);
    return found;
}
