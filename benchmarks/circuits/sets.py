"""The benchmark sets: their files, objectives, time limits and known values."""

import csv
from dataclasses import dataclass
from pathlib import Path

from dispatch_app.circuit import Problem
from dispatch_app.circuit.formats import read_instance
from dispatch_app.circuit.formats.instance import Flexibility, Goal
from dispatch_app.circuit.formats.tsptw import Distances

ALL_PEERS = ("didppy", "cp-sat", "routing")


@dataclass(frozen=True)
class BenchmarkSet:
    folder: str
    patterns: tuple[str, ...]
    seconds: float
    peers: tuple[str, ...] = ()
    goal: Goal = Goal.TRAVEL
    flexibility: Flexibility | None = None
    may_wait: bool = False
    tolerance: float = 0.01  # of the known values

    def files(self, data: Path) -> list[str]:
        folder = data / self.folder
        found = (sorted(folder.glob(pattern)) for pattern in self.patterns)
        return [path.relative_to(folder).as_posix() for paths in found for path in paths]

    def problem(self, data: Path, file: str) -> Problem:
        instance = read_instance(data / self.folder / file, Distances.FOUR_DECIMALS)
        return instance.problem(self.goal, self.flexibility, may_wait=self.may_wait)

    def known_values(self, data: Path) -> dict[str, float]:
        table = data / self.folder / "best_known.csv"
        if not table.exists():
            return {}
        rows = csv.DictReader(table.read_text(encoding="utf-8").splitlines())
        return {
            row["instance"]: float(row["value"])
            for row in rows
            if row.get("objective", "travel") == self.goal
        }


_TRAFFIC = ("td-tsptw", ("set1/*.json", "w100/*.json"))

SETS = {
    "dumas": BenchmarkSet("tsptw", ("Dumas/*.txt",), 20, ALL_PEERS),
    "gendreau": BenchmarkSet("tsptw", ("GendreauDumasExtended/*.txt",), 10, ALL_PEERS),
    "potvin-bengio": BenchmarkSet("tsptw", ("SolomonPotvinBengio/*.txt",), 10, ALL_PEERS),
    "flexible": BenchmarkSet(
        "tsptw-coordinates", ("Dumas/*.txt",), 20, ("cp-sat", "routing"), flexibility=Flexibility(0.1, 0.5, 1)
    ),
    "traffic-makespan": BenchmarkSet(*_TRAFFIC, 20, goal=Goal.MAKESPAN, tolerance=0.15),
    "traffic-duration": BenchmarkSet(*_TRAFFIC, 20, goal=Goal.DURATION, tolerance=0.15),
    "traffic-driving": BenchmarkSet(*_TRAFFIC, 60),
    "traffic-driving-wait": BenchmarkSet(*_TRAFFIC, 60, may_wait=True),
    "traffic-wide": BenchmarkSet("td-tsptw", ("wide/*.json",), 20, goal=Goal.MAKESPAN, tolerance=0.15),
    "tsplib": BenchmarkSet("tsplib", ("*.tsp", "*.atsp"), 20, ALL_PEERS),
}
