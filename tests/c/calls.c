// Calls each function rightly and wrongly.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "gls.h"

#define CHECK(claim) ((claim) ? (void)0 : fail(__LINE__, #claim))
#define SAYS(words) (strstr(why.text, words) != NULL)
#define ASKEW(pointer) ((void *)((char *)(pointer) + 1))

enum { ROOM = 4 };

static gls_why why;
static gls_solver *solver;
static char *buffer;
static size_t size;

static const double corners[] = {0, 0, 0, 30, 40, 30, 40, 0};
static const uint32_t demands[] = {0, 1, 1, 1};
static const gls_problem rectangle = {.customers = 3, .coordinates = corners, .demands = demands, .capacity = 3};

static void fail(int line, const char *claim) {
    fprintf(stderr, "line %d: %s (why: %s)\n", line, claim, why.text);
    exit(1);
}

static gls_code init(gls_problem problem) {
    return gls_init(&solver, buffer, size, &problem, ROOM, GLS_SMALL, 0, &why);
}

static uint64_t final_cost(void) {
    uint64_t cost;
    CHECK(gls_set_iterations(solver, 50) == GLS_OK);
    CHECK(gls_step(solver, UINT64_MAX) == GLS_OK);
    CHECK(gls_cost(solver, &cost, &why) == GLS_OK && why.text[0] == 0);
    return cost;
}

static void bad_buffers_are_refused(void) {
    CHECK(gls_bytes_needed(ROOM, 2) == 0 && gls_bytes_needed(UINT32_MAX, GLS_SMALL) == 0);
    CHECK(gls_init(NULL, buffer, size, &rectangle, ROOM, GLS_SMALL, 0, &why) == GLS_NULL_POINTER && SAYS("solver"));
    CHECK(gls_init(&solver, NULL, size, &rectangle, ROOM, GLS_SMALL, 0, &why) == GLS_NULL_POINTER && SAYS("buffer"));
    CHECK(gls_init(&solver, buffer, size, NULL, ROOM, GLS_SMALL, 0, NULL) == GLS_NULL_POINTER);
    CHECK(gls_init(&solver, buffer + 4, size - 4, &rectangle, 3, GLS_SMALL, 0, &why) == GLS_MISALIGNED);
    CHECK(gls_init(&solver, buffer, size - 1, &rectangle, ROOM, GLS_SMALL, 0, &why) == GLS_TOO_SMALL);
    CHECK(SAYS("bytes of memory are needed"));
    CHECK(gls_init(&solver, buffer, size, &rectangle, ROOM, 2, 0, &why) == GLS_BAD_ARGUMENT && SAYS("footprint"));
    CHECK(init(rectangle) == GLS_OK && solver != NULL);
    CHECK(gls_init(&solver, buffer, size, &rectangle, 2, GLS_SMALL, 0, &why) == GLS_BAD_ARGUMENT && solver == NULL);
}

static void bad_problems_are_refused(void) {
    const double nowhere[] = {0, 0, 0, 30, NAN, 30, 40, 0};
    gls_problem problem = rectangle;
    problem.metric = 6;
    CHECK(init(problem) == GLS_BAD_ARGUMENT && SAYS("metric"));
    problem.metric = GLS_MATRIX;
    CHECK(init(problem) == GLS_NULL_POINTER && SAYS("matrix"));
    problem = rectangle;
    problem.coordinates = ASKEW(corners);
    CHECK(init(problem) == GLS_MISALIGNED && SAYS("coordinates"));
    problem.coordinates = nowhere;
    CHECK(init(problem) == GLS_BAD_ARGUMENT && SAYS("node 2"));
    problem.demands = NULL;
    CHECK(init(problem) == GLS_NULL_POINTER && SAYS("demands"));
    problem = rectangle;
    problem.reserved[sizeof problem.reserved / sizeof *problem.reserved - 1] = 1;
    CHECK(init(problem) == GLS_BAD_ARGUMENT && SAYS("reserved"));
}

