"""A small town as an OpenStreetMap file, in which the right answers can be worked out by hand.

Streets of 30 km/h, 200 m apart, make a grid of 11 by 11 crossings. A fast bypass leaves the south-west
corner, swings 400 m to the south and rejoins at the south-east one. Under Bridge Lane, the grid's only
link to the farm in the north, no vehicle higher than 3 m passes; a long way round serves the rest.
An island to the east has streets of its own and no bridge.
"""

import math
from itertools import count

import osmium
from osmium.osm.mutable import Node, Way

from dispatch_app.model import (
    Circuit,
    Consignment,
    Day,
    Load,
    Objective,
    Order,
    Plan,
    Position,
    Settings,
    Stop,
    Vehicle,
)
from dispatch_app.roads.pins import AddressesInDoubt

SIDE, BLOCK_KM = 11, 0.2
ROWS = [
    "Bahnhofstrasse", "Mühlegasse", "Sankt Florinsweg", "náměstí Republiky", "Žižkova", "Mill Road",
    "Schulstrasse", "Kirchplatz", "Lindenallee", "Gartenweg", "Nordstrasse",
]  # fmt: skip


def at(east, north):
    """In blocks from the south-west corner."""
    degrees = BLOCK_KM / 111.195
    return Position(
        round(50 + north * degrees, 6), round(15 + east * degrees / math.cos(math.radians(50)), 6)
    )


FARM, ISLAND, OFF_THE_MAP = at(5, 13), at(22, 2), at(5, -102)


def write_town(path):
    nodes, ways, numbers = {}, [], count(1)

    def node(position, tags=None):
        if position not in nodes:
            nodes[position] = Node(id=next(numbers), location=position[::-1], tags=tags or {}, version=1)
        return nodes[position].id

    def road(points, name, kind="residential", speed=30, **tags):
        tags = {"highway": kind, "name": name, "maxspeed": str(speed), **tags}
        ways.append(Way(id=len(ways) + 1, nodes=[node(at(*point)) for point in points], tags=tags, version=1))

    def house(position, street, number, town="Gitterdorf", postcode="1234"):
        parts = {"street": street, "housenumber": number, "city": town, "postcode": postcode}
        node(position, {f"addr:{key}": value for key, value in parts.items()})

    for n, name in enumerate(ROWS):
        road([(east, n) for east in range(SIDE)], name)
        road([(n, north) for north in range(SIDE)], f"Querweg {chr(65 + n)}")
        for east in range(SIDE - 1):
            house(
                at(east + 0.5, n + 0.05), name, f"{600 + east}/{east + 1}" if n in (3, 4) else str(east + 1)
            )
    road([(0, 0), (1, -2), (9, -2), (10, 0)], "Bypass", "trunk", 100)
    road([(5, 10), (5, 11), (5, 12)], "Bridge Lane", maxheight="3")
    road([(5, 12), (5, 13), (5, 14)], "Farm Lane")
    road([(0, 10), (0, 12), (5, 12)], "Long Way")
    for n in range(8):
        road([(20 + east, n) for east in range(8)], "Bahnhofstrasse" if n == 0 else f"Inselweg {n}")
        road([(20 + n, north) for north in range(8)], f"Inselgasse {n}")
    house(at(1.7, 0.05), "Bahnhofstrasse", "2a")
    house(at(20.5, 0.05), "Bahnhofstrasse", "1", "Inselheim", "5678")
    node(at(5.5, 5.5), {"place": "village", "name": "Gitterdorf"})
    node(at(23.5, 3.5), {"place": "hamlet", "name": "Inselheim"})
    node(at(8.5, 8.5), {"place": "country", "name": "Gitterland"})
    with osmium.SimpleWriter(str(path)) as writer:
        for item in [*nodes.values(), *ways]:
            writer.add(item)
    return path


def day_at(*places, depot=None, **changes):
    """An order for customer C1, C2 and so on at each position or address."""

    def where(place, address, position):
        return {address: place} if isinstance(place, str) else {position: place}

    orders = tuple(
        Order(
            id=f"A{n}",
            customer=f"C{n}",
            name=f"Shop {n}",
            load=Load(10),
            **where(place, "address", "position"),
        )
        for n, place in enumerate(places, 1)
    )
    settings = Settings(depot="Depot", **where(depot or at(0, 0), "depot_address", "depot_position"))
    return Day(
        **{
            "orders": orders,
            "vehicles": (Vehicle(name="Van"),),
            "settings": settings,
            "matrices": {},
            **changes,
        }
    )


def spread(count):
    """So many different places in the grid."""
    return [at(n % 10 + 0.5, n // 10) for n in range(count)]


def plan_through(day, objective):
    stops = tuple(
        Stop(consignment=Consignment((o,)), arrive=0, start=0, leave=0, leg_km=0) for o in day.orders
    )
    circuit = Circuit(
        vehicle=day.vehicles[0], trip=1, depart=0, back=0, stops=stops, km=0, driving_min=0, cost=0
    )
    return Plan(objective=Objective(objective), circuits=(circuit,))


def pins_of(planner, day):
    """Where the planner puts the day's places, whether or not it asks about some."""
    try:
        return planner.complete(day, Objective.SHORTEST_KM).fetched.pins
    except AddressesInDoubt as asked:
        return asked.pins
