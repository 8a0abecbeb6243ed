#include "tui/views/flight/view_flight.h"

#include <math.h>

#include "tui/views/flight/flight_facts.h"
#include "tui/views/flight/flight_panels.h"
#include "tui/views/flight/flight_policy.h"
#include "tui/views/flight/flight_schedule.h"
#include "tui/views/flight/flight_table.h"
#include "tui/views/flight/flight_worst.h"

#define LEAST_PITCH 10.0
#define MOST_PITCH 85.0
#define ZOOM_STEP 1.3
#define MOST_ZOOM 12.0

enum {
    TURN_DEGREES = 8,
};

static bool has_grid(const void *state) {
    const FlightView *view = state;
    return view->shown && view->shown->grid;
}

static bool is_searching(const void *state) {
    return flight_view_is_searching(state);
}

static bool has_sample(const void *state) {
    const FlightView *view = state;
    return view->shown && view->shown->policy && !is_searching(state);
}

static bool has_policy(const void *state) {
    return has_sample(state) && ((const FlightView *)state)->shown->policy->choices;
}

static bool is_pinned(const void *state) {
    return session_study(view_session(state))->criteria.policy.text && !is_searching(state);
}

static bool can_pin(const void *state) {
    return has_policy(state) && !is_pinned(state) && !flight_view_shows_pinned(state);
}

static bool can_search(const void *state) {
    const FlightView *view = state;
    return view->shown && !is_searching(state) && flight_view_can_search(view);
}

static bool can_search_across(const void *state) {
    return can_search(state) && session_study(view_session(state))->sampling.alternatives.count > 1;
}

static bool can_show_table(const void *state) {
    return flight_view_table_is_optional(state) && !is_searching(state) &&
           flight_view_has_claims(view_session(state));
}

static bool shows_differences(const void *state) {
    return !has_grid(state) && flight_view_shows_table(state);
}

static bool is_holding(const void *state) {
    return ((const FlightView *)state)->schedule.holding;
}

static bool has_alternatives(const void *state) {
    return has_grid(state) && session_study(view_session(state))->sampling.alternatives.count > 1;
}

static void turn(void *state, int degrees) {
    FlightView *view = state;
    view->viewpoint.sight = SIGHT_ABOVE;
    view->viewpoint.spinning = false;
    view->viewpoint.turn.yaw = remainder(view->viewpoint.turn.yaw + degrees, 360);
}

static void tilt(void *state, int degrees) {
    FlightView *view = state;
    view->viewpoint.sight = SIGHT_ABOVE;
    double pitch = flight_view_camera(view, SIGHT_ABOVE).pitch + degrees;
    view->viewpoint.turn.pitch =
        fmin(fmax(pitch, LEAST_PITCH), MOST_PITCH) - sight_camera(SIGHT_ABOVE).pitch;
}

static void zoom(void *state, int steps) {
    FlightView *view = state;
    double factor = flight_view_camera(view, view->viewpoint.sight).zoom * pow(ZOOM_STEP, steps);
    view->viewpoint.turn.zoom = fmin(fmax(factor, 1), MOST_ZOOM) - 1;
}

static void reset_camera(void *state, int argument) {
    (void)argument;
    FlightView *view = state;
    view->viewpoint.turn = (Camera){0};
    view->viewpoint.spinning = false;
}

static void next_sight(void *state, int argument) {
    (void)argument;
    FlightView *view = state;
    view->viewpoint.sight = (Sight)(((int)view->viewpoint.sight + 1) % view->shown->grid->axes);
}

/* The argument is the offset of a bool in the view. */
static void toggle(void *state, int offset) {
    bool *flag = (bool *)((char *)state + offset);
    *flag = !*flag;
}

static void step_sample(void *state, int direction) {
    FlightView *view = state;
    uint64_t current = view->schedule.holding ? view->schedule.held : view->shown->sample;
    uint64_t next =
        flight_view_next_sample(view, current, current == SAMPLE_TYPICAL ? 1 : direction);
    if (next != SAMPLE_TYPICAL)
        flight_view_hold(view, next);
    else
        ui_message(session_ui(view->session), "That is the %s sample so far",
                   direction < 0 ? "first" : "last");
}

static void show_typical(void *state, int argument) {
    (void)argument;
    flight_view_hold(state, SAMPLE_TYPICAL);
}

static void follow(void *state, int argument) {
    (void)argument;
    flight_view_follow(state);
}

static void step_vehicle(void *state, int argument) {
    (void)argument;
    session_pause(view_session(state), true);
    FlightView *view = state;
    flight_view_move_vehicle(view, floor(view->progress) + 1 - view->progress);
}

