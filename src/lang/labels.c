/* The labels that every model has. */
#include "lang/instance.h"
#include "lang/typing.h"

typedef LIST(const Expr *) Exprs;

/* Joins the expressions from `first` on, and leaves the result in their place. */
static void join_top(Pool *pool, Exprs *stack, size_t first, Operator op, Place place) {
    RESERVE(pool, *stack, first + 1);
    stack->items[first] =
        bind_operator(pool, op, place, stack->items + first, stack->count - first);
    stack->count = first + 1;
}

static const Expr *initial_condition(Pool *pool, const Instance *instance, Place place) {
    if (instance->initial)
        return instance->initial;
    Exprs stack = {0};
    for (size_t i = 0; i < instance->variables.count; i++) {
        const Variable *variable = &instance->variables.items[i];
        const Expr *sides[2] = {symbols_find(&instance->scope.values, variable->name)->bound.expr};
        sides[1] = expr_literal(pool, sides[0]->type, variable->initial, place);
        PUSH(pool, stack, bind_operator(pool, OP_EQUAL, place, sides, 2));
    }
    join_top(pool, &stack, 0, OP_AND, place);
    return stack.items[0];
}

/* An action can fire when every module that has it has a command for it enabled. */
static const Expr *deadlock_condition(Pool *pool, const Instance *instance, Place place) {
    const Command *commands = instance->commands.items;
    size_t count = instance->commands.count, actions = instance->actions.names.count;
    Exprs *stacks = NEW_ARRAY(pool, Exprs, actions), fires = {0};
    size_t *modules = NEW_ARRAY(pool, size_t, actions); /* joined so far, by action */
    for (size_t begin = 0, end = 0; begin < count; begin = end) {
        for (; end < count && commands[end].module == commands[begin].module; end++)
            PUSH(pool, stacks[commands[end].action_number], commands[end].guard);
        for (size_t i = begin; i < end; i++) {
            uint32_t action = commands[i].action_number;
            if (stacks[action].count > modules[action])
                join_top(pool, &stacks[action], modules[action]++, OP_OR, place);
        }
    }
    for (size_t action = 0; action < actions; action++) {
        join_top(pool, &stacks[action], 0, action == 0 ? OP_OR : OP_AND, place);
        PUSH(pool, fires, stacks[action].items[0]);
    }
    join_top(pool, &fires, 0, OP_OR, place);
    return bind_operator(pool, OP_NOT, place, fires.items, 1);
}

void declare_builtin_labels(Pool *pool, Instance *instance, bool with_deadlock) {
    Place place = {&instance->program->source, 0};
    Scope *scope = &instance->scope;
    if (!symbols_find(&scope->labels, "init"))
        scope_declare(pool, scope, SYMBOL_LABEL, (Definition){.name = "init", .place = place})
            ->bound.expr = initial_condition(pool, instance, place);
    if (with_deadlock && !symbols_find(&scope->labels, "deadlock"))
        scope_declare(pool, scope, SYMBOL_LABEL, (Definition){.name = "deadlock", .place = place})
            ->bound.expr = deadlock_condition(pool, instance, place);
}
