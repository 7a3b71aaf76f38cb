"""A small hand-made day and plan, with one order of each outcome."""

import datetime as dt
import random
from dataclasses import replace

import numpy as np

from dispatch_app.model import (
    Advice,
    Break,
    Carrier,
    Chart,
    ChartBand,
    ChartCell,
    ChartZone,
    Circuit,
    Colour,
    Consignment,
    Day,
    Decision,
    Enquiry,
    Item,
    Later,
    Load,
    Matrix,
    Objective,
    Option,
    Order,
    Plan,
    Position,
    Rate,
    Settings,
    Shipment,
    Stop,
    Tariff,
    Unplanned,
    Vehicle,
    Window,
)
from dispatch_app.model.order import Absence, LeftOut
from dispatch_app.wording.facts import stored_english

MONDAY = dt.date(2025, 3, 17)
AWKWARD_NAMES = ["=1+1", "<b>x</b>", "{{7*7}}", "`${x}`", "</script><script>boom()</script>", "#N/A"]

TOWNS = {
    "Depot": Position(50.04, 15.78),
    "Chrudim": Position(49.951, 15.795),
    "Next door": Position(49.9512, 15.7953),
    "Holice": Position(50.066, 15.986),
    "Kolín": Position(50.028, 15.2),
    "Jičín": Position(50.437, 15.352),
    "Svitavy": Position(49.756, 16.468),
}
VAN = Vehicle(
    name="Van 1", driver="Driver A", capacity=Load(1000, 8, 4), max_trips=2, reload_min=30, cost_per_km=10
)
CARRIER = Carrier(name="Parcels", rates=(Rate(50, 100, 200),), fuel_percent=10)
CHART = Chart(
    cost_per_km=10,
    bands=(ChartBand("up to 50 kg", 0, 50), ChartBand("50–100 kg", 50, 100)),
    zones=(ChartZone("up to 10 km", 0, 10), ChartZone("10–100 km", 10, 100)),
    cells=(
        (ChartCell("Parcels", 220, 22, 11, Colour.GREEN), ChartCell("Parcels", 180, 18, 9, Colour.WHITE)),
        (None, ChartCell("Parcels", 900, 90, 45, Colour.YELLOW)),
    ),
)


def order(id, customer, kg, **more):
    details = {"name": f"Shop {customer}", "address": f"Hlavní 1, {customer}", "load": Load(kg)}
    return Order(id=id, customer=customer, position=TOWNS[customer], service_min=10, **details | more)


ORDERS = (
    order("A1", "Chrudim", 100, phone="+420 000 000 001", windows=(Window(480, 540), Window(780, 900))),
    order("A2", "Chrudim", 50, notes="Ring twice", load=Load(50, 0.5, 1)),
    order("A3", "Next door", 200, needs=frozenset({"tail lift"})),
    order("A4", "Holice", 300, windows=(Window(600, 720),)),
    order("A5", "Kolín", 900, windows=(Window(1380, 1500),)),
    order("A6", "Jičín", 20, windows=(Window(480, 600),), postcode="506 01"),
    order("A7", "Svitavy", 1400),
)


def small_day(**changes_to_every_order):
    points = np.array(list(TOWNS.values())) * (111.2, 71.5)
    km = Matrix(tuple(TOWNS), np.linalg.norm(points[:, None] - points, axis=2))
    return Day(
        orders=tuple(replace(order, **changes_to_every_order) for order in ORDERS),
        vehicles=(VAN,),
        settings=Settings(
            depot="Depot",
            date=dt.date(2025, 3, 14),
            depot_address="Skladová 1, Pardubice",
            depot_position=TOWNS["Depot"],
            currency="CZK",
        ),
        matrices={"Shortest km": km, "Shortest min": km},
        tariff=Tariff((CARRIER,)),
        warnings=(stored_english("The column Colour is not used."),),
    )


def stop(consignment, arrive, start=None, **more):
    start = start or arrive
    return Stop(consignment=consignment, arrive=arrive, start=start, leave=start + 10, leg_km=10, **more)


