"""`dispatch book` works on the window's order book, with the window's use cases."""

import argparse
import datetime as dt
import json
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from dispatch_app.cli import plan
from dispatch_app.cli.answers import add_answer_arguments, iso_date
from dispatch_app.cli.days import choices_of, protect, refuse, warn
from dispatch_app.desk.book import closing, customers, days, resources, taking
from dispatch_app.desk.book.book import Book
from dispatch_app.desk.book.matching import Doubt
from dispatch_app.desk.day import changes, locks
from dispatch_app.desk.importing.reading import Answers, Reading, mappings_in, with_the_book
from dispatch_app.desk.importing.sources import Sources
from dispatch_app.desk.master_data import importing, merging
from dispatch_app.desk.master_data.checking import as_stored, check
from dispatch_app.desk.master_data.tables import tables_of
from dispatch_app.files import replacing
from dispatch_app.model import Day, Firm, InputError, Objective, Plan
from dispatch_app.model.book import BookedOrder, OrderStatus, whole_id
from dispatch_app.model.closing import Closing, sent_out
from dispatch_app.planning.rules.dates import later_consignments
from dispatch_app.store import ChangedElsewhere, SavedDay, Store
from dispatch_app.wording import Fact, mark, say, text, tr, trn
from dispatch_app.workbook import load_mapping

