"""Writes the present format's store into formats/: `python -m tests.store.make_format`.

Run it as a format grows, and never again once that format is released.
"""

import datetime as dt
import shutil
import tempfile
from dataclasses import replace
from pathlib import Path

from dispatch_app.model import Firm, Item, Later, Vehicle
from dispatch_app.model.book import BookedOrder, EventKind
from dispatch_app.model.closing import Closing
from dispatch_app.model.order import Absence, LeftOut, Product
from dispatch_app.store import FileAnswers, Store, schema
from dispatch_app.store.book import Rows
from dispatch_app.wording import Fact
from dispatch_app.workbook.mapping import ColumnMapping, TableMapping, to_json
from tests.store.desks import desk, firm

FORMATS = Path(__file__).parent / "formats"
FRIDAY = dt.date(2025, 3, 14)


def master_data():
    usual = firm()
    (carrier,), first = usual.tariff.carriers, usual.customers[0]
    return replace(
        usual,
        settings=replace(
            usual.settings,
            usual_service_min=12,
            closed_days=frozenset({dt.date(2025, 12, 31), dt.date(2025, 12, 23)}),
            exchange_rates=(("EUR", 25.2),),
        ),
        vehicles=(
            *usual.vehicles,
            Vehicle(name="Hired", rate_assumed=True, max_km=180, unlimited=frozenset({"m3"})),
        ),
        tariff=replace(usual.tariff, carriers=(replace(carrier, cash_on_delivery_fee=35),)),
        customers=(
            first,
            replace(
                first, address="Mill Lane 1", position=None, place_label="Second place", last_notes="Ring"
            ),
        ),
        products=(
            Product(
                item="Acetone",
                kg=178,
                m3=0.3,
                units_per_pallet=4,
                adr_points=600,
                needs=frozenset({"tail lift"}),
            ),
        ),
    )


def saved_day():
    saved = desk()
    *others, last = saved.day.orders
    monday = dt.date(2025, 3, 17)
    items = (Item(name="Acetone", quantity=2, unit="drum", kg=356),)
    last = replace(
        last, items=items, cash_on_delivery=3150, cash_currency="EUR", not_before=monday, not_after=monday
    )
    day = replace(saved.day, orders=(*others, last), left_out=(LeftOut("A9", "Holice", Absence.ON_HOLD),))
    later = Later(
        replace(saved.plan.unplanned[0].consignment, orders=(last,)),
        monday,
        Fact("reason.delivery_date", date=monday),
    )
    plan = replace(saved.plan, unplanned=(), later=(later,), warnings=(Fact("day.estimated"),))
    closing = Closing(failed=frozenset({"A1"}), reasons={"A1": "Nobody there"}, parts={"A1": 0.25})
    return replace(saved, day=day, plan=plan, keys={"A1": "k1"}, closing=closing)


def booked_order():
    first = desk().day.orders[0]
    row = BookedOrder(
        key="k1", number="a1", order=replace(first, notes="Edited"), listed=first, first_day=FRIDAY
    )
    return row.after(EventKind.ADDED, FRIDAY, "friday.xlsx").after(EventKind.FAILED, FRIDAY, "Nobody there")


def main():
    columns = {
        "Brutto": ColumnMapping(field="Weight kg", unit="t"),
        "Stav": ColumnMapping(field="Status", values={"X": "cancelled"}),
    }
    answers = FileAnswers(
        files="0123456789abcdef", cells=(("Orders", 2, 3, "12"),), left_out=(("Orders", 4),)
    )
    with tempfile.TemporaryDirectory() as folder:
        store = Store(Path(folder))
        store.change_firm(Firm(), master_data())
        store.book().save(Rows({"k1": booked_order()}, {FRIDAY: saved_day()}, {"digest": FRIDAY}), "")
        store.change_mappings(
            lambda _: to_json([TableMapping(kind="Orders", name="export", columns=columns)])
        )
        store.keep_file_answers(answers)
        shutil.copyfile(store.path, FORMATS / f"{schema.current_version()}.dispatch")


if __name__ == "__main__":
    main()