def small_plan(day):
    """Three stops and a break; a second trip past midnight; one by carrier; one unplanned; the rest wait."""
    first, second, third, far, parcel, heavy = (
        Consignment(orders) for orders in (day.orders[:2], *((order,) for order in day.orders[2:7]))
    )
    stops = (stop(first, 480), stop(second, 495), stop(third, 575, 595, early_min=5, penalty=15))
    van = day.vehicles[0]
    morning = Circuit(
        vehicle=van, trip=1, depart=465, back=630, stops=stops, km=45.5, driving_min=70, cost=470
    )
    night = Circuit(
        vehicle=van,
        trip=2,
        depart=1400,
        back=1510,
        stops=(stop(far, 1450),),
        km=84,
        driving_min=100,
        violations=(stored_english("Van 1, trip 2 is back after the shift ends."),),
        cost=840,
    )
    offer = CARRIER.offer(Enquiry(20, 54))
    too_heavy = "1,400 kg is more than any vehicle carries (1,000 kg)."

    def advice(consignment, decision, reason="It adds less than the carrier asks.", **more):
        return Advice(
            consignment=consignment,
            decision=decision,
            reason=stored_english(reason),
            on_circuit=Option(295, "Van 1 after Shop Holice", 29.5, van.name),
            dedicated=Option(None, "no vehicle is free"),
            by_carrier=Option(220, "Parcels"),
            **more,
        )

    return Plan(
        objective=Objective.SHORTEST_KM,
        circuits=(replace(morning, breaks=(Break(520, 45),), proven_optimal=True), night),
        carrier=(Shipment(parcel, offer),),
        unplanned=(Unplanned(heavy, stored_english(too_heavy)),),
        advice=(
            *(advice(consignment, Decision.CIRCUIT) for consignment in (first, second, third)),
            advice(far, Decision.DEDICATED),
            advice(parcel, Decision.CARRIER, offer=offer, colour=Colour.WHITE, chart_cell=(0, 1)),
            advice(heavy, Decision.UNPLANNED, too_heavy),
        ),
        warnings=(stored_english("One order is unplanned."),),
        later=tuple(
            Later(Consignment((each,)), MONDAY, stored_english("It is for Monday."))
            for each in day.orders[7:]
        ),
    )


def awkward_day():
    """Every kind of text is something that a page, a template or a spreadsheet would like to run."""
    day = small_day()
    names = [AWKWARD_NAMES[0], *AWKWARD_NAMES]
    orders = tuple(
        replace(order, name=name, address=name, notes=name, phone=name)
        for order, name in zip(day.orders, names, strict=True)
    )
    return replace(day, orders=orders, vehicles=(replace(VAN, name="<i>Van</i>", driver="=2+2"),))


def shop_day():
    """The small day as an accounting export has it: with items, cash, a later order and rows left out.

    The first customer has a second place, which is A4's.
    """
    day = small_day()
    flour, drum = Item(name="Flour", quantity=4, kg=100), Item(name="Aceton 200 l", quantity=1, unit="sud")
    changes = {
        "A1": {"items": (flour, drum), "cash_on_delivery": 12480.0},
        "A2": {"items": (Item(name="Sugar"),)},
        "A4": {
            "customer": "Chrudim",
            "name": "Shop Chrudim",
            "place_label": "Holice",
            "cash_on_delivery": 20.5,
        },
        "A6": {"items": (Item(name="Yeast", quantity=2.5, unit="kg"),), "cash_on_delivery": 3150.0},
    }
    orders = (
        *(replace(each, **changes.get(each.id, {})) for each in day.orders),
        order("A8", "Kolín", 5, not_before=MONDAY, not_after=MONDAY, cash_on_delivery=999.0),
    )
    left_out = (LeftOut("B1", "Shop Nymburk", Absence.CANCELLED), LeftOut("B2", "K7", Absence.COLLECTED))
    return replace(day, orders=orders, left_out=left_out, warnings=())


def crowded_day(vehicles, stops, **details):
    """A day and a plan whose vans all call in the same five towns, at times at the very same place."""
    chance, towns = (
        random.Random(1),
        [TOWNS[name] for name in ("Depot", "Holice", "Kolín", "Jičín", "Svitavy")],
    )

    def at(town, spread):
        return Position(*(degrees + chance.gauss(0, spread) for degrees in town))

    orders = tuple(
        replace(
            order(f"N{n:03}", "Holice", 5, **details),
            customer=f"K{n}",
            name=f"Shop {n:03}",
            position=at(chance.choice(towns), chance.choice([0, 0.005, 0.05])),
        )
        for n in range(vehicles * stops)
    )
    vans = tuple(replace(VAN, name=f"Van {n + 1}") for n in range(vehicles))
    circuit = small_plan(small_day()).circuits[0]
    circuits = tuple(
        replace(circuit, vehicle=van, stops=tuple(stop(Consignment((o,)), 480) for o in orders[n::vehicles]))
        for n, van in enumerate(vans)
    )
    day = replace(small_day(), orders=orders, vehicles=vans)
    return day, Plan(objective=Objective.SHORTEST_KM, circuits=circuits)


def with_no_rate(day):
    return replace(day, vehicles=(replace(VAN, cost_per_km=1, rate_assumed=True),), tariff=Tariff())
