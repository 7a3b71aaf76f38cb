"""Write an invented day as a workbook.

    python -m tools.make_day OUT.xlsx ORDERS [--seed N] [--with windows,carrier,breaks,...]

Customers lie in towns around a depot. Roads are invented: asymmetric, and the fastest road is
longer and quicker than the shortest. Carrier prices are the km of the chart of Exnar and Machač.
With the feature `defaults`, hours, trips and the carrier's windows are left unstated, as a firm leaves them.
"""

import argparse
import datetime as dt
import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from openpyxl import Workbook

Row = dict[Any, Any]
"""A sheet's row by its headers."""

USUAL_FEATURES = ("windows", "carrier")
FEATURES = ("windows", "carrier", "hourly", "breaks", "flexible", "traffic", "trips", "mixed")
MORE_FEATURES = ("collections", "adr", "hours", "homes", "ready", "range", "defaults")
ZONES_KM = (50, 100, 200, 300)
PRICES = {
    5: (36, 39, 45, 54), 10: (52, 58, 69, 72), 20: (68, 75, 91, 95), 30: (81, 90, 113, 117),
    50: (113, 124, 154, 165), 75: (139, 152, 189, 205), 100: (161, 180, 231, 251),
    150: (202, 232, 302, 329), 200: (228, 263, 360, 371), 300: (291, 336, 446, 492),
    400: (345, 395, 532, 588), 500: (390, 449, 609, 677), 700: (457, 541, 746, 832),
    1000: (555, 654, 913, 1035),
}  # fmt: skip
DEPOT = (50.04, 15.78)
TRAFFIC = ((0, 100), (420, 60), (540, 95), (900, 65), (1050, 100))


