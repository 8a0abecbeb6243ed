/* The layout of the Flight view, and its pictures. */
#include "plot/chart/raster.h"
#include "plot/chart/relief.h"
#include "tui/flight/flight_deck.h"
#include "tui/widget.h"

enum {
    FACTS_WIDTH = 38,
    FACTS_HEIGHT = 13,
    LEAST_PICTURE_HEIGHT = 19, /* below this, the facts shrink to two rows */
    LEAST_INSET_WIDTH = 30,
    CELLS_PER_FLIGHT = 400, /* of a panel: more flights than that would be a blot */
    SHADED_COLOURS = 256,
};

static const char *const sight_titles[SIGHT_COUNT] = {"3D", "Top", "Side"};

Camera deck_camera(const Deck *deck, Sight sight) {
    Camera camera = sight_camera(sight);
    if (sight == SIGHT_ABOVE) {
        camera.yaw += deck->turn.yaw;
        camera.pitch += deck->turn.pitch;
    }
    if (sight == deck->sight)
        camera.zoom += deck->turn.zoom;
    return camera;
}

/* `routes` has MOST_ROUTES entries, and must outlive the picture. */
static FlightPicture compose(const App *app, const Deck *deck, LabelledRoute *routes) {
    const Study *study = app_snapshot(app)->study;
    const Fan *fan = deck->shown->fan;
    FlightPicture picture = {
        .grid = deck->shown->grid,
        .fan = fan,
        .show_route = !deck->comparing,
        .show_flights = !deck->comparing && !deck->hide_flights,
        .show_wind = !deck->hide_wind,
        .show_names = true,
        .solid_routes = app_colours(app) > 0,
        .routes = routes,
        .route_count = deck->comparing ? flight_route_count(study) : 0,
        .vehicle = fan ? &fan->flights[deck->flight] : NULL,
        .progress = deck->progress,
        .seconds = deck->seconds,
    };
    for (size_t i = 0; i < picture.route_count; i++)
        routes[i] = (LabelledRoute){study->alternatives.items[i].label,
                                    deck->routes[i] ? deck->routes[i]->fan : NULL};
    return picture;
}

static void draw_picture(const App *app, const Deck *deck, Sight sight, Area area) {
    LabelledRoute routes[MOST_ROUTES];
    FlightPicture picture = compose(app, deck, routes);
    picture.is_small = sight != deck->sight;
    picture.show_names = !picture.is_small;
    picture.most_flights = 3 + (size_t)(area.width * area.height / CELLS_PER_FLIGHT);
    Chart chart = {0};
    flight_chart(&picture, deck_camera(deck, sight), &chart);
    relief_draw(&chart, area, app_colours(app) >= SHADED_COLOURS);
    chart_free(&chart);
}

static int legend_entry(Area area, int x, Layer layer, const char *label) {
    int width = layer.kind == LAYER_POINTS ? 1 : 3;
    if (x + width + 2 + area_measure(area, label) > area.width)
        return x;
    raster_swatch(area_part(area, x + 1, 0, width, 1), &layer);
    return area_text(area, x + width + 2, 0, PLAIN(ROLE_MUTED), label) + 1;
}

static void draw_legend(const App *app, const Deck *deck, Area area) {
    LabelledRoute routes[MOST_ROUTES];
    const FlightPicture picture = compose(app, deck, routes);
    int x = 0;
    for (size_t i = 0; i < picture.route_count; i++) {
        char label[64];
        snprintf(label, sizeof label, "%s%s", routes[i].label,
                 deck->routes[i] || deck->route_failed[i] ? "" : "…");
        x = legend_entry(area, x, flight_route_layer(&picture, i), label);
    }
    if (deck->comparing)
        return;
    x = legend_entry(area, x, (Layer){.role = ROLE_ROUTE, .bold = true}, "expected route");
    if (deck->hide_flights)
        return;
    x = legend_entry(area, x, (Layer){.role = ROLE_FLIGHT}, "flights");
    legend_entry(area, x, (Layer){.kind = LAYER_POINTS, .role = ROLE_ERROR, .marker = MARKER_CROSS},
                 "crash");
}

