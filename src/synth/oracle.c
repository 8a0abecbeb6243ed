#include "synth/oracle.h"

#include <math.h>
#include <string.h>

#include "base/clock.h"
#include "base/parallel.h"
#include "model/view.h"
#include "synth/outcome.h"

enum {
    ROWS_PER_PIECE = 1024,      /* for straight-line code */
    ROWS_PER_SLOW_PIECE = 32,   /* for iteration */
    NUMBERS_PER_PIECE = 131072, /* a cap for models with thousands of parameters */
};

/* Its sampler and workspace are made by the first thread that needs them. */
typedef struct {
    umdp_sampler *sampler;
    umdp_workspace *workspace;
    double *drawn, *rows; /* a piece of samples; each of them at each probe */
    umdp_outcome *outcomes;
    double *values;          /* at the probes */
    double *before, *after;  /* the model's functions */
    uint32_t *policy, *last; /* `last` is the policy of the chain below */
    umdp_model *chain;
    umdp_solver *chain_solver;
    umdp_workspace *chain_workspace;
} Worker;

struct Oracle {
    Pool *pool;
    CostProblem problem;
    const umdp_model_info *info;
    size_t probes, piece;
    LIST(uint32_t) step_costs; /* the functions that are costs */
    Worker *workers;
    double seconds;
};

typedef struct {
    Oracle *oracle;
    umdp_progress *progress;
    const uint32_t *samples;
    const double *point;
    double *results;
    Bracket *brackets;
} Call;

static void list_step_costs(Oracle *oracle) {
    const Graph *graph = model_graph(oracle->problem.model);
    bool *seen = NEW_ARRAY(oracle->pool, bool, oracle->info->functions);
    for (uint32_t choice = 0; graph->cost && choice < graph->choices; choice++)
        if (!seen[graph->cost[choice]]) {
            seen[graph->cost[choice]] = true;
            PUSH(oracle->pool, oracle->step_costs, graph->cost[choice]);
        }
    pool_release(oracle->pool, seen);
}

static void allocate_worker(const Oracle *oracle, Worker *worker) {
    Pool *pool = oracle->pool;
    size_t rows = oracle->piece * oracle->probes;
    worker->drawn = NEW_ARRAY(pool, double, oracle->piece * oracle->info->parameter_count);
    worker->rows = NEW_ARRAY(pool, double, rows * oracle->info->parameter_count);
    worker->outcomes = NEW_ARRAY(pool, umdp_outcome, rows);
    worker->values = NEW_ARRAY(pool, double, oracle->probes);
    worker->before = NEW_ARRAY(pool, double, oracle->info->functions);
    worker->after = NEW_ARRAY(pool, double, oracle->info->functions);
    if (cost_shape(&oracle->problem) == SHAPE_AFFINE)
        return;
    worker->policy = NEW_ARRAY(pool, uint32_t, oracle->info->states);
    worker->last = NEW_ARRAY(pool, uint32_t, oracle->info->states);
}

Oracle *oracle_new(Pool *pool, const CostProblem *problem) {
    Oracle *oracle = NEW(pool, Oracle);
    *oracle = (Oracle){.pool = pool,
                       .problem = *problem,
                       .info = umdp_model_describe(problem->model),
                       .probes = problem->feasible->dimension + 1};
    if (problem->threads == 0)
        oracle->problem.threads = 1;
    bool quick = umdp_solver_describe(problem->solver)->values_are_free;
    size_t rows = quick ? ROWS_PER_PIECE : ROWS_PER_SLOW_PIECE;
    if (rows * oracle->info->parameter_count > NUMBERS_PER_PIECE)
        rows = NUMBERS_PER_PIECE / oracle->info->parameter_count;
    oracle->piece = (rows / oracle->probes / UMDP_LANES + 1) * UMDP_LANES;
    list_step_costs(oracle);
    oracle->workers = NEW_ARRAY(pool, Worker, oracle->problem.threads);
    for (unsigned i = 0; i < oracle->problem.threads; i++)
        allocate_worker(oracle, &oracle->workers[i]);
    return oracle;
}

static void drop_chain(Worker *worker) {
    umdp_workspace_free(worker->chain_workspace);
    umdp_solver_free(worker->chain_solver);
    umdp_model_free(worker->chain);
    worker->chain_workspace = NULL;
    worker->chain_solver = NULL;
    worker->chain = NULL;
}

void oracle_free(Oracle *oracle) {
    for (unsigned i = 0; oracle && i < oracle->problem.threads; i++) {
        drop_chain(&oracle->workers[i]);
        umdp_workspace_free(oracle->workers[i].workspace);
        umdp_sampler_free(oracle->workers[i].sampler);
    }
}

