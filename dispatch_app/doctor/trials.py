"""One trial, as a program: `python -m dispatch_app.doctor.trials PART LANGUAGE` prints what it found.

Each imports only what it tries, so that one broken library fails one trial.
"""

import json
import os
import sys
import uuid
from collections.abc import Callable
from contextlib import chdir, closing
from pathlib import Path
from tempfile import TemporaryDirectory

from dispatch_app.doctor import Health
from dispatch_app.folders import APP_NAME, SAMPLE_DAYS, data_folder
from dispatch_app.model import Day, Objective, Order, Plan, Position, Settings, Vehicle
from dispatch_app.wording import Fact, Text, say, set_language
from dispatch_app.wording.errors import UserError

Outcome = tuple[Health, Text]

SAMPLE = SAMPLE_DAYS / "pardubice-20-orders.xlsx"
STREET = [Position(50 + step / 1000, 15) for step in range(10)]
STREET_KM = 1.0


def kernels() -> Outcome:
    from dispatch_app.planning import plan_day, warm_up
    from dispatch_app.workbook import read_day

    warm_up()
    day = read_day(SAMPLE)
    if unplanned := plan_day(day).totals.unplanned_orders:
        return Health.BROKEN, Fact("doctor.unplanned", count=unplanned)
    return Health.WORKS, Fact("doctor.planned")


def web_engine() -> Outcome:
    from dispatch_app.reports import pdf, web_engine

    pdf.application()
    web_engine.forget_trials()
    if obstacle := web_engine.obstacle():
        return Health.LIMITED, obstacle
    return Health.WORKS, Fact("doctor.engine_starts")


def pdf() -> Outcome:
    from dispatch_app.reports.pdf import write_sheets

    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        plan = Plan(objective=Objective.SHORTEST_KM, circuits=())
        why_no_maps = write_sheets(_invented_day(), plan, Path(folder) / "sheets.pdf")
    return (Health.LIMITED, why_no_maps) if why_no_maps else (Health.WORKS, Fact("doctor.printed"))


def offline_roads() -> Outcome:
    from dispatch_app.roads import RoadSettings, RoutePlanner, Service

    # Inside the real data folder, whose name is what most often trips a library.
    data_folder().mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=data_folder(), ignore_cleanup_errors=True) as folder:
        os.environ["DISPATCH_HOME"] = folder
        source = _street_map(Path(folder))
        with closing(RoutePlanner(RoadSettings(service=Service.OFFLINE, osm_file=str(source)))) as planner:
            day = planner.complete(_invented_day(), Objective.SHORTEST_KM)
    km = float(day.matrices[Objective.SHORTEST_KM.km_sheet].values.max())
    if not abs(km - STREET_KM) < 0.1:
        return Health.BROKEN, Fact("doctor.wrong_km", km=km, expected=STREET_KM)
    return Health.WORKS, Fact("doctor.routed")


def store() -> Outcome:
    from dispatch_app.store import Store, database, safekeeping

    data_folder().mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=data_folder(), ignore_cleanup_errors=True) as folder:
        Store(Path(folder))
    path = safekeeping.store_path(None)
    if not path.exists():
        return Health.WORKS, Fact("doctor.nothing_saved")
    with database.connection(path) as db:
        return Health.WORKS, Fact("doctor.sound_store", version=database.inspect(db))


def keyring() -> Outcome:
    import keyring

    account, secret = "doctor", uuid.uuid4().hex
    try:
        keyring.set_password(f"{APP_NAME} trial", account, secret)
        is_kept = keyring.get_password(f"{APP_NAME} trial", account) == secret
        keyring.delete_password(f"{APP_NAME} trial", account)
    except Exception:  # Each back end fails in ways of its own.
        is_kept = False
    return (Health.WORKS, Fact("doctor.keyring")) if is_kept else (Health.LIMITED, Fact("doctor.no_keyring"))


TRIALS: dict[str, Callable[[], Outcome]] = {
    trial.__name__: trial for trial in (kernels, web_engine, pdf, offline_roads, store, keyring)
}


def _invented_day() -> Day:
    return Day(
        orders=(Order(id="1", customer="customer", position=STREET[-1]),),
        vehicles=(Vehicle(name="Van"),),
        settings=Settings(depot="depot", depot_position=STREET[0]),
        matrices={},
    )


def _street_map(folder: Path) -> Path:
    import osmium
    from osmium.osm.mutable import Node, Way

    name, numbers = "street.osm.pbf", range(1, len(STREET) + 1)
    # By its bare name: on Windows osmium cannot spell every folder.
    with chdir(folder), osmium.SimpleWriter(name) as writer:
        for number, position in zip(numbers, STREET, strict=True):
            writer.add_node(Node(id=number, location=position[::-1]))
        writer.add_way(Way(id=1, nodes=list(numbers), tags={"highway": "residential"}))
    return folder / name


def main(part: str, language: str) -> None:
    set_language(language)
    try:
        health, words = TRIALS[part]()
    except UserError as error:
        health, words = Health.BROKEN, error.said
    except Exception as error:
        health, words = Health.BROKEN, f"{type(error).__name__}: {error}"
    print(json.dumps([health, say(words)]), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
