/* Just enough of Lua's lexical rules to find names in a script. Any text is accepted. */
#ifndef LUA_TOKENS_H
#define LUA_TOKENS_H

#include <stdbool.h>
#include <stddef.h>

/* At the end of the text, the length is 0. */
typedef struct {
    const char *start;
    size_t length;
    bool is_name; /* keywords too */
} LuaToken;

/* The first token at or after `text`, past blanks and comments. */
LuaToken script_token(const char *text);
LuaToken script_token_after(LuaToken token);
bool script_token_is(LuaToken token, const char *text);

/* `words` ends in NULL. */
bool script_token_is_any(LuaToken token, const char *const *words);

bool script_is_keyword(const char *word, size_t length);

/* Whether a variable or a field can have this name without quotes. */
bool script_is_identifier(const char *word, size_t length);

/* The end of [[…]] or [=[…]=] if one starts here, or NULL. */
const char *script_skip_long_bracket(const char *at);

/* Code pasted from a web page or a slide has no-break spaces. Outside strings, makes them plain. */
void script_plain_spaces(char *text);

/* False only if the script has no way to get at the global of this name. */
bool script_may_reach(const char *text, const char *global);

/* Whether any token of the text, which may be NULL, is this word. */
bool script_mentions(const char *text, const char *word);

#endif
