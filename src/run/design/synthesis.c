#include "run/design/synthesis.h"

#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "base/limits.h"
#include "base/thread.h"
#include "run/design/draft_copy.h"

enum {
    DEFAULT_SAMPLES = 10000,
    EXPLORED_SHARE = 5, /* the trade-off goes on to a fifth of the samples, or twice the discards */
};

static const double PUBLISH_SECONDS = 0.04;

typedef LIST(DraftStep) StepList;

struct Synthesis {
    Study *study;
    SynthesisSetup setup;
    Problem *problem;

    /* These belong to the thread that designs. */
    Supply *supply;
    Design *design;
    Pool *pool, *solution; /* the second holds the draft's supports and dots */
    Trap trap;
    Draft draft;
    StepList arrival, trade_off;
    double started, published;

    pthread_t thread;
    bool has_thread;
    umdp_progress progress;
    umdp_error error;

    pthread_mutex_t lock; /* guards the rest */
    pthread_cond_t resumed;
    bool paused, has_ended;
    uint64_t steps;
    DraftCopy *newest, *shown;
    Draft first; /* shown until there is a copy */
};

static void require(Synthesis *synthesis, bool succeeded) {
    if (!succeeded)
        trap_escape(&synthesis->trap);
}

static void notify(const Synthesis *synthesis) {
    if (synthesis->setup.notify)
        synthesis->setup.notify(synthesis->setup.context);
}

/* Without memory for a copy, the draft is seen when the synthesis has ended. */
static void publish(Synthesis *synthesis) {
    DraftCopy *copy = synthesis->has_thread ? draft_copy(&synthesis->draft) : NULL;
    if (!copy)
        return;
    pthread_mutex_lock(&synthesis->lock);
    draft_copy_free(synthesis->newest);
    synthesis->newest = copy;
    pthread_mutex_unlock(&synthesis->lock);
    synthesis->published = clock_seconds();
    notify(synthesis);
}

static void read_solution(Synthesis *synthesis, bool exact) {
    Pool *pool = pool_child(synthesis->pool);
    draft_read_solution(&synthesis->draft, pool, synthesis->design, exact);
    pool_free(synthesis->solution);
    synthesis->solution = pool;
}

static bool must_rest(Synthesis *synthesis) {
    return synthesis->paused && synthesis->steps == 0 && !synthesis->progress.cancel;
}

/* Between steps: shows the draft now and then, and waits while paused. */
static void breathe(Synthesis *synthesis) {
    if (!synthesis->has_thread)
        return;
    pthread_mutex_lock(&synthesis->lock);
    bool resting = must_rest(synthesis);
    pthread_mutex_unlock(&synthesis->lock);
    if (resting || clock_seconds() - synthesis->published > PUBLISH_SECONDS) {
        if (synthesis->draft.state != DRAFT_DONE && synthesis->draft.now.samples > 0)
            read_solution(synthesis, false);
        publish(synthesis);
    }
    double before = clock_seconds();
    pthread_mutex_lock(&synthesis->lock);
    while (must_rest(synthesis))
        pthread_cond_wait(&synthesis->resumed, &synthesis->lock);
    synthesis->steps -= synthesis->steps > 0;
    pthread_mutex_unlock(&synthesis->lock);
    synthesis->started += clock_seconds() - before;
    trap_poll(&synthesis->trap);
}

static DraftStep current_step(Synthesis *synthesis) {
    const Design *design = synthesis->design;
    size_t size = design->problem.region->count * sizeof(double);
    return (DraftStep){design->samples, (uint32_t)design->discarded.count, design_tau(design),
                       memcpy(pool_object(synthesis->pool, size), design->scenarios.point, size)};
}

/* A step replaces those that were as far or further, which taking samples back can cause. */
static void record(Synthesis *synthesis, StepList *steps, DraftSteps *shown, DraftStep step) {
    while (steps->count > 0 && steps->items[steps->count - 1].samples == step.samples &&
           steps->items[steps->count - 1].discarded >= step.discarded)
        steps->count--;
    PUSH(synthesis->pool, *steps, step);
    *shown = (DraftSteps){steps->items, steps->count};
}

