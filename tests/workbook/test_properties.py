"""Seeded random days in random spellings read back equal; mutated files never give a traceback."""

import datetime as dt
import math
import re
from dataclasses import replace
from random import Random

import numpy as np
import pytest

from dispatch_app.model import (
    MATRIX_SHEETS,
    Carrier,
    Day,
    Delivery,
    Load,
    Matrix,
    Objective,
    Order,
    Position,
    Rate,
    Settings,
    Surcharge,
    Tariff,
    TrafficPeriod,
    Vehicle,
    Window,
    WindowRule,
)
from dispatch_app.model.order import Absence, Item, LeftOut
from dispatch_app.wording import speaking
from dispatch_app.workbook import Choices, read_day, survey, write_day, writing
from dispatch_app.workbook.fields import PRICE, SETTINGS, TABLES, Kind
from dispatch_app.workbook.guessing import vocabulary
from tests.workbook import books
from tests.workbook.test_headers import RELEASED


def random_day(random):
    def amount(most=3000):
        return round(random.uniform(0.01, most), random.choice([0, 1, 2])) or 1

    def window():
        opens = random.randrange(0, 1435, 5)
        return random.choice(
            [Window(opens, opens + random.randrange(5, 600, 5)), Window(opens), Window(closes=opens + 5)]
        )

    labels = ("Sklad", *random.sample(["7", "12", "C 3", "Žďár", "b-5", "0042", "Öl"], random.randint(2, 6)))
    vehicles = tuple(
        Vehicle(
            name=f"Vůz {number}",
            driver=random.choice(["", "Driver 1"]),
            capacity=Load(amount(), random.choice([math.inf, amount(30)]), random.choice([math.inf, 8])),
            cost_per_km=amount(20),
            cost_per_hour=amount(),
            fixed_cost=amount(),
            start=(start := random.randrange(0, 1440, 15)),
            end=random.choice([math.inf, start + 600]),
            max_trips=random.randint(1, 3),
            reload_min=amount(60),
            features=frozenset(random.sample(["ADR", "tail lift"], random.randint(0, 2))),
            **random.choice([{}, {"break_after_min": 270, "break_min": 45}]),
        )
        for number in range(random.randint(1, 3))
    )
    whereabouts = {
        label: {
            "postcode": random.choice(["", "01067", "530 02"]),
            "position": random.choice(
                [None, Position(round(random.uniform(49, 51), 3), round(random.uniform(14, 17), 5))]
            ),
        }
        for label in labels
    }
    orders = tuple(
        Order(
            id=f"{number + 1}",
            customer=(customer := random.choice(labels[1:])),
            name=random.choice(["", 'Dvořák "U lípy", s.r.o.', "Müller; Söhne", "<b>x</b>", "Total"]),
            **whereabouts[customer],
            notes=random.choice(["", "two\nlines"]),
            load=Load(amount(), random.choice([0, amount(9)]), random.randint(0, 3)),
            windows=tuple(window() for _ in range(random.randint(0, 2))),
            service_min=random.choice([0, 7.5, 20]),
            **random.choice(
                [{}, {"delivery": Delivery.CARRIER}, {"pinned_to": "Vůz 0"}, {"needs": frozenset({"ADR"})}]
            ),
        )
        for number in range(random.randint(1, 8))
    )
    carrier = Carrier(
        name="Pošta",
        rates=tuple(Rate(kg, zone, amount()) for kg in (5, 31.5, 700) for zone in (50, 120.5, "East")),
        postcode_zones={"01": "East", "53": "East"},
        per_100_kg=random.random() < 0.5,
        fuel_percent=1 + amount(30),
    )
    legs = np.array(
        [[[amount(300) * (a != b) for a in labels] for b in labels] for _ in MATRIX_SHEETS], float
    )
    return Day(
        orders=orders,
        vehicles=vehicles,
        settings=Settings(
            depot="Sklad",
            date=dt.date(2025, random.randint(1, 12), random.randint(1, 28)),
            currency="CZK",
            objective=random.choice([None, *Objective]),
            window_rule=random.choice(list(WindowRule)),
            wait_out_traffic=random.random() < 0.5,
            **random.choice([{}, {"flexible_share": 0.25, "late_cost_per_min": amount(9)}]),
        ),
        matrices={name: Matrix(labels, values) for name, values in zip(MATRIX_SHEETS, legs, strict=True)},
        tariff=Tariff((carrier,)),
        traffic=(TrafficPeriod(420, 0.57), TrafficPeriod(540, 1)),
    )


