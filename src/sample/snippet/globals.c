/* Parameters and constants as global names. They are never stored in the table of globals, so
 * every use of one, and of a misspelt name, arrives here. */
#include <math.h>
#include <string.h>

#include "base/suggest.h"
#include "sample/snippet/state.h"
#include "sample/snippet/text.h"

/* Pushes what an upvalue's table has for the name at index 2. */
static int look_up(lua_State *lua, int table) {
    lua_pushvalue(lua, 2);
    return lua_rawget(lua, table);
}

static bool is_used(lua_State *lua, int use) {
    look_up(lua, UPVALUE_USES);
    bool used = lua_tointeger(lua, -1) & use;
    lua_pop(lua, 1);
    return used;
}

static _Noreturn void refuse_unknown(lua_State *lua, const char *name) {
    const umdp_distribution *distribution = snippet_of(lua)->distribution;
    umdp_error *error = sandbox_of(lua)->error;
    Suggestion suggestion = {.wrong = name};
    for (size_t p = 0; p < distribution->parameter_count; p++)
        suggestion_offer(&suggestion, distribution->parameters[p]);
    for (size_t c = 0; c < distribution->constant_count; c++)
        suggestion_offer(&suggestion, distribution->constants[c].name);
    size_t count;
    const umdp_snippet_word *words = umdp_snippet_words(&count);
    for (size_t i = 0; i < count; i++) {
        const char *dot = strchr(words[i].name, '.');
        if (dot && strcmp(dot + 1, name) == 0)
            suggestion = (Suggestion){name, words[i].name, 0};
        suggestion_offer(&suggestion, words[i].name);
    }
    error_set(error, UMDP_BAD_INPUT, "unknown name '%s'", name);
    if (strcmp(name, "row") == 0)
        error_append(error, "; there are rows only with a data file");
    else
        suggestion_append(&suggestion, error);
    sandbox_stop(lua, name);
}

static int read_parameter(lua_State *lua, size_t parameter) {
    Snippet *snippet = snippet_of(lua);
    const char *name = snippet->distribution->parameters[parameter];
    if (!isnan(snippet->distribution->start[parameter]))
        return luaL_error(lua, "'%s' is a control, and the distribution must not depend on it",
                          name);
    if (!isnan(snippet->row[parameter]))
        lua_pushnumber(lua, snippet->row[parameter]);
    else if (look_up(lua, UPVALUE_CONSTANTS) == LUA_TNIL)
        snippet->read_too_early = name;
    return 1;
}

static int read_global(lua_State *lua) {
    ptrdiff_t parameter = snippet_find_parameter(lua, 2);
    if (parameter >= 0)
        return read_parameter(lua, (size_t)parameter);
    if (look_up(lua, UPVALUE_CONSTANTS) == LUA_TNIL && lua_type(lua, 2) == LUA_TSTRING &&
        !is_used(lua, NAME_WRITTEN) && !sandbox_withholds(lua_tostring(lua, 2)))
        refuse_unknown(lua, lua_tostring(lua, 2));
    return 1;
}

/* Other globals are the snippet's own. But a number that nothing reads was meant for a parameter,
 * and may be the only sign of a misspelling if the right name already has a value. */
static int write_global(lua_State *lua) {
    ptrdiff_t parameter = snippet_find_parameter(lua, 2);
    if (parameter >= 0) {
        snippet_set_parameter(lua, (size_t)parameter, 3);
        return 0;
    }
    if (look_up(lua, UPVALUE_CONSTANTS) != LUA_TNIL ||
        (lua_type(lua, 2) == LUA_TSTRING && lua_type(lua, 3) == LUA_TNUMBER &&
         !is_used(lua, NAME_READ)))
        snippet_refuse_name(lua, lua_tostring(lua, 2));
    lua_settop(lua, 3);
    lua_rawset(lua, 1);
    return 0;
}

/* A model may well call a parameter beta or gamma. The name then gives the function until the
 * parameter is assigned, so that `beta = beta(2, 3)` works. */
static void free_model_names(lua_State *lua, const umdp_distribution *distribution) {
    const int globals = lua_gettop(lua);
    for (size_t p = 0; p < distribution->parameter_count; p++) {
        if (lua_getfield(lua, globals, distribution->parameters[p]) != LUA_TNIL) {
            lua_setfield(lua, SHARED_CONSTANTS, distribution->parameters[p]);
            lua_pushnil(lua);
            lua_setfield(lua, globals, distribution->parameters[p]);
        }
        lua_settop(lua, globals);
    }
    for (size_t c = 0; c < distribution->constant_count; c++) {
        lua_pushnil(lua);
        lua_setfield(lua, globals, distribution->constants[c].name);
    }
}

void snippet_guard_globals(lua_State *lua, const umdp_distribution *distribution) {
    static const luaL_Reg events[] = {
        {"__index", read_global}, {"__newindex", write_global}, {NULL, NULL}};
    lua_pushglobaltable(lua);
    free_model_names(lua, distribution);
    snippet_set_events(lua, events);
    lua_pop(lua, 1);
}
