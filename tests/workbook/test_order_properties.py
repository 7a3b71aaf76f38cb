"""Seeded days as order exports: they read back equal, and different places never share a stop."""

import datetime as dt
import itertools
from dataclasses import replace
from random import Random

import pytest

from dispatch_app.model import Delivery, Item, Load, Order, Position, Window
from dispatch_app.model.places import labelled
from dispatch_app.planning import Effort, plan_day
from dispatch_app.roads import RoadSettings, RoutePlanner, Service
from dispatch_app.workbook import Base, Choices, read_day
from tests.workbook import books

BASE = Base(
    vehicles=(replace(books.DAY.vehicles[0], capacity=Load(1e6, 1e6, 1e6)),),
    settings=replace(books.DAY.settings, depot_position=Position(50, 15.5)),
    tariff=books.DAY.tariff,
)
HEAD = {
    "Order": ["order number", "order id", "číslo objednávky", "Auftragsnummer"],
    "Customer": ["customer id", "customer code", "kód zákazníka", "Kundennummer"],
    "Street": ["ship to street", "shipping street", "ulice", "Straße"],
    "House number": ["house no", "číslo popisné", "Hausnummer"],
    "Town": ["ship to city", "delivery city", "město", "Ort"],
    "Postcode": ["shipping zip", "postal code", "PSČ", "PLZ"],
    "Country": ["shipping country", "země", "Land"],
    "Window": ["delivery window", "časové okno", "Zeitfenster"],
    "Delivery": ["shipping method", "způsob dopravy", "Versandart"],
    "Delivery date": ["datum dodání", "Lieferdatum"],
    "Cash on delivery": ["cod amount", "dobírka", "Nachnahme"],
}
LINE = {
    "Item": ["product name", "položka", "Artikel"],
    "Quantity": ["qty", "množství", "Menge"],
    "Unit": ["MJ", "Einheit"],
    "Unit weight kg": ["unit weight", "jednotková hmotnost", "Stückgewicht"],
    "Weight kg": ["gross weight kg", "hmotnost", "Gewicht"],
}
TOWNS = [("Pirna", "01796", "DE", "Deutschland"), ("Čáslav", "286 01", "CZ", "Česko")]
METHODS = [("", Delivery.ANY, ""), ("Vlastní doprava", Delivery.OWN, ""), ("POST", Delivery.CARRIER, "Post")]


def styled(random, header):
    first, *rest = words = header.split()
    camel = first.lower() + "".join(word.capitalize() for word in rest)
    return random.choice([header, header.upper(), "_".join(words).lower(), camel, header.title()])


def random_order(random, number):
    """The order, its head's cells, and each line's."""
    street, house = random.choice(["Mühlweg", "Na Výsluní"]), random.choice(["3", "31", "3a", "210/4"])
    town, postcode, country, land = random.choice(TOWNS)
    method, delivery, carrier = random.choice(METHODS)
    date, opens = dt.date(2027, 3, random.randint(1, 3)), random.randint(7, 13)
    goods = [
        (f"Paint {n}", random.randint(1, 9), random.randint(1, 400) / 4) for n in range(random.randint(1, 4))
    ]
    order = Order(
        id=f"OB-{number}",
        customer=f"K{random.randint(1, 3)}",
        address=f"{street} {house}, {town}",
        postcode=postcode,
        country=country,
        windows=(Window(opens * 60, opens * 60 + 180),),
        service_min=10,
        delivery=delivery,
        carrier=carrier,
        not_before=date,
        not_after=date,
        cash_on_delivery=random.choice([0, 1250.5]),
        items=tuple(
            Item(name=name, quantity=count, unit="ks", kg=count * each) for name, count, each in goods
        ),
        load=Load(sum(count * each for _, count, each in goods)),
    )
    window = random.choice([f"{opens}-{opens + 3}", f"{date} {opens}:00 - {opens + 3}:00"])
    head = [order.id, order.customer, street, house, town, random.choice([postcode, postcode.lstrip("0")])]
    head += [random.choice([country, land]), window, method, random.choice([date, f"{date:%d.%m.%Y}"])]
    lines = [
        [name, count, "ks", *random.choice([(each, None), (None, count * each)])]
        for name, count, each in goods
    ]
    return order, [*head, order.cash_on_delivery], lines


@pytest.mark.parametrize("seed", range(40))
def test_a_day_as_order_lines_reads_back_equal(tmp_path, seed):
    random = Random(seed)
    made = [random_order(random, number) for number in range(random.randint(1, 8))]
    repeated, has_subtotals = random.choice([len(HEAD), 1, 0]), random.random() < 0.4
    rows = [[styled(random, random.choice([name, *others])) for name, others in (HEAD | LINE).items()]]
    for order, head, lines in made:
        below = head[:repeated] + [None] * (len(HEAD) - repeated)
        rows += [(below if number else head) + line for number, line in enumerate(lines)]
        if has_subtotals:
            rows.append(
                [random.choice([None, f"{order.id} Total"]), *[None] * (len(rows[0]) - 2), order.load.kg]
            )
    shuffled = random.sample(range(len(rows[0])), len(rows[0]))
    sheets = {"Export": [[row[column] for column in shuffled] for row in rows]}
    paths = books.text_files(tmp_path, sheets) if seed % 2 else [books.xlsx(tmp_path / "day.xlsx", sheets)]
    cash = next(header for header, name in zip(rows[0], HEAD, strict=False) if name == "Cash on delivery")
    choices = Choices(headers={cash: "Cash on delivery, per order"})
    assert read_day(*paths, base=BASE, choices=choices).orders == labelled([order for order, _, _ in made])


@pytest.mark.parametrize("seed", range(12))
def test_orders_share_a_stop_exactly_when_they_go_to_one_place(tmp_path, seed):
    random = Random(seed)
    everywhere = itertools.product(["Novák", "Brook"], ["Mill Lane", "Quay"], [1, 11], [50.1, 50.1004, 50.4])
    places = random.choices(random.sample(list(everywhere), 6), k=12)
    rows = [["Order", random.choice(["Customer", "Name"]), "Street", "House number", "Latitude", "Longitude"]]
    for number, (name, street, house, north) in enumerate(places):
        rows.append([f"A{number}", name, random.choice([street, street.upper()]), house, north, 15.7])
    day = read_day(*books.text_files(tmp_path, {"Orders": rows}), base=BASE)
    plan = plan_day(RoutePlanner(RoadSettings(service=Service.ESTIMATE)).complete(day), effort=Effort.QUICK)
    stops = [stop.consignment.orders for circuit in plan.circuits for stop in circuit.stops]
    visited = [tuple({places[int(order.id[1:])] for order in stop}) for stop in stops]
    assert sorted(visited) == sorted((place,) for place in set(places))
