"""Other solvers on the same days: loads, single windows, terminals, working time, and fixed and per-km costs.

PyVRP also gets second trips, release times and hourly costs. None of them gets breaks or a limit on driving.

Each returns routes, which the product's own schedule then prices.
"""

import datetime as dt
from collections.abc import Callable

import numpy as np
import pyvrp
import vroom
from ortools.constraint_solver import pywrapcp, routing_enums_pb2

from dispatch_app.model import Day
from dispatch_app.planning.rules.consignments import form_consignments
from dispatch_app.planning.search.problem_data import RELOAD, ProblemData, Route, route_of, trips_of, without

SCALE = 100
FINE_SCALE = 10_000
HORIZON = 1e6
VROOM_HORIZON = 1e5
"""Its times have 32 bits."""


def _whole(values: np.ndarray | float, scale: int = SCALE) -> list:
    return np.rint(np.clip(values, 0, HORIZON) * scale).astype(int).tolist()


def _scale(values: np.ndarray, usual: int = SCALE, fine: int = FINE_SCALE) -> int:
    """The usual one, if that makes the values whole."""
    return usual if np.allclose(values * usual, np.rint(values * usual), rtol=0) else fine


def _travel(minutes: np.ndarray, scale: int) -> np.ndarray:
    """Rounded up, so that a peer's routes are on time unrounded too."""
    return np.ceil(minutes * scale - 1e-6).astype(int)


def by_pyvrp(data: ProblemData, seconds: float) -> list[Route]:
    tables = data.tables
    kinds, counts = np.unique(tables.vehicles.kind, return_counts=True)
    load, km, time = _scale(tables.stops.demand), _scale(tables.km), _scale(tables.minutes)
    rate = _scale(tables.vehicles.per_km, 1, 10)
    terminals = np.union1d(tables.vehicles.start_node, tables.vehicles.end_node).tolist()
    clients = [
        pyvrp.Client(
            location=number,
            delivery=_whole(tables.stops.demand[number], load),
            pickup=_whole(tables.stops.collect[number], load),
            service_duration=_whole(stop.service, time),
            tw_early=_whole(stop.earliest, time),
            tw_late=_whole(stop.latest, time),
            release_time=_whole(stop.release, time),
            prize=_whole(stop.outside_cost, km * rate) if data.offers[number] else 0,
            required=not data.offers[number],
        )
        for number, stop in zip(data.stops, tables.stops[data.stops], strict=True)
    ]
    types = [
        pyvrp.VehicleType(
            int(count),
            capacity=_whole(capacity, load),
            start_depot=terminals.index(vehicle.start_node),
            end_depot=terminals.index(vehicle.end_node),
            fixed_cost=_whole(vehicle.fixed, km * rate),
            tw_early=_whole(vehicle.start, time),
            tw_late=_whole(vehicle.end, time),
            shift_duration=_whole(vehicle.max_working, time),
            unit_distance_cost=_whole(vehicle.per_km, rate),
            unit_duration_cost=round(vehicle.per_min * km * rate / time),
            reload_depots=[len(terminals) + number] if vehicle.max_trips > 1 else [],
            max_reloads=int(vehicle.max_trips) - 1,
        )
        for number, (vehicle, capacity, count) in enumerate(
            zip(tables.vehicles[kinds], tables.vehicles.capacity[kinds], counts, strict=True)
        )
    ]
    places, depots = [pyvrp.Location(0, 0) for _ in tables.stops], list(map(pyvrp.Depot, terminals))
    depots += [
        pyvrp.Depot(int(vehicle.reload_node), service_duration=_whole(vehicle.reload, time))
        for vehicle in tables.vehicles[kinds]
    ]
    matrices = [np.array(_whole(tables.km, km))], [_travel(tables.minutes, time)]
    theirs = pyvrp.ProblemData(places, clients, depots, types, *matrices)
    best = pyvrp.solve(theirs, pyvrp.stop.MaxRuntime(seconds), seed=1, collect_stats=False).best
    routes: list[Route] = [()] * len(tables.vehicles)
    for route in best.routes():
        free = (
            v
            for v, kind in enumerate(tables.vehicles.kind)
            if kind == kinds[route.vehicle_type()] and not routes[v]
        )
        visits = tuple(visit.idx + 1 if visit.is_client() else RELOAD for visit in route.schedule())
        routes[next(free)] = route_of(trips_of(visits))
    return routes


