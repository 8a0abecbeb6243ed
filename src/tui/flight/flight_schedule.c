/* Keeps the Flight view supplied with sorties, and moves its vehicle. */
#include <math.h>
#include <string.h>

#include "tui/flight/flight_deck.h"

#define FRAME_SECONDS (1.0 / 12)
#define LEAST_REST 1.5       /* seconds that a sample stays on screen */
#define REST_PER_SECOND 10.0 /* of computing, so that sampling keeps most of the processor */
#define MOST_REST 20.0
#define SPEED 7.0           /* waypoints a second */
#define LONGEST_FLIGHT 25.0 /* seconds; a longer one is flown faster */
#define LINGER 6.0          /* at the end of a flight, in waypoints */
#define SPIN 12.0           /* degrees a second */

static void drop_routes(Deck *deck) {
    for (size_t i = 0; i < MOST_ROUTES; i++) {
        sortie_free(deck->comparison.routes[i]);
        deck->comparison.routes[i] = NULL;
        deck->comparison.failed[i] = false;
    }
}

static void outdate(Deck *deck) {
    deck->schedule.outdated = true;
    if (deck->pilot)
        pilot_recall(deck->pilot);
}

void deck_hold(Deck *deck, uint64_t sample) {
    deck->schedule.holding = true;
    deck->schedule.held = sample;
    deck->worst.rank = 0;
    outdate(deck);
}

void deck_follow(Deck *deck) {
    deck->schedule.holding = false;
    deck->worst.rank = 0;
    outdate(deck);
}

void deck_refresh(Deck *deck) {
    drop_routes(deck);
    outdate(deck);
}

void deck_close(App *app, void *state) {
    (void)app;
    Deck *deck = state;
    pilot_free(deck->pilot);
    trial_end(&deck->trial);
    drop_routes(deck);
    sortie_free(deck->shown);
    problem_release(deck->problem);
}

/* A new distribution keeps the picture until the next is ready; a new model keeps nothing. */
static void notice_restart(App *app, Deck *deck, const Snapshot *snapshot) {
    bool same_model = deck->problem == snapshot->problem && deck->property == app_property(app);
    if (same_model && deck->run == snapshot->run)
        return;
    if (!same_model) {
        if (deck->trial.pin.policy)
            app_message(app, "The model or property changed, so the policy is no longer pinned");
        trial_end(&deck->trial);
        drop_routes(deck);
        sortie_free(deck->shown);
        deck->shown = NULL;
        problem_release(deck->problem);
        deck->problem = problem_retain(snapshot->problem);
        deck->property = app_property(app);
    }
    /* A route notices a new snippet by itself, but not these. */
    if (snapshot->study->controls.count > 0 || snapshot->study->data)
        drop_routes(deck);
    deck->run = snapshot->run;
    deck->fault.status = UMDP_OK;
    memset(deck->comparison.failed, 0, sizeof deck->comparison.failed);
    if (deck->worst.rank)
        deck_follow(deck);
    outdate(deck);
    trial_restart(app, &deck->trial);
}

/* Pausing keeps the sample on screen; a step from there shows the newest at once. */
static void notice_steps(const App *app, Deck *deck, const Snapshot *snapshot) {
    if (!app_is_paused(app)) {
        deck->schedule.seen_paused = false;
        return;
    }
    if (deck->schedule.renewing)
        pilot_recall(deck->pilot);
    if (snapshot->state == RUN_SAMPLING)
        return;
    if (deck->schedule.seen_paused && deck->schedule.paused_count != snapshot->samples)
        deck_follow(deck);
    deck->schedule.seen_paused = true;
    deck->schedule.paused_count = snapshot->samples;
}

/* Moves the vehicle to the nearest point of the new flights that is about as far along. */
static void transfer_vehicle(Deck *deck, const Fan *old, const Fan *new) {
    const Flight *flight = &old->flights[deck->flight];
    double along = fmin(deck->progress, (double)flight->count - 1), best = INFINITY;
    GridCell cell = flight->waypoints[(size_t)along].cell;
    double overshoot = deck->progress - floor(along);
    for (size_t i = 0; i < new->flight_count; i++)
        for (size_t at = 0; at < new->flights[i].count; at++) {
            const Flight *other = &new->flights[i];
            double gap = (double)at / (double)other->count - along / (double)flight->count;
            double cost = grid_distance(cell, other->waypoints[at].cell) + 20 * fabs(gap);
            if (cost < best) {
                best = cost;
                deck->flight = i;
                deck->progress = (double)at + overshoot;
            }
        }
}

