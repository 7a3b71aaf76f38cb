"""Benchmark instances as days."""

import csv
import math
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import vrplib

from benchmarks.public_data import data_folder
from dispatch_app.model import Carrier, Day, Load, Matrix, Order, Rate, Settings, Tariff, Vehicle, Window
from dispatch_app.model.defaults import AS_MANY_AS_FIT
from dispatch_app.model.load import NO_LIMIT
from dispatch_app.workbook import read_day
from tools.make_day import FEATURES, MORE_FEATURES, make_day

ALL_RULES = ",".join(name for name in FEATURES + MORE_FEATURES if name not in ("ready", "range", "defaults"))
DETHLOFF_SCALE = 10_000


class Instance(NamedTuple):
    name: str
    day: Day
    best_known: float | None = None


def write_made_day(folder: Path, orders: int, seed: int, rules: str = "windows,carrier") -> Path:
    path = folder / f"day-{orders}-{seed}-{rules}.xlsx"
    if not path.exists():
        make_day(path, orders, seed, rules.split(","))
    return path


def made_day(folder: Path, orders: int, seed: int, rules: str = "windows,carrier") -> Instance:
    return Instance(f"{orders} orders, seed {seed}", read_day(write_made_day(folder, orders, seed, rules)))


def published(folder: str, *patterns: str, every: int = 1) -> list[Instance]:
    root = data_folder() / folder
    best = _best_known(root)
    names = [name for name in best if any(Path(name).match(pattern) for pattern in patterns)]
    read = READERS.get(folder, _vrplib)
    return [Instance(Path(name).stem, read(root / name), best[name]) for name in names[::every]]


def _best_known(root: Path) -> dict[str, float]:
    """By file. The set with second trips has a solution beside each instance, with its cost in tenths."""
    if root.name == "trips":
        solutions = sorted(root.glob("*.sol"))
        return {path.with_suffix(".vrp").name: vrplib.read_solution(path)["cost"] / 10 for path in solutions}
    with (root / "best_known.csv").open(encoding="utf-8") as file:
        return {row["instance"]: float(row["value"]) for row in csv.DictReader(file)}


def _distances(points: np.ndarray) -> np.ndarray:
    return np.linalg.norm(points[:, None] - points, axis=2)


def _kg(capacity: float) -> Load:
    return NO_LIMIT._replace(kg=float(capacity))


def _day(orders: list[Order], vehicles: list[Vehicle], distances: np.ndarray) -> Day:
    matrix = Matrix(tuple(map(str, range(len(distances)))), distances)
    matrices = {"Shortest km": matrix, "Shortest min": matrix}
    return Day(
        orders=tuple(orders), vehicles=tuple(vehicles), settings=Settings(depot="0"), matrices=matrices
    )


def _vrplib(path: Path) -> Day:
    data = vrplib.read_instance(path)
    demand, windows, capacity = data["demand"].tolist(), data.get("time_window"), _kg(data["capacity"])
    orders = [Order(id=str(n), customer=str(n), load=Load(float(kg))) for n, kg in enumerate(demand) if n]
    if windows is None:
        count = int(sum(demand) / capacity.kg * 1.2) + 3  # The fleet is unlimited; this many never binds.
        vehicles = [Vehicle(name=f"V{n}", capacity=capacity, start=0) for n in range(count)]
        return _day(orders, vehicles, np.round(data["edge_weight"]))
    services = np.broadcast_to(data["service_time"], len(demand))
    # The times run on past 1440, and must not be read as those of a night.
    orders = [
        replace(order, windows=(Window(*map(float, window)),), windows_dated=True, service_min=float(service))
        for order, window, service in zip(orders, windows[1:], services[1:], strict=True)
    ]
    vehicles = [
        Vehicle(name=f"V{n}", capacity=capacity, start=0, end=float(windows[0][1]))
        for n in range(data["vehicles"])
    ]
    return _day(orders, vehicles, np.floor(data["edge_weight"] * 10 + 1e-9) / 10)


def _trips(path: Path) -> Day:
    day, releases = _vrplib(path), vrplib.read_instance(path, compute_edge_weights=False)["release_time"]
    orders = (replace(order, ready_at=float(releases[int(order.id)])) for order in day.orders)
    vehicles = (replace(vehicle, max_trips=AS_MANY_AS_FIT) for vehicle in day.vehicles)
    return replace(day, orders=tuple(orders), vehicles=tuple(vehicles))


