"""Writes the two Pardubice days beside this script. The towns are real; all else is invented."""

import math
from dataclasses import replace
from pathlib import Path
from random import Random

import numpy as np

from dispatch_app.model import (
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
    Tariff,
    TrafficPeriod,
    Vehicle,
    Window,
)
from dispatch_app.model.defaults import WITH_DEFAULTS, with_defaults
from dispatch_app.model.settings import DriversHours
from dispatch_app.workbook import write_day

DEPOT = Position(50.0296, 15.8105)
SETTINGS = Settings(
    depot="Depot",
    depot_address="Skladová 1, Pardubice",
    depot_position=DEPOT,
    currency="CZK",
    objective=Objective.FASTEST_COST,
    drivers_hours=DriversHours.NONE,
)
TOWNS = {
    "Pardubice": ("530 02", 50.0343, 15.7812), "Chrudim": ("537 01", 49.9511, 15.7956),
    "Hradec Králové": ("500 02", 50.2092, 15.8328), "Přelouč": ("535 01", 50.0398, 15.5603),
    "Holice": ("534 01", 50.0660, 15.9859), "Vysoké Mýto": ("566 01", 49.9532, 16.1617),
    "Litomyšl": ("570 01", 49.8681, 16.3130), "Choceň": ("565 01", 50.0016, 16.2230),
    "Ústí nad Orlicí": ("562 01", 49.9739, 16.3936), "Česká Třebová": ("560 02", 49.9019, 16.4473),
    "Svitavy": ("568 02", 49.7559, 16.4683), "Polička": ("572 01", 49.7147, 16.2654),
    "Hlinsko": ("539 01", 49.7621, 15.9076), "Skuteč": ("539 73", 49.8435, 15.9965),
    "Heřmanův Městec": ("538 03", 49.9471, 15.6649), "Čáslav": ("286 01", 49.9110, 15.3897),
    "Kutná Hora": ("284 01", 49.9484, 15.2682), "Kolín": ("280 02", 50.0281, 15.2006),
    "Poděbrady": ("290 01", 50.1424, 15.1188), "Chlumec nad Cidlinou": ("503 51", 50.1544, 15.4603),
    "Nový Bydžov": ("504 01", 50.2415, 15.4908), "Jičín": ("506 01", 50.4372, 15.3516),
    "Hořice": ("508 01", 50.3661, 15.6318), "Jaroměř": ("551 01", 50.3562, 15.9214),
    "Dvůr Králové nad Labem": ("544 01", 50.4317, 15.8140), "Náchod": ("547 01", 50.4167, 16.1629),
    "Dobruška": ("518 01", 50.2920, 16.1600), "Rychnov nad Kněžnou": ("516 01", 50.1628, 16.2749),
    "Kostelec nad Orlicí": ("517 41", 50.1227, 16.2132), "Trutnov": ("541 01", 50.5610, 15.9127),
    "Havlíčkův Brod": ("580 01", 49.6079, 15.5807), "Jihlava": ("586 01", 49.3961, 15.5912),
    "Šumperk": ("787 01", 49.9653, 16.9706), "Liberec": ("460 01", 50.7671, 15.0562),
}  # fmt: skip
TRADES = ("Barvy", "Drogerie", "Stavebniny", "Autodíly", "Železářství", "Lakovna", "Prádelna", "Tiskárna")
TREES = ("Javor", "Lípa", "Modřín", "Jasan", "Topol", "Bříza", "Habr", "Olše", "Jilm", "Jedle", "Vrba")
STREETS = ("Vzorová", "Ukázková", "Příkladná", "Zkušební", "Modelová", "Cvičná")
NOTES = (
    "Ring at the side gate",
    "Call 20 minutes ahead",
    "Ramp 2, behind the shop",
    "Collect the empty drums",
    "Narrow yard: reverse in",
)
HOURS = ((7, 11), (8, 12), (8, 14), (9, 13), (10, 15), (7, 15))
LUNCH_BREAK = (Window(450, 690), Window(750, 960))
ZONES_KM = (50, 100, 200, 300)
FREIGHT_CZK = {
    5: (130, 140, 155, 175), 15: (190, 210, 240, 270), 30: (290, 320, 370, 420), 50: (450, 510, 590, 670),
    100: (720, 830, 980, 1120), 200: (1090, 1280, 1540, 1780), 300: (1420, 1690, 2050, 2390),
    500: (1950, 2350, 2890, 3400), 700: (2400, 2920, 3620, 4280), 1000: (2950, 3620, 4540, 5400),
}  # fmt: skip
PARCELS_CZK = {2: (79, 95), 5: (92, 109), 10: (118, 139), 20: (159, 189), 31.5: (205, 245)}