static void adopt(Synthesis *synthesis) {
    const Design *design = synthesis->design;
    Draft *draft = &synthesis->draft;
    draft->now = current_step(synthesis);
    draft->verdict = design_verdict(design);
    draft->invalid = design->invalid;

    draft->solves = design->scenarios.solves;
    draft->rows_added = design->scenarios.rows_added;
    draft->policies = design->policies;
    draft->seconds = clock_seconds() - synthesis->started;
    draft->oracle_seconds = oracle_seconds(design->oracle);
}

/* Rows of data are shared out between the design and its validation; each is used once. */
static void share_samples(Synthesis *synthesis) {
    const Study *study = synthesis->study;
    Draft *draft = &synthesis->draft;
    uint64_t size = umdp_distribution_size(supply_distribution(synthesis->supply));
    draft->from_data = size != UMDP_ENDLESS;
    uint64_t left = size > study->first_sample ? size - study->first_sample : 0;
    uint64_t fresh = study->validate == STUDY_UNSET ? 0 : study->validate;
    uint64_t total = study->samples;
    if (total == STUDY_UNSET || total == UMDP_ENDLESS)
        total = !draft->from_data ? DEFAULT_SAMPLES : left > fresh ? left - fresh : 1;
    if (total == 0)
        trap_fail(&synthesis->trap, UMDP_BAD_USAGE, "a design needs at least one sample");
    if (draft->from_data && (total > left || fresh > left - total))
        trap_fail(&synthesis->trap, UMDP_BAD_INPUT,
                  "the data has %llu rows, too few to design on %llu and validate on %llu more: "
                  "each row is used once",
                  (unsigned long long)left, (unsigned long long)total, (unsigned long long)fresh);
    if (total > LIMIT_DESIGN_SAMPLES)
        trap_fail(&synthesis->trap, UMDP_PAST_LIMIT,
                  "a design takes at most %d samples; any number more can validate it",
                  LIMIT_DESIGN_SAMPLES);
    draft->total = (uint32_t)total;
    draft->validation = study->validate != STUDY_UNSET ? fresh
                        : draft->from_data             ? left - total
                                                       : total;
}

static void choose_rule(Synthesis *synthesis) {
    const Study *study = synthesis->study;
    Draft *draft = &synthesis->draft;
    if (study->discard_allowed && (isnan(study->nu) || study->discard != STUDY_UNSET))
        trap_fail(&synthesis->trap, UMDP_BAD_USAGE, "--discard-allowed %s",
                  isnan(study->nu) ? "needs a tolerance: give --nu"
                                   : "and --discard exclude each other");
    if (study->discard_allowed) {
        draft->rule = DISCARD_ALLOWED;
        draft->wanted =
            draft_allowed_discards(draft->total, draft->region->count, study->nu, study->alpha);
    } else if (study->discard != STUDY_UNSET) {
        draft->rule = DISCARD_FIXED;
        draft->wanted = study->discard;
    }
    if (draft->wanted >= draft->total)
        trap_fail(&synthesis->trap, UMDP_BAD_USAGE,
                  "cannot discard %llu of %u samples: at least one must be kept",
                  (unsigned long long)draft->wanted, draft->total);
}

CostProblem synthesis_cost_problem(const Study *study, const Problem *problem,
                                   const Supply *supply) {
    const umdp_model *model = problem_model(problem, 0);
    umdp_question question = umdp_model_describe(model)->question;
    double moved = problem_threshold(problem, study, 0);
    bool own = isnan(moved) && question.relation != UMDP_NO_THRESHOLD;
    return (CostProblem){
        .model = model,
        .solver = problem_solver(problem, 0),
        .distribution = supply_distribution(supply),
        .region = supply_region(supply),
        .threshold = own ? question.threshold : moved,
        .seed = study->seed,
        .first_sample = study->first_sample,
        .isa = (umdp_isa)study->isa,
        .threads = study_threads(study),
        .count_invalid = study->count_invalid,
    };
}

