"""python -m benchmarks.fleet SHARED_FOLDER [--parts ...]: prints the tables of docs/planning.md."""

import argparse
import tempfile
from pathlib import Path

from benchmarks.fleet import parts
from dispatch_app.planning import warm_up

PARTS = {
    "days": parts.made_days,
    "published": parts.published_sets,
    "speed": parts.whole_commands,
    "rules": parts.all_rules,
    "proofs": parts.proofs,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shared", type=Path, help="the folder with data/ and tools/make_day.py")
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--seeds", type=int, default=3, help="made days of each size")
    parser.add_argument(
        "--peers-every", type=int, default=1, metavar="N", help="PyVRP on every Nth published one"
    )
    args = parser.parse_args()
    warm_up()
    with tempfile.TemporaryDirectory() as folder:
        for name in args.parts:
            PARTS[name](
                parts.Setup(args.shared, Path(folder), range(101, 101 + args.seeds), args.peers_every)
            )
