"""Weekdays, collections, dangerous goods, hours, homes, priority and pieces."""

import datetime as dt
import itertools
import math
from dataclasses import replace

import pytest

from dispatch_app.model import Load, Position, Window
from dispatch_app.model.order import Priority
from dispatch_app.model.vehicle import LAST_STOP, Place
from dispatch_app.wording import kind_of, speaking
from dispatch_app.workbook import Base, read_day, survey, write_day
from dispatch_app.workbook.values import BadValue, countries, weekdays
from tests.workbook.books import DAY, clean, quiet, xlsx


def with_column(sheets, sheet, header, *cells):
    for row, cell in zip(sheets[sheet], (header, *cells), strict=True):
        row.append(cell)
    return sheets


def faults(path):
    return [(problem.sheet, problem.cell, kind_of(problem.cause)) for problem in survey(path).problems]


def kinds(day):
    return [kind_of(warning) for warning in day.warnings]


@pytest.mark.parametrize(
    ("typed", "days"),
    [
        ("Mon-Fri", "01234"), ("Po, Čt", "03"), ("Mo/Do", "03"), ("Mo. bis Mi.", "012"), ("po až st", "012"),
        ("od pondělí do pátku", "01234"), ("Po-So", "012345"), ("Mo-So", "0123456"), ("Sat–Mon", "056"),
        ("Mon-Wed-Fri", "024"), ("Tuesdays and Thursdays", "13"), ("täglich", "0123456"), ("Út+Pá", "14"),
    ],
)  # fmt: skip
def test_weekdays_are_read_as_people_write_them(typed, days):
    assert weekdays.read(typed) == set(map(int, days))


@pytest.mark.parametrize("typed", ["So", "Mon-", "Mon 8-12", "not Mon", "Mon, Čt", 3.0, "1-5"])
def test_doubtful_weekdays_are_refused(typed):
    with pytest.raises(BadValue):
        weekdays.read(typed)


@pytest.mark.parametrize("code", ["en", "cs", "de"])
def test_every_set_of_weekdays_reads_back(code):
    with speaking(code):
        for days in (set(c) for n in range(1, 8) for c in itertools.combinations(range(7), n)):
            assert weekdays.read(weekdays.written(days)) == days


@pytest.mark.parametrize(("other", "day"), [("Po, Čt", 5), ("Di", 6)])
def test_the_column_says_which_day_so_is(tmp_path, other, day):
    path = xlsx(tmp_path / "day.xlsx", with_column(clean(), "Orders", "Days", "So", other, None))
    assert read_day(path).orders[0].days == {day}


@pytest.mark.parametrize(
    ("typed", "code"), [("cz", "CZ"), ("Česko", "CZ"), ("de by", "DE-BY"), ("NO", "NO"), ("no", "")]
)
def test_public_holidays_are_a_country_or_a_region(typed, code):
    assert countries.holiday_region(typed) == code


@pytest.mark.parametrize("code", ["en", "cs", "de"])
def test_a_day_with_every_column_reads_back(tmp_path, code):
    order = replace(
        DAY.orders[0],
        days=frozenset({5}),
        collect=Load(20, 0.5, 1),
        adr_points=150,
        priority=Priority.HIGH,
        may_split_into=3,
        cash_on_delivery=80,
        cash_currency="EUR",
        ready_at=450,
        closed=Window(600, 630),
        opening_hours=(*[(Window(480, 720), Window(780, 1020))] * 5, (Window(540, 660),), ()),
    )
    van = replace(
        DAY.vehicles[0],
        break_after_work_min=360,
        break_min=30,
        max_driving_min=540,
        max_working_min=600,
        max_adr_points=0,
        max_km=180,
        start_at="Home",
        end_at=LAST_STOP,
        days=frozenset({0, 1, 2, 4}),
    )
    day = replace(
        DAY,
        orders=(order, *DAY.orders[1:]),
        vehicles=(van, replace(DAY.vehicles[0], name="Van 2", start_at="7", end_at="Alfa")),
        places=(
            Place(name="Home", address="Husova 1, Chrudim", postcode="537 01", position=Position(50, 15)),
        ),
        settings=replace(
            DAY.settings,
            working_days=frozenset(range(6)),
            public_holidays="DE-SN",
            currency="CZK",
            longest_wait_days=math.inf,
            exchange_rates=(("EUR", 25.125),),
            closed_days=frozenset(dt.date(2025, 3, day) for day in (5, 6, 7, 12)),
        ),
        tariff=replace(
            DAY.tariff,
            carriers=(replace(DAY.tariff.carriers[0], takes_adr=True, transit_days=2, keeps_windows=True),),
        ),
    )
    with speaking(code):
        write_day(day, tmp_path / "day.xlsx")
    read = read_day(tmp_path / "day.xlsx")
    assert quiet(read) == day
    assert "place.not_in_matrices" in kinds(read)


