#include "lang/parse_model.h"

#include "lang/parse_system.h"
#include "lang/untyped.h"

/* variable = name ":" ( "bool" | "int" | "[" low ".." high "]" ) [ "init" expression ] ";" */
static VariableSyntax parse_variable(Parser *parser) {
    VariableSyntax variable = {.place = parser_place(parser), .type = TYPE_INT};
    variable.name = parser_name(parser, "a variable's name");
    parser_expect(parser, ":");
    const Token *opener = parser->token;
    if (parser_accept(parser, "bool")) {
        variable.type = TYPE_BOOL;
    } else if (parser_accept(parser, "[")) {
        variable.low = parse_expression(parser);
        parser_expect(parser, "..");
        variable.high = parse_expression(parser);
        parser_close(parser, "]", opener);
    } else if (parser_sees(parser, "clock")) {
        parser_refuse(parser, "clocks are");
    } else if (parser_sees(parser, "double")) {
        parser_refuse(parser, "real variables are");
    } else if (!parser_accept(parser, "int")) {
        parser_unexpected(parser, "a range such as [0..5], or 'bool'");
    }
    if (parser_accept(parser, "init"))
        variable.initial = parse_expression(parser);
    parser_expect(parser, ";");
    return variable;
}

/* assignment = "(" name "'" "=" expression ")" */
static Assignment parse_assignment(Parser *parser) {
    const Token *opener = parser->token;
    if (!parser_accept(parser, "("))
        parser_unexpected(parser, "an update such as (x'=1), or 'true'");
    Assignment assignment = {.place = parser_place(parser)};
    assignment.name = parser_name(parser, "a variable's name");
    if (!parser_accept(parser, "'"))
        parser_unexpected(parser, "a prime, as in (x'=1)");
    parser_expect(parser, "=");
    assignment.value = parse_expression(parser);
    parser_close(parser, ")", opener);
    return assignment;
}

/* Whether a branch begins with its update: then no ':' comes before the command's end. */
static bool sees_update(const Parser *parser) {
    const Token *token = parser->token;
    if (parser_sees(parser, "true"))
        return !token_is(parser, token + 1, "?");
    if (!parser_sees(parser, "(") || token[1].kind != TOKEN_NAME)
        return false;
    if (token_is(parser, token + 2, "'"))
        return true;
    while (token->kind != TOKEN_END && !token_among(parser, token, " : ; "))
        token++;
    return !token_is(parser, token, ":") && token_is(parser, parser->token + 2, "=");
}

/* branch = [ expression ":" ] ( "true" | assignment { "&" assignment } ) */
static Branch parse_branch(Parser *parser) {
    Branch branch = {.place = parser_place(parser)};
    if (sees_update(parser)) {
        branch.probability = expr_literal(parser->pool, TYPE_INT, 1, parser_place(parser));
    } else {
        if (parser_sees(parser, "["))
            parser_refuse(parser, "interval probabilities are");
        branch.probability = parse_expression(parser);
        parser_expect(parser, ":");
    }
    if (!parser_accept(parser, "true"))
        do
            PUSH(parser->pool, branch.assignments, parse_assignment(parser));
        while (parser_accept(parser, "&"));
    return branch;
}

/* action = "[" [ name ] "]" */
static const char *parse_action(Parser *parser) {
    const Token *opener = parser->token++;
    const char *action = parser_sees(parser, "]") ? "" : parser_name(parser, "an action's name");
    parser_close(parser, "]", opener);
    return action;
}

/* command = action expression "->" branch { "+" branch } ";" */
static Command parse_command(Parser *parser) {
    Command command = {.place = parser_place(parser)};
    command.action = parse_action(parser);
    command.guard = parse_expression(parser);
    parser_expect(parser, "->");
    do
        PUSH(parser->pool, command.branches, parse_branch(parser));
    while (parser_accept(parser, "+"));
    parser_expect(parser, ";");
    return command;
}

/* renaming = name "[" name "=" name { "," name "=" name } "]" */
static void parse_renaming(Parser *parser, Module *module) {
    module->base_place = parser_place(parser);
    module->base = parser_name(parser, "the name of the module to copy");
    const Token *opener = parser->token;
    parser_expect(parser, "[");
    do {
        Rename rename = {.place = parser_place(parser)};
        rename.from = parser_name(parser, "a name to replace");
        parser_expect(parser, "=");
        rename.to = parser_name(parser, "the new name");
        PUSH(parser->pool, module->renames, rename);
    } while (parser_accept(parser, ","));
    parser_close(parser, "]", opener);
}

/* Before any bracket, and so with no command's start. */
static bool has_arrow_in_line(const Parser *parser) {
    const Token *token = parser->token;
    while (token->kind != TOKEN_END && (token == parser->token || !token->starts_line) &&
           !token_among(parser, token, " -> [ endmodule "))
        token++;
    return token_is(parser, token, "->");
}