static void prepare(Synthesis *synthesis) {
    const Study *study = synthesis->study;
    Trap *trap = &synthesis->trap;
    Draft *draft = &synthesis->draft;
    require(synthesis, problem_wait(synthesis->problem, trap->progress, trap->error));
    size_t properties = problem_property_count(synthesis->problem);
    if (properties != 1 || !problem_solver(synthesis->problem, 0))
        trap_fail(trap, UMDP_BAD_USAGE, "a design is for one property: %s",
                  properties > 1 ? "choose it with --select"
                                 : "give one, such as --prop 'R<=20 [ F \"done\" ]'");
    synthesis->supply = supply_new(synthesis->problem, study, trap->progress, trap->error);
    require(synthesis, synthesis->supply != NULL);
    CostProblem cost = synthesis_cost_problem(study, synthesis->problem, synthesis->supply);
    draft->question = umdp_model_describe(cost.model)->question;
    draft->question.threshold = cost.threshold;
    draft->question.some_policy = cost_policy_helps(&cost);
    synthesis->design = design_new(&cost, trap->error);
    require(synthesis, synthesis->design != NULL);
    draft->region = cost.region;
    draft->shape = synthesis->design->shape;
    draft->sense = cost_sense(&cost);
    share_samples(synthesis);
    choose_rule(synthesis);
}

static void report(const Synthesis *synthesis, const char *stage, uint64_t done, uint64_t total) {
    umdp_progress *progress = synthesis->trap.progress;
    if (!progress)
        return;
    progress->total = total;
    progress->done = done;
    progress->stage = stage;
}

static void take_samples(Synthesis *synthesis) {
    Design *design = synthesis->design;
    Draft *draft = &synthesis->draft;
    const Trap *trap = &synthesis->trap;
    draft->state = DRAFT_SAMPLING;
    synthesis->started = clock_seconds();
    while (design->samples < draft->total) {
        report(synthesis, "designing", design->samples, draft->total);
        breathe(synthesis);
        uint32_t batch = design_next_batch(design, draft->total);
        require(synthesis, design_add(design, batch, trap->progress, trap->error));
        if (design->samples == draft->total)
            require(synthesis, design_conclude_sampling(design, trap->progress, trap->error));
        if (design->samples > design->invalid) {
            adopt(synthesis);
            record(synthesis, &synthesis->arrival, &draft->arrival, draft->now);
        }
    }
    record(synthesis, &synthesis->trade_off, &draft->trade_off, draft->now);
}

static void discard_towards(Synthesis *synthesis, DiscardGoal goal) {
    Design *design = synthesis->design;
    const Trap *trap = &synthesis->trap;
    while (!design_has_reached(design, goal)) {
        report(synthesis, "discarding", design->discarded.count, goal.until_met ? 0 : goal.most);
        breathe(synthesis);
        require(synthesis, design_discard(design, goal, trap->progress, trap->error));
        if (synthesis->draft.state != DRAFT_DONE)
            adopt(synthesis);
        record(synthesis, &synthesis->trade_off, &synthesis->draft.trade_off,
               current_step(synthesis));
    }
}

static void discard(Synthesis *synthesis) {
    Design *design = synthesis->design;
    Draft *draft = &synthesis->draft;
    const Trap *trap = &synthesis->trap;
    bool needed = draft->rule == DISCARD_NEEDED;
    draft->state = DRAFT_DISCARDING;
    discard_towards(synthesis, (DiscardGoal){needed ? SIZE_MAX : draft->wanted, needed});
    bool out_of_reach = needed && design_verdict(design) == UMDP_VIOLATED;
    require(synthesis, design_restore(design, !out_of_reach, trap->progress, trap->error));
    double tau;
    require(synthesis, design_finish(design, &tau, trap->progress, trap->error));
    adopt(synthesis);
    read_solution(synthesis, false);
    draft->out_of_reach = out_of_reach;
    draft->now.tau = tau;
    draft->state = DRAFT_DONE;
}

/* The draft's solution stays as it is, while the design moves on. */
static void explore(Synthesis *synthesis) {
    const Draft *draft = &synthesis->draft;
    size_t share = draft->total / EXPLORED_SHARE, twice = 2 * (size_t)draft->now.discarded;
    if (!draft->out_of_reach)
        discard_towards(synthesis, (DiscardGoal){.most = share > twice ? share : twice});
}

static bool perform_under_trap(Synthesis *synthesis) {
    if (setjmp(synthesis->trap.escape))
        return false;
    prepare(synthesis);
    take_samples(synthesis);
    discard(synthesis);
    publish(synthesis);
    if (synthesis->setup.exact_dots && !synthesis->draft.dots_are_exact) {
        read_solution(synthesis, true);
        publish(synthesis);
    }
    if (synthesis->setup.explore)
        explore(synthesis);
    return true;
}

