"""Each part measures one thing and prints a Markdown table. Peers get one core for twice the seconds."""

import math
import multiprocessing
import statistics
import subprocess
import sys
import time
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import NamedTuple

from benchmarks.fleet.instances import ALL_RULES, Instance, made_day, published, write_made_day
from benchmarks.fleet.peers import peer_cost
from dispatch_app.planning import Progress, plan_day

CORES = 2
PUBLISHED = {
    "solomon": ("vrptw", ["Solomon/*"], 10),
    "gehring-homberger": ("vrptw", ["GH200/*"], 20),
    "x": ("cvrp", ["X-n???-*"], 20),
    "private-fleet": ("vrppc", ["*"], 5),
    "dethloff": ("collections", ["CON*", "SCA*"], 5),
    "collections": ("collections", ["*01.*", "*_2_1.*"], 20),
    "branches": ("branches", ["*"], 10),
    "mixed-fleets": ("mixed-fleets", ["*"], 10),
    "city-days": ("city-days", ["*"], 20),
    "trips-100": ("trips", ["*2[01]?R*"], 10),
    "trips-200": ("trips", ["*_2_*"], 20),
}
PROOF_SECONDS = 5
MEASURED_COMMAND = """
import resource
from dispatch_app.cli import main
main()
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024)
"""


class Setup(NamedTuple):
    folder: Path
    seeds: range
    sets: Sequence[str]
    every: int
    peers: Sequence[str]
    peers_every: int


def _row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def _header(*cells: str) -> None:
    print()
    _row(*cells)
    _row(*["---"] * len(cells))


def _percent(cost: float, base: float) -> float:
    return 100 * (cost / base - 1)


def _ours(instance: Instance, **options: object) -> float:
    plan = plan_day(instance.day, **options)
    is_whole = not plan.unplanned and not any(circuit.violations for circuit in plan.circuits)
    cost = plan.totals.cost if is_whole else math.inf
    print(f"{instance.name}: {cost:.2f}", file=sys.stderr, flush=True)
    return cost


def _peer(name: str, instances: Sequence[Instance], seconds: float) -> list[float]:
    with ProcessPoolExecutor(CORES, multiprocessing.get_context("spawn")) as processes:
        runs = [processes.submit(peer_cost, name, instance.day, CORES * seconds) for instance in instances]
        return [run.result() for run in runs]


def made_days(setup: Setup, seconds: float = 6) -> None:
    days = [made_day(setup.folder, orders, seed) for orders in (60, 120, 200) for seed in setup.seeds]
    ours = [_ours(day, seconds=seconds) for day in days]
    names = [name for name in setup.peers if name != "vroom"]  # It knows no carrier.
    peers = [list(map(_percent, ours, _peer(name, days, seconds))) for name in names]
    _header("Day", "Our cost", *(f"Against {name}" for name in names))
    for day, cost, *against in zip(days, ours, *peers, strict=True):
        _row(day.name, f"{cost:,.1f}", *(f"{percent:+.2f}%" for percent in against))
    _row("Mean", "", *(f"{statistics.mean(percents):+.2f}%" for percents in peers))


def published_sets(setup: Setup) -> None:
    names = [name for name in setup.peers if name in ("pyvrp", "vroom")]
    _header(
        "Set", "Seconds", "Mean gap", "Worst", "At the best known", "Below it", "Sample", "Ours on it", *names
    )
    for title in setup.sets:
        folder, patterns, seconds = PUBLISHED[title]
        instances = published(folder, *patterns, every=setup.every)
        gaps = _gaps([_ours(each, seconds=seconds) for each in instances], instances)
        every = slice(None, None, setup.peers_every if len(instances) > CORES else 1)
        sample = instances[every]
        theirs = (
            "cannot state it"
            if name == "vroom" and (sample[0].day.tariff or folder == "trips")
            else _mean(_gaps(_peer(name, sample, seconds), sample))
            for name in names
        )
        reached, below = f"{sum(gap < 1e-6 for gap in gaps)} of {len(gaps)}", sum(gap < -1e-3 for gap in gaps)
        cells = (_mean(gaps), f"{max(gaps):.2f}%", reached, below, len(sample), _mean(gaps[every]), *theirs)
        _row(title, seconds, *cells)


def _gaps(costs: Sequence[float], instances: Sequence[Instance]) -> list[float]:
    return [_percent(round(cost, 2), each.best_known) for cost, each in zip(costs, instances, strict=True)]


def _mean(gaps: Sequence[float]) -> str:
    solved = [gap for gap in gaps if gap < math.inf]
    mean = f"{statistics.mean(solved):.2f}%" if solved else "none"
    return mean if len(solved) == len(gaps) else f"{mean}, {len(gaps) - len(solved)} unsolved"