/* Readies a worker, and draws a piece of the call's samples for it. */
static Worker *begin_piece(const Call *call, unsigned index, size_t first, size_t count,
                           umdp_error *error) {
    const Oracle *oracle = call->oracle;
    Worker *worker = &oracle->workers[index];
    if (!worker->sampler)
        worker->sampler = umdp_sampler_new(oracle->problem.distribution, error);
    if (worker->sampler && !worker->workspace)
        worker->workspace = umdp_workspace_new(oracle->problem.solver, error);
    if (!worker->workspace)
        return NULL;
    const uint32_t *samples = call->samples + first;
    for (size_t i = 0, run; i < count; i += run) {
        for (run = 1; i + run < count && samples[i + run] == samples[i] + run;)
            run++;
        if (umdp_draw(worker->sampler, oracle->problem.seed,
                      oracle->problem.first_sample + samples[i], run,
                      worker->drawn + i * oracle->info->parameter_count, call->progress,
                      error) < run)
            return NULL;
    }
    return worker;
}

/* The lines of `count` drawn samples, on a chain. */
static bool fit_lines(const Call *call, Worker *worker, umdp_workspace *workspace, size_t first,
                      size_t count, umdp_error *error) {
    const Oracle *oracle = call->oracle;
    const FeasibleSet *feasible = oracle->problem.feasible;
    size_t parameters = oracle->info->parameter_count;
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; k < oracle->probes; k++) {
            double *row = worker->rows + (i * oracle->probes + k) * parameters;
            memcpy(row, worker->drawn + i * parameters, parameters * sizeof *row);
            cost_set_controls(&oracle->problem, feasible->probes + k * feasible->count, row);
        }
    if (!umdp_solve(workspace, worker->rows, count * oracle->probes, ORACLE_PRECISION,
                    worker->outcomes, call->progress, error))
        return false;
    for (size_t i = 0, row = 0; i < count; i++) {
        for (size_t k = 0; k < oracle->probes; k++, row++)
            if (!cost_of_outcome(&oracle->problem, call->samples[first + i],
                                 worker->rows + row * parameters, &worker->outcomes[row],
                                 &worker->values[k], error))
                return false;
        feasible_set_fit(feasible, worker->values,
                         call->results + (first + i) * (feasible->count + 1));
    }
    return true;
}

static bool affine_lines(void *context, unsigned index, size_t first, size_t count,
                         umdp_error *error) {
    Worker *worker = begin_piece(context, index, first, count, error);
    return worker && fit_lines(context, worker, worker->workspace, first, count, error);
}

static bool follow_policy(const Call *call, Worker *worker, umdp_error *error) {
    const CostProblem *problem = &call->oracle->problem;
    size_t size = call->oracle->info->states * sizeof *worker->policy;
    if (worker->chain_workspace && memcmp(worker->policy, worker->last, size) == 0)
        return true;
    drop_chain(worker);
    memcpy(worker->last, worker->policy, size);
    worker->chain = umdp_model_induce(problem->model, worker->last, error);
    if (worker->chain)
        worker->chain_solver = umdp_solver_new(worker->chain, problem->isa, call->progress, error);
    if (worker->chain_solver)
        worker->chain_workspace = umdp_workspace_new(worker->chain_solver, error);
    return worker->chain_workspace != NULL;
}

/* A piece of this task is one sample. */
static bool policy_line(void *context, unsigned index, size_t first, size_t count,
                        umdp_error *error) {
    const Call *call = context;
    const Oracle *oracle = call->oracle;
    Worker *worker = begin_piece(call, index, first, count, error);
    if (!worker)
        return false;
    cost_set_controls(&oracle->problem, call->point, worker->drawn);
    umdp_outcome outcome = {.verdict = UMDP_INVALID};
    if (umdp_model_accepts(oracle->problem.model, worker->drawn, error) &&
        !umdp_solve_policy(worker->workspace, worker->drawn, ORACLE_PRECISION, worker->policy, NULL,
                           &outcome, call->progress, error))
        return false;
    double *intercept = call->results + (first + 1) * (oracle->problem.feasible->count + 1) - 1;
    if (!cost_of_outcome(&oracle->problem, call->samples[first], worker->drawn, &outcome, intercept,
                         error))
        return false;
    return isnan(*intercept) || (follow_policy(call, worker, error) &&
                                 fit_lines(call, worker, worker->chain_workspace, first, 1, error));
}