def spelled_number(random, number, unit=""):
    grouped = f"{number:,.5f}".rstrip("0").rstrip(".")
    forms = [number, grouped.replace(",", "\u00a0").replace(".", ",")]
    if "." in grouped:
        forms += [grouped, grouped.translate(str.maketrans(",.", ".,"))]
    if unit == "kg":
        forms += [f"{number} kg", f"{number / 1000:.6f} t"]
    return random.choice(forms)


def spelled(random, value, column):
    if value is None or value == "":
        return None
    if value == math.inf:
        return random.choice(["none", "No limit"])
    if column.kind is Kind.WORDS:
        return ", ".join(value)
    if column.kind is Kind.TIME:
        hour, minute = divmod(int(value) % 1440, 60)
        twelve = f"{hour % 12 or 12}:{minute:02} {'am' if hour < 12 else 'PM'}"
        return random.choice(
            [
                dt.time(hour, minute),
                f"{hour}:{minute:02}",
                f"{hour}.{minute:02} h",
                twelve,
                value % 1440 / 1440,
            ]
        )
    if column.kind is Kind.DATE:
        return random.choice(
            [value, str(value), f"{value.day}. {value.month}. {value.year}", f"{value:%d %B %Y}"]
        )
    if column.offered:
        return random.choice([str(value), f" {value.upper()}"])
    if column.name == "Customer":
        return random.choice([value, value.upper(), f" {value} ", f"{value}.0" if value.isdigit() else value])
    return value if isinstance(value, str) else spelled_number(random, value, column.unit)


def spelled_name(random, name, aliases):
    form = random.choice([name, *aliases.get(name, name).split(", ")])
    return random.choice([form, form.upper(), form.replace(" ", "_")])


def spelled_sheets(random, day):
    sheets = {}
    for kind, records in filter(lambda table: table[1], writing.table_rows(day).items()):
        keys = [key for key in dict.fromkeys(key for row in records for key in row) if key != "Days to spare"]
        random.shuffle(keys)
        body = []
        for record in records:
            columns = TABLES[kind] | ({"Value": SETTINGS[record["Setting"]]} if kind == "Settings" else {})
            body += [[spelled(random, record.get(key), columns.get(key, PRICE)) for key in keys]]
            body += [[]] * (random.random() < 0.1)
        # What opens a customer's window does not begin a rush hour.
        aliases = vocabulary.COLUMNS | ({} if kind == "Traffic" else RELEASED)
        header = [key[0] if isinstance(key, tuple) else spelled_name(random, key, aliases) for key in keys]
        title = random.choice([[], [["Printed on Monday"], []]])
        sheets[random.choice([spelled_name(random, kind, vocabulary.SHEETS), f"List{len(sheets)}"])] = [
            *title,
            header,
            *body,
        ]
    for name, matrix in day.matrices.items():
        legs = [[spelled_number(random, leg) for leg in row] for row in matrix.values.tolist()]
        listed = [
            [a, b, legs[i][j]] for i, a in enumerate(matrix.labels) for j, b in enumerate(matrix.labels)
        ]
        sheets[name.lower()] = random.choice(
            [books.grid(legs, matrix.labels, "i \\ j"), [["From", "To", "Value"], *listed]]
        )
    return dict(random.sample(list(sheets.items()), len(sheets)))


def with_goods(random, order, date):
    weights = random.choice([(), (10,), (2.5, 7.5), (5,), (0, 4)])
    days = sorted(random.choices([date, date + dt.timedelta(days=1)], k=2))
    return replace(
        order,
        load=order.load._replace(kg=10),
        items=tuple(Item(name=f"Paint {kg}", quantity=random.choice([None, 2]), kg=kg) for kg in weights),
        carrier=random.choice(["", "Pošta"]) if order.delivery is Delivery.CARRIER else "",
        cash_on_delivery=random.choice([0, 99.9]),
        country=random.choice(["", "DE"]),
        parcels=random.choice([0, 3]),
        loading_metres=random.choice([0, 0.4]),
        value=random.choice([0, 1250.5]),
        not_before=random.choice([None, days[0]]),
        not_after=random.choice([None, days[1]]),
    )