def clock(minutes: float) -> dt.time:
    return dt.time(int(minutes) // 60, int(minutes) % 60)


def places(rng: np.random.Generator, n: int) -> np.ndarray:
    """Depot and customers, in km east and north of the depot."""
    towns = rng.normal(0, 48, (max(4, n // 6), 2)).clip(-115, 115)
    return np.vstack([[0, 0], towns[rng.integers(len(towns), size=n)] + rng.normal(0, 5, (n, 2))])


def matrices(rng: np.random.Generator, xy: np.ndarray) -> dict[str, np.ndarray]:
    crow = np.linalg.norm(xy[:, None] - xy[None], axis=2)
    short_km = crow * rng.uniform(1.22, 1.3, crow.shape)
    fast_km = short_km * rng.uniform(1.0, 1.12, crow.shape)
    fast_min = fast_km / (38 + 45 * (1 - np.exp(-crow / 40))) * 60
    short_min = fast_min * rng.uniform(1.0, 1.25, crow.shape)
    return {
        "Shortest km": short_km.round(1), "Shortest min": np.ceil(short_min),
        "Fastest km": fast_km.round(1), "Fastest min": np.ceil(fast_min),
    }  # fmt: skip


def order_rows(rng: np.random.Generator, xy: np.ndarray, features: Collection[str]) -> Iterator[Row]:
    for i, (east, north) in enumerate(xy[1:], 1):
        kg = round(float(np.clip(rng.lognormal(3.9, 1.25), 1, 900)), 1)
        row: Row = {
            "Order": f"O{i:04}", "Customer": f"C{i:04}", "Name": f"Customer {i}",
            "Latitude": round(DEPOT[0] + north / 111.2, 5),
            "Longitude": round(DEPOT[1] + east / 71.4, 5),
            "Weight kg": kg, "Service min": int(rng.choice([5, 10, 15])),
        }  # fmt: skip
        if "windows" in features and rng.random() < 0.6:
            opens = int(rng.integers(16, 26)) * 30
            row["From"], row["Until"] = clock(opens), clock(opens + int(rng.choice([90, 120, 240])))
        if "mixed" in features:
            row["Pallets"] = math.ceil(kg / 400) if kg > 150 else 0
            row["Needs"] = "tail lift" if kg > 400 else None
            row["Delivery"] = str(rng.choice(["any", "own", "carrier"], p=[0.85, 0.1, 0.05]))
            if "From" not in row and rng.random() < 0.4:
                hours = {"From": 480, "Until": 690, "From 2": 780, "Until 2": 960}
                row |= {name: clock(at) for name, at in hours.items()}
        if "collections" in features and rng.random() < 0.3:
            collected = round(float(rng.uniform(20, 400)), 1)
            row["Collect kg"] = None if row.get("Delivery") == "carrier" else collected
        if "adr" in features and rng.random() < 0.3:
            row["ADR points"] = round(kg * int(rng.choice([1, 3])))
        if "ready" in features and rng.random() < 0.25:
            row["Ready at"] = clock(int(rng.integers(14, 21)) * 30)
        yield row


def vehicle_rows(n: int, features: Collection[str]) -> Iterator[Row]:
    count = max(3, math.ceil(n / (9 if "carrier" in features else 5)))
    for i in range(count):
        lorry = i % 3 == 2
        row: Row = {
            "Vehicle": f"{'Lorry' if lorry else 'Van'} {i + 1}",
            "Capacity kg": 3000 if lorry else 1200, "Cost per km": 6 if lorry else 4,
            "Fixed cost": 500 if lorry else 300, "Start": clock(360), "End": clock(1080),
        }  # fmt: skip
        if "defaults" not in features:
            row["Max trips"] = 1
        if "range" in features and i % 3 == 0:
            row |= {"Max km": 180, "Cost per km": 2}
        if "hourly" in features:
            row["Cost per hour"] = 120
        if "breaks" in features:
            row |= {"Break after min": 270, "Break min": 45}
        if "trips" in features:
            row |= {"Max trips": 3, "Reload min": 30, "Capacity kg": 1500 if lorry else 900}
        if "mixed" in features:
            row |= {"Capacity pallets": 8 if lorry else 4, "Features": "tail lift" if lorry else None}
        if "adr" in features:
            row["Max ADR points"] = 100_000 if lorry else 1000
        if "hours" in features:
            row |= {
                "Max driving min": 420,
                "Max working min": 570,
                "Break after work min": 360,
                "Break min": 45,
            }
        if "homes" in features and i % 3 < 2:
            home = f"C{i % n + 1:04}"
            row |= {"Start at": home, "End at": "last stop" if i % 3 else home}
        yield row


def add_table(book: Workbook, title: str, rows: Iterable[Row]) -> None:
    rows = list(rows)
    header = list(dict.fromkeys(name for row in rows for name in row))
    sheet = book.create_sheet(title)
    sheet.append(header)
    for row in rows:
        sheet.append([row.get(name) for name in header])


def add_settings(book: Workbook, settings: Row) -> None:
    add_table(book, "Settings", ({"Setting": name, "Value": value} for name, value in settings.items()))


def add_tariff(book: Workbook) -> None:
    rows: list[Row] = [
        {"Carrier": "Carrier A", "Up to kg": kg, **dict(zip(ZONES_KM, prices, strict=True))}
        for kg, prices in PRICES.items()
    ]
    add_table(book, "Tariff", rows)


def add_matrix(book: Workbook, title: str, labels: Sequence[str], matrix: np.ndarray) -> None:
    sheet = book.create_sheet(title)
    sheet.append([None, *labels])
    for label, row in zip(labels, matrix.tolist(), strict=True):
        sheet.append([label, *row])


def make_day(path: Path, n: int, seed: int = 0, features: Collection[str] = USUAL_FEATURES) -> None:
    """The same size, seed and features always give the same day."""
    rng = np.random.default_rng(seed)
    xy = places(rng, n)
    book = Workbook(write_only=True)
    add_table(book, "Orders", order_rows(rng, xy, features))
    add_table(book, "Vehicles", vehicle_rows(n, features))
    settings: Row = {"Depot": "Depot", "Depot latitude": DEPOT[0], "Depot longitude": DEPOT[1]}
    settings |= {"Currency": "CZK", "Objective": "fastest-cost"}
    if "defaults" not in features:
        settings["Drivers' hours"] = "none"
    if "flexible" in features:
        settings |= {"Flexible share": 0.25, "Early cost per min": 1, "Late cost per min": 2}
    add_settings(book, settings)
    if "carrier" in features:
        add_tariff(book)
        if "defaults" not in features:
            add_table(book, "Carriers", [{"Carrier": "Carrier A", "Keeps windows": "yes"}])
    if "traffic" in features:
        add_table(book, "Traffic", ({"From": clock(at), "Speed %": percent} for at, percent in TRAFFIC))
    labels = ["Depot", *(f"C{i:04}" for i in range(1, n + 1))]
    for title, matrix in matrices(rng, xy).items():
        add_matrix(book, title, labels, matrix)
    book.save(path)


def main() -> None:
    parser = argparse.ArgumentParser(description="Write an invented day as a workbook.")
    parser.add_argument("out", type=Path)
    parser.add_argument("orders", type=int)
    parser.add_argument("--seed", type=int, default=0)
    known = (*FEATURES, *MORE_FEATURES)
    parser.add_argument("--with", dest="features", default=",".join(USUAL_FEATURES), help=", ".join(known))
    args = parser.parse_args()
    chosen = [name for name in args.features.split(",") if name]
    if unknown := set(chosen) - set(known):
        parser.error(f"unknown feature: {', '.join(sorted(unknown))}")
    make_day(args.out, args.orders, args.seed, chosen)


if __name__ == "__main__":
    main()