/* module = "module" name ( "=" renaming | { variable | command } ) "endmodule" */
static Module parse_module(Parser *parser) {
    const Token *opener = parser->token++;
    Module module = {.place = parser_place(parser)};
    module.name = parser_name(parser, "the module's name");
    if (parser_accept(parser, "="))
        parse_renaming(parser, &module);
    while (!module.base) {
        if (parser_sees(parser, "["))
            PUSH(parser->pool, module.commands, parse_command(parser));
        else if (parser->token->kind == TOKEN_NAME && token_is(parser, parser->token + 1, ":"))
            PUSH(parser->pool, module.variables, parse_variable(parser));
        else if (parser_sees(parser, "invariant"))
            parser_refuse(parser, "clock invariants are");
        else if (has_arrow_in_line(parser))
            parser_unexpected(parser, "[] or [action] at the start of this command");
        else
            break;
    }
    parser_close(parser, "endmodule", opener);
    return module;
}

/* rewards = "rewards" [ string ] { [ action ] expression ":" expression ";" } "endrewards" */
static Rewards parse_rewards(Parser *parser) {
    Rewards rewards = {.name = "", .place = parser_place(parser)};
    const Token *opener = parser->token++;
    if (parser->token->kind == TOKEN_STRING)
        rewards.name = parser_string(parser, "");
    while (parser->token->kind != TOKEN_END &&
           !token_among(parser, parser->token, " endrewards rewards module label formula const ")) {
        RewardItem item = {.place = parser_place(parser)};
        if (parser_sees(parser, "["))
            item.action = parse_action(parser);
        item.guard = parse_expression(parser);
        parser_expect(parser, ":");
        item.value = parse_expression(parser);
        parser_expect(parser, ";");
        PUSH(parser->pool, rewards.items, item);
    }
    parser_close(parser, "endrewards", opener);
    return rewards;
}

/* initial = "init" expression "endinit" */
static void parse_initial(Parser *parser, umdp_program *program) {
    if (program->initial)
        trap_fail_at(pool_trap(parser->pool), parser_place(parser),
                     "a model has at most one init ... endinit");
    const Token *opener = parser->token++;
    program->initial = parse_expression(parser);
    parser_close(parser, "endinit", opener);
}

static bool parse_model_type(Parser *parser, umdp_program *program, bool seen) {
    const Token *token = parser->token;
    Trap *trap = pool_trap(parser->pool);
    if (token_among(parser, token,
                    " ctmdp ma pta pomdp popta smg csg tsg tptg lts idtmc imdp ipomdp "))
        trap_fail_at(trap, parser_place(parser),
                     "the model type %.*s is not supported: only dtmc, mdp and ctmc are",
                     (int)token->length, parser->source->text + token->offset);
    if (!token_among(parser, token, " dtmc probabilistic mdp nondeterministic ctmc stochastic "))
        return false;
    if (seen)
        trap_fail_at(trap, parser_place(parser), "the model's type is given twice");
    program->type = token_among(parser, token, " dtmc probabilistic ") ? MODEL_DTMC
                    : token_among(parser, token, " ctmc stochastic ")  ? MODEL_CTMC
                                                                       : MODEL_MDP;
    parser->token++;
    return true;
}

/* program = { type | definition | "global" variable | module | rewards | initial | system } */
static void parse_program(Parser *parser, umdp_program *program) {
    bool typed = false;
    program->type = MODEL_MDP; /* PRISM's default */
    while (parser->token->kind != TOKEN_END) {
        if (parse_definition(parser, &program->constants, &program->formulas, &program->labels))
            continue;
        if (parse_model_type(parser, program, typed))
            typed = true;
        else if (parser_accept(parser, "global"))
            PUSH(parser->pool, program->globals, parse_variable(parser));
        else if (parser_sees(parser, "module"))
            PUSH(parser->pool, program->modules, parse_module(parser));
        else if (parser_sees(parser, "rewards"))
            PUSH(parser->pool, program->rewards, parse_rewards(parser));
        else if (parser_sees(parser, "init"))
            parse_initial(parser, program);
        else if (parser_sees(parser, "system"))
            PUSH(parser->pool, program->systems, parse_system(parser));
        else if (parser_sees(parser, "player"))
            parser_refuse(parser, "games are");
        else if (token_among(parser, parser->token, " observables observable "))
            parser_refuse(parser, "observables are");
        else
            parser_unexpected(
                parser,
                "dtmc, mdp, ctmc, const, formula, label, global, module, rewards, init or system");
    }
    if (program->modules.count == 0)
        parser_unexpected(parser, "a module");
}

void parse_model(umdp_program *program, const Source *source) {
    Parser parser = parser_start(program->pool, &program->source, source->name, source->text);
    parse_program(&parser, program);
    settle_untyped(parser.scratch, program);
    pool_free(parser.scratch);
}