// Programs that are already compiled depend on these.
static void the_structs_keep_their_layout(void) {
    const size_t pointers = 3 * sizeof(void *), max_length = offsetof(gls_problem, max_length);
    CHECK(offsetof(gls_problem, coordinates) == 8 && offsetof(gls_problem, capacity) == 8 + pointers);
    CHECK(offsetof(gls_problem, service_time) == max_length + 8 && sizeof(gls_problem) == max_length + 72);
    CHECK(sizeof(gls_why) == 160 && sizeof(gls_route) == 88 && offsetof(gls_route, load) == 16);
}

static void only_a_solver_is_taken_for_one(void) {
    CHECK(init(rectangle) == GLS_OK);
    gls_solver *copy = memcpy(malloc(size), buffer, size);
    gls_solver *handles[] = {NULL, ASKEW(solver), copy};
    const gls_code codes[] = {GLS_NULL_POINTER, GLS_MISALIGNED, GLS_NOT_A_SOLVER};
    for (int i = 0; i < 3; i++) {
        uint32_t stops[] = {1, 2, 3};
        uint64_t cost;
        size_t length;
        gls_route route;
        gls_cause cause;
        CHECK(gls_iterations(handles[i], &cost) == codes[i] && gls_refusal(handles[i], &cause, stops) == codes[i]);
        CHECK(gls_plan(handles[i], &route, 1, &length, &why) == codes[i]);
        CHECK(gls_lock(handles[i], 1, stops, 1, &why) == codes[i] && gls_unlock(handles[i], 1, &why) == codes[i]);
        CHECK(gls_start_from(handles[i], stops, 3, &why) == codes[i]);
        CHECK(gls_set_iterations(handles[i], 1) == codes[i] && gls_step(handles[i], 1) == codes[i]);
        CHECK(gls_cost(handles[i], &cost, &why) == codes[i]);
        CHECK(gls_routes(handles[i], stops, 3, &length, &why) == codes[i]);
        CHECK(gls_add(handles[i], 0, 0, 1, stops, &why) == codes[i]);
        CHECK(gls_cancel(handles[i], 1, &why) == codes[i] && gls_restore(handles[i], 1, 1, &why) == codes[i]);
        CHECK(gls_set_demand(handles[i], 1, 1, &why) == codes[i] && SAYS(gls_message(codes[i])));
    }
    free(copy);
}

static void routes_go_in_and_come_out(void) {
    const uint32_t start[] = {1, 3, 0, 2, 0}, twice[] = {1, 2, 3, 0, 2};
    uint32_t stops[4] = {9, 9, 9, 9};
    uint64_t cost;
    size_t length;
    CHECK(init(rectangle) == GLS_OK);
    CHECK(gls_cost(solver, &cost, &why) == GLS_NO_PLAN);
    CHECK(gls_routes(solver, stops, 4, &length, &why) == GLS_NO_PLAN && length == 0);
    CHECK(gls_start_from(solver, NULL, 5, &why) == GLS_NULL_POINTER);
    CHECK(gls_start_from(solver, start, SIZE_MAX, &why) == GLS_BAD_ARGUMENT);
    CHECK(gls_start_from(solver, twice, 5, &why) == GLS_REFUSED && SAYS("customer 2"));
    CHECK(gls_start_from(solver, start, 5, &why) == GLS_OK);
    CHECK(gls_cost(solver, &cost, &why) == GLS_OK && cost == 220);
    CHECK(gls_step(solver, 1) == GLS_RUNNING && final_cost() == 140);

    CHECK(gls_cost(solver, NULL, &why) == GLS_NULL_POINTER);
    CHECK(gls_routes(solver, ASKEW(stops), 3, &length, &why) == GLS_MISALIGNED);
    CHECK(gls_routes(solver, stops, 4, NULL, &why) == GLS_NULL_POINTER);
    CHECK(gls_routes(solver, stops, 3, &length, &why) == GLS_TOO_SMALL && length == 4 && stops[0] == 9);
    CHECK(gls_routes(solver, stops, 4, &length, &why) == GLS_OK && stops[1] == 2 && stops[3] == 0);
}

