"""How much CPU time a large price list adds to `dispatch plan` for 30 orders, with its chart and export."""

import contextlib
import io
import random
import tempfile
import time
from pathlib import Path

from dispatch_app.cli import main

SIZES = ((2, 2), (200, 40), (2000, 4), (2000, 40), (200, 398), (9900, 40))
"""Postcode rows and weight bands. The first is the day to which the others are compared."""


def seconds(rows: int, bands: int) -> float:
    chance = random.Random(1)
    codes = [f"{10_000 + n * (80_000 // rows)}" for n in range(rows)]
    limits = [round(2000 * (n + 1) / bands) for n in range(bands)]
    prices = (";".join(f"{20 + kg / 9 + chance.random() * 40:.2f}" for kg in limits) for _ in codes)
    orders = (
        f"A{n};K{n};{chance.choice(codes)};{49.5 + chance.random():.4f};{15 + chance.random():.4f};"
        f"{chance.randint(5, 400)}"
        for n in range(30)
    )
    tables = {
        "freight": [
            ";".join(["PLZ", *(f"bis {kg} kg" for kg in limits)]),
            *map(";".join, zip(codes, prices, strict=True)),
        ],
        "orders": ["Order;Customer;Postcode;Latitude;Longitude;Weight kg", *orders],
        "vehicles": ["Vehicle;Capacity kg;Cost per km", "Van 1;1200;1", "Van 2;1200;1"],
        "settings": ["Setting;Value", "Depot latitude;50.04", "Depot longitude;15.78"],
    }
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, f"{name}.csv") for name in tables]
        for file, lines in zip(files, tables.values(), strict=True):
            file.write_text("\n".join(lines), encoding="utf-8")
        flags = ["--provider", "estimate", "--effort", "quick", "--xlsx", str(Path(folder, "plan.xlsx"))]
        started = time.process_time()
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()) as errors:
            if main(["plan", *map(str, files), *flags]):
                raise SystemExit(errors.getvalue())
        return time.process_time() - started


if __name__ == "__main__":
    seconds(*SIZES[0])
    small = seconds(*SIZES[0])
    print(f"{SIZES[0][0]} rows by {SIZES[0][1]} bands: {small:.2f} s")
    for size in SIZES[1:]:
        print(f"{size[0]} rows by {size[1]} bands: {seconds(*size) - small:+.2f} s")