T = TypeVar("T")
ATTEMPTS = 5
MISSING_LEGS = "missing legs"
ACTIONS = {
    "firm": mark("take master data from these tables"),
    "take": mark("take an export into the order book"),
    "plan": mark("plan a date from the order book, and save it"),
    "close": mark("say what came of a date’s plan"),
    "list": mark("list every order with its state"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True, help=tr("see dispatch book ACTION --help"))
    of = {name: actions.add_parser(name, help=tr(why), description=tr(why)) for name, why in ACTIONS.items()}
    for name in ("firm", "take"):
        of[name].add_argument("files", type=Path, nargs="+", metavar="FILE")
        add_answer_arguments(of[name], tr("the day on which the files came; default: today"))
    of["take"].add_argument("--again", action="store_true", help=tr("also if the file was taken before"))
    for name in ("plan", "close"):
        of[name].add_argument("--date", type=iso_date, required=True, metavar="YYYY-MM-DD")
    plan.add_planning_arguments(of["plan"])
    of["plan"].add_argument("--answer", choices=[f"{MISSING_LEGS}=yes"], help=tr("plan without missing legs"))
    of["close"].add_argument(
        "--failed", action="append", default=[], metavar="ORDER", help=tr("an order that was not delivered")
    )
    of["list"].add_argument("--json", type=Path, metavar="F", help=tr("write the list as JSON"))


def run(args: argparse.Namespace) -> int:
    {"firm": _firm, "take": _take, "plan": _plan, "close": _close, "list": _list}[args.action](Store(), args)
    return 0


def _saved(store: Store, today: dt.date | None, use_case: Callable[[Book], T]) -> T:
    """Runs a use case and saves what it did. If somebody else has written meanwhile, it runs again."""
    for attempt in range(1, ATTEMPTS + 1):
        result = use_case(book := Book(store, today=today))
        try:
            book.save()
            break
        except ChangedElsewhere:
            if attempt == ATTEMPTS:
                raise
    customers.learn(store, book.change.after)
    return result


def _read(store: Store, args: argparse.Namespace, base: Firm, *, whole_day: bool) -> Reading:
    """Reads the files by the given mapping, or else by those that the window has stored."""
    choices = replace(choices_of(args), date=None, today=args.date)
    reading = Reading(
        answers=Answers(Sources(tuple(path.absolute() for path in args.files)), choices),
        base=base,
        mappings=tuple(load_mapping(args.mapping) if args.mapping else mappings_in(store.mappings())),
        suggests=not args.mapping,
        whole_day=whole_day,
    )
    return reading.again(reading.answers)


def _firm(store: Store, args: argparse.Namespace) -> None:
    firm = store.firm()
    reading = _read(store, args, importing.background_of(firm), whole_day=False)
    refuse(args, reading.survey, reading.problems)
    taken, tables = importing.taken_from(reading.survey, firm), tables_of(firm)
    checked = check(merging.merged(tables, taken), taken.matrices or firm.matrices, as_stored(firm, tables))
    if checked.mistakes:
        raise InputError(*(mistake.words for mistake in checked.mistakes))
    store.change_firm(firm, checked.firm)
    warn((*taken.notices, *merging.changed_places(tables, taken)))
    print(tr("Master data is saved."))


def _take(store: Store, args: argparse.Namespace) -> None:
    reading = with_the_book(_read(store, args, store.firm(), whole_day=True), Book(store))
    refuse(args, reading.survey, reading.problems)
    read = reading.imported()
    answers = {topic: answer == "yes" for topic, answer in args.answer if answer in ("yes", "no")}

    def take(book: Book) -> tuple[SavedDay, taking.Outcome]:
        date = days.first_unclosed(book, max(book.today, read.day.date if read.day.orders else book.today))
        saved, outcome = taking.take(book, read, date, answers, again=args.again)
        if outcome.doubts:
            raise InputError(*(fact for doubt in outcome.doubts for fact in _asked(doubt)))
        return saved, outcome

    saved, outcome = _saved(store, args.date, take)
    warn(reading.survey.warnings)
    print(text.dotted(text.date(saved.day.date), outcome.summary), *map(say, outcome.details), sep="\n")


def _asked(doubt: Doubt) -> tuple[Fact, Fact]:
    row, known = doubt.row, doubt.known
    question = (
        Fact("book.is_same", order=row.id, customer=row.label, known=known.order.id, other=known.order.label)
        if known
        else Fact("book.is_due", order=row.id, customer=row.label, date=row.not_after)
    )
    flags = tuple(f'--answer "{doubt.topic}={answer}"' for answer in ("yes", "no"))
    return question, Fact("mapping.give_flag", flags=flags)


def _plan(store: Store, args: argparse.Namespace) -> None:
    protect([store.path], args.json, args.xlsx, args.sheets)

    def planned(book: Book) -> tuple[Day, Plan]:
        state = days.open_date(book, args.date)
        if state.closing:
            raise InputError(Fact("book.closed_already", date=args.date))
        warn(Fact("book.unclosed", date=date) for date in days.unclosed_before(book, args.date))
        state = changes.to_plan(days.with_present_master_data(book, state))
        objective = Objective(args.objective) if args.objective else state.objective
        if not state.due_orders:
            warn([Fact("book.no_orders", date=args.date)])
            later = later_consignments(state.day)
            return state.day, Plan(
                objective=objective or state.day.default_objective, circuits=(), later=later
            )
        if not state.day.vehicles and not state.taken_out:
            raise InputError(Fact("book.no_fleet"))
        if (lacking := resources.lacking_legs(state)) and not (args.provider or args.answer):
            places = tuple(order.label for order in lacking)
            raise InputError(Fact("book.no_legs", customers=places), Fact("book.give_legs"))
        locked = {"locked": locks.whole_days(state), "locked_trips": locks.single_trips(state)}
        day, found = plan.planned(args, state.day, objective, str(args.date), **locked)
        book.put_day(state := changes.with_plan(replace(state, day=day), found))
        return day, state.plan or replace(found, proven_optimal=False)

    day, found = _saved(store, args.date, planned)
    warn(day.warnings)
    plan.write(args, day, found)


def _close(store: Store, args: argparse.Namespace) -> None:
    def close(book: Book) -> SavedDay:
        saved = book.day(args.date)
        told = closing.failing(saved, args.failed) if saved and saved.plan else Closing()
        return closing.close(book, args.date, told)

    saved = _saved(store, args.date, close)
    failed = len(saved.closing.failed) if saved.closing else 0
    delivered = trn("{count} delivered", "{count} delivered", len(sent_out(saved.plan)) - failed)
    print(text.dotted(delivered, trn("{count} not delivered", "{count} not delivered", failed)))


def _list(store: Store, args: argparse.Namespace) -> None:
    protect([store.path], args.json)
    book = Book(store)
    planned = book.planned_dates()
    entries = [_entry(booked, planned.get(booked.key)) for booked in book.all_orders()]
    if args.json:
        with replacing(args.json) as scratch:
            scratch.write_text(json.dumps({"orders": entries}, indent=1), encoding="ascii")
    else:
        for entry in entries:
            print(*(entry[name] for name in ("order", "customer", "kg", "state")), sep="\t")


def _entry(booked: BookedOrder, planned_for: dt.date | None) -> dict[str, Any]:
    order, is_planned = booked.order, planned_for and booked.status is OrderStatus.OPEN
    return {
        "order": whole_id(order.id),
        "customer": order.customer,
        "kg": round(order.load.kg, 6),
        "state": booked.status.value if booked.is_settled else "planned" if is_planned else "open",
        "on_hold": booked.status is OrderStatus.ON_HOLD,
        "due": order.not_after and str(order.not_after),
        "events": [{"kind": e.kind.value, "date": str(e.date), "note": e.note} for e in booked.events],
    }