static bool solve_costs(void *context, unsigned index, size_t first, size_t count,
                        umdp_error *error) {
    const Call *call = context;
    const Oracle *oracle = call->oracle;
    size_t parameters = oracle->info->parameter_count;
    Worker *worker = begin_piece(call, index, first, count, error);
    if (!worker)
        return false;
    for (size_t i = 0; i < count; i++)
        cost_set_controls(&oracle->problem, call->point, worker->drawn + i * parameters);
    if (!umdp_solve(worker->workspace, worker->drawn, count, ORACLE_PRECISION, worker->outcomes,
                    call->progress, error))
        return false;
    for (size_t i = 0; i < count; i++)
        if (!cost_of_outcome(&oracle->problem, call->samples[first + i],
                             worker->drawn + i * parameters, &worker->outcomes[i],
                             &call->results[first + i], error))
            return false;
    return true;
}

static bool check_samples(void *context, unsigned index, size_t first, size_t count,
                          umdp_error *error) {
    const Call *call = context;
    const CostProblem *problem = &call->oracle->problem;
    Worker *worker = begin_piece(call, index, first, count, error);
    for (size_t i = 0; worker && i < count; i++) {
        double *row = worker->drawn + i * call->oracle->info->parameter_count;
        cost_set_controls(problem, call->point, row);
        if (!model_instantiate(problem->model, row, worker->after, error)) {
            cost_excuse_invalid(problem, call->samples[first + i], row, error);
            return false;
        }
    }
    return worker != NULL;
}

static void widen(const Oracle *oracle, const Worker *worker, Bracket *bracket) {
    double least = 1, most = 1;
    for (size_t k = 0; k < oracle->step_costs.count; k++) {
        uint32_t function = oracle->step_costs.items[k];
        double factor = worker->after[function] / worker->before[function];
        least = fmin(least, factor); /* both ignore the NaN of 0/0 */
        most = fmax(most, factor);
    }
    bool positive = cost_sense(&oracle->problem) > 0;
    double *small = positive ? &bracket->low : &bracket->high;
    double *large = positive ? &bracket->high : &bracket->low;
    *small *= least;
    *large = isinf(most) ? (positive ? INFINITY : -INFINITY) : *large * most;
}

static bool carry_brackets(void *context, unsigned index, size_t first, size_t count,
                           umdp_error *error) {
    const Call *call = context;
    const CostProblem *problem = &call->oracle->problem;
    Worker *worker = begin_piece(call, index, first, count, error);
    for (size_t i = 0; worker && i < count; i++) {
        Bracket *bracket = &call->brackets[first + i];
        double *row = worker->drawn + i * call->oracle->info->parameter_count;
        cost_set_controls(problem, bracket->anchor, row);
        bool valid = model_instantiate(problem->model, row, worker->before, error);
        cost_set_controls(problem, call->point, row);
        if (valid && model_instantiate(problem->model, row, worker->after, error))
            widen(call->oracle, worker, bracket);
        else
            *bracket = (Bracket){.low = -INFINITY, .high = INFINITY}; /* solving will say why */
    }
    return worker != NULL;
}

static void run_call(Call call, ParallelTask *task, size_t count, size_t piece) {
    Trap *trap = pool_trap(call.oracle->pool);
    call.progress = trap->progress;
    double start = clock_seconds();
    if (!parallel_for(task, &call, count, piece, call.oracle->problem.threads, trap->progress,
                      trap->error))
        trap_escape(trap);
    call.oracle->seconds += clock_seconds() - start;
}

double oracle_seconds(const Oracle *oracle) {
    return oracle->seconds;
}

void oracle_lines(Oracle *oracle, const uint32_t *samples, size_t count, const double *point,
                  double *lines) {
    Call call = {.oracle = oracle, .samples = samples, .point = point, .results = lines};
    if (cost_shape(&oracle->problem) == SHAPE_AFFINE)
        run_call(call, affine_lines, count, oracle->piece);
    else
        run_call(call, policy_line, count, 1);
}

void oracle_costs(Oracle *oracle, const uint32_t *samples, size_t count, const double *point,
                  double *costs) {
    Call call = {.oracle = oracle, .samples = samples, .point = point, .results = costs};
    run_call(call, solve_costs, count, oracle->piece);
}

void oracle_check(Oracle *oracle, const uint32_t *samples, size_t count, const double *point) {
    Call call = {.oracle = oracle, .samples = samples, .point = point};
    run_call(call, check_samples, count, oracle->piece);
}

void oracle_carry(Oracle *oracle, const uint32_t *samples, size_t count, const double *point,
                  Bracket *brackets) {
    Call call = {.oracle = oracle, .samples = samples, .point = point, .brackets = brackets};
    run_call(call, carry_brackets, count, oracle->piece);
}
