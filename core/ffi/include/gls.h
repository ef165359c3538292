// gls: an anytime solver for vehicle routing. It never allocates, reads a clock or does I/O.
//
// Node 0 is the depot, and customers count from 1. No function keeps a pointer but gls_init. Null and
// misaligned pointers are refused, except that `why` may be null. One thread at a time may use a solver;
// different solvers share nothing.

#ifndef GLS_H
#define GLS_H

// Made from core/ffi/src by `GLS_WRITE_HEADER=1 cargo test --package gls-ffi matches`.

#include <stddef.h>
#include <stdint.h>

// The buffer's address must be a multiple of this, as malloc's results and arrays of uint64_t are.
#define GLS_ALIGNMENT 8

// For a 32-bit limit, count or closing time that there is not, a route without a depot at one end, and a
// missing road.
#define GLS_NONE 4294967295

// For a 64-bit limit that there is not, and for the prize of a required stop.
#define GLS_NONE64 18446744073709551615ull

// What came of a call. Errors are negative, and leave the plan as it was. More may be added.
enum gls_code
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : int32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // The call did all that was asked.
  GLS_OK = 0,
  // The step's effort ran out before the search ended.
  GLS_RUNNING = 1,
  // A pointer is null.
  GLS_NULL_POINTER = -1,
  // A pointer is not aligned for its type, or the buffer not to GLS_ALIGNMENT.
  GLS_MISALIGNED = -2,
  // The buffer or the room for the routes is too small.
  GLS_TOO_SMALL = -3,
  // The solver does not come from gls_init, or its buffer was moved or overwritten.
  GLS_NOT_A_SOLVER = -4,
  // A number is out of range, or the problem is not valid.
  GLS_BAD_ARGUMENT = -5,
  // The routes or the change cannot be accepted. gls_refusal tells why.
  GLS_REFUSED = -6,
  // No feasible plan has been found so far.
  GLS_NO_PLAN = -7,
  // It is proven that there is no feasible plan.
  GLS_INFEASIBLE = -8,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum gls_code gls_code;
#else
typedef int32_t gls_code;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// What lay behind a GLS_REFUSED. More may be added.
enum gls_cause
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // No call has been refused.
  GLS_CAUSE_NONE = 0,
  // None of the causes below. The text of gls_why tells more.
  GLS_CAUSE_OTHER = 1,
  // No feasible plan was found with this change to the customer. It may fit after other changes.
  GLS_CAUSE_NO_ROOM = 2,
  // The customer's demand is above the capacity.
  GLS_CAUSE_TOO_HEAVY = 3,
  // There is no such customer, or it is cancelled.
  GLS_CAUSE_UNKNOWN_CUSTOMER = 4,
  // The customer is listed twice, or is restored without having been cancelled.
  GLS_CAUSE_REPEATED_CUSTOMER = 5,
  // The routes leave the customer out.
  GLS_CAUSE_MISSING_CUSTOMER = 6,
  // The customer is locked in its place.
  GLS_CAUSE_LOCKED = 7,
  // The solver has as many customers as gls_init made room for.
  GLS_CAUSE_TOO_MANY_CUSTOMERS = 8,
  // The coordinates are not finite, or lie too far from the others.
  GLS_CAUSE_BAD_PLACE = 9,
  // The costs come from a matrix, so no customer can be added by its coordinates.
  GLS_CAUSE_NO_COORDINATES = 10,
  // The route, counted from 1 in the list given, carries too much.
  GLS_CAUSE_ROUTE_OVERLOADED = 11,
  // The route, counted in the same way, is too long.
  GLS_CAUSE_ROUTE_TOO_LONG = 12,
  // There are more routes than vehicles.
  GLS_CAUSE_TOO_MANY_ROUTES = 13,
  // No route can have this identity.
  GLS_CAUSE_UNKNOWN_ROUTE = 14,
  // The stop's window closes before it opens.
  GLS_CAUSE_EMPTY_WINDOW = 15,
  // The route, counted from 1 in the list given, has a kind of vehicle of which none is left.
  GLS_CAUSE_NO_VEHICLE = 16,
  // The route, counted in the same way, breaks a rule of the day.
  GLS_CAUSE_ROUTE_INFEASIBLE = 17,
  // The stop's times or costs are too large to count.
  GLS_CAUSE_OVERFLOW = 18,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum gls_cause gls_cause;