static void show(Deck *deck, Sortie *sortie) {
    if (deck->shown && deck->shown->fan && sortie->fan) {
        transfer_vehicle(deck, deck->shown->fan, sortie->fan);
    } else {
        deck->flight = 0;
        deck->progress = 0;
    }
    sortie_free(deck->shown);
    deck->shown = sortie;
}

static void take_debrief(App *app, Deck *deck) {
    Debrief debrief;
    if (!pilot_debrief(deck->pilot, &debrief))
        return;
    deck->schedule.renewing = false;
    if (!debrief.sortie && debrief.error.status == UMDP_CANCELLED)
        return;
    if (debrief.kind == ORDER_ALTERNATIVE) {
        sortie_free(deck->comparison.routes[debrief.number]);
        deck->comparison.routes[debrief.number] = debrief.sortie;
        deck->comparison.failed[debrief.number] = !debrief.sortie;
        if (!debrief.sortie)
            app_fail(app, &debrief.error);
        return;
    }
    if (debrief.sortie) {
        deck->fault.status = UMDP_OK;
        show(deck, debrief.sortie);
    } else {
        deck->fault = debrief.error;
    }
    deck->schedule.outdated = debrief.kind == ORDER_GRID && debrief.sortie;
    deck->schedule.rest = fmin(fmax(LEAST_REST, REST_PER_SECOND * debrief.seconds), MOST_REST);
}

static bool route_is_due(const Deck *deck, const Study *study, size_t index) {
    const Sortie *route = deck->comparison.routes[index];
    return !deck->comparison.failed[index] &&
           (!route || strcmp(route->snippet, sortie_alternative_snippet(study, index)) != 0);
}

static bool choose_order(const App *app, Deck *deck, Order *order) {
    const Snapshot *snapshot = order->snapshot;
    uint64_t newest = snapshot->samples ? snapshot->samples - 1 : 0;
    order->kind = deck->shown ? ORDER_SAMPLE : ORDER_GRID;
    order->number = deck->schedule.holding ? deck->schedule.held : newest;
    if (deck->schedule.outdated)
        return true;
    for (size_t i = 0; deck->comparison.shown && i < flight_route_count(snapshot->study); i++)
        if (route_is_due(deck, snapshot->study, i)) {
            order->kind = ORDER_ALTERNATIVE;
            order->number = i;
            return true;
        }
    deck->schedule.renewing = deck->shown && deck->schedule.rest <= 0 && !app_is_paused(app) &&
                              deck->shown->sample != order->number;
    return deck->schedule.renewing;
}

void deck_move_vehicle(Deck *deck, double waypoints) {
    const Fan *fan = deck->shown ? deck->shown->fan : NULL;
    if (!fan)
        return;
    deck->progress += waypoints;
    if (deck->progress < (double)fan->flights[deck->flight].count - 1 + LINGER)
        return;
    deck->flight = (deck->flight + 1) % fan->flight_count;
    deck->progress = 0;
}

static void animate(Deck *deck, double elapsed) {
    deck->schedule.rest -= elapsed;
    deck->seconds += elapsed;
    if (deck->viewpoint.spinning)
        deck->viewpoint.turn.yaw = remainder(deck->viewpoint.turn.yaw + SPIN * elapsed, 360);
    if (deck->shown && deck->shown->fan) {
        double length = (double)deck->shown->fan->flights[deck->flight].count;
        deck_move_vehicle(deck, fmin(elapsed, 0.5) * fmax(SPEED, length / LONGEST_FLIGHT));
    }
}

double deck_tick(App *app, void *state, double elapsed) {
    Deck *deck = state;
    const Snapshot *snapshot = app_snapshot(app);
    if (!snapshot)
        return 0;
    if (!deck->pilot)
        deck->pilot = pilot_new(app_wake, app, &deck->fault);
    if (!deck->pilot)
        return 0;
    notice_restart(app, deck, snapshot);
    notice_steps(app, deck, snapshot);
    take_debrief(app, deck);
    trial_update(app, &deck->trial);
    Order order = {.snapshot = snapshot, .property = deck->property, .pin = deck->trial.pin};
    if (!pilot_is_busy(deck->pilot) && choose_order(app, deck, &order))
        pilot_order(deck->pilot, &order, &deck->fault);
    if (app_is_paused(app))
        return 0;
    animate(deck, elapsed);
    return deck->shown && deck->shown->fan ? FRAME_SECONDS : LEAST_REST / 4;
}
