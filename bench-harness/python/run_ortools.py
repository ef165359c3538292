"""OR-Tools with savings and guided local search. Costs go in as a matrix, so no Python runs in the search."""

from ortools.constraint_solver import pywrapcp, routing_enums_pb2

from job import Answer, Instance, Job, timed


def solve(job: Job, instance: Instance) -> Answer:
    nodes = len(instance.demands)
    # Idle vehicles slow the search, and too few leave it without a solution.
    vehicles = min(nodes - 1, 3 * sum(instance.demands) // (2 * instance.capacity) + 5)
    manager = pywrapcp.RoutingIndexManager(nodes, vehicles, 0)
    model = pywrapcp.RoutingModel(manager)
    matrix = instance.matrix()
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(matrix.tolist()))
    model.AddDimension(model.RegisterUnaryTransitVector(instance.demands), 0, instance.capacity, True, "load")
    if instance.length_limit is not None:
        matrix[1:] += round(instance.service_time * instance.scale)
        limit = round(instance.length_limit * instance.scale)
        model.AddDimension(model.RegisterTransitMatrix(matrix.tolist()), 0, limit, True, "length")

    parameters = pywrapcp.DefaultRoutingSearchParameters()
    parameters.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.SAVINGS
    parameters.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    parameters.time_limit.FromMilliseconds(round(job.budget * 1000))
    solution, seconds = timed(lambda: model.SolveWithParameters(parameters))
    if solution is None:
        return Answer(None, seconds)

    def route_of(vehicle: int) -> list[int]:
        route = []
        index = model.Start(vehicle)
        while not model.IsEnd(index := solution.Value(model.NextVar(index))):
            route.append(manager.IndexToNode(index))
        return route

    return Answer([route for vehicle in range(vehicles) if (route := route_of(vehicle))], seconds)
