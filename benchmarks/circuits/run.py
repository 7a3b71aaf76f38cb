"""One solver on some files of one set, in a process of its own so that start-up counts."""

import json
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

from benchmarks.circuits.peers import PEERS
from benchmarks.circuits.sets import SETS
from dispatch_app.circuit import solve

OURS = "dispatch"


def measure(data: Path, set_name: str, solver: str, files: list[str]) -> dict[str, Any]:
    began = time.perf_counter()
    command = [sys.executable, "-m", __name__, str(data), set_name, solver, *files]
    lines = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout.splitlines()
    answers = [json.loads(line) for line in lines]
    return {"set": set_name, "solver": solver, "wall": time.perf_counter() - began, "answers": answers}


def _answer_each(data: Path, set_name: str, solver: str, files: list[str]) -> None:
    benchmark = SETS[set_name]
    for file in files:
        problem = benchmark.problem(data, file)
        began = time.perf_counter()
        if solver == OURS:
            solution = solve(problem, seconds=benchmark.seconds)
            status, tour = solution.status, list(solution.tour)
        else:
            status, tour = PEERS[solver](problem, benchmark.seconds)
        seconds = time.perf_counter() - began
        print(json.dumps({"file": file, "status": status, "tour": tour, "seconds": seconds}))
        print(f"{set_name} {solver} {file}: {status} in {seconds:.2f} s", file=sys.stderr)


if __name__ == "__main__":
    _answer_each(Path(sys.argv[1]), sys.argv[2], sys.argv[3], sys.argv[4:])