def by_vroom(data: ProblemData, seconds: float) -> list[Route]:
    """At its most thorough level, which may end before the time is up. It knows no carrier.

    Working time is stated as the shift's end, which is the same where there are no windows.
    """
    tables, problem = data.tables, vroom.Input()
    load, time = _scale(tables.stops.demand), _scale(tables.minutes)

    def window(opens: float, closes: float) -> vroom.TimeWindow:
        return vroom.TimeWindow(_whole(opens, time), _whole(min(closes, VROOM_HORIZON), time))

    for rate in set(tables.vehicles.per_km.tolist()):
        problem.set_durations_matrix(str(rate), _travel(tables.minutes, time).tolist())
        problem.set_costs_matrix(str(rate), _whole(rate * tables.km))
    for number, vehicle in enumerate(tables.vehicles):
        theirs = vroom.Vehicle(
            number,
            start=int(vehicle.start_node),
            end=int(vehicle.end_node),
            profile=str(float(vehicle.per_km)),
            capacity=_whole(tables.vehicles.capacity[number], load),
            time_window=window(vehicle.start, min(vehicle.end, vehicle.start + vehicle.max_working)),
            costs=vroom.VehicleCosts(fixed=_whole(vehicle.fixed)),
        )
        problem.add_vehicle(theirs)
    for number, stop in zip(data.stops, tables.stops[data.stops], strict=True):
        job = vroom.Job(
            number,
            location=number,
            default_service=_whole(stop.service, time),
            delivery=vroom.Amount(_whole(tables.stops.demand[number], load)),
            pickup=vroom.Amount(_whole(tables.stops.collect[number], load)),
            time_windows=[window(stop.earliest, stop.latest)],
        )
        problem.add_job(job)
    steps = problem.solve(exploration_level=5, nb_threads=1, timeout=dt.timedelta(seconds=seconds)).routes
    jobs = steps[steps["type"] == "job"]
    return [
        tuple(map(int, jobs["id"][jobs["vehicle_id"] == number])) for number in range(len(tables.vehicles))
    ]


def by_ortools(data: ProblemData, seconds: float, with_carrier: bool = True) -> list[Route]:
    tables, count = data.tables, len(data.tables.vehicles)
    manager = pywrapcp.RoutingIndexManager(len(tables.stops), count, 0)
    model = pywrapcp.RoutingModel(manager)
    costs = {
        rate: model.RegisterTransitMatrix(_whole(rate * tables.km)) for rate in set(tables.vehicles.per_km)
    }
    for dimension, demands in enumerate(tables.stops.demand.T):
        load, limits = (
            model.RegisterUnaryTransitVector(_whole(demands)),
            _whole(tables.vehicles.capacity[:, dimension]),
        )
        model.AddDimensionWithVehicleCapacity(load, 0, limits, True, f"load {dimension}")
    minutes = model.RegisterTransitMatrix(_whole(tables.minutes + tables.stops.service[:, None]))
    model.AddDimension(minutes, _whole(HORIZON), _whole(HORIZON), False, "time")
    clock = model.GetDimensionOrDie("time")
    for number, vehicle in enumerate(tables.vehicles):
        model.SetArcCostEvaluatorOfVehicle(costs[vehicle.per_km], number)
        model.SetFixedCostOfVehicle(_whole(vehicle.fixed), number)
        clock.CumulVar(model.Start(number)).SetMin(_whole(vehicle.start))
        clock.CumulVar(model.End(number)).SetMax(_whole(vehicle.end))
    for number in data.stops:
        stop, index = tables.stops[number], manager.NodeToIndex(number)
        clock.CumulVar(index).SetRange(_whole(stop.earliest), _whole(stop.latest))
        model.AddDisjunction([index], _whole(stop.outside_cost if with_carrier else HORIZON))
    settings = pywrapcp.DefaultRoutingSearchParameters()
    settings.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.PATH_CHEAPEST_ARC
    settings.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    settings.time_limit.FromMilliseconds(round(1000 * seconds))
    solution = model.SolveWithParameters(settings)

    def route(vehicle: int) -> Route:
        stops, index = [], model.Start(vehicle)
        while not model.IsEnd(index := solution.Value(model.NextVar(index))):
            stops.append(manager.IndexToNode(index))
        return tuple(stops)

    return [route(vehicle) for vehicle in range(count)]


def routing_then_chart(data: ProblemData, seconds: float) -> list[Route]:
    """Route every order, then hand over, one at a time, the one that saves most by carrier."""
    routes = by_ortools(data, seconds, with_carrier=False)
    for vehicle, route in enumerate(routes):
        while route:
            cost, stop = min(
                (
                    data.price(vehicle, without(route, stop)) + data.tables.stops.outside_cost[stop],
                    stop,
                )
                for stop in route
            )
            if cost >= data.price(vehicle, route):
                break
            route = routes[vehicle] = without(route, stop)
    return routes


PEERS: dict[str, Callable[[ProblemData, float], list[Route]]] = {
    "pyvrp": by_pyvrp,
    "vroom": by_vroom,
    "or-tools": by_ortools,
    "routing-then-chart": routing_then_chart,
}


def peer_cost(name: str, day: Day, seconds: float) -> float:
    """Infinite if the peer breaks a rule or leaves an order unplanned."""
    data = ProblemData(day, day.default_objective, form_consignments(day, day.default_objective))
    routes = PEERS[name](data, seconds)
    return np.inf if data.unplanned_orders(routes) else data.total(routes)