@pytest.mark.parametrize("language", ["en", "cs", "de"])
@pytest.mark.parametrize("seed", range(6))
def test_a_day_written_in_any_language_reads_back_equal(tmp_path, seed, language):
    random = Random(seed)
    day = random_day(random)
    by_pallets = Rate(zone=80.0, rate=9, unit="pallets", started=True, service="24 h", valid_from=day.date)
    fees = (Surcharge(name="Lift", when="tail lift", amount=5), Surcharge(when="window", percent=0.5))
    haulier = Carrier(name="Haulo", rates=(by_pallets,), is_grid=False, surcharges=fees, per_parcel=True)
    day = replace(
        day,
        tariff=Tariff((replace(day.tariff.carriers[0], country="DE"), haulier)),
        orders=tuple(with_goods(random, order, day.date) for order in day.orders),
        settings=replace(day.settings, usual_service_min=random.choice([0, 12])),
        left_out=tuple(LeftOut(f"X{number}", "Öl", why) for number, why in enumerate(Absence)),
    )
    with speaking(language):
        write_day(day, tmp_path / "day.xlsx")
    assert books.quiet(read_day(tmp_path / "day.xlsx")) == day


@pytest.mark.parametrize("seed", range(32))
def test_any_day_in_any_spelling_reads_back_equal(tmp_path, seed):
    random = Random(seed)
    day = random_day(random)
    sheets, choices = spelled_sheets(random, day), Choices()
    if writer := [books.xlsx, books.xls, books.ods, None][seed % 4]:
        paths = [writer(tmp_path / f"day.{writer.__name__}", sheets)]
    else:
        separator, encoding = random.choice(",;\t"), random.choice(["utf-8", "utf-16", "cp1250"])
        paths = books.text_files(tmp_path, sheets, separator, encoding)
        # A file of one row has too few letters to tell a code page by.
        choices = Choices(encoding=encoding if encoding == "cp1250" else None)
    # Random orders often weigh more than any vehicle carries, which makes a bare weight a question.
    for unit in ("Capacity kg, kg", "Weight kg, kg"):
        asked = [
            p.question for p in survey(*paths, choices=choices).questions if p.cause.kind == "doubt.unit"
        ]
        choices = next((each.answered(choices, unit) for each in asked if unit in each.answers), choices)
    assert books.quiet(read_day(*paths, choices=choices)) == day


def assert_day_or_clear_error(*paths):
    found = survey(*paths)
    assert (found.day is None) == bool(found.problems)
    assert all(str(problem).endswith((".", "?")) for problem in found.problems)
    if found.day:
        assert all(
            math.isfinite(amount) and amount >= 0 for order in found.day.orders for amount in order.load
        )


ODD_CELLS = [
    None,
    "",
    "x",
    "-",
    "Total",
    "1,234",
    "1e999",
    -1,
    0,
    1e300,
    10**20,
    True,
    "#N/A",
    "8-12",
    "Customer",
    "kg",
    dt.time(0),
    dt.date(1900, 1, 1),
    "9" * 500,
    "∞",
    "From",
    "Depot",
    "٣",
    "31.2.2025 8:00",
]


@pytest.mark.parametrize("seed", range(40))
def test_mutated_cells(tmp_path, seed):
    random = Random(seed)
    sheets = spelled_sheets(random, random_day(random))
    for _ in range(random.choice([1, 5, 40])):
        table = random.choice([table for table in sheets.values() if table])
        row = random.choice(table)
        if row and random.random() < 0.8:
            row[random.randrange(len(row))] = random.choice(ODD_CELLS)
        else:
            random.choice([table.remove, table.append, list.clear])(row)
    assert_day_or_clear_error(
        *([books.xls(tmp_path / "day.xls", sheets)] if seed % 2 else books.text_files(tmp_path, sheets))
    )


def mutated(random, content):
    figures = list(re.finditer(rb'(?<=[">])[A-Z]*[\d.]+(?=["<])', content))
    if figures and random.random() < 0.6:
        figure = random.choice(figures)
        odd = random.choice(
            [b"", b"0", b"-1", b"nan", b"1e400", b"99999999999", b"ZZZZ1", b"A0", b"XFD1048576"]
        )
        return content[: figure.start()] + odd + content[figure.end() :]
    place = random.randrange(len(content))
    return content[:place] + random.choice(
        [b"", random.randbytes(4) + content[place + 4 :], content[place + 9 :]]
    )


@pytest.mark.parametrize("writer", [books.xlsx, books.xls, books.ods])
def test_mutated_bytes(tmp_path, writer):
    random = Random(1)
    path = writer(tmp_path / f"day.{writer.__name__}", books.SHEETS)
    whole = path.read_bytes()
    for attempt in range(50):
        if writer is books.xls or attempt % 4 == 0:
            path.write_bytes(mutated(random, whole))
        else:
            path.write_bytes(whole)
            share = 0.9 if writer is books.ods else 0.15
            books.repacked(
                path, lambda _, part, share=share: mutated(random, part) if random.random() < share else part
            )
        assert_day_or_clear_error(path)