static void changes_are_made_or_refused(void) {
    uint32_t customer;
    CHECK(init(rectangle) == GLS_OK && final_cost() == 140);
    CHECK(gls_cancel(solver, 2, &why) == GLS_OK && final_cost() == 120);
    CHECK(gls_cancel(solver, 2, &why) == GLS_REFUSED && gls_cancel(solver, 0, &why) == GLS_REFUSED);
    CHECK(gls_restore(solver, 2, 3, &why) == GLS_OK && final_cost() == 220);
    CHECK(gls_set_demand(solver, 2, 1, &why) == GLS_OK && final_cost() == 140);
    CHECK(gls_add(solver, 0, -5, 3, NULL, &why) == GLS_NULL_POINTER);
    CHECK(gls_add(solver, INFINITY, 0, 3, &customer, &why) == GLS_REFUSED);
    CHECK(gls_add(solver, 0, -5, 3, &customer, &why) == GLS_OK && customer == 4 && final_cost() == 150);
    CHECK(gls_add(solver, 0, -5, 3, &customer, &why) == GLS_REFUSED && final_cost() == 150);
}

static int refused(gls_code code, gls_cause expected_cause, uint32_t expected_subject) {
    gls_cause cause;
    uint32_t subject;
    CHECK(gls_refusal(solver, &cause, &subject) == GLS_OK);
    return code == GLS_REFUSED && cause == expected_cause && subject == expected_subject;
}

static void refusals_have_causes(void) {
    const uint32_t short_of_one[] = {1, 2}, two_routes[] = {1, 2, 0, 3}, one_route[] = {1, 2, 3};
    uint32_t customer;
    gls_problem problem = rectangle;
    problem.max_routes = 1;
    CHECK(init(problem) == GLS_OK && refused(GLS_REFUSED, GLS_CAUSE_NONE, 0) && final_cost() == 140);
    CHECK(refused(gls_set_demand(solver, 2, 2, NULL), GLS_CAUSE_NO_ROOM, 2));
    CHECK(refused(gls_set_demand(solver, 3, 4, NULL), GLS_CAUSE_TOO_HEAVY, 3));
    CHECK(refused(gls_cancel(solver, 9, NULL), GLS_CAUSE_UNKNOWN_CUSTOMER, 9));
    CHECK(refused(gls_restore(solver, 1, 1, NULL), GLS_CAUSE_REPEATED_CUSTOMER, 1));
    CHECK(refused(gls_start_from(solver, short_of_one, 2, NULL), GLS_CAUSE_MISSING_CUSTOMER, 3));
    CHECK(refused(gls_start_from(solver, two_routes, 4, NULL), GLS_CAUSE_TOO_MANY_ROUTES, 0));
    CHECK(refused(gls_add(solver, NAN, 0, 0, &customer, NULL), GLS_CAUSE_BAD_PLACE, 0));
    CHECK(refused(gls_lock(solver, 0, one_route, 1, NULL), GLS_CAUSE_UNKNOWN_ROUTE, 0));
    CHECK(gls_add(solver, 1, 1, 0, &customer, NULL) == GLS_OK);
    CHECK(refused(gls_add(solver, 1, 1, 0, &customer, NULL), GLS_CAUSE_TOO_MANY_CUSTOMERS, 0));
    CHECK(gls_refusal(solver, NULL, &customer) == GLS_NULL_POINTER);
    problem.capacity = 2;
    CHECK(init(problem) == GLS_OK && refused(gls_start_from(solver, one_route, 3, NULL), GLS_CAUSE_ROUTE_OVERLOADED, 1));
}