#else
typedef uint32_t gls_cause;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// Why a plan leaves a stop out. The first four are proofs that no plan can serve it. More may be added.
enum gls_reason
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // No vehicle has all the skills that it needs.
  GLS_REASON_NO_SKILLS = 1,
  // It is too heavy for every vehicle that has its skills.
  GLS_REASON_TOO_HEAVY = 2,
  // No roads lead to it and back.
  GLS_REASON_NO_ROAD = 3,
  // Even the shortest way to it and back breaks its window, or a limit of each vehicle.
  GLS_REASON_OUT_OF_REACH = 4,
  // Serving it would cost more than its prize.
  GLS_REASON_NOT_WORTH_PRIZE = 5,
  // The vehicles are busy with other stops.
  GLS_REASON_NO_ROOM = 6,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum gls_reason gls_reason;
#else
typedef uint32_t gls_reason;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// Where the cost of an arc comes from. Costs are whole numbers, so scale until a unit is small enough.
enum gls_metric
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // The straight line between coordinates, rounded to the nearest whole number.
  GLS_EUCLIDEAN = 0,
  // The straight line, rounded up.
  GLS_CEILING = 1,
  // |dx| + |dy|, rounded to the nearest whole number.
  GLS_MANHATTAN = 2,
  // The larger of |dx| and |dy|, rounded to the nearest whole number.
  GLS_MAXIMUM = 3,
  // Metres over the Earth. A node's coordinates are its latitude and longitude in degrees.
  GLS_GREAT_CIRCLE = 4,
  // The matrix.
  GLS_MATRIX = 5,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum gls_metric gls_metric;
#else
typedef uint32_t gls_metric;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// How much memory a solver takes. The routes depend on this choice, but not on the platform.
enum gls_footprint
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // For firmware.
  GLS_SMALL = 0,
  // For the best routes.
  GLS_FULL = 1,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum gls_footprint gls_footprint;
#else
typedef uint32_t gls_footprint;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// A solver. It lives in the buffer that gls_init was given, and needs no clean-up.
typedef struct gls_solver gls_solver;

// A problem. Each array begins with the depot. All that you do not use must be zero, as an initialiser
// leaves it.
typedef struct gls_problem {
  // The number of customers. There is one more node than that.
  uint32_t customers;
  // A gls_metric.
  uint32_t metric;
  // x and y of each node in turn. Not read with GLS_MATRIX.
  const double *coordinates;
  // With GLS_MATRIX, the cost from each node to each, row after row, with zeros on the diagonal.
  const uint32_t *matrix;
  // The demand of each node, 0 for the depot.
  const uint32_t *demands;
  // What one vehicle can carry.
  uint32_t capacity;
  // The number of vehicles, or 0 for any number.
  uint32_t max_routes;
  // The most that a route's cost and service times may add up to, or 0 for no limit.
  uint64_t max_length;
  // What each customer adds to its route's length. It is no part of the cost.
  uint32_t service_time;
  // Must be all zeros, unless gls_set_day has written here. Later versions take their new fields from here,
  // so the struct's size never changes.
  uint32_t reserved[15];
} gls_problem;

// The particulars of an error, such as "customer 3 has demand 50, above the capacity of 40".
typedef struct gls_why {
  // Ends with a zero byte. It is empty if there was no error.
  char text[160];
} gls_why;

// One route of the plan.
typedef struct gls_route {
  // A number from 1 that the route keeps across searches and changes, so that it can stay with its driver. A
  // route with locked stops always keeps it. Any other takes that of the route with which it has most customers
  // in common, among those of the last call of gls_plan.
  uint32_t id;
  // Where its customers begin in the `stops` of gls_routes, and how many there are.
  uint32_t offset;
  uint32_t customers;
  // How many of its first customers are locked.
  uint32_t locked;
  // The sum of its customers' demands. On a day, it is that of their deliveries of the first kind.
  uint64_t load;
  // The cost of its arcs, from the depot and back. On a day, it is its vehicle's fixed cost and rates.
  uint64_t cost;
  uint64_t distance;
  // On a day: when the vehicle leaves, how long it is away, and the index of its kind.
  uint64_t departure;
  uint64_t duration;
  uint32_t vehicle;
  // Zeros, for now.
  uint32_t reserved[7];
} gls_route;

// One node of a day. Begin with gls_default_stop. A depot may have a window, and nothing else.
typedef struct gls_stop {
  // Four kinds of load that are aboard from the route's start, and four that stay aboard until its end.
  uint32_t delivery[4];
  uint32_t pickup[4];
  uint32_t service_time;
  // The service must begin between these two times, both included. A vehicle that is early waits.
  uint32_t open;
  uint32_t close;
  // Must be all zeros.
  uint32_t reserved[5];
  // One bit for each skill. Only a vehicle that has them all may come.
  uint64_t skills;
  // What it costs to leave the stop out.
  uint64_t prize;
} gls_stop;