#define FLAG(member) ((int)offsetof(FlightView, member))

static const Action actions[] = {
    {"a", "all routes", "compare the routes of all the study's distributions", toggle,
     FLAG(comparison.shown), has_alternatives},
    {"left h", "turn", "walk around the scene; or drag with the mouse", turn, -TURN_DEGREES,
     has_grid},
    {"right l", "turn", NULL, turn, TURN_DEGREES, has_grid},
    {"up k", NULL, "look from higher or lower", tilt, TURN_DEGREES, has_grid},
    {"down j", NULL, NULL, tilt, -TURN_DEGREES, has_grid},
    {"L", "live", "follow the newest samples again", follow, 0, is_holding},
    {"F", "find policy", "search for one policy for all samples, and pin it", flight_view_search,
     false, can_search},
    {"F esc", "stop", "end the search with its best policy so far", flight_view_stop_search, 0,
     is_searching},
    {"p", "pin", "pin this policy and certify it on fresh samples", flight_view_pin, 0, can_pin},
    {"p", "unpin", "give each sample its own policy again", flight_view_unpin, 0, is_pinned},
    {"t", "table", "policies against distributions, on fresh samples", toggle,
     FLAG(table.is_wanted), can_show_table},
    {"A", "for all", "search for the best worst share over all the study's distributions",
     flight_view_search, true, can_search_across},
    {"up k", "compare", "the policy that the first one is compared with", flight_view_move_in_table,
     -1, shows_differences},
    {"down j", "compare", NULL, flight_view_move_in_table, 1, shows_differences},
    {"W", "worst", "jump to the worst sample; again for the next worst", flight_view_show_worst, 0,
     has_sample},
    {"v", "view", "3D, top or side in the large panel", next_sight, 0, has_grid},
    {"[", "sample", "hold the sample before or after this one", step_sample, -1, has_sample},
    {"]", "sample", NULL, step_sample, 1, has_sample},
    {"M", "mean", "hold the mean of the samples: a good policy to pin", show_typical, 0,
     has_sample},
    {"S", "export policy", "write this policy as CSV", flight_view_save_policy, 0, has_policy},
    {"n", NULL, "pause, and move the vehicle by one cell", step_vehicle, 0, has_grid},
    {"+ =", NULL, "zoom in on the vehicle, or out", zoom, 1, has_grid},
    {"-", NULL, NULL, zoom, -1, has_grid},
    {"0", NULL, "put the camera back", reset_camera, 0, has_grid},
    {"c", NULL, "let the camera circle", toggle, FLAG(viewpoint.spinning), has_grid},
    {"f", NULL, "hide or show the simulated flights", toggle, FLAG(viewpoint.hide_flights),
     has_grid},
    {"i", NULL, "hide or show the wind", toggle, FLAG(viewpoint.hide_wind), has_grid},
    {0},
};

static void mouse(void *state, Mouse event) {
    if (!has_grid(state))
        return;
    if (event.kind == MOUSE_DRAG) {
        turn(state, -2 * event.dx);
        tilt(state, 4 * event.dy);
    } else if (event.kind == MOUSE_WHEEL_UP || event.kind == MOUSE_WHEEL_DOWN) {
        zoom(state, event.kind == MOUSE_WHEEL_UP ? 1 : -1);
    }
}

static bool has_map(const Session *session) {
    const Snapshot *snapshot = session_snapshot(session);
    return rollout_suits(session_study(session), snapshot ? snapshot->model : NULL);
}

static const char *retitle(const Session *session) {
    const Snapshot *snapshot = session_snapshot(session);
    bool has_choices = snapshot && (snapshot->model->is_mdp || problem_origin(snapshot->problem));
    return has_choices && !has_map(session) ? "Policy" : NULL;
}

static bool suits(const Session *session) {
    return has_map(session) || retitle(session);
}

static const char *aside(const Session *session, const void *state) {
    (void)session;
    const FlightView *view = state;
    if (!is_searching(state))
        return NULL;
    return job_poll(view->choice.work.job, NULL) == JOB_WORKING
               ? "Searching for a policy: 4 shows it"
               : "A policy is found: 4 shows it";
}

const View flight_view = {
    .name = "flight",
    .title = "Flight",
    .side_panel_if_wide = true,
    .needs_run = true,
    .state_size = sizeof(FlightView),
    .actions = actions,
    .suits = suits,
    .retitle = retitle,
    .draw = flight_view_draw,
    .mouse = mouse,
    .tick = flight_view_tick,
    .explain = flight_view_explain,
    .chart = flight_view_chart,
    .aside = aside,
    .close = flight_view_close,
};
