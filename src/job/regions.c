#include "job/regions.h"

#include <stdlib.h>
#include <string.h>

#include "base/order.h"
#include "export/regions.h"
#include "job/kind.h"
#include "job/regions/domain.h"
#include "job/regions/open.h"
#include "plot/results/regions.h"
#include "plot/results/subject.h"

enum {
    DEFAULT_SAMPLES = 1000, /* more would often take longer than the proof */
    PROGRESS_STEPS = 1000,
    NEWS_GROWTH = 16, /* a copy is made only after the boxes have grown by one in so many */
    MOST_PLOTTED = 4  /* parameters, of which every pair gets a figure */
};

/* With its arrays behind it, in one block. */
static Regions *regions_copy(const Regions *regions) {
    const Partition *partition = &regions->partition;
    size_t domain = partition->parameter_count * sizeof *partition->domain;
    size_t nodes = partition->node_count * sizeof *partition->nodes;
    size_t axes = regions->dimensions * sizeof *regions->axes;
    size_t property = strlen(regions->property) + 1;
    Regions *copy = malloc(sizeof *copy + domain + nodes + axes + property);
    if (!copy)
        return NULL;
    char *behind = (char *)(copy + 1);
    *copy = *regions;
    copy->partition.domain = memcpy(behind, partition->domain, domain);
    copy->partition.nodes = memcpy(behind + domain, partition->nodes, nodes);
    copy->axes = memcpy(behind + domain + nodes, regions->axes, axes);
    copy->property = memcpy(behind + domain + nodes + axes, regions->property, property);
    return copy;
}

/* What is proved stands, also after a cancellation. */
static bool grow(Job *job, RegionSearch *search, umdp_error *error) {
    const Regions *regions = region_search_result(search);
    umdp_progress *progress = job_progress(job);
    bool ok = job_publish(job, regions_copy(regions), error);
    for (size_t shown = 0; ok && regions->end == REGIONS_GROWING;) {
        progress_begin(progress, "proving boxes", PROGRESS_STEPS);
        progress->done = (uint64_t)((regions->satisfied + regions->violated) / regions->coverage *
                                    PROGRESS_STEPS);
        ok = job_rest(job, error) && region_search_step(search, progress, error);
        if (ok && regions->partition.node_count >= shown + shown / NEWS_GROWTH &&
            job_wants_news(job)) {
            shown = regions->partition.node_count;
            ok = job_publish(job, regions_copy(regions), error);
        }
    }
    umdp_error later;
    return job_publish(job, regions_copy(regions), ok ? error : &later) && ok;
}

/* A draw without a valid model counts against both statistical bounds, as an invalid box counts
 * against both certain ones. */
static bool count_samples(Job *job, umdp_error *error) {
    Study study = *job_input(job)->study; /* shares its strings, and is copied by the run */
    study.criteria.count_invalid = true;
    study.targets.require = study.targets.until_width = NAN;
    study.targets.until_decided = false;
    study.options.save_path = study.options.resume_path = NULL;
    if (study.targets.samples == UMDP_ENDLESS || study.targets.samples == STUDY_UNSET)
        study.targets.samples = study.sampling.data ? STUDY_UNSET : DEFAULT_SAMPLES;
    return job_count(job, &study, NULL, job_input(job)->freshness, error);
}

static bool perform(Job *job, umdp_error *error) {
    const JobInput *input = job_input(job);
    if (!problem_wait(input->problem, job_progress(job), error))
        return false;
    RegionSearch *search =
        region_search_open(input->problem, input->study, input->argument, job_progress(job), error);
    bool ok = search && grow(job, search, error);
    bool counts =
        ok && !input->notify &&
        (region_search_result(search)->bounds_f || !sampling_is_default(&input->study->sampling));
    region_search_free(search);
    return counts ? count_samples(job, error) : ok;
}

const Regions *regions_found(const JobResult *result) {
    return result->found;
}

static json_t *json(const JobResult *result, umdp_error *error) {
    return regions_json(regions_found(result), result->study, job_result_count(result), error);
}

static void sentence(const JobResult *result, char *buffer, size_t size) {
    regions_answer(regions_found(result), buffer, size);
}

static void section(const JobResult *result, FILE *page) {
    regions_section(regions_found(result), job_result_count(result), page);
}

static bool add_figure(const JobResult *result, Figures *list, const char *name,
                       const Scatter *scatter, umdp_error *error) {
    Chart *chart = figures_add(list, name, error);
    if (!chart)
        return false;
    const Regions *regions = regions_found(result);
    regions_chart(chart, regions, NULL, job_result_count(result), scatter);
    regions_annotate(chart, regions);
    plot_name_subject(chart, result->study, regions->property);
    return true;
}

static bool figures(const JobResult *result, Figures *list, umdp_progress *progress,
                    umdp_error *error) {
    (void)progress;
    const Regions *regions = regions_found(result);
    Scatter scatter = regions_scatter(regions, job_result_count(result));
    bool ok = add_figure(result, list, "regions", &scatter, error);
    for (size_t y = 2; y < least(regions->dimensions, MOST_PLOTTED); y++)
        for (size_t x = 0; ok && x < y; x++) {
            char name[32];
            scatter.x = regions->axes[x];
            scatter.y = regions->axes[y];
            snprintf(name, sizeof name, "regions-%zu-%zu", scatter.x + 1, scatter.y + 1);
            ok = add_figure(result, list, name, &scatter, error);
        }
    return ok;
}

static bool write_boxes(const JobResult *result, Output output, const char *path,
                        umdp_progress *progress, umdp_error *error) {
    (void)output;
    return regions_save_boxes(regions_found(result), path, progress, error);
}

const JobKind regions_job = {
    .name = "regions",
    .needs_problem = true,
    .follows_study = true,
    .perform = perform,
    .free_argument = free,
    .free_found = free,
    .json = json,
    .sentence = sentence,
    .figures = figures,
    .section = section,
    .write = write_boxes,
    .outputs = 1U << OUTPUT_TABLE,
};