def whole_commands(setup: Setup) -> None:
    """Not for Windows, which has no `resource` module."""
    _header("Day", "Seconds", "Peak MB", "First plan after, s")
    for orders, rules in [
        *((size, "windows,carrier") for size in (20, 100, 200, 1000)),
        (20, ALL_RULES),
        (200, ALL_RULES),
    ]:
        path = write_made_day(setup.folder, orders, setup.seeds[0], rules)
        begun = time.monotonic()
        command = [sys.executable, "-c", MEASURED_COMMAND, "plan", path, "--json", path.with_suffix(".json")]
        peak_mb = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()[-1]
        seconds = time.monotonic() - begun
        first = _first_plan_seconds(made_day(setup.folder, orders, setup.seeds[0], rules))
        _row(
            f"{orders:,} orders{', all rules' * (rules == ALL_RULES)}",
            f"{seconds:.1f}",
            peak_mb,
            f"{first:.2f}",
        )


def _first_plan_seconds(instance: Instance) -> float:
    begun, times = time.monotonic(), []

    def note(progress: Progress) -> None:
        if progress.best_cost is not None:
            times.append(time.monotonic() - begun)

    plan_day(instance.day, seconds=1, on_progress=note)
    return times[0]


def all_rules(setup: Setup) -> None:
    _header("Day with all rules", "Normal", "Seconds", "Thorough", "Seconds", "Normal is dearer by")
    for seed in setup.seeds:
        day, cells, costs = made_day(setup.folder, 200, seed, ALL_RULES), [], []
        for effort in ("normal", "thorough"):
            begun = time.monotonic()
            costs.append(_ours(day, effort=effort))
            cells += [f"{costs[-1]:,.1f}", f"{time.monotonic() - begun:.0f}"]
        _row(day.name, *cells, f"{_percent(*costs):.2f}%")


def usual_days(setup: Setup, rules: str = "windows,carrier,hourly") -> None:
    """PyVRP knows no breaks and no limit on driving, so it meets Dispatch on the same day without those."""
    _header(
        "Day with nothing stated",
        "Normal",
        "Dearer than Thorough by",
        "Seconds",
        "Seconds without the defaults",
        "Against PyVRP, without breaks",
    )
    for orders, seed in product((25, 60, 200), setup.seeds):
        usual = made_day(setup.folder, orders, seed, f"defaults,{rules}")
        (cost, seconds), thorough = _timed(usual), _ours(usual, effort="thorough")
        stated_seconds, against = _timed(made_day(setup.folder, orders, seed, rules))[1], ""
        if "pyvrp" in setup.peers:
            unbroken = _without_breaks(usual)
            ours, taken = _timed(unbroken)
            against = f"{_percent(ours, *_peer('pyvrp', [unbroken], taken)):+.2f}%"
        dearer = f"{_percent(cost, thorough):.2f}%"
        _row(usual.name, f"{cost:,.1f}", dearer, f"{seconds:.1f}", f"{stated_seconds:.1f}", against)


def _timed(instance: Instance) -> tuple[float, float]:
    begun = time.monotonic()
    return _ours(instance), time.monotonic() - begun


def _without_breaks(instance: Instance) -> Instance:
    limits = dict.fromkeys(("break_after_min", "break_after_work_min", "max_driving_min"), math.inf)
    vehicles = tuple(replace(vehicle, **limits) for vehicle in instance.day.vehicles)
    return instance._replace(day=replace(instance.day, vehicles=vehicles))


def proofs(setup: Setup) -> None:
    _header("Rules", "Orders", "Proved", "Slowest, s")
    for rules in (
        "",
        "windows,carrier",
        "windows,carrier,hourly,mixed,breaks",
        "windows,carrier,hourly,traffic",
        "windows,carrier,traffic,breaks",
    ):
        for orders in (16, 20):
            proved, seconds = [], []
            for seed in setup.seeds:
                day, begun = made_day(setup.folder, orders, seed, rules).day, time.monotonic()
                proved.append(plan_day(day).proven_optimal)
                seconds.append(time.monotonic() - begun)
            _row(
                rules.replace(",", ", ") or "capacity and shift",
                orders,
                f"{sum(proved)} of {len(proved)}",
                f"{max(seconds):.1f}",
            )


def hard_proofs(setup: Setup, days: int = 10) -> None:
    _header("Rules", "Orders", f"Proved within {PROOF_SECONDS} s", "Slowest, s")
    for rules, orders in (
        ("defaults,windows,carrier", 20),
        ("defaults,windows,carrier,hourly", 20),
        ("windows,carrier,collections,adr,homes", 20),
        ("windows,carrier,trips", 14),
    ):
        proved, slowest = 0, 0.0
        for seed in range(setup.seeds.start, setup.seeds.start + days):
            day, begun = made_day(setup.folder, orders, seed, rules).day, time.monotonic()
            is_proved, seconds = plan_day(day).proven_optimal, time.monotonic() - begun
            proved, slowest = proved + (is_proved and seconds <= PROOF_SECONDS), max(slowest, seconds)
        _row(rules.replace(",", ", "), orders, f"{proved} of {days}", f"{slowest:.1f}")
