#include "lang/parser.h"

#include <stdio.h>
#include <string.h>

#include "lang/advice.h"

static const char RESERVED[] = " bool const double endinit endmodule endrewards endsystem false "
                               "formula global init int label module rewards true ";

bool is_reserved_word(const char *name) {
    char word[24];
    return snprintf(word, sizeof word, " %s ", name) < (int)sizeof word && strstr(RESERVED, word);
}

Parser parser_start(Pool *pool, Source *source, const char *name, const char *text) {
    *source = (Source){pool_string(pool, name), pool_string(pool, text)};
    Parser parser = {.pool = pool, .scratch = pool_child(pool), .source = source};
    parser.first = parser.token = lex(parser.scratch, source);
    return parser;
}

Place parser_place(const Parser *parser) {
    return (Place){parser->source, parser->token->offset};
}

static const char *token_start(const Parser *parser, const Token *token) {
    return parser->source->text + token->offset;
}

bool token_is(const Parser *parser, const Token *token, const char *text) {
    const char *start = token_start(parser, token);
    return *start == *text && token->length == strlen(text) && !memcmp(start, text, token->length);
}

bool token_among(const Parser *parser, const Token *token, const char *words) {
    char word[24];
    if (token->length == 0 || token->length > sizeof word - 3)
        return false;
    word[0] = ' ';
    memcpy(word + 1, token_start(parser, token), token->length);
    memcpy(word + 1 + token->length, " ", 2);
    return strstr(words, word) != NULL;
}

bool token_is_function(const Parser *parser, const Token *token) {
    return token_among(parser, token, " func min max floor ceil round abs pow mod log ");
}

bool parser_sees(const Parser *parser, const char *text) {
    return token_is(parser, parser->token, text);
}

bool parser_accept(Parser *parser, const char *text) {
    if (!parser_sees(parser, text))
        return false;
    parser->token++;
    return true;
}

static _Noreturn void fail_expecting(const Parser *parser, Place place, const char *expected) {
    const Token *token = parser->token;
    Trap *trap = pool_trap(parser->pool);
    if (token->kind == TOKEN_END)
        trap_fail_at(trap, place, "expected %s, but the text ends here", expected);
    trap_fail_at(trap, place, "expected %s, but found '%.*s'%s", expected,
                 (int)(token->length < 60 ? token->length : 60), token_start(parser, token),
                 syntax_advice(parser->source->text, token_start(parser, token)));
}

void parser_unexpected(const Parser *parser, const char *expected) {
    fail_expecting(parser, parser_place(parser), expected);
}

void parser_refuse(const Parser *parser, const char *what) {
    trap_fail_at(pool_trap(parser->pool), parser_place(parser), "%s not supported", what);
}

void parser_expect(Parser *parser, const char *text) {
    if (parser_accept(parser, text))
        return;
    char quoted[32];
    snprintf(quoted, sizeof quoted, "'%s'", text);
    Place place = parser_place(parser);
    /* A forgotten semicolon belongs to the line before. */
    if (*text == ';' && parser->token->starts_line && parser->token > parser->first)
        place.offset = parser->token[-1].offset + parser->token[-1].length;
    fail_expecting(parser, place, quoted);
}

void parser_close(Parser *parser, const char *text, const Token *opener) {
    if (parser_accept(parser, text))
        return;
    char expected[96];
    snprintf(expected, sizeof expected, "'%s' to close the '%.*s' of line %d", text,
             (int)opener->length, token_start(parser, opener),
             place_line((Place){parser->source, opener->offset}));
    parser_unexpected(parser, expected);
}

const char *parser_name(Parser *parser, const char *what) {
    const Token *token = parser->token;
    if (token->kind != TOKEN_NAME || token_among(parser, token, RESERVED))
        parser_unexpected(parser, what);
    parser->token++;
    return pool_text(parser->pool, token_start(parser, token), token->length);
}

const char *parser_string(Parser *parser, const char *what) {
    const Token *token = parser->token;
    if (token->kind != TOKEN_STRING)
        parser_unexpected(parser, what);
    parser->token++;
    return pool_text(parser->pool, token_start(parser, token) + 1, token->length - 2);
}