def _collections(path: Path) -> Day:
    data = vrplib.read_instance(path, compute_edge_weights=False)
    is_dethloff = "edge_weight" in data
    scale = DETHLOFF_SCALE if is_dethloff else 1
    orders = [
        Order(id=str(n), customer=str(n), load=Load(delivered), collect=Load(collected))
        for n, (collected, delivered) in enumerate((data["pickup_and_delivery"][:, -2:] / scale).tolist())
        if n
    ]
    capacity = _kg(data["capacity"] / scale)
    vehicles = [Vehicle(name=f"V{n}", capacity=capacity, start=0) for n in range(data["vehicles"] + 3)]
    return _day(
        orders, vehicles, data["edge_weight"] / scale if is_dethloff else _distances(data["node_coord"])
    )


def _rows(path: Path) -> list[list[float]]:
    lines = (line.partition("//")[0].split() for line in path.read_text(encoding="latin-1").splitlines())
    return [[float(word) for word in line] for line in lines if line]


def _branches(path: Path) -> Day:
    (_, per_depot, count, depots), *rows = _rows(path)
    limits, customers, places = rows[: int(depots)], rows[int(depots) : -int(depots)], rows[int(depots) :]
    orders = [
        Order(id=str(n), customer=str(n), service_min=row[3], load=Load(row[4]))
        for n, row in enumerate(customers)
    ]
    vehicles = [
        Vehicle(
            name=f"V{depot}-{n}",
            capacity=_kg(capacity),
            max_working_min=longest or math.inf,
            start_at=str(depot),
            end_at=str(depot),
        )
        for depot, (longest, capacity) in enumerate(limits, int(count))
        for n in range(int(per_depot))
    ]
    day = _day(orders, vehicles, _distances(np.array([row[1:3] for row in places])))
    return replace(day, settings=Settings(depot=vehicles[0].start_at))


def _mixed_fleet(path: Path) -> Day:
    first, *rows = _rows(path)
    count, kinds = int(first[0]), int(first[1])
    metres, demands = rows[kinds + 1 : kinds + count + 2], rows[kinds + count + 2 :][:count]
    orders = [Order(id=f"{n:g}", customer=f"{n:g}", load=Load(kg)) for n, kg in demands]
    vehicles = [
        Vehicle(name=f"V{kind}-{n}", capacity=_kg(kg), fixed_cost=fixed, cost_per_km=per_km)
        for kind, (available, kg, fixed, per_km) in enumerate(rows[:kinds])
        for n in range(int(available))
    ]
    return _day(orders, vehicles, np.array(metres) / 1000)


def _private_fleet(path: Path) -> Day:
    """Each customer is a postcode zone of its own, which gives it its own carrier price."""
    lines = [line.split() for line in path.read_text(encoding="utf-8").splitlines()]
    rows = [[float(word) for word in line] for line in lines if line and line[0].isdigit()]
    nodes, trucks = np.array([row for row in rows if len(row) == 5]), [row for row in rows if len(row) == 4]
    orders = [
        Order(id=str(n), customer=str(n), postcode=f"{n:05}", load=Load(kg))
        for n, kg in enumerate(nodes[:, 3].tolist())
        if n
    ]
    vehicles = [
        Vehicle(name=f"V{number:g}", capacity=_kg(kg), fixed_cost=fixed, cost_per_km=per_km)
        for number, kg, fixed, per_km in trucks
    ]
    rates = tuple(
        Rate(1e6, order.postcode, price) for order, price in zip(orders, nodes[1:, 4].tolist(), strict=True)
    )
    carrier = Carrier(
        name="Carrier", rates=rates, postcode_zones={order.postcode: order.postcode for order in orders}
    )
    day = _day(orders, vehicles, _distances(nodes[:, 1:3]))
    return replace(day, tariff=Tariff((carrier,)))


READERS = {
    "vrppc": _private_fleet,
    "collections": _collections,
    "branches": _branches,
    "trips": _trips,
    "mixed-fleets": _mixed_fleet,
}
