// Plans a day with time windows and two kinds of vehicle, and then takes a late order.
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "gls.h"

enum { NODES = 5, ROOM = 8 };

static gls_why why;

static void must(gls_code code) {
    if (code < 0) {
        fprintf(stderr, "%s\n", why.text);
        exit(1);
    }
}

static void plan(gls_solver *solver) {
    gls_route routes[ROOM];
    gls_call calls[ROOM], *call = calls;
    gls_unserved unserved[ROOM];
    size_t count, stops;
    uint64_t cost;
    must(gls_set_iterations(solver, 1000));
    while (gls_step(solver, 1000) == GLS_RUNNING) {}
    must(gls_cost(solver, &cost, &why));
    printf("cost %" PRIu64 "\n", cost);
    must(gls_plan(solver, routes, ROOM, &count, &why));
    must(gls_timetable(solver, calls, ROOM, &stops, &why));
    for (gls_route *route = routes; route < routes + count; route++) {
        printf("vehicle kind %" PRIu32 " leaves at %" PRIu64 ":", route->vehicle, route->departure);
        for (uint32_t stop = 0; stop < route->customers; stop++, call++)
            printf(" %" PRIu32 " at %" PRIu64, call->stop, call->start);
        puts("");
    }
    must(gls_unserved_stops(solver, unserved, ROOM, &count, &why));
    for (size_t stop = 0; stop < count; stop++)
        printf("%" PRIu32 " is left out for reason %u\n", unserved[stop].stop, (unsigned)unserved[stop].reason);
}

int main(void) {
    static const double places[2 * NODES] = {0, 0, 0, 30, 40, 30, -50, 0, 900, 0};
    gls_stop stops[NODES];
    for (int node = 0; node < NODES; node++) stops[node] = gls_default_stop();
    stops[1].open = 100, stops[1].close = 110;
    stops[2].open = 140, stops[2].close = 150;
    stops[3].skills = 1, stops[3].close = 60;
    stops[4].prize = 25;

    gls_vehicle vehicles[2] = {gls_default_vehicle(), gls_default_vehicle()};
    vehicles[1].skills = 1, vehicles[1].cost_per_distance = 2;

    gls_day day = {.size = sizeof day, .depots = 1, .stops = stops, .vehicles = vehicles, .vehicle_kinds = 2};
    gls_problem problem = {.customers = NODES - 1, .coordinates = places};
    must(gls_set_day(&problem, &day));

    size_t size = gls_day_bytes_needed(ROOM, day.vehicle_kinds, GLS_SMALL);
    void *buffer = malloc(size);
    gls_solver *solver;
    must(gls_init(&solver, buffer, size, &problem, ROOM, GLS_SMALL, 1, &why));
    plan(solver);

    gls_stop late = gls_default_stop();
    uint32_t number;
    late.open = 200, late.close = 210;
    must(gls_add_stop(solver, 40, 0, &late, &number, &why));
    plan(solver);
    free(buffer);
    return 0;
}
