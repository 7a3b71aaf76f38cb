"""Time and peak memory of reading large days, and of refusing days past the limits.

    python benchmarks/reading.py [--largest]

Each file is read in a fresh process. Memory is not reported on Windows.
"""

import argparse
import io
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
from openpyxl import Workbook
from openpyxl.utils import get_column_letter

from dispatch_app.model import MATRIX_SHEETS
from dispatch_app.workbook import survey

Row = list[str | float]
SHEET_XML = b'<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData>'


def order_rows(orders: int, places: int) -> Iterator[Row]:
    yield ["Order", "Customer", "Name", "Address", "Weight kg", "From", "Until", "Service min"]
    for number in range(orders):
        place = 1 + number % (places - 1)
        yield [f"O{number}", f"C{place}", f"Shop {place}", f"Main Street {place}", 50.5, "8:00", "12:00", 10]


def matrix_rows(places: int) -> Iterator[Row]:
    points = np.random.default_rng(0).uniform(0, 200, (places, 2))
    labels = [f"C{place}" for place in range(places)]
    yield ["From \\ To", *labels]
    for label, point in zip(labels, points, strict=True):
        yield [label, *np.linalg.norm(points - point, axis=1).round(1).tolist()]


def list_rows(places: int) -> Iterator[Row]:
    header, *rows = matrix_rows(places)
    yield ["From", "To", "km", "min"]
    for origin, *legs in rows:
        yield from ([origin, target, leg, leg] for target, leg in zip(header[1:], legs, strict=True))


def as_xml(rows: Iterable[Row], formatted_to: int = 0) -> Iterator[str]:
    """As Excel writes cells. openpyxl would take minutes over these files."""
    letters = [get_column_letter(column) for column in range(1, 5002)]
    number = 0
    for number, row in enumerate(rows, 1):
        cells = (
            f'<c r="{letter}{number}" t="inlineStr"><is><t>{cell}</t></is></c>'
            if isinstance(cell, str)
            else f'<c r="{letter}{number}"><v>{cell}</v></c>'
            for letter, cell in zip(letters, row, strict=False)
        )
        yield f'<row r="{number}">{"".join(cells)}</row>'
    for empty in range(number + 1, formatted_to + 1):
        yield f'<row r="{empty}">' + "".join(f'<c r="{c}{empty}" s="0"/>' for c in letters[:8]) + "</row>"


def workbook(folder: Path, orders: int, places: int, matrices: int = 4, formatted_to: int = 0) -> list[Path]:
    """With no `matrices`, the roads are a from-to list."""
    sheets = {
        "Orders": as_xml(order_rows(orders, places), formatted_to),
        "Vehicles": as_xml([["Vehicle", "Capacity kg"], ["Van 1", 1200]]),
    } | {name: as_xml(matrix_rows(places)) for name in MATRIX_SHEETS[:matrices]}
    if not matrices:
        sheets["Roads"] = as_xml(list_rows(places))
    frame, book = io.BytesIO(), Workbook(write_only=True)
    for name in sheets:
        book.create_sheet(name)
    book.save(frame)
    parts = {f"xl/worksheets/sheet{number}.xml": xml for number, xml in enumerate(sheets.values(), 1)}
    path = folder / "day.xlsx"
    with (
        zipfile.ZipFile(frame) as source,
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, True, 1) as target,
    ):
        for name in source.namelist():
            with target.open(name, "w") as part:
                if name not in parts:
                    part.write(source.read(name))
                    continue
                part.write(SHEET_XML)
                part.writelines(row.encode() for row in parts[name])
                part.write(b"</sheetData></worksheet>")
    return [path]


def text_files(folder: Path, orders: int, places: int) -> list[Path]:
    tables: dict[str, Iterable[Row]] = {
        "Orders": order_rows(orders, places),
        "Vehicles": [["Vehicle", "Capacity kg"], ["Van 1", 1200]],
    }
    tables |= {name: matrix_rows(places) for name in MATRIX_SHEETS}
    for name, rows in tables.items():
        with (folder / f"{name}.csv").open("w", encoding="utf-8") as file:
            file.writelines(";".join(map(str, row)).replace(".", ",") + "\n" for row in rows)
    return [folder / f"{name}.csv" for name in tables]


def one_customer(folder: Path, addresses: int) -> list[Path]:
    rows = (f"O{number};Chain;Main Street {number}, Chrudim;50\n" for number in range(addresses))
    (folder / "orders.csv").write_text("Order;Customer;Address;Weight kg\n" + "".join(rows), encoding="utf-8")
    (folder / "vehicles.csv").write_text("Vehicle;Capacity kg\nVan 1;1200\n", encoding="utf-8")
    return [folder / "orders.csv", folder / "vehicles.csv"]


def text_file(folder: Path, piece: bytes, times: int) -> list[Path]:
    (folder / "orders.csv").write_bytes(piece * times)
    return [folder / "orders.csv"]


CASES: dict[str, Callable[[Path], list[Path]]] = {
    "200 orders, four matrices": partial(workbook, orders=200, places=201),
    "1,000 orders, four matrices": partial(workbook, orders=1000, places=1001),
    "The same as six CSV files": partial(text_files, orders=1000, places=1001),
    "200 orders, formatted to row 1,048,576": partial(workbook, orders=200, places=201, formatted_to=2**20),
    "One customer with 1,000 addresses": partial(one_customer, addresses=1000),
    "One customer with 2,000 addresses": partial(one_customer, addresses=2000),
    "A from-to list of 500 places": partial(workbook, orders=200, places=500, matrices=0),
    "A from-to list of 1,020 places": partial(workbook, orders=200, places=1020, matrices=0),
    "100,000 orders": partial(workbook, orders=100_000, places=21),
    "100,000 orders as CSV": partial(text_files, orders=100_000, places=21),
    "A matrix of 3,001 places": partial(workbook, orders=20, places=3001, matrices=1),
    "A CSV of a million empty rows": partial(text_file, piece=b";" * 20 + b"\r\n", times=10**6),
    "A row of 90 million commas": partial(text_file, piece=b",", times=90_000_000),
}
LARGEST = {"2,000 orders, four matrices of 3,000 places": partial(workbook, orders=2000, places=3000)}


def measure(paths: list[str]) -> None:
    began, began_cpu = time.perf_counter(), time.process_time()
    found = survey(*paths)
    seconds, cpu_seconds = time.perf_counter() - began, time.process_time() - began_cpu
    peak = ""
    if sys.platform != "win32":
        import resource

        unit = 2**20 if sys.platform == "darwin" else 2**10
        peak = f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / unit:,.0f}"
    outcome = "read" if found.day else f"refused: {found.problems[0]}"
    print(f"{seconds:.2f} | {cpu_seconds:.2f} | {peak} | {outcome} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--largest", action="store_true", help="also a day at the limits (takes minutes)")
    parser.add_argument("--measure", nargs="+", help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.measure:
        measure(args.measure)
        return
    print("| Input | Seconds | Processor seconds | Peak MB | Outcome |\n|---|---|---|---|---|")
    for name, make in (CASES | LARGEST if args.largest else CASES).items():
        with tempfile.TemporaryDirectory() as folder:
            paths = make(Path(folder))
            print(f"| {name} | ", end="", flush=True)
            subprocess.run([sys.executable, __file__, "--measure", *paths], check=True)


if __name__ == "__main__":
    main()