/* A fault while exploring only ends the trade-off early. */
bool synthesis_perform(Synthesis *synthesis, umdp_progress *progress, umdp_error *error) {
    synthesis->trap.progress = progress;
    synthesis->trap.error = error;
    bool done = perform_under_trap(synthesis) || synthesis->draft.state == DRAFT_DONE;
    if (!done) {
        synthesis->draft.state = DRAFT_FAILED;
        if (strcmp(error->file, STUDY_SNIPPET_NAME) == 0)
            study_locate(synthesis->study, synthesis->study->snippet.text, error);
        synthesis->draft.error = *error;
    }
    pthread_mutex_lock(&synthesis->lock);
    synthesis->has_ended = true;
    pthread_mutex_unlock(&synthesis->lock);
    notify(synthesis);
    return done;
}

Synthesis *synthesis_new(const Study *study, const SynthesisSetup *setup, umdp_error *error) {
    Synthesis *synthesis = calloc(1, sizeof *synthesis);
    if (!synthesis) {
        error_no_memory(error);
        return NULL;
    }
    pthread_mutex_init(&synthesis->lock, NULL);
    pthread_cond_init(&synthesis->resumed, NULL);
    if (setup)
        synthesis->setup = *setup;
    synthesis->paused = synthesis->setup.paused;
    synthesis->pool = pool_new(error);
    if (synthesis->pool)
        synthesis->study = study_copy(study, error);
    if (synthesis->study)
        synthesis->problem = problem_begin(study, synthesis->setup.problem, error);
    if (!synthesis->pool || !synthesis->problem) {
        synthesis_free(synthesis);
        return NULL;
    }
    synthesis->pool->trap = &synthesis->trap;
    synthesis->draft.looked = synthesis->setup.looked;
    synthesis->draft.study = synthesis->first.study = synthesis->study;
    return synthesis;
}

static void *design_in_background(void *argument) {
    Synthesis *synthesis = argument;
    synthesis_perform(synthesis, &synthesis->progress, &synthesis->error);
    return NULL;
}

bool synthesis_start(Synthesis *synthesis, umdp_error *error) {
    synthesis->has_thread = true;
    if (thread_start(&synthesis->thread, design_in_background, synthesis, error))
        return true;
    synthesis->has_thread = false;
    return false;
}

void synthesis_pause(Synthesis *synthesis, bool paused) {
    pthread_mutex_lock(&synthesis->lock);
    synthesis->paused = paused;
    pthread_cond_signal(&synthesis->resumed);
    pthread_mutex_unlock(&synthesis->lock);
}

void synthesis_step(Synthesis *synthesis) {
    pthread_mutex_lock(&synthesis->lock);
    synthesis->steps += synthesis->paused;
    pthread_cond_signal(&synthesis->resumed);
    pthread_mutex_unlock(&synthesis->lock);
}

const Draft *synthesis_draft(Synthesis *synthesis) {
    pthread_mutex_lock(&synthesis->lock);
    if (synthesis->newest) {
        draft_copy_free(synthesis->shown);
        synthesis->shown = synthesis->newest;
        synthesis->newest = NULL;
    }
    const Draft *draft = synthesis->has_ended ? &synthesis->draft
                         : synthesis->shown   ? &synthesis->shown->draft
                                              : &synthesis->first;
    pthread_mutex_unlock(&synthesis->lock);
    return draft;
}

const Design *synthesis_design(const Synthesis *synthesis) {
    return synthesis->design;
}

Problem *synthesis_problem(const Synthesis *synthesis) {
    return synthesis->problem;
}

void synthesis_free(Synthesis *synthesis) {
    if (!synthesis)
        return;
    if (synthesis->has_thread) {
        synthesis->progress.cancel = true;
        synthesis_pause(synthesis, false);
        pthread_join(synthesis->thread, NULL);
    }
    draft_copy_free(synthesis->newest);
    draft_copy_free(synthesis->shown);
    design_free(synthesis->design);
    supply_release(synthesis->supply);
    problem_release(synthesis->problem);
    study_free(synthesis->study);
    pool_free(synthesis->pool);
    pthread_cond_destroy(&synthesis->resumed);
    pthread_mutex_destroy(&synthesis->lock);
    free(synthesis);
}