def test_lines_add_up_their_collections_and_points(tmp_path):
    sheets = clean()
    sheets["Orders"] = [
        ["Order", "Customer", "Item", "Weight kg", "Collect kg", "ADR points", "Priority"],
        ["A1", "7", "Acid", 50, 10, 150, "normal"],
        ["A1", "7", "Lye", 20, 5, 20, "urgent"],
    ]
    (order,) = read_day(xlsx(tmp_path / "day.xlsx", sheets)).orders
    assert (order.collect.kg, order.adr_points, order.priority) == (15, 170, Priority.HIGH)


@pytest.mark.parametrize(
    ("sheet", "header", "cells", "fault"),
    [
        ("Orders", "Days", ("Mon", "Mno", None), ("H3", "sheet.bad_value")),
        ("Orders", "Priority", ("high", "hihg", None), ("H3", "doubt.value")),
        ("Orders", "May split into", (1.5, None, None), ("H2", "sheet.bad_value")),
        ("Vehicles", "Start at", ("Alpha",), ("D2", "place.unknown")),
        ("Vehicles", "Start at", ("last stop",), ("D2", "place.starts_at_last_stop")),
        ("Orders", "Opening hours", ("Mo-Fr 8-16", "ask first", None), ("H3", "sheet.bad_value")),
        ("Orders", "Opening hours", ("13:00-16:00", None, None), ("H2", "order.never_open")),
        ("Orders", "Closed from", ("12:00", None, None), ("H2", "order.half_a_gap")),
    ],
)
def test_a_bad_value_is_refused_with_its_cell(tmp_path, sheet, header, cells, fault):
    assert faults(xlsx(tmp_path / "day.xlsx", with_column(clean(), sheet, header, *cells))) == [
        (sheet, *fault)
    ]


@pytest.mark.parametrize("typed", ["Atlantis", "DE-XX"])
def test_unknown_holidays_are_refused(tmp_path, typed):
    sheets = clean()
    sheets["Settings"].append(["Public holidays", typed])
    assert faults(xlsx(tmp_path / "day.xlsx", sheets)) == [("Settings", "B4", "sheet.bad_value")]


def test_start_at_with_a_time_is_the_start(tmp_path):
    (van,) = read_day(
        xlsx(tmp_path / "day.xlsx", with_column(clean(), "Vehicles", "Start at", dt.time(6)))
    ).vehicles
    assert (van.start, van.start_at) == (360, "")


def test_customers_on_a_sheet_called_places_are_orders(tmp_path):
    sheets = clean()
    sheets["Places"] = sheets.pop("Orders")
    assert read_day(xlsx(tmp_path / "day.xlsx", sheets)).orders == DAY.orders


def test_only_the_stored_places_in_use_join_the_day(tmp_path):
    home, branch = Place(name="Home", address="Husova 1"), Place(name="Branch", address="Nová 2")
    path = xlsx(tmp_path / "day.xlsx", with_column(clean(), "Vehicles", "End at", "home"))
    day = read_day(path, base=Base(places=(home, branch)))
    assert (day.places, day.vehicles[0].end_at) == ((home,), "Home")


@pytest.mark.parametrize(
    ("row", "kind"), [(["Home"], "place.nowhere"), (["Alfa", "Husova 1", "602 00"], "place.also_a_customer")]
)
def test_a_place_must_be_one_place(tmp_path, row, kind):
    sheets = clean() | {"Places": [["Place", "Address", "Postcode"], row]}
    assert faults(xlsx(tmp_path / "day.xlsx", sheets)) == [("Places", "A2", kind)]


def test_days_of_credit_are_no_weekdays(tmp_path):
    day = read_day(xlsx(tmp_path / "day.xlsx", with_column(clean(), "Orders", "Days", 14, 30, 1)))
    assert (quiet(day), kinds(day)) == (DAY, ["layout.unused_columns"])


@pytest.mark.parametrize(
    ("typed", "days"),
    [
        ("2027-03-03, 2027-03-05", [3, 5]),
        ("2027-03-03 - 2027-03-05; 9. 3. 2027", [3, 4, 5, 9]),
        ("3. - 5. 3. 2027", [3, 4, 5]),
        ("3.3.2027-4.3.2027", [3, 4]),
        (dt.date(2027, 3, 3), [3]),
    ],
)
def test_closed_days_are_dates_and_ranges(tmp_path, typed, days):
    sheets = clean()
    sheets["Settings"].append(["Closed days", typed])
    closed = read_day(xlsx(tmp_path / "day.xlsx", sheets)).settings.closed_days
    assert closed == {dt.date(2027, 3, day) for day in days}
