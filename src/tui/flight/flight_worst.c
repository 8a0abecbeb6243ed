/* Finding the worst samples, and holding one after another. */
#include <stdlib.h>

#include "plot/results/values.h"
#include "tui/flight/flight_deck.h"

typedef struct {
    Deck *deck;
    const Snapshot *snapshot;
    size_t property;
    Notables worst;
    uint64_t among;
} Search;

static bool find(void *context, umdp_progress *progress, umdp_error *error) {
    Search *search = context;
    return sortie_find_worst(search->snapshot, search->property, &search->worst, &search->among,
                             progress, error);
}

static void hold_worst(Deck *deck, size_t place) {
    deck_hold(deck, deck->worst.samples.items[place].sample);
    deck->worst.rank = place + 1;
}

static void finish_search(App *app, void *context, bool ok) {
    (void)app;
    Search *search = context;
    Deck *deck = search->deck;
    deck->worst.searching = false;
    if (ok && deck->run == search->snapshot->run && deck->property == search->property) {
        deck->worst.samples = search->worst;
        deck->worst.among = search->among;
        deck->worst.word = value_worst_word(&search->snapshot->tallies[search->property].question);
        hold_worst(deck, 0);
    }
    snapshot_release(search->snapshot);
    free(search);
}

void deck_show_worst(App *app, void *state, int argument) {
    (void)argument;
    Deck *deck = state;
    if (deck->worst.rank) {
        hold_worst(deck, deck->worst.rank % deck->worst.samples.count);
        return;
    }
    if (deck->worst.searching)
        return;
    Search *search = calloc(1, sizeof *search);
    if (!app_needs_memory(app, search))
        return;
    *search = (Search){.deck = deck,
                       .snapshot = snapshot_retain(app_snapshot(app)),
                       .property = app_property(app)};
    deck->worst.searching = true;
    app_start_task(app, (Task){"Finding the worst sample", find, finish_search, search});
}
