"""`dispatch matrix`, and the flags that choose a route planner."""

import argparse
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path

from dispatch_app.cli.days import add_day_arguments, open_day, positive_number, protect, surveyed, warn
from dispatch_app.model import Day, InputError, Objective, Plan
from dispatch_app.model.day import ESTIMATE_NOTE
from dispatch_app.roads import Job, Lorry, RoadError, RoadSettings, RoutePlanner, Service
from dispatch_app.roads.settings import DETOUR_RANGE, DRIVING_TIME_RANGE, LARGEST_LORRY, MOST_KEEP_DAYS
from dispatch_app.wording import Fact, say, tr, trn
from dispatch_app.workbook.writing import stated_matrices, write_filled

_FLAGS_APPLY_TO = {
    "url": (Service.MAPY, Service.VALHALLA, Service.OSRM),
    "lorry": (Service.MAPY, Service.VALHALLA, Service.OSRM, Service.OFFLINE),
    "driving_time": tuple(Service),
    "dangerous_goods": (Service.VALHALLA, Service.OFFLINE),
    "detour": (Service.ESTIMATE,),
    "osm": tuple(Service),
    "keep_days": tuple(Service),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_day_arguments(parser)
    parser.add_argument(
        "--out", type=Path, required=True, metavar="DAY2.xlsx", help=tr("the day, written again")
    )
    add_provider_arguments(parser, required=True)


def add_provider_arguments(parser: argparse.ArgumentParser, *, required: bool) -> None:
    add = parser.add_argument_group(tr("route planner")).add_argument
    add(
        "--provider",
        choices=[*map(str, Service)],
        required=required,
        help=tr("gives the legs that the day lacks"),
    )
    add("--url", metavar="U", help=tr("the Valhalla or OSRM server"))
    add(
        "--osm", type=Path, metavar="F.pbf", help=tr("OpenStreetMap file: offline roads, addresses, base map")
    )
    add("--lorry", type=_lorry, metavar="H,W,L,T", help=tr("height, width and length in m, and weight in t"))
    add("--dangerous-goods", action="store_true", default=None, help=tr("keep off roads closed to them"))
    percent, factor = partial(_within, *DRIVING_TIME_RANGE), partial(_within, *DETOUR_RANGE)
    add(
        "--driving-time",
        type=percent,
        metavar="P",
        help=tr("per cent of the service's minutes; default: 100"),
    )
    add("--detour", type=factor, metavar="F", help=tr("road km for each km by air; default: 1.3"))
    add("--keep-days", type=_days, metavar="N", help=tr("keep answers on disk; default: 30, for Mapy.com 0"))


def run(args: argparse.Namespace) -> int:
    if args.out.suffix.lower() != ".xlsx":
        raise InputError(Fact("filling.not_xlsx", file=str(args.out)))
    # A workbook that holds the whole day may be updated in place.
    protect([args.day, *args.more] if args.more else [], args.out)
    day = open_day(args, args.day, *args.more)
    with route_planner(args) as planner:
        assert planner
        planner.prepare(console_job())
        done = completed(planner, day, None)
    if done.settings.objective and planner.refusal(done, done.settings.objective):
        objective = planner.default_objective(done)
        warn(
            [
                Fact(
                    "filling.other_objective",
                    service=planner.settings.service.label,
                    objective=str(objective),
                )
            ]
        )
        done = replace(done, settings=replace(done.settings, objective=objective))
    if done.rests_on_estimate():
        warn([ESTIMATE_NOTE])
    sources = [args.day, *args.more]
    warn(write_filled(sources, day, done, args.out, lambda file: surveyed(args, file)))
    print(
        trn(
            "{file}: {sheets:and}, for {count:n0} customer.",
            "{file}: {sheets:and}, for {count:n0} customers.",
            len({order.customer for order in day.orders}),
            file=args.out,
            sheets=[Fact("road.sheet", sheet=name) for name in stated_matrices(done)],
        )
    )
    return 0


@contextmanager
def route_planner(args: argparse.Namespace) -> Iterator[RoutePlanner | None]:
    """The one that the flags choose; the window's choice plays no part."""
    for flag, services in _FLAGS_APPLY_TO.items():
        if getattr(args, flag) is not None and args.provider not in services:
            named = f"--{flag.replace('_', '-')}"
            raise InputError(Fact("filling.stray_flag", flag=named, services=tuple(map(str, services))))
    if args.provider is None:
        yield None
        return
    settings = RoadSettings(
        service=Service(args.provider),
        url=args.url or "",
        osm_file=str(args.osm or ""),
        lorry=args.lorry,
        detour=args.detour or RoadSettings.detour,
        keep_days=args.keep_days,
        driving_time_percent=args.driving_time or RoadSettings.driving_time_percent,
        dangerous_goods=bool(args.dangerous_goods),
    )
    if settings.lorry and settings.service in (Service.MAPY, Service.OSRM):
        warn([Fact("road.only_cars", service=settings.service.label)])
    if settings.service in (Service.VALHALLA, Service.OSRM) and not args.url:
        raise InputError(Fact("filling.needs_url", service=args.provider))
    if settings.service is Service.OFFLINE and not args.osm:
        raise InputError(Fact("filling.needs_osm"))
    planner = RoutePlanner(settings)
    try:
        yield planner
    except (RoadError, KeyboardInterrupt):
        planner.close(unfinished=True)
        raise
    finally:
        planner.close()


def completed(planner: RoutePlanner, day: Day, objective: Objective | None) -> Day:
    done = planner.complete(day, objective, console_job())
    warn(warning for warning in done.warnings if warning not in day.warnings)
    return done


def with_scenery(planner: RoutePlanner | None, day: Day, plan: Plan) -> Day:
    """With no route planner, an offline map that is already built will do: that contacts nobody."""
    from dispatch_app.roads.offline.extract import built_map_covering

    depot = day.settings.depot_position
    if planner is None and depot and not day.estimated and (source := built_map_covering(depot)):
        settings = RoadSettings(service=Service.OFFLINE, osm_file=str(source))
        with closing(RoutePlanner(settings)) as offline:
            return with_scenery(offline, day, plan)
    try:
        if planner:
            day = planner.with_streets(day, console_job())
            day = planner.with_shapes(day, plan, console_job())
    except RoadError as error:
        warn([Fact("road.straight_lines", problems=error.problems)])
    return day


def console_job() -> Job:
    def show(stage: Fact, share: float) -> None:
        # Whatever is printed next takes the line's place.
        print(f"{share:4.0%} {say(stage):<70}", end="\r", file=sys.stderr, flush=True)
        sys.stderr.write(" " * 75 + "\r")

    return Job(show) if sys.stderr and sys.stderr.isatty() else Job()


def _lorry(words: str) -> Lorry:
    figures = [positive_number(word) for word in words.split(",")]
    if len(figures) != len(LARGEST_LORRY) or any(a > b for a, b in zip(figures, LARGEST_LORRY, strict=True)):
        raise argparse.ArgumentTypeError(
            tr("{typed:quoted} is not a lorry's metres and tonnes, such as 3.5,2.5,8,12", typed=words)
        )
    return Lorry(*figures)


def _within(least: float, most: float, word: str) -> float:
    if not least <= (factor := positive_number(word)) <= most:
        raise argparse.ArgumentTypeError(
            tr("{typed:quoted} is not between {least:n} and {most:n}", typed=word, least=least, most=most)
        )
    return factor


def _days(word: str) -> int:
    if not word.isdecimal() or int(word) > MOST_KEEP_DAYS:
        raise argparse.ArgumentTypeError(
            tr("{typed:quoted} is not a number of days from 0 to {most}", typed=word, most=MOST_KEEP_DAYS)
        )
    return int(word)