// One kind of vehicle. Begin with gls_default_vehicle.
typedef struct gls_vehicle {
  // How many there are. Each makes at most one route.
  uint32_t count;
  // For each kind of load, the most that may be aboard at any time.
  uint32_t capacity[4];
  // The depots that it leaves and returns to.
  uint32_t start;
  uint32_t end;
  // It leaves and returns between these two times, and within the windows of its depots.
  uint32_t shift_begins;
  uint32_t shift_ends;
  uint32_t max_stops;
  // The cost of each unit of distance, of time spent driving, and of time from leaving to returning.
  uint32_t cost_per_distance;
  uint32_t cost_per_travel_time;
  uint32_t cost_per_duration;
  // Must be all zeros.
  uint32_t reserved[7];
  // From leaving to returning, waiting included.
  uint64_t max_duration;
  uint64_t max_distance;
  // One bit for each skill that it has.
  uint64_t skills;
  // What it costs to use it at all.
  uint64_t fixed_cost;
} gls_vehicle;

// A vehicle's time at one stop.
typedef struct gls_call {
  uint32_t stop;
  // Zero, for now.
  uint32_t reserved;
  // When the vehicle gets there, when the service begins, and when it ends.
  uint64_t arrival;
  uint64_t start;
  uint64_t departure;
  // What is aboard afterwards.
  uint64_t load[4];
} gls_call;

// A stop that the plan leaves out.
typedef struct gls_unserved {
  uint32_t stop;
  gls_reason reason;
} gls_unserved;

// What a day adds to a gls_problem. All that you do not use must be zero.
typedef struct gls_day {
  // sizeof(gls_day), by which later versions will know which fields you have.
  uint32_t size;
  // The first so many nodes are depots.
  uint32_t depots;
  // One for each node.
  const struct gls_stop *stops;
  const struct gls_vehicle *vehicles;
  // The travel time from each node to each, in the form of the problem's matrix. It must stay where it is,
  // as that must.
  const uint32_t *travel_times;
  // The number of `vehicles`.
  uint32_t vehicle_kinds;
  // Or else vehicles cover this distance in this time. With neither, travel times equal distances.
  uint32_t speed_distance;
  uint32_t speed_time;
  // 1 if required stops may be left out when not all can be served. The solver then serves as many as it can.
  uint32_t partial;
} gls_day;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// What a code means, as a string that lives for ever.
const char *gls_message(int32_t code);

// The size of the buffer that gls_init needs, or 0 if it would refuse these arguments. `footprint` is a
// gls_footprint. Later versions may need more, so ask at run time.
size_t gls_bytes_needed(uint32_t max_customers, uint32_t footprint);

// Makes a solver in `buffer` and stores it in `*solver`, or stores null there and returns an error.
//
// `max_customers` is at least the problem's number, and leaves room for gls_add. Coordinates and demands are
// copied. The buffer and a matrix must stay where they are, untouched, for as long as the solver is used. None
// of the other arguments may lie in the buffer, and a solver that was there is lost. For a day, see
// gls_set_day.
gls_code gls_init(struct gls_solver **solver,
                  void *buffer,
                  size_t size,
                  const struct gls_problem *problem,
                  uint32_t max_customers,
                  uint32_t footprint,
                  uint64_t seed,
                  struct gls_why *why);

// Goes on from these feasible routes, and never ends with worse. `stops` is laid out as by gls_routes.
gls_code gls_start_from(struct gls_solver *solver, const uint32_t *stops, size_t length, struct gls_why *why);

// Says how many more iterations to search for. With 0, as at first, the search ends at a local optimum.
// With UINT64_MAX it has no end, and the plan is good whenever you stop.
gls_code gls_set_iterations(struct gls_solver *solver, uint64_t remaining);

// Stores the number of iterations made so far.
gls_code gls_iterations(const struct gls_solver *solver, uint64_t *iterations);

// Searches for about this much effort, where a unit is what it takes to price one move. Returns GLS_RUNNING
// until the search has ended, and then GLS_OK. However the effort is sliced, the routes are the same.
gls_code gls_step(struct gls_solver *solver, uint64_t effort);

// Stores the cost of the best plan so far, or returns GLS_NO_PLAN or GLS_INFEASIBLE.
gls_code gls_cost(const struct gls_solver *solver, uint64_t *cost, struct gls_why *why);

// Stores the best plan so far in `stops`: each route's customers and then a 0, as in {3, 1, 0, 2, 0}. Twice
// the number of customers is always enough `room`. `*length` gets the number of entries, also with
// GLS_TOO_SMALL. Without a plan it returns what gls_cost does.
gls_code gls_routes(const struct gls_solver *solver,
                    uint32_t *stops,
                    size_t room,
                    size_t *length,
                    struct gls_why *why);

