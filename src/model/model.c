/* Building a model, and reading it. */
#include "model/model.h"

#include <stdio.h>
#include <string.h>

/* The declared ranges, or with widened fields the hull of those and the values that occur. */
static void describe_variables(umdp_model *model) {
    const Instance *instance = model->instance;
    umdp_variable *variables = NEW_ARRAY(model->pool, umdp_variable, instance->variables.count);
    for (size_t i = 0; i < instance->variables.count; i++) {
        const Variable *declared = &instance->variables.items[i];
        const Field *field = &model->layout.fields[i];
        umdp_variable *shown = &variables[i];
        *shown = (umdp_variable){declared->name, declared->low, declared->high, declared->is_bool};
        if (field->low == declared->low && field->high == declared->high)
            continue;
        for (uint32_t state = 0; state < model->states.count; state++) {
            int32_t value = field_value(field, states_at(&model->states, state));
            shown->low = value < shown->low ? value : shown->low;
            shown->high = value > shown->high ? value : shown->high;
        }
    }
    model->info.variables = variables;
    model->info.variable_count = instance->variables.count;
}

static void name_actions(umdp_model *model) {
    const Instance *instance = model->instance;
    model->action_names = NEW_ARRAY(model->pool, const char *, instance->commands.count);
    uint32_t offset = 0;
    int line = 1;
    for (size_t i = 0; i < instance->commands.count; i++) {
        const Command *command = &instance->commands.items[i];
        if (command->place.offset < offset) {
            offset = 0;
            line = 1;
        }
        for (; offset < command->place.offset; offset++)
            line += command->place.source->text[offset] == '\n';
        char name[128];
        snprintf(name, sizeof name, "%.100s:%d",
                 instance->program->modules.items[command->module].name, line);
        model->action_names[i] =
            command->action[0] ? command->action : pool_string(model->pool, name);
    }
}

/* Counts the graph, and lists its functions that depend on the sample. */
static void survey_graph(umdp_model *model) {
    const Graph *graph = &model->graph;
    umdp_model_info *info = &model->info;
    info->states = graph->states;
    info->choices = graph->choices;
    info->transitions = graph->first_transition[graph->choices];
    info->functions = model->functions.list.count;
    bool *used = NEW_ARRAY(model->pool, bool, info->functions);
    for (size_t i = 0; i < info->transitions; i++)
        used[graph->transitions[i].function] = true;
    for (size_t i = 0; graph->cost && i < graph->choices; i++)
        used[graph->cost[i]] = true;
    memset(&model->watched, 0, sizeof model->watched);
    for (uint32_t i = 0; i < info->functions; i++)
        if (used[i] && !function_is_constant(&model->functions, i))
            PUSH(model->pool, model->watched, i);
    pool_release(model->pool, used);
}

typedef struct {
    const umdp_program *program;
    const umdp_build_options *options;
} Building;

static void *make_model(Pool *pool, const void *context) {
    const umdp_program *program = ((const Building *)context)->program;
    const umdp_build_options *options = ((const Building *)context)->options;
    const umdp_properties *properties = options->properties;
    if (properties && options->property >= properties->list.count)
        trap_fail(pool_trap(pool), UMDP_BAD_USAGE, "%s has only %zu properties",
                  properties->source.name, properties->list.count);
    progress_begin(pool_trap(pool)->progress, "checking the model", 0);
    umdp_model *model = NEW(pool, umdp_model);
    const Instance *instance = instance_new(pool, program, properties, options->constants);
    model->pool = pool;
    model->instance = instance;
    if (properties)
        model->query = query_bind(pool, instance, &properties->list.items[options->property]);
    model->info = (umdp_model_info){.is_mdp = program->is_mdp,
                                    .parameter_count = instance->parameters.count,
                                    .parameters = instance->parameters.items,
                                    .constant_count = instance->constants.count,
                                    .constants = instance->constants.items,
                                    .question = model->query.question};
    model->layout.count = instance->variables.count;
    model->layout.fields = NEW_ARRAY(pool, Field, model->layout.count);
    for (size_t i = 0; i < model->layout.count; i++)
        model->layout.fields[i] = (Field){.low = instance->variables.items[i].low,
                                          .high = instance->variables.items[i].high};
    model_explore(model, options);
    survey_graph(model);
    describe_variables(model);
    name_actions(model);
    find_groups(pool, instance, &model->info);
    return model;
}

umdp_model *umdp_model_build(const umdp_program *program, const umdp_build_options *options,
                             umdp_progress *progress, umdp_error *error) {
    return pool_make(make_model, &(Building){program, options}, progress, error);
}

void umdp_model_free(umdp_model *model) {
    if (model)
        pool_free(model->pool);
}

const umdp_model_info *umdp_model_describe(const umdp_model *model) {
    return &model->info;
}

void umdp_model_valuation(const umdp_model *model, uint32_t state, int32_t *valuation) {
    layout_unpack(&model->layout, states_at(&model->states, state), valuation);
}

uint32_t umdp_model_choice_count(const umdp_model *model, uint32_t state) {
    return graph_choice(&model->graph, state + 1) - graph_choice(&model->graph, state);
}

const char *umdp_model_action(const umdp_model *model, uint32_t state, uint32_t choice) {
    uint32_t command =
        model->commands ? model->commands[graph_choice(&model->graph, state) + choice] : NO_INDEX;
    return command == NO_INDEX ? "" : model->action_names[command];
}

const Graph *model_graph(const umdp_model *model) {
    return &model->graph;
}

const uint8_t *model_marks(const umdp_model *model) {
    return model->marks;
}

PathKind model_path(const umdp_model *model) {
    return model->query.path;
}

typedef struct {
    const umdp_model *model;
    const uint32_t *policy;
} Inducing;

static void *make_induced(Pool *pool, const void *context) {
    const umdp_model *source = ((const Inducing *)context)->model;
    const uint32_t *policy = ((const Inducing *)context)->policy;
    const Graph *from = &source->graph;
    for (uint32_t state = 0; state < from->states; state++)
        if (policy[state] >= umdp_model_choice_count(source, state))
            trap_fail(pool_trap(pool), UMDP_BAD_USAGE, "state %u has no choice %u", state,
                      policy[state]);
    umdp_model *model = NEW(pool, umdp_model);
    *model = *source;
    model->pool = pool;
    model->graph = graph_restrict(pool, from, policy);
    model->commands = NULL;
    model->info.is_mdp = model->query.question.some_policy = false;
    model->query.question.direction = UMDP_NO_CHOICE;
    model->info.question = model->query.question;
    survey_graph(model);
    return model;
}

umdp_model *umdp_model_induce(const umdp_model *model, const uint32_t *policy, umdp_error *error) {
    return pool_make(make_induced, &(Inducing){model, policy}, NULL, error);
}
