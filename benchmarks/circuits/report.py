"""The measured runs as Markdown tables. Every tour is checked and priced again first."""

import csv
import math
from collections.abc import Iterator
from pathlib import Path
from statistics import fmean
from typing import Any, NamedTuple

from benchmarks.circuits.run import OURS
from benchmarks.circuits.sets import SETS
from dispatch_app.circuit import Status, schedule
from dispatch_app.circuit.verify import verify

HEADER = (
    "| Set | Solver | Instances | Proved | With a tour | At known value | Mean gap | Worst gap | Wrong "
    f"| Total s | Slowest s |\n{'|---' * 11}|"
)


class Result(NamedTuple):
    file: str
    status: Status
    value: float  # infinite without a valid tour
    seconds: float
    known: float | None
    at_known: bool
    is_wrong: bool  # a broken tour, or a proof that the known value refutes

    @property
    def is_proved(self) -> bool:
        return self.status in (Status.OPTIMAL, Status.INFEASIBLE)


def judge(data: Path, run: dict[str, Any]) -> list[Result]:
    benchmark, results = SETS[run["set"]], []
    known_values = benchmark.known_values(data)
    for answer in run["answers"]:
        file, tour, status = answer["file"], answer["tour"], Status(answer["status"])
        problem, known = benchmark.problem(data, file), known_values.get(file)
        is_broken = bool(tour and verify(problem, tour).faults)
        value = schedule(problem, tour).value if tour and not is_broken else math.inf
        at_known = known is not None and value <= known + benchmark.tolerance
        result = Result(file, status, value, answer["seconds"], known, at_known, is_broken)
        results.append(
            result._replace(is_wrong=is_broken or (result.is_proved and bool(known) and not at_known))
        )
    return results


def _row(set_name: str, solver: str, results: list[Result], seconds: float) -> str:
    gaps = [100 * (each.value / each.known - 1) for each in results if each.known and each.value < math.inf]
    cells = [
        set_name,
        solver,
        len(results),
        sum(each.is_proved for each in results),
        sum(each.value < math.inf for each in results),
        sum(each.at_known for each in results) if gaps else "",
        *(f"{round(summary(gaps), 3) + 0.0:.3f}%" if gaps else "" for summary in (fmean, max)),
        sum(each.is_wrong for each in results),
        f"{seconds:.1f}",
        f"{max(each.seconds for each in results):.2f}",
    ]
    return f"| {' | '.join(map(str, cells))} |"


def report(data: Path, runs: list[dict[str, Any]]) -> Iterator[str]:
    judged = {(run["set"], run["solver"]): (judge(data, run), run["wall"]) for run in runs}
    yield HEADER
    for set_name, benchmark in SETS.items():
        ours, _ = judged.get((set_name, OURS), ([], 0))
        shown = {len(ours)}
        for solver in (OURS, *benchmark.peers):
            if (set_name, solver) not in judged:
                continue
            results, wall = judged[set_name, solver]
            files = {each.file for each in results}
            if ours and len(files) not in shown:
                shown.add(len(files))
                same = [each for each in ours if each.file in files]
                yield _row(set_name, f"{OURS}, same sample", same, sum(each.seconds for each in same))
            yield _row(set_name, solver, results, wall)
    for (set_name, solver), (results, _) in judged.items():
        if solver == OURS and (unproved := [each.file for each in results if not each.is_proved]):
            yield f"\nNot proved in {set_name}: {', '.join(unproved)}"
    if ("flexible", OURS) in judged:
        yield from _against_the_paper(data, judged["flexible", OURS][0])


def _against_the_paper(data: Path, results: list[Result]) -> Iterator[str]:
    """Class means over the instances that Fachini and Armentano's Table 1 solved."""
    values = {Path(each.file).stem: each.value for each in results}
    table = (data / SETS["flexible"].folder / "fachini_table1.csv").read_text(encoding="utf-8")
    yield "\n| Class | Paper's mean | Ours | Difference |\n|---|---|---|---|"
    for size, width, solved, _, _, mean, _ in list(csv.reader(table.splitlines()))[1:]:
        names = [f"n{size}w{width}.00{number}" for number in solved.split("-") if "*" not in number]
        if all(name in values for name in names):
            ours = fmean(values[name] for name in names)
            yield f"| n{size}w{width} | {mean} | {ours:.4f} | {round(ours - float(mean), 4) + 0.0:+.4f} |"
    infeasible = [Path(each.file).stem for each in results if each.status is Status.INFEASIBLE]
    yield f"\nProved infeasible: {', '.join(infeasible)}"
