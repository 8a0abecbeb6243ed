#include "tui/views/regions_overlay.h"

#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "job/regions.h"
#include "job/regions/around.h"
#include "job/regions/domain.h"
#include "plot/results/regions.h"
#include "run/result.h"
#include "study/options.h"
#include "tui/widgets/widget.h"

enum {
    MOST_FINER = 20,
    LABEL_COLUMNS = 13
};

static void end_job(RegionsOverlay *overlay) {
    job_abandon(overlay->job);
    overlay->job = NULL;
}

static void forget(RegionsOverlay *overlay) {
    end_job(overlay);
    job_result_release(overlay->result);
    overlay->result = NULL;
    overlay->fitted = 0;
    overlay->error.status = UMDP_OK;
}

void overlay_close(RegionsOverlay *overlay) {
    forget(overlay);
    free(overlay->middle);
    *overlay = (RegionsOverlay){0};
}

void overlay_command(RegionsOverlay *overlay, OverlayCommand command) {
    switch (command) {
    case OVERLAY_SHOW:
        overlay->shown = true;
        break;
    case OVERLAY_STOP:
        job_cancel(overlay->job);
        break;
    case OVERLAY_HIDE:
        overlay_close(overlay);
        break;
    case OVERLAY_FINER:
        overlay->finer += overlay->finer < MOST_FINER;
        overlay->fitted = 0;
        end_job(overlay);
        break;
    case OVERLAY_WHOLE:
        overlay->whole = !overlay->whole;
        overlay->finer = 0;
        break;
    }
}

bool overlay_is_growing(const RegionsOverlay *overlay) {
    return overlay->job && job_poll(overlay->job, NULL) == JOB_WORKING;
}

static const Regions *found(const RegionsOverlay *overlay) {
    return overlay->result ? regions_found(overlay->result) : NULL;
}

static void start_job(Session *session, RegionsOverlay *overlay, Study study, size_t property) {
    size_t *argument = malloc(sizeof *argument);
    if (!argument) {
        error_no_memory(&overlay->error);
        return;
    }
    *argument = property;
    study.options.coverage = 1 - ldexp(1 - study.options.coverage, -(int)overlay->finer);
    overlay->job = job_start(&regions_job,
                             &(JobInput){.study = &study,
                                         .problem = session_snapshot(session)->problem,
                                         .argument = argument,
                                         .notify = session_wake,
                                         .context = session},
                             &overlay->error);
}

/* A new run keeps the regions if it has the same box, as while a snippet is edited. */
static void ask(Session *session, RegionsOverlay *overlay, const Scatter *scatter) {
    const Snapshot *snapshot = session_snapshot(session);
    Study study = *snapshot->study; /* shares its strings, and is copied by the job */
    umdp_error error;
    free(overlay->middle);
    overlay->middle = calloc(snapshot->model->parameter_count, sizeof(double));
    char *box = study.options.box =
        overlay->middle || error_no_memory(&error)
            ? box_around(snapshot, scatter->x, scatter->y, overlay->whole, overlay->middle, &error)
            : NULL;
    if (!box || !overlay->result || strcmp(box, overlay->result->study->options.box) != 0)
        forget(overlay);
    overlay->fitted = snapshot->run + 1;
    if (!box)
        overlay->error = error;
    else if (!overlay->job)
        start_job(session, overlay, study, scatter->property);
    free(box);
}

/* A finer search starts from nothing, and is shown once it has caught up. */
static void take_result(RegionsOverlay *overlay) {
    const JobResult *result = job_result(overlay->job, &overlay->error);
    const Regions *newer = result ? regions_found(result) : NULL, *older = found(overlay);
    if (result && result->state == JOB_FAILED)
        overlay->error = result->error;
    if (newer && (!older || regions_unknown(newer) <= regions_unknown(older))) {
        job_result_release(overlay->result);
        overlay->result = result;
    } else {
        job_result_release(result);
    }
}

/* All that the regions on screen depend on, but the samples that their box was fitted to. */
static uint64_t question_of(const Snapshot *snapshot, const RegionsOverlay *overlay,
                            const Scatter *scatter) {
    uint64_t parts[] = {(uintptr_t)snapshot->problem,
                        scatter->property,
                        overlay->whole,
                        overlay->whole ? 0 : scatter->x,
                        overlay->whole ? 0 : scatter->y,
                        sampling_is_default(&snapshot->study->sampling)};
    uint64_t hash = study_hash(snapshot->study, PART_SPEC | PART_CRITERIA);
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        hash = hash_mix(hash, parts[i]);
    return hash;
}

void overlay_update(Session *session, RegionsOverlay *overlay, const Scatter *scatter) {
    if (!overlay->shown)
        return;
    const Snapshot *snapshot = session_snapshot(session);
    uint64_t question = question_of(snapshot, overlay, scatter);
    if (question != overlay->question)
        forget(overlay);
    overlay->question = question;
    if (snapshot->run + 1 != overlay->fitted && box_around_is_ready(snapshot))
        ask(session, overlay, scatter);
    if (overlay->job)
        take_result(overlay);
}

void overlay_chart(const Session *session, const RegionsOverlay *overlay, const Scatter *scatter,
                   Chart *chart) {
    if (found(overlay))
        regions_chart(chart, found(overlay), overlay->middle, session_snapshot(session), scatter);
    else
        parameters_scatter(chart, session_snapshot(session), scatter);
}

