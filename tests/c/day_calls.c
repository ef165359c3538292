// Calls each function of a day rightly and wrongly.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "gls.h"

#define CHECK(claim) ((claim) ? (void)0 : fail(__LINE__, #claim))
#define SAYS(words) (strstr(why.text, words) != NULL)

enum { NODES = 4, ROOM = 4 };

static gls_why why;
static gls_solver *solver;
static void *buffer;
static size_t size;

// Two depots, and a stop 30 away from each.
static const double places[] = {0, 0, 1000, 0, 0, 30, 1000, 30};
static gls_stop stops[NODES];
static gls_vehicle vehicles[2];
static gls_day day;
static gls_problem problem;

static void fail(int line, const char *claim) {
    fprintf(stderr, "line %d: %s (why: %s)\n", line, claim, why.text);
    exit(1);
}

static void reset(void) {
    for (int node = 0; node < NODES; node++) stops[node] = gls_default_stop();
    vehicles[0] = vehicles[1] = gls_default_vehicle();
    vehicles[0].count = vehicles[1].count = vehicles[1].start = vehicles[1].end = 1;
    day = (gls_day){.size = sizeof day, .depots = 2, .stops = stops, .vehicles = vehicles, .vehicle_kinds = 2};
    problem = (gls_problem){.customers = NODES - 1, .coordinates = places};
    CHECK(gls_set_day(&problem, &day) == GLS_OK);
}

static gls_code init(void) { return gls_init(&solver, buffer, size, &problem, ROOM, GLS_SMALL, 0, &why); }

static uint64_t final_cost(void) {
    uint64_t cost;
    CHECK(gls_set_iterations(solver, 200) == GLS_OK && gls_step(solver, UINT64_MAX) == GLS_OK);
    CHECK(gls_cost(solver, &cost, &why) == GLS_OK);
    return cost;
}

static int is_refused(gls_code code, gls_cause expected, uint32_t expected_subject) {
    gls_cause cause;
    uint32_t subject;
    return code == GLS_REFUSED && gls_refusal(solver, &cause, &subject) == GLS_OK && cause == expected &&
           subject == expected_subject;
}

#define SPOIL(change, code, words) (reset(), change, CHECK(init() == code && SAYS(words) && solver == NULL))

static void bad_days(void) {
    CHECK(gls_set_day(NULL, &day) == GLS_NULL_POINTER && gls_set_day(&problem, NULL) == GLS_NULL_POINTER);
    CHECK(gls_day_bytes_needed(ROOM, 0, GLS_SMALL) == 0 && gls_day_bytes_needed(ROOM, 2, 7) == 0);
    SPOIL(day.size += 8, GLS_BAD_ARGUMENT, "size");
    SPOIL(day.stops = NULL, GLS_NULL_POINTER, "stops");
    SPOIL(day.speed_time = 1, GLS_BAD_ARGUMENT, "speed");
    SPOIL(problem.capacity = 5, GLS_BAD_ARGUMENT, "stops and vehicles");
    SPOIL(problem.reserved[14] = 1, GLS_BAD_ARGUMENT, "reserved");
    SPOIL(stops[2].reserved[0] = 1, GLS_BAD_ARGUMENT, "reserved");
    SPOIL((stops[2].open = 9, stops[2].close = 8), GLS_BAD_ARGUMENT, "closes at 8, before it opens at 9");
    SPOIL(vehicles[1].end = 2, GLS_BAD_ARGUMENT, "no depot");
    SPOIL(vehicles[0].fixed_cost = UINT64_MAX, GLS_BAD_ARGUMENT, "overflow");
    SPOIL(size--, GLS_TOO_SMALL, "bytes");
    size++;
}

static void times_and_reasons(void) {
    gls_call calls[2];
    gls_unserved unserved[1];
    size_t count;
    uint64_t cost;
    reset();
    day.speed_distance = 1, day.speed_time = 2;
    stops[3].close = 50;
    CHECK(init() == GLS_OK && gls_step(solver, UINT64_MAX) == GLS_OK);
    CHECK(gls_cost(solver, &cost, &why) == GLS_INFEASIBLE && SAYS("stop 3") && SAYS("window"));
    day.partial = 1;
    CHECK(init() == GLS_OK && final_cost() == 60);
    CHECK(gls_unserved_stops(solver, unserved, 0, &count, &why) == GLS_TOO_SMALL && count == 1);
    CHECK(gls_unserved_stops(solver, unserved, 1, &count, &why) == GLS_OK);
    CHECK(unserved[0].stop == 3 && unserved[0].reason == GLS_REASON_OUT_OF_REACH);
    CHECK(gls_timetable(solver, calls, 2, &count, &why) == GLS_OK && count == 1);
    CHECK(calls[0].stop == 2 && calls[0].arrival == 60);
}

static void starts_and_changes(void) {
    const uint32_t routes[] = {2, 0, 3, 0}, crossed[] = {1, 0}, twice[] = {0, 0}, locked[] = {2};
    gls_route plan[2];
    gls_stop stop = gls_default_stop();
    size_t count;
    uint32_t number;
    uint64_t cost;
    reset();
    CHECK(init() == GLS_OK);
    CHECK(gls_start_day_from(solver, routes, 4, crossed, 1, &why) == GLS_BAD_ARGUMENT);
    CHECK(is_refused(gls_start_day_from(solver, routes, 4, twice, 2, &why), GLS_CAUSE_NO_VEHICLE, 2));
    CHECK(gls_start_day_from(solver, routes, 4, crossed, 2, &why) == GLS_OK);
    CHECK(gls_cost(solver, &cost, &why) == GLS_OK && cost == 4000 && final_cost() == 120);

    CHECK(gls_plan(solver, plan, 2, &count, &why) == GLS_OK && count == 2 && plan[1].vehicle == 1);
    CHECK(gls_lock(solver, plan[0].id, locked, 1, &why) == GLS_OK);
    CHECK(is_refused(gls_cancel(solver, 2, &why), GLS_CAUSE_LOCKED, 2));
    // It could be reached in time only before the locked stop.
    stop.close = 40;
    CHECK(is_refused(gls_add_stop(solver, 40, 0, &stop, &number, &why), GLS_CAUSE_NO_ROOM, 4));
    CHECK(gls_unlock(solver, 2, &why) == GLS_OK && gls_add_stop(solver, 40, 0, &stop, &number, &why) == GLS_OK);
    CHECK(number == 4 && final_cost() == 180);
    CHECK(gls_set_demand(solver, 4, 1, &why) == GLS_BAD_ARGUMENT && gls_cancel(solver, 4, &why) == GLS_OK);
    stop.open = 41;
    CHECK(is_refused(gls_restore_stop(solver, 4, &stop, &why), GLS_CAUSE_EMPTY_WINDOW, 4));
    CHECK(gls_restore(solver, 4, 1, &why) == GLS_OK && final_cost() == 180);
}

int main(void) {
    size = gls_day_bytes_needed(ROOM, 2, GLS_SMALL);
    buffer = malloc(size);
    bad_days();
    times_and_reasons();
    starts_and_changes();
    free(buffer);
    puts("all checks passed");
    return 0;
}
