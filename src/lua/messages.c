#include "lua/messages.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/limits.h"
#include "base/pool.h"
#include "lua/tokens.h"

enum {
    WORD_BYTES = 128,
    DEEPEST_CALLER = 8, /* C functions that may stand between a script and a check */
};

bool sandbox_withholds(const char *name) {
    static const char *const withheld[] = {
        "io", "os", "debug", "package", "require", "loadfile", "dofile", "load", "collectgarbage"};
    for (size_t i = 0; i < COUNT_OF(withheld); i++)
        if (strcmp(name, withheld[i]) == 0)
            return true;
    return false;
}

int sandbox_current_line(lua_State *lua) {
    lua_Debug frame;
    for (int level = 0; level < DEEPEST_CALLER && lua_getstack(lua, level, &frame); level++)
        if (lua_getinfo(lua, "l", &frame) && frame.currentline > 0)
            return frame.currentline;
    return 0;
}

static const char *find_line(const char *text, int line) {
    for (const char *end; line > 1 && (end = strchr(text, '\n')); line--)
        text = end + 1;
    return text;
}

static void locate_at(Sandbox *sandbox, const char *at) {
    error_locate(sandbox->error, (Place){&sandbox->source, (uint32_t)(at - sandbox->source.text)});
}

void sandbox_locate(Sandbox *sandbox, int line, const char *word) {
    if (!sandbox->source.name)
        return;
    snprintf(sandbox->error->file, sizeof sandbox->error->file, "%s", sandbox->source.name);
    if (line <= 0)
        return;
    const char *start = find_line(sandbox->source.text, line), *end = strchrnul(start, '\n');
    LuaToken token = script_token(start);
    while (word && token.start < end && !script_token_is(token, word))
        token = script_token_after(token);
    locate_at(sandbox, token.start < end ? token.start : start + strspn(start, " \t"));
}

void sandbox_stop(lua_State *lua, const char *word) {
    Sandbox *sandbox = sandbox_of(lua);
    sandbox_locate(sandbox, sandbox_current_line(lua), word);
    longjmp(sandbox->escape, 1);
}

/* The message on top of the stack without its "script:12: ", and that line if it is there. */
static const char *split_message(lua_State *lua, int *line) {
    static const char prefix[] = SANDBOX_CHUNK ":";
    const char *message = lua_tostring(lua, -1);
    if (!message)
        return "the Lua code raised an error without a message";
    while (strncmp(message, prefix, strlen(prefix)) == 0) { /* a coroutine adds its caller's */
        char *end;
        long number = strtol(message + strlen(prefix), &end, 10);
        if (number <= 0 || number > LIMIT_LUA_FILE_BYTES || strncmp(end, ": ", 2) != 0)
            break;
        *line = (int)number;
        message = end + 2;
    }
    return message;
}

/* Copies the text between the first two single quotes, or nothing. */
static void copy_quoted(const char *message, char word[WORD_BYTES]) {
    const char *open = strchr(message, '\''), *close = open ? strchr(open + 1, '\'') : NULL;
    snprintf(word, WORD_BYTES, "%.*s", close ? (int)(close - open - 1) : 0, close ? open + 1 : "");
}

void sandbox_report_failure(lua_State *lua) {
    Sandbox *sandbox = sandbox_of(lua);
    int line = sandbox->meter.line;
    const char *message = split_message(lua, &line);
    char word[WORD_BYTES];
    copy_quoted(message, word);
    if (strstr(message, "nil value (global '") && sandbox_withholds(word))
        error_set(sandbox->error, UMDP_BAD_INPUT,
                  "'%s' is not available: Lua code here reaches no files, processes or modules",
                  word);
    else if (strstr(message, "stack overflow"))
        error_set(sandbox->error, UMDP_PAST_LIMIT,
                  "Lua calls nest past the limit (stack overflow); is a recursion endless?");
    else
        error_set(sandbox->error, UMDP_BAD_INPUT, "%s", message);
    sandbox_locate(sandbox, line, word);
}

/* Lua reads one byte ahead, so the token that it complains of is the last that starts before it. */
static const char *find_last_token(const char *text, size_t bytes_read, bool at_end) {
    LuaToken last = script_token(text);
    for (LuaToken token = last; token.length && (size_t)(token.start - text) + 1 < bytes_read;
         token = script_token_after(token))
        last = token;
    return at_end ? last.start + last.length : last.start;
}

/* Whether the `=` at this place has `, name` before it. */
static bool follows_comma_and_name(const char *text, const char *at) {
    LuaToken before[2] = {{text, 0, false}, {text, 0, false}};
    for (LuaToken token = script_token(text); token.length && token.start < at;
         token = script_token_after(token)) {
        before[0] = before[1];
        before[1] = token;
    }
    return script_token_is(before[0], ",") && before[1].is_name;
}

/* For the habits of Stan, R, Python and PRISM. */
static const char *advice_at(const char *text, const char *at) {
    if ((unsigned char)*at >= 0x80)
        return "outside strings and comments Lua takes only ASCII, so retype any curly quote, long "
               "dash or special space";
    if (*at == '#' || strncmp(at, "//", 2) == 0)
        return "a comment starts with --";
    if ((*at == '~' && at[1] != '=') || strncmp(at, "<-", 2) == 0)
        return "assign with =";
    return *at == '=' && follows_comma_and_name(text, at)
               ? "part assignments with a space or ';', not with a comma"
               : NULL;
}

void sandbox_report_syntax(lua_State *lua, size_t bytes_read) {
    Sandbox *sandbox = sandbox_of(lua);
    int line = 0;
    const char *message = split_message(lua, &line), *text = sandbox->source.text;
    bool at_end = strstr(message, "near <eof>") && !strstr(message, "unfinished");
    const char *at = find_last_token(text, bytes_read, at_end);
    if (text[0] == LUA_SIGNATURE[0])
        error_set(sandbox->error, UMDP_BAD_INPUT, "Lua bytecode is not accepted, only source text");
    else if (strstr(message, "stack overflow") || strstr(message, "C levels"))
        error_set(sandbox->error, UMDP_PAST_LIMIT, "the Lua code nests past the limit");
    else
        error_set(sandbox->error, UMDP_BAD_INPUT, "%s", message);
    const char *advice = advice_at(text, at);
    if (advice)
        error_append(sandbox->error, "; %s", advice);
    locate_at(sandbox, at);
}