static void draw_main(const App *app, const Deck *deck, Area area) {
    const char *weather = app_snapshot(app)->study->snippet.label;
    char title[96], sample[64], outcome[48], note[128];
    snprintf(title, sizeof title, "%s%s%s%s", sight_titles[deck->sight], weather ? " · " : "",
             weather ? weather : "", deck->shown->is_pinned ? " · pinned" : "");
    Area inside = panel(area, title);
    Area legend = area_take_bottom(&inside, 1);
    draw_picture(app, deck, deck->sight, inside);
    if (deck->fault.status != UMDP_OK) {
        area_label(legend, 0, ALIGN_LEFT, PLAIN(ROLE_ERROR), deck->fault.message);
    } else if (!deck->shown->policy) {
        area_label(legend, 0, ALIGN_CENTRE, PLAIN(ROLE_MUTED), "Planning the first flight…");
    } else {
        draw_legend(app, deck, legend);
        deck_name_sample(deck, sample, sizeof sample);
        Style style = deck_name_outcome(deck->shown->outcome, outcome, sizeof outcome);
        snprintf(note, sizeof note, "%s %s", sample, outcome);
        panel_note(area, style, note);
    }
}

/* The other two sights, as far as there is room. A flat grid has no side worth seeing. */
static void draw_insets(const App *app, const Deck *deck, Area area) {
    Sight sights[SIGHT_COUNT];
    int count = 0;
    for (Sight sight = 0; sight < SIGHT_COUNT; sight++)
        if (sight != deck->sight && (sight != SIGHT_SIDE || deck->shown->grid->axes == 3) &&
            (count + 1) * LEAST_INSET_WIDTH <= area.width)
            sights[count++] = sight;
    for (int i = 0; i < count; i++) {
        Area inset = area_take_left(&area, area.width / (count - i));
        draw_picture(app, deck, sights[i], panel(inset, sight_titles[sights[i]]));
    }
}

static void draw_without_grid(const App *app, const Deck *deck, Area area) {
    Area facts = area_take_bottom(&area, FACTS_HEIGHT - 4);
    Area inside = panel(area, "Flight");
    if (deck->fault.status != UMDP_OK)
        placeholder(inside, "No policy", deck->fault.message);
    else if (!deck->shown)
        placeholder(inside, NULL, "Surveying the grid…");
    else
        placeholder(inside, "Nothing to fly over", deck->shown->why_not.message);
    deck_draw_facts(app, deck, facts);
}

void deck_draw(App *app, void *state, Area area) {
    const Deck *deck = state;
    if (!deck->shown || !deck->shown->grid) {
        draw_without_grid(app, deck, area);
        return;
    }
    if (area.height >= LEAST_PICTURE_HEIGHT + FACTS_HEIGHT) {
        Area below = area_take_bottom(&area, FACTS_HEIGHT);
        bool alone = below.width < FACTS_WIDTH + LEAST_INSET_WIDTH;
        deck_draw_facts(app, deck, area_take_right(&below, alone ? below.width : FACTS_WIDTH));
        draw_insets(app, deck, below);
    } else {
        deck_draw_summary(app, deck, area_take_bottom(&area, deck->trial.pin.policy ? 2 : 1));
    }
    draw_main(app, deck, area);
}

const char *deck_chart(App *app, void *state, size_t index, Chart *chart) {
    const Deck *deck = state;
    if (!deck->shown || !deck->shown->fan || index >= (size_t)deck->shown->grid->axes)
        return NULL;
    LabelledRoute routes[MOST_ROUTES];
    FlightPicture picture = compose(app, deck, routes);
    picture.vehicle = NULL;
    picture.solid_routes = false;
    picture.show_wind = picture.show_wind && !deck->comparing;
    flight_chart(&picture, deck_camera(deck, (Sight)index), chart);
    char sample[64];
    deck_name_sample(deck, sample, sizeof sample);
    chart->title = deck->comparing ? "Expected routes" : chart_format(chart, "Flights: %s", sample);
    return sight_name((Sight)index);
}