void overlay_annotate(const RegionsOverlay *overlay, Chart *chart) {
    if (found(overlay))
        regions_annotate(chart, found(overlay));
}

/* On their tints, as the plot's legend. */
static void draw_shares(const Regions *regions, Area row) {
    int x = area_printf(row, 0, 0, (Style){ROLE_SATISFIED, STYLE_BOLD, ROLE_SATISFIED_AREA},
                        "%s satisfies", result_percent(regions->satisfied, ROUND_DOWN).text);
    x = area_printf(row, x + 2, 0, (Style){ROLE_VIOLATED, STYLE_BOLD, ROLE_VIOLATED_AREA},
                    "%s violates", result_percent(regions->violated, ROUND_DOWN).text);
    area_printf(row, x + 2, 0, PLAIN(ROLE_MUTED), "%s unknown",
                result_percent(regions_unknown(regions), ROUND_UP).text);
}

static void draw_bounds(Area row, const char *label, umdp_bounds bounds, const char *remark) {
    area_text(row, 0, 0, PLAIN(ROLE_MUTED), label);
    int x =
        area_printf(row, LABEL_COLUMNS, 0, PLAIN(ROLE_TEXT), "%s ≤ F ≤ %s  ",
                    result_percent(bounds.lower, ROUND_DOWN).text, result_upper(bounds.upper).text);
    area_text(row, x, 0, PLAIN(ROLE_MUTED), remark);
}

static void draw_both_bounds(const Session *session, const Regions *regions, Area *area) {
    Claim claim = result_claim(session_snapshot(session), session_tally(session));
    char remark[64] = "exploratory";
    if (claim.holds)
        snprintf(remark, sizeof remark, "%s a side", result_confidence(claim.basis.alpha).text);
    draw_bounds(area_take_top(area, 1), "Certain", regions->certain, "no α");
    draw_bounds(area_take_top(area, 1), "Statistical", claim.bounds, remark);
}

/* The role of the remark, or ROLE_TEXT without one. */
static Role find_remark(const Session *session, const RegionsOverlay *overlay, char *text,
                        size_t size) {
    const Regions *regions = found(overlay);
    size_t count = session_snapshot(session)->model->parameter_count;
    char warning[SENTENCE_BYTES / 2];
    if (overlay->error.status != UMDP_OK) {
        snprintf(text, size, "%s", overlay->error.message);
        return ROLE_ERROR;
    }
    if (regions && regions_shortfall(regions, text, size))
        return ROLE_WARNING;
    if (overlay->whole && regions_warning(regions ? regions->dimensions : count, text, size))
        return ROLE_WARNING;
    if (!overlay->whole && regions_warning(count, warning, sizeof warning))
        snprintf(text, size, "Only a slice: %s.", warning);
    else if (regions && !regions->bounds_f)
        snprintf(text, size, "Shares of %s, which do not bound F.",
                 count > 2 && !overlay->whole ? "a slice" : "the box");
    else
        return ROLE_TEXT;
    return ROLE_MUTED;
}

void overlay_draw(const Session *session, const RegionsOverlay *overlay, Area *area) {
    if (!overlay->shown)
        return;
    const Regions *regions = found(overlay);
    char remark[2 * SENTENCE_BYTES], boxes[96];
    Role role = find_remark(session, overlay, remark, sizeof remark);
    int rows = role == ROLE_TEXT ? 0 : paragraph_rows(*area, area->width - 4, remark);
    rows += role == ROLE_ERROR && !regions ? 0 : regions && regions->bounds_f ? 3 : 1;
    Area whole = area_take_bottom(area, rows + 2 < area->height / 2 ? rows + 2 : area->height / 2);
    Area inside = panel(whole, role == ROLE_ERROR ? "No regions can be proved" : "Proved");
    if (regions) {
        snprintf(boxes, sizeof boxes, "%s box%s%s",
                 result_count(partition_boxes(&regions->partition)).text,
                 regions->partition.node_count > 1 ? "es" : "",
                 overlay_is_growing(overlay)       ? ", growing"
                 : regions->end == REGIONS_GROWING ? ", stopped"
                                                   : "");
        panel_note(whole, PLAIN(ROLE_MUTED), boxes);
        panel_footer(whole, PLAIN(ROLE_MUTED),
                     overlay_is_growing(overlay) ? "b stops" : "+ finer · b hides");
        draw_shares(regions, area_take_top(&inside, 1));
    } else if (role != ROLE_ERROR) {
        bool is_stopped = overlay->job && !overlay_is_growing(overlay);
        area_text(area_take_top(&inside, 1), 0, 0, PLAIN(ROLE_MUTED),
                  is_stopped ? "stopped" : "preparing…");
    }
    if (regions && regions->bounds_f)
        draw_both_bounds(session, regions, &inside);
    if (role != ROLE_TEXT)
        area_paragraph(inside, PLAIN(role), remark);
}

void overlay_explain(FILE *text) {
    fputs("\n# Proved regions\nb tints the boxes in which every point has one verdict. That is a "
          "proof, with no α: each state may take the worst parameters that the box allows, and the "
          "value still stays on one side of the threshold. A box that fails is cut in two. What "
          "has no tint is unknown.\nUnder the default distribution a share of the volume is a "
          "probability, so\n  satisfying volume ≤ F ≤ 1 − violating volume\nWith more parameters "
          "than axes, the others are held at their means, and the dots lie off that slice. B lets "
          "them all vary.\n",
          text);
}