# Town and kg. A second weight is a second order of the same customer.
SMALL_DAY = (
    ("Hradec Králové", 180, 35), ("Hradec Králové", 95), ("Jaroměř", 240), ("Náchod", 160), ("Dobruška", 75),
    ("Rychnov nad Kněžnou", 210), ("Holice", 60), ("Přelouč", 130), ("Kolín", 310, 42), ("Kutná Hora", 185),
    ("Čáslav", 120), ("Heřmanův Městec", 48), ("Chlumec nad Cidlinou", 150), ("Pardubice", 85),
    ("Chrudim", 1180), ("Svitavy", 12), ("Jihlava", 26), ("Liberec", 4),
)  # fmt: skip
FAR_PARCELS = (("Jihlava", 18), ("Liberec", 4), ("Šumperk", 44), ("Havlíčkův Brod", 9), ("Trutnov", 2))
ABOUT = (
    ("This day", "A wholesaler of paints and cleaning agents delivers from Pardubice."),
    (
        "Real",
        "The towns, their postcodes and their coordinates. Customers lie within about 1 km of the centre.",
    ),
    ("Invented", "The customers, streets, phone numbers, orders, vehicles, costs, carriers and prices."),
    (
        "Modelled roads",
        "The four matrices do not come from a map. Each leg is the straight line lengthened by 18 to 30%, "
        "driven faster the longer it is; the fastest road is up to 10% longer than the shortest. "
        "Do not drive by them.",
    ),
)


def customers(random: Random, towns_and_weights: list[tuple]) -> list[Order]:
    firms = [f"{trade} {tree}" for trade in TRADES for tree in TREES]
    random.shuffle(firms)
    orders: list[Order] = []
    for number, (town, *weights) in enumerate(towns_and_weights, 1):
        postcode, north, east = TOWNS[town]
        opens, closes = random.choice(HOURS)
        customer = Order(
            id="",
            customer=f"C{100 + number}",
            name=firms[number],
            address=f"{random.choice(STREETS)} {random.randint(1, 90)}, {town}",
            postcode=postcode,
            position=Position(
                round(north + random.uniform(-0.007, 0.007), 4), round(east + random.uniform(-0.01, 0.01), 4)
            ),
            phone=f"+420 000 000 {100 + number}",
            notes=random.choice(NOTES) if random.random() < 0.35 and weights[0] > 45 else "",
            windows=(Window(opens * 60, closes * 60),) if random.random() < 0.5 and weights[0] > 45 else (),
        )
        for kg in weights:
            service_min = 10 if kg < 150 else 15 if kg < 600 else 30
            orders.append(
                replace(customer, id=f"D-{2401 + len(orders)}", load=Load(kg), service_min=service_min)
            )
    return orders


def modelled_roads(random: Random, orders: list[Order]) -> dict[str, Matrix]:
    places = {"Depot": DEPOT} | {order.customer: order.position for order in orders}
    km_apart = np.array(list(places.values())) * (111.2, 71.4)
    straight = np.linalg.norm(km_apart[:, None] - km_apart, axis=2)

    def spread(least: float, most: float) -> np.ndarray:
        factors = np.array([[random.uniform(least, most) for _ in places] for _ in places])
        return (factors + factors.T) / 2

    short_km = straight * spread(1.18, 1.30)
    fast_km = short_km * spread(1.0, 1.1)
    fast_min = fast_km / (32 + 42 * (1 - np.exp(-straight / 25))) * 60
    legs = {
        "Shortest km": short_km.round(1),
        "Shortest min": np.ceil(fast_min * spread(1.0, 1.2)),
        "Fastest km": fast_km.round(1),
        "Fastest min": np.ceil(fast_min),
    }
    return {name: Matrix(tuple(places), values) for name, values in legs.items()}


def rates(prices: dict, zones: tuple) -> tuple[Rate, ...]:
    return tuple(Rate(kg, *cell) for kg, row in prices.items() for cell in zip(zones, row, strict=True))


