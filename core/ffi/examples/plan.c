// Plans a morning's deliveries, then takes a late order and turns one down.
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "gls.h"

enum { CUSTOMERS = 6, MAX_CUSTOMERS = 10 };

static gls_why why;

static void require(gls_code code) {
    if (code < 0) {
        fprintf(stderr, "error: %s\n", why.text[0] ? why.text : gls_message(code));
        exit(1);
    }
}

static void search_and_print(gls_solver *solver) {
    require(gls_set_iterations(solver, 1000));
    while (gls_step(solver, 10000) == GLS_RUNNING) {
        // Other work goes here, or a look at the clock.
    }

    uint64_t cost;
    uint32_t stops[2 * MAX_CUSTOMERS];
    size_t length;
    require(gls_cost(solver, &cost, &why));
    require(gls_routes(solver, stops, 2 * MAX_CUSTOMERS, &length, &why));
    printf("cost %" PRIu64 "\n", cost);
    for (size_t i = 0; i < length; i++) {
        if (stops[i] == 0) {
            printf("\n");
        } else {
            printf(" %" PRIu32, stops[i]);
        }
    }
}

int main(void) {
    const double coordinates[] = {0, 0, 0, 30, 40, 30, 40, 0, 0, -30, -40, -30, -40, 0};
    const uint32_t demands[] = {0, 3, 4, 3, 2, 5, 2};
    const gls_problem problem = {
        .customers = CUSTOMERS, .coordinates = coordinates, .demands = demands, .capacity = 10};

    size_t size = gls_bytes_needed(MAX_CUSTOMERS, GLS_FULL);
    void *buffer = malloc(size);
    gls_solver *solver;
    require(gls_init(&solver, buffer, size, &problem, MAX_CUSTOMERS, GLS_FULL, 1, &why));
    search_and_print(solver);

    uint32_t customer;
    require(gls_add(solver, -40, 30, 1, &customer, &why));
    printf("added customer %" PRIu32 "\n", customer);
    search_and_print(solver);

    if (gls_set_demand(solver, 2, 11, &why) == GLS_REFUSED) {
        printf("refused: %s\n", why.text);
    }
    free(buffer);
    return 0;
}
