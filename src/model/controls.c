/* Whether some parameters can be controls: they occur in costs only, and those are affine in them.
 */
#include "model/model.h"

typedef struct {
    const bool *is_control;
    const Expr *control;   /* the last one met */
    const Expr *nonaffine; /* the innermost operator that is not affine in the controls */
} Shape;

/* Whether the expression depends on a control. */
static bool find_shape(const Expr *expr, Shape *shape) {
    if (!expr->parameter)
        return false;
    if (expr->op == OP_PARAMETER) {
        if (shape->is_control[expr->index] && !shape->nonaffine)
            shape->control = expr;
        return shape->is_control[expr->index];
    }
    bool first = find_shape(expr->operands[0], shape), others = false;
    for (uint32_t i = 1; i < expr->count; i++)
        others |= find_shape(expr->operands[i], shape);
    bool affine = expr->op == OP_ADD || expr->op == OP_SUBTRACT || expr->op == OP_NEGATE ||
                  (expr->op == OP_MULTIPLY && !(first && others)) ||
                  (expr->op == OP_DIVIDE && !others) || (expr->op == OP_IF && !first);
    if ((first || others) && !affine && !shape->nonaffine)
        shape->nonaffine = expr;
    return first || others;
}

bool model_check_controls(const umdp_model *model, const bool *is_control, umdp_error *error) {
    const Commands *commands = &model->instance->commands;
    for (size_t i = 0; i < commands->count; i++)
        for (size_t j = 0; j < commands->items[i].branches.count; j++) {
            const Branch *branch = &commands->items[i].branches.items[j];
            Shape shape = {.is_control = is_control};
            if (find_shape(branch->probability, &shape) && shape.control)
                return error_at(error, branch->place,
                                "the control '%s' occurs in a probability; controls may only "
                                "occur in costs",
                                shape.control->name);
        }
    const Rewards *rewards = model->query.rewards;
    for (size_t i = 0; rewards && i < rewards->items.count; i++) {
        Shape shape = {.is_control = is_control};
        find_shape(rewards->items.items[i].value, &shape);
        if (shape.nonaffine && shape.control)
            return error_at(error, shape.nonaffine->place,
                            "this cost is not affine in the control '%s' (because of '%s'); "
                            "controls may only be scaled and added",
                            shape.control->name, operator_name(shape.nonaffine->op));
    }
    return true;
}