static void locked_stops_stay(void) {
    const uint32_t diagonal[] = {2};
    uint32_t stops[6];
    uint64_t iterations;
    gls_route routes[3];
    size_t count;
    CHECK(init(rectangle) == GLS_OK && gls_lock(solver, 1, diagonal, 1, &why) == GLS_NO_PLAN);
    CHECK(gls_plan(solver, routes, 3, &count, &why) == GLS_NO_PLAN && count == 0);
    CHECK(final_cost() == 140 && gls_iterations(solver, &iterations) == GLS_OK && iterations == 50);
    CHECK(gls_plan(solver, routes, 0, &count, &why) == GLS_TOO_SMALL && count == 1);
    CHECK(gls_plan(solver, routes, 3, &count, &why) == GLS_OK && routes[0].id == 1 && routes[0].locked == 0);
    CHECK(routes[0].customers == 3 && routes[0].load == 3 && routes[0].cost == 140);

    // The van is driving along the diagonal, and must then cross it: 50 + 30 + 50 + 30.
    CHECK(gls_lock(solver, 1, diagonal, 1, &why) == GLS_OK && final_cost() == 160);
    CHECK(refused(gls_cancel(solver, 2, &why), GLS_CAUSE_LOCKED, 2));
    CHECK(gls_set_demand(solver, 1, 3, &why) == GLS_OK && final_cost() == 180);
    CHECK(gls_plan(solver, routes, 3, &count, &why) == GLS_OK && count == 2);
    CHECK(gls_routes(solver, stops, 6, &count, &why) == GLS_OK && stops[routes[1].offset] == 2);
    CHECK(routes[0].id == 2 && routes[1].id == 1 && routes[1].locked == 1 && routes[1].cost == 120);
    CHECK(gls_set_demand(solver, 1, 1, &why) == GLS_OK && gls_unlock(solver, 2, &why) == GLS_OK);
    CHECK(final_cost() == 140);
}

// Three addresses with 40 parcels each, on the corners of a rectangle. One van takes them all.
static void groups_are_joined(void) {
    enum { PARCELS = 120 };
    double places[2 * (PARCELS + 1)] = {0};
    uint32_t ones[PARCELS + 1] = {0};
    for (int parcel = 1; parcel <= PARCELS; parcel++) {
        memcpy(&places[2 * parcel], &corners[2 * (1 + parcel % 3)], 2 * sizeof *corners);
        ones[parcel] = 1;
    }
    const gls_problem problem = {.customers = PARCELS, .coordinates = places, .demands = ones, .capacity = PARCELS};
    for (uint32_t footprint = GLS_SMALL; footprint <= GLS_FULL; footprint++) {
        const size_t bytes = gls_bytes_needed(PARCELS, footprint);
        void *memory = malloc(bytes);
        CHECK(gls_init(&solver, memory, bytes, &problem, PARCELS, footprint, 0, &why) == GLS_OK);
        CHECK(final_cost() == 140);
        free(memory);
    }
}

static void limits_hold(void) {
    uint64_t cost;
    gls_problem problem = rectangle;
    problem.max_length = 150;
    problem.service_time = 5;
    CHECK(init(problem) == GLS_OK && final_cost() == 180);
    problem = rectangle;
    problem.capacity = problem.max_routes = 1;
    CHECK(init(problem) == GLS_OK && gls_step(solver, UINT64_MAX) == GLS_OK);
    CHECK(gls_cost(solver, &cost, &why) == GLS_INFEASIBLE && why.text[0] != 0);
}

static void each_metric_has_its_costs(void) {
    const double ends[] = {0, 0, 2, 1};
    const uint32_t one_way[] = {0, 10, 7, 0};
    // From latitude and longitude (0, 0) to (2, 1) is 248,630 m.
    const uint64_t round_trips[] = {4, 6, 6, 4, 2 * 248630, 17};
    gls_problem problem = {.customers = 1, .coordinates = ends, .matrix = one_way, .demands = demands, .capacity = 1};
    for (problem.metric = GLS_EUCLIDEAN; problem.metric <= GLS_MATRIX; problem.metric++) {
        CHECK(init(problem) == GLS_OK && final_cost() == round_trips[problem.metric]);
    }
}

static void each_code_has_its_message(void) {
    for (gls_code code = GLS_INFEASIBLE; code <= GLS_RUNNING; code++) {
        CHECK(strcmp(gls_message(code), gls_message(1000)) != 0);
    }
}

int main(void) {
    size = gls_bytes_needed(ROOM, GLS_SMALL);
    buffer = malloc(size);
    bad_buffers_are_refused();
    bad_problems_are_refused();
    the_structs_keep_their_layout();
    only_a_solver_is_taken_for_one();
    routes_go_in_and_come_out();
    changes_are_made_or_refused();
    refusals_have_causes();
    locked_stops_stay();
    groups_are_joined();
    limits_hold();
    each_metric_has_its_costs();
    each_code_has_its_message();
    free(buffer);
    puts("all checks passed");
    return 0;
}
