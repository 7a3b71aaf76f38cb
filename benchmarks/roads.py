"""Time and memory of offline roads, and how many typed addresses are found.

    python benchmarks/roads.py REGION.osm.pbf [build] [matrices] [addresses]

Each measurement runs in a process of its own, in a scratch DISPATCH_HOME. Memory is its peak resident
size, or that of the largest process it started; Windows does not report it.
"""

import argparse
import os
import random
import re
import subprocess
import sys
import tempfile
import time
import unicodedata
from collections import Counter
from pathlib import Path
from typing import NamedTuple

import osmium

from dispatch_app.model import Day, Objective, Order, Position, Settings
from dispatch_app.roads import Job, RoadSettings, RoutePlanner, Service
from dispatch_app.roads.geometry import air_km
from dispatch_app.roads.offline.extract import open_extract

PARTS = {
    "build": ["build"],
    "matrices": ["50 cold", "50 cached", "200 cold", "200 cached"],
    "addresses": ["addresses"],
}


class House(NamedTuple):
    street: str
    number: str
    postcode: str
    town: str
    position: Position


def houses(source: Path) -> list[House]:
    """The file's complete addresses, read without the product's index."""
    found = []
    reader = osmium.FileProcessor(source).with_locations()
    for item in reader.with_filter(osmium.filter.KeyFilter("addr:housenumber")):
        tags = [item.tags.get(f"addr:{key}") for key in ("street", "housenumber", "postcode", "city")]
        if all(tags) and not item.is_relation():
            points = [item.location] if item.is_node() else list(item.nodes)
            norths, easts = [point.lat for point in points], [point.lon for point in points]
            found.append(
                House(*tags, Position((min(norths) + max(norths)) / 2, (min(easts) + max(easts)) / 2))
            )
    return found


def as_typed(house: House, chance: random.Random) -> tuple[str, str]:
    """Address and postcode, with the liberties that people take."""
    street, number, postcode, town, _ = house
    if chance.random() < 0.5:
        street = re.sub("trasse$", chance.choice(["tr.", "tr", "traße"]), street)
        street = street.replace("Sankt ", "St. ").replace("Doktor ", "Dr. ").replace("-", " ")
    if chance.random() < 0.1:
        street = re.sub(r"(?<=\w)(str|weg|gass)", r" \1", street)
    if chance.random() < 0.1 and len(street) > 6:
        at = chance.randrange(1, len(street) - 2)
        slip = chance.choice([street[at + 1] + street[at], street[at], street[at] + street[at : at + 2]])
        street = street[:at] + slip + street[at + 2 :]
    if chance.random() < 0.3:
        number = re.sub(r"(\d)([a-z])", r"\1 \2", number).upper()
    address, column = chance.choice(
        [
            (f"{street} {number}, {postcode} {town}", ""),
            (f"{street} {number}, {town}", postcode),
            (f"{street} {number}, {town}", ""),
            (f"{street} {number} {town}", ""),
            (f"{street} {number}", postcode),
            (f"{street} {number}, FL-{postcode} {town}, Liechtenstein", ""),
            (f"{town}, {street} {number}", ""),
            (f"{number} {street}, {town}", ""),
            (f"Muster AG, {street} Nr. {number}, {postcode} {town}", ""),
        ]
    )
    accents = chance.random()
    if accents < 0.25:
        address = address.translate(str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "Ä": "Ae", "Ü": "Ue"}))
    elif accents < 0.5:
        address = "".join(c for c in unicodedata.normalize("NFD", address) if not unicodedata.combining(c))
    return chance.choice([str, str, str.lower, str.upper])(address), column


def address_outcomes(source: Path, seed: int, count: int = 500) -> Counter[str]:
    chance, outcomes = random.Random(seed), Counter[str]()
    sample = chance.sample(houses(source), count)
    index = open_extract(source, Job(), with_graph=False).addresses
    for house in sample:
        match = index.find(*as_typed(house, chance), None, Job())
        if match is None:
            outcomes["not found"] += 1
        else:
            distance = "within 50 m" if air_km(match.position, house.position) <= 0.05 else "farther"
            outcomes[f"{distance}, {'flagged' if match.doubt else 'sure'}"] += 1
    return outcomes


def day_of(source: Path, points: int) -> Day:
    depot, *rest = random.Random(points).sample(houses(source), points)
    orders = (Order(id=str(n), customer=str(n), position=house.position) for n, house in enumerate(rest))
    settings = Settings(depot="Depot", depot_position=depot.position)
    return Day(orders=tuple(orders), vehicles=(), settings=settings, matrices={})


def measure(source: Path, step: str) -> None:
    planner = RoutePlanner(RoadSettings(service=Service.OFFLINE, osm_file=str(source)))
    day = day_of(source, int(step.split()[0])) if step[0].isdigit() else None
    began, worked = time.perf_counter(), sum(os.times()[:4])
    if day:
        done = planner.complete(day, Objective.FASTEST_MIN)
        note = f"{len(done.warnings)} warnings"
    else:
        note = planner.try_out() if step == "build" else str(dict(address_outcomes(source, seed=2024)))
    wall, processor = time.perf_counter() - began, sum(os.times()[:4]) - worked
    print(f"{step:11} {wall:6.2f} s, processor {processor:6.2f} s, {_peak_memory():>7}  {note}")


def _peak_memory() -> str:
    if sys.platform == "win32":
        return ""
    import resource

    peak = max(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return f"{peak / (2**20 if sys.platform == 'darwin' else 2**10):.0f} MB"


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("source", type=Path)
    parser.add_argument("parts", nargs="*", help="default: all")
    parser.add_argument("--step", help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.step:
        return measure(args.source, args.step)
    with tempfile.TemporaryDirectory() as home:
        for step in [
            step for part in dict.fromkeys(["build", *(args.parts or PARTS)]) for step in PARTS[part]
        ]:
            command = [sys.executable, __file__, str(args.source), "--step", step]
            subprocess.run(command, env={**os.environ, "DISPATCH_HOME": home}, check=True)


if __name__ == "__main__":
    main()
