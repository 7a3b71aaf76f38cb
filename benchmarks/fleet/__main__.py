"""python -m benchmarks.fleet [--parts ...]: prints the tables of docs/developers/measurements.md."""

import argparse
import tempfile
from pathlib import Path

from benchmarks.fleet import parts
from benchmarks.fleet.peers import PEERS
from benchmarks.public_data import data_folder
from dispatch_app.planning import warm_up

PARTS = {
    "days": parts.made_days,
    "published": parts.published_sets,
    "speed": parts.whole_commands,
    "rules": parts.all_rules,
    "proofs": parts.proofs,
    "usual": parts.usual_days,
    "hard-proofs": parts.hard_proofs,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--seeds", type=int, default=3, help="made days of each size")
    parser.add_argument("--sets", nargs="+", choices=parts.PUBLISHED, default=list(parts.PUBLISHED))
    parser.add_argument("--every", type=int, default=1, metavar="N", help="every Nth instance of a set")
    parser.add_argument("--peers", nargs="*", choices=PEERS, default=list(PEERS), help="name none for none")
    parser.add_argument("--peers-every", type=int, default=1, metavar="N", help="peers on every Nth of those")
    args = parser.parse_args()
    if "published" in args.parts:
        try:
            data_folder()
        except FileNotFoundError as error:
            parser.error(str(error))
    warm_up()
    with tempfile.TemporaryDirectory() as folder:
        seeds = range(101, 101 + args.seeds)
        setup = parts.Setup(Path(folder), seeds, args.sets, args.every, args.peers, args.peers_every)
        for name in args.parts:
            PARTS[name](setup)
