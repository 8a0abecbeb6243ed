/* Work that must not hold up the interface thread. */
#include <stdlib.h>

#include "base/thread.h"
#include "tui/state.h"
#include "tui/terminal/terminal.h"

struct Job {
    Job *next;
    Task task;
    pthread_t thread;
    umdp_progress progress;
    umdp_error error;
    bool ok;
    atomic_bool ended;
};

static void *work(void *argument) {
    Job *job = argument;
    job->ok = job->task.work(job->task.context, &job->progress, &job->error);
    job->ended = true;
    terminal_wake();
    return NULL;
}

void app_start_task(App *app, Task task) {
    umdp_error error;
    Job *job = calloc(1, sizeof *job);
    if (job) {
        job->next = app->jobs;
        job->task = task;
    }
    if (job ? thread_start(&job->thread, work, job, &error) : error_no_memory(&error)) {
        app->jobs = job;
        return;
    }
    app_fail(app, &error);
    free(job);
    task.done(app, task.context, false);
}

/* Unlinks the job first, as its `done` may start and finish others. */
static void conclude(App *app, Job **link) {
    Job *job = *link;
    *link = job->next;
    pthread_join(job->thread, NULL);
    job->ok &= !job->progress.cancel; /* it may have ended just before it was cancelled */
    if (!job->ok && job->error.status != UMDP_OK)
        app_fail(app, &job->error);
    job->task.done(app, job->task.context, job->ok);
    free(job);
}

bool tasks_collect(App *app) {
    bool any = false;
    for (Job **link = &app->jobs; *link;) {
        if ((*link)->ended) {
            conclude(app, link);
            link = &app->jobs;
            any = true;
        } else {
            link = &(*link)->next;
        }
    }
    return any;
}

void tasks_cancel(App *app) {
    for (Job *job = app->jobs; job; job = job->next)
        if (job->task.title)
            job->progress.cancel = true;
}

void tasks_cancel_one(App *app, const void *context) {
    for (Job *job = app->jobs; job; job = job->next)
        if (context && job->task.context == context)
            job->progress.cancel = true;
}

void tasks_await(App *app, const void *context) {
    Job **link = &app->jobs;
    while (*link && (*link)->task.context != context)
        link = &(*link)->next;
    if (context && *link)
        conclude(app, link);
}

void tasks_finish(App *app) {
    while (app->jobs) {
        for (Job *job = app->jobs; job; job = job->next)
            job->progress.cancel = true;
        conclude(app, &app->jobs);
    }
}

const char *tasks_current(const App *app, const umdp_progress **progress) {
    for (const Job *job = app->jobs; job; job = job->next) {
        if (job->task.title) {
            *progress = &job->progress;
            return job->task.title;
        }
    }
    return NULL;
}