def van(number: int) -> Vehicle:
    stated = Vehicle(
        name=f"Van {number}",
        driver=f"Driver {number}",
        capacity=Load(1200, math.inf, math.inf),
        cost_per_km=9,
        fixed_cost=400,
        start=390,
        end=990,
        max_trips=1,
    )
    return with_defaults(stated, SETTINGS, WITH_DEFAULTS - {"max_trips"})


def small_day() -> Day:
    random = Random(20)
    orders = customers(random, list(SMALL_DAY))
    return Day(
        orders=tuple(orders),
        vehicles=(van(1), van(2), van(3)),
        settings=SETTINGS,
        matrices=modelled_roads(random, orders),
        tariff=Tariff(
            (Carrier(name="Sample Freight", rates=rates(FREIGHT_CZK, ZONES_KM), keeps_windows=True),)
        ),
    )


def with_rules(number: int, order: Order) -> Order:
    kg = order.load.kg
    order = replace(order, load=Load(kg, round(kg / 330 + 0.01, 2), math.ceil(kg / 500) if kg >= 250 else 0))
    if kg >= 450:
        return replace(order, needs=frozenset({"tail lift"}))
    if kg > 45 and int(order.customer[1:]) % 7 == 0:
        return replace(order, windows=LUNCH_BREAK)
    if kg > 45 and number % 17 == 0:
        return replace(order, needs=frozenset({"ADR"}), notes="Solvents: carry the ADR papers")
    return replace(order, delivery=Delivery.OWN) if order.windows and number % 5 == 0 else order


def large_day() -> Day:
    random = Random(80)
    towns = [town for town in TOWNS if town not in dict(FAR_PARCELS)]
    towns = [*towns, *towns, *["Pardubice", "Hradec Králové", "Chrudim"] * 3]
    weights = [[round(min(random.lognormvariate(4.8, 0.85), 640))] for _ in towns]
    for index in random.sample(range(len(towns)), 7):
        weights[index].append(random.randint(15, 90))
    wanted = [(town, *kg) for town, kg in zip(towns, weights, strict=True)]
    wanted += [*FAR_PARCELS, ("Holice", 3490)]
    random.shuffle(wanted)
    orders = [with_rules(number, order) for number, order in enumerate(customers(random, wanted))]
    usual = {
        "cost_per_hour": 220,
        "start": 360,
        "end": 1080,
        "max_trips": 2,
        "break_after_min": 180,
        "break_min": 30,
    }
    vans = [
        replace(van(n), capacity=Load(1200, 11, 4), cost_per_km=7, reload_min=25, **usual)
        for n in range(1, 5)
    ]
    vans[0] = replace(vans[0], features=frozenset({"ADR"}))
    lorry = replace(vans[0], capacity=Load(3500, 30, 12), cost_per_km=12, fixed_cost=900, reload_min=40)
    lorry = replace(lorry, break_after_min=270, break_min=45)
    lorries = [
        replace(lorry, name="Lorry 1", driver="Driver 5", features=frozenset({"tail lift", "ADR"})),
        replace(lorry, name="Lorry 2", driver="Driver 6", features=frozenset({"tail lift"})),
    ]
    parcels = Carrier(
        name="Sample Parcels",
        rates=rates(PARCELS_CZK, ("East Bohemia", "Elsewhere")),
        postcode_zones=dict.fromkeys("234567", "Elsewhere") | {"5": "East Bohemia", "58": "Elsewhere"},
        minimum_charge=90,
        fuel_percent=12,
        toll_per_kg=0.7,
        kg_per_m3=200,
        keeps_windows=True,
    )
    day = small_day()
    return replace(
        day,
        orders=tuple(orders),
        vehicles=tuple(with_defaults(vehicle, SETTINGS) for vehicle in (*vans, *lorries)),
        matrices=modelled_roads(random, orders),
        tariff=Tariff((*day.tariff.carriers, parcels)),
        traffic=tuple(TrafficPeriod(*period) for period in ((420, 0.75), (510, 1), (900, 0.8), (1020, 1))),
    )


if __name__ == "__main__":
    for made in (small_day(), large_day()):
        write_day(made, Path(__file__).with_name(f"pardubice-{len(made.orders)}-orders.xlsx"), ABOUT)
