"""Processor time for a long list of customers: `python -m benchmarks.customers [--customers N]`."""

import argparse
import gc
import os
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from dispatch_app.cli import OBJECTS_BETWEEN_COLLECTIONS
from dispatch_app.cli import main as dispatch
from dispatch_app.desk.master_data import edits
from dispatch_app.desk.master_data.master import empty_day
from dispatch_app.gui.app import application
from dispatch_app.gui.firm.editor import FirmEditor
from dispatch_app.gui.orders.order_dialog import OrderDialog
from dispatch_app.gui.tasks import Tasks
from dispatch_app.store import Store

HEADER = "Customer,Name,Address,Postcode,Latitude,Longitude,Phone,From,Until,Service min,Notes"


@contextmanager
def timed(step: str) -> Iterator[None]:
    began = time.process_time()
    yield
    print(f"{step:22}{time.process_time() - began:6.2f} s")


def row(n: int) -> str:
    place = f'"Mill Lane {n}, Chrudim",537 01,{50 + n / 1e5},{15 + n / 1e5}'
    return f"K{n},Firm {n},{place},+420 600 {n:06},8:00,15:00,12,Gate {n % 7}"


def measure(folder: Path, count: int) -> None:
    (listed := folder / "customers.csv").write_text("\n".join([HEADER, *map(row, range(count))]))
    with timed("import"):
        assert dispatch(["book", "firm", str(listed)]) == 0
    app, store = application(), Store()
    with timed("open master data"):
        editor = FirmEditor(store, Tasks(print, app), None)
        editor.turn_to("Customers")
        editor.show()
        app.processEvents()
    with timed("edit one cell"):
        cells = edits.with_cells(editor.draft.tables["Customers"], {(count // 2, 1): "Another name"})
        editor.draft.set_table("Customers", cells)
        app.processEvents()
    with timed("open the order form"):
        firm = store.firm()
        OrderDialog(empty_day(firm), firm.customers, None, editor)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--customers", type=int, default=20_000)
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)  # As the program itself does.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
        os.environ["DISPATCH_HOME"] = scratch
        measure(Path(scratch), parser.parse_args().customers)


if __name__ == "__main__":
    main()