// Adds a customer by its coordinates, and stores its number, the lowest free one, in `*customer`.
//
// After this change or any of the next three, a plan is still feasible, and gls_step improves it.
gls_code gls_add(struct gls_solver *solver,
                 double x,
                 double y,
                 uint32_t demand,
                 uint32_t *customer,
                 struct gls_why *why);

// Takes a customer out of the plan. It refuses a locked one. Under a length limit it may find no room, if
// the way past the customer is longer than the way through it. Setting the demand to 0 always works.
gls_code gls_cancel(struct gls_solver *solver, uint32_t customer, struct gls_why *why);

// Brings a cancelled customer back. With a matrix, this is the way to add one.
gls_code gls_restore(struct gls_solver *solver, uint32_t customer, uint32_t demand, struct gls_why *why);

// Changes a customer's demand. It is not for a day.
gls_code gls_set_demand(struct gls_solver *solver, uint32_t customer, uint32_t demand, struct gls_why *why);

// Describes the routes of the best plan so far, in the order of gls_routes. The number of customers is always
// enough `room`. `*count` gets the number of routes, also with GLS_TOO_SMALL. Without a plan it returns what
// gls_cost does.
gls_code gls_plan(struct gls_solver *solver,
                  struct gls_route *routes,
                  size_t room,
                  size_t *count,
                  struct gls_why *why);

// Says that the route with this `id` begins with these stops, in this order: those that its vehicle has served or
// is driving to. Nothing will move them or go before them. Give all of them each time. If the search has moved
// them since you read the plan, this moves them back. It returns GLS_NO_PLAN while there is none.
gls_code gls_lock(struct gls_solver *solver,
                  uint32_t id,
                  const uint32_t *stops,
                  size_t length,
                  struct gls_why *why);

// Frees a locked customer, and those that are locked after it.
gls_code gls_unlock(struct gls_solver *solver, uint32_t customer, struct gls_why *why);

// Tells why this solver last returned GLS_REFUSED. `*subject` gets the customer or the route that the cause
// speaks of, or 0.
gls_code gls_refusal(const struct gls_solver *solver, gls_cause *cause, uint32_t *subject);

// A required stop that has no load, takes no time and is always open.
struct gls_stop gls_default_stop(void);

// As many vehicles as needed, from depot 0 and back, without limits, at a cost of 1 for each unit of distance.
struct gls_vehicle gls_default_vehicle(void);

// Stores the times at each stop of the best plan so far, in the order of gls_routes but without its zeros.
// `*count` gets their number, also with GLS_TOO_SMALL. It counts as a call of gls_plan.
gls_code gls_timetable(struct gls_solver *solver,
                       struct gls_call *calls,
                       size_t room,
                       size_t *count,
                       struct gls_why *why);

// Stores the stops that the best plan so far leaves out, in ascending order. `*count` gets their number, also
// with GLS_TOO_SMALL.
gls_code gls_unserved_stops(struct gls_solver *solver,
                            struct gls_unserved *stops,
                            size_t room,
                            size_t *count,
                            struct gls_why *why);

// As gls_start_from, which gives every route the first kind of vehicle. Here `vehicles` has the kind of each
// of the `routes`.
gls_code gls_start_day_from(struct gls_solver *solver,
                            const uint32_t *stops,
                            size_t length,
                            const uint32_t *vehicles,
                            size_t routes,
                            struct gls_why *why);

// As gls_add, with all that a stop of a day can have. An optional stop is always accepted, and may be left out.
gls_code gls_add_stop(struct gls_solver *solver,
                      double x,
                      double y,
                      const struct gls_stop *stop,
                      uint32_t *customer,
                      struct gls_why *why);

// As gls_restore, with all that a stop of a day can have. To change a stop, cancel it and restore it.
gls_code gls_restore_stop(struct gls_solver *solver,
                          uint32_t customer,
                          const struct gls_stop *stop,
                          struct gls_why *why);

// Makes the problem a day, by a note in its `reserved` words. gls_init then reads `*day`, so that must still
// be there.
//
// The problem gives the distances, and its `customers` is one less than the number of nodes, depots included.
// Its `demands`, `capacity`, `max_routes`, `max_length` and `service_time` must be zero. A matrix may hold
// GLS_NONE for a missing road.
gls_code gls_set_day(struct gls_problem *problem, const struct gls_day *day);

// The size of the buffer that gls_init needs for a day, or 0 if it would refuse these arguments.
size_t gls_day_bytes_needed(uint32_t max_customers, uint32_t vehicle_kinds, uint32_t footprint);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* GLS_H */
