"""Live through three working weeks, a morning at a time, and say what waiting saved.

    python -m tools.replay_weeks [--seed N] [--share S]

Twenty orders come in each morning; the share S of them may wait two working days. Each morning's workbook
holds only the orders that have come in and not yet gone. Every plan is checked. The same orders are then
planned with no waiting, and the two costs are compared.
"""

import argparse
import datetime as dt
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from openpyxl import Workbook

from tools import make_day
from tools.check_plan import Day, check
from tools.make_day import Row

DATES = [dt.datetime(2027, 3, 1) + dt.timedelta(7 * week + day) for week in range(3) for day in range(5)]
ORDERS_A_DAY, MAY_WAIT_DAYS = 20, 2
FEATURES = ("carrier",)


def weeks(seed: int, share: float) -> tuple[list[Row], dict[str, np.ndarray]]:
    """The orders with their dates, and the roads among all customers."""
    rng = np.random.default_rng(seed)
    xy = make_day.places(rng, ORDERS_A_DAY * len(DATES))
    orders, roads = list(make_day.order_rows(rng, xy, FEATURES)), make_day.matrices(rng, xy)
    for number, order in enumerate(orders):
        first = number // ORDERS_A_DAY
        last = min(first + MAY_WAIT_DAYS * (rng.random() < share), len(DATES) - 1)
        order |= {"Not before": DATES[first], "Not after": DATES[last]}
    return orders, roads


def write_morning(path: Path, date: dt.datetime, orders: list[Row], roads: dict[str, np.ndarray]) -> None:
    book = Workbook(write_only=True)
    make_day.add_table(book, "Orders", orders)
    make_day.add_table(book, "Vehicles", make_day.vehicle_rows(ORDERS_A_DAY, FEATURES))
    settings = {"Date": date, "Depot": "Depot", "Objective": "fastest-cost", "Drivers' hours": "none"}
    make_day.add_settings(book, settings)
    make_day.add_tariff(book)
    labels = ["Depot", *(order["Customer"] for order in orders)]
    rows = [0, *(int(label[1:]) for label in labels[1:])]
    for title, matrix in roads.items():
        make_day.add_matrix(book, title, labels, matrix[np.ix_(rows, rows)])
    book.save(path)


def replay(seed: int, share: float) -> float:
    """What the three weeks cost."""
    (left, roads), cost = weeks(seed, share), 0.0
    with tempfile.TemporaryDirectory() as folder:
        day, answer = Path(folder, "day.xlsx"), Path(folder, "plan.json")
        for date in DATES:
            write_morning(day, date, [order for order in left if order["Not before"] <= date], roads)
            home = os.environ | {"DISPATCH_HOME": folder}
            command = [sys.executable, "-m", "dispatch_app", "plan", str(day), "--json", str(answer)]
            subprocess.run(command, check=True, capture_output=True, env=home)
            plan = json.loads(answer.read_text(encoding="utf-8"))
            faults, totals = check(Day(day), plan)
            if faults or totals["unplanned"]:
                raise SystemExit(f"{date:%Y-%m-%d}: {faults or 'orders are unplanned'}")
            waiting = {name for item in plan.get("later", []) for name in item["orders"]}
            left = [order for order in left if order["Not before"] > date or order["Order"] in waiting]
            cost += totals["cost"]
    return cost


def main() -> None:
    parser = argparse.ArgumentParser(description="Say what waiting saves over three working weeks.")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--share", type=float, default=0.5)
    args = parser.parse_args()
    waited, at_once = (replay(args.seed, share) for share in (args.share, 0))
    print(f"{waited:.0f} with waiting, {at_once:.0f} without: {1 - waited / at_once:.1%} saved")


if __name__ == "__main__":
    main()
