"""What holds where a cell is empty, and a customer's real hours."""

import datetime as dt
import math
from dataclasses import replace

import pytest

from dispatch_app.model import Consignment, Vehicle, Window
from dispatch_app.model.defaults import AS_MANY_AS_FIT
from dispatch_app.model.settings import DriversHours
from dispatch_app.wording import speaking
from dispatch_app.workbook import Base, read_day, write_day
from dispatch_app.workbook.fields import vehicle_values
from dispatch_app.workbook.values import BadValue, opening_hours
from tests.workbook.books import DAY, quiet
from tests.workbook.test_further_columns import with_column

NONE = math.inf
NO_HOURS = ["Drivers' hours", "none"]


def rules(vehicle):
    breaks = (vehicle.break_after_min, vehicle.break_after_work_min, vehicle.break_min)
    hours = (vehicle.max_driving_min, vehicle.max_working_min, vehicle.max_night_working_min)
    return *breaks, *hours, vehicle.max_trips


def written_and_read(day, tmp_path):
    write_day(day, tmp_path / "again.xlsx")
    return quiet(read_day(tmp_path / "again.xlsx"))


@pytest.mark.parametrize(
    ("cells", "settings", "in_force"),
    [
        ({}, [], (270, 360, 45, 540, 780, 600, AS_MANY_AS_FIT)),
        ({"Break min": 30, "Max trips": 1}, [], (270, 360, 30, 540, 780, 600, 1)),
        ({"Break min": "none"}, [], (NONE, NONE, 0, 540, 780, 600, AS_MANY_AS_FIT)),
        ({"Break after min": "none"}, [], (NONE, 360, 45, 540, 780, 600, AS_MANY_AS_FIT)),
        ({"Max working min": 780}, [], (270, 360, 45, 540, 780, NONE, AS_MANY_AS_FIT)),
        ({"Max working min": "none"}, [], (270, 360, 45, 540, NONE, NONE, 1)),
        ({}, [NO_HOURS], (NONE, NONE, 0, NONE, NONE, NONE, 1)),
        ({"End": "15:00"}, [NO_HOURS], (NONE, NONE, 0, NONE, NONE, NONE, AS_MANY_AS_FIT)),
    ],
)
def test_a_vehicles_empty_cells_take_the_defaults(saved, sheets, tmp_path, cells, settings, in_force):
    for header, cell in cells.items():
        with_column(sheets, "Vehicles", header, cell)
    sheets["Settings"] += settings
    day = quiet(read_day(saved()))
    (van,) = day.vehicles
    assert rules(van) == in_force
    assert (van.reload_min, van.max_adr_points) == (30, 1000)
    stated = {name for name, value in vehicle_values(van).items() if value is not None}
    assert stated == {"Vehicle", "Capacity kg", "Cost per km", "Start", *cells}
    assert written_and_read(day, tmp_path) == day


def test_a_stored_vehicle_follows_the_days_setting_in_all_but_what_it_states(saved, sheets):
    van = replace(DAY.vehicles[0], max_driving_min=400)
    del sheets["Vehicles"]
    sheets["Settings"].append(NO_HOURS)
    (read,) = read_day(saved(), base=Base(vehicles=(van,))).vehicles
    assert rules(read) == (NONE, NONE, 0, 400, NONE, NONE, 1)


def test_a_day_that_a_program_changes_is_written_with_the_rules_that_it_plans_by(tmp_path):
    built = Vehicle(name="Van 2", capacity=DAY.vehicles[0].capacity)
    settings = replace(DAY.settings, drivers_hours=DriversHours.NONE)
    assert written_and_read(replace(DAY, vehicles=(built,)), tmp_path).vehicles == (built,)
    (van,) = written_and_read(replace(DAY, settings=settings), tmp_path).vehicles
    assert rules(van)[:5] == rules(DAY.vehicles[0])[:5]


def test_loads_add_time_to_a_stop_whose_orders_state_none(saved, sheets, tmp_path):
    sheets["Orders"] = [
        ["Order", "Customer", "Weight kg", "Pallets", "Service min"],
        *(["A1", "7", 200, 2, None], ["A2", "7", 100, 1, None], ["A3", "7", 100, 1, 15]),
    ]
    with_column(sheets, "Vehicles", "Capacity pallets", 8)
    sheets["Settings"] += [["Service min per pallet", 4], ["Service min per 100 kg", 1]]
    day = quiet(read_day(saved()))
    first, second, stated = day.orders
    stops = [(first,), (first, second), (stated,), (first, stated)]
    assert [Consignment(orders).service_min for orders in stops] == [20, 25, 15, 20]
    assert written_and_read(day, tmp_path) == day


def week(hours):
    return "|".join(" ".join(f"{a / 60:g}-{b / 60:g}" for a, b in windows) for windows in hours)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("Mo-Fr 9:00-12:00, 14:00-17:00", "9-12 14-17|" * 5 + "|"),
        ("Mo 8:00-12:00, Tu 13:00-16:00", "8-12|13-16|||||"),
        ("Mo-Sa 08:00-18:00; We off", "8-18|8-18||8-18|8-18|8-18|"),
        ("Mon-Fri 8am-4pm; Fri 8am-1pm", "8-16|" * 4 + "8-13||"),
        ("Po–Pá: 7.30–15.30 hod., So 8–11, Ne zavřeno", "7.5-15.5|" * 5 + "8-11|"),
        ("Po, St 8-12 a 13-17", "8-12 13-17||8-12 13-17||||"),
        ("pondělí až středa od 6 do 14", "6-14|6-14|6-14||||"),
        ("Mo-Do 7-16 Uhr\nFr 7 bis 12 Uhr\nSo geschlossen", "7-16|" * 4 + "7-12||"),
        ("Di 8-12; Di 13-15", "|8-12 13-15|||||"),
        ("Fr 22:00-06:00", "||||22-30||"),
        ("8-12, 1-5", "|".join(["8-12 13-17"] * 7)),
        ("24/7", "|".join(["0-24"] * 7)),
    ],
)
def test_opening_hours_are_read_as_people_write_them(typed, meant):
    hours = opening_hours.read(typed)
    assert week(hours) == meant
    for code in ("en", "cs", "de"):
        with speaking(code):
            assert opening_hours.read(opening_hours.written(hours)) == hours


@pytest.mark.parametrize(
    "typed",
    ["Mo-Fr", "So 8-12", "Mo 16:00-8:00", "Mo-Fr 1-5", "Mo 8-16 except holidays", "8-16 Mo", "closed", 8.0],
)
def test_doubtful_opening_hours_are_refused(typed):
    with pytest.raises(BadValue):
        opening_hours.read(typed)


def alfa(saved, sheets, shift=(), **cells):
    """Reads one order for Tuesday 4 March 2025."""
    sheets["Orders"] = [["Customer", *(name.replace("_", " ") for name in cells)], ["Alfa", *cells.values()]]
    for header, cell in zip(("Start", "End"), shift, strict=False):
        with_column(sheets, "Vehicles", header, cell)
    return quiet(read_day(saved()))


@pytest.mark.parametrize(
    ("cells", "shift", "windows"),
    [
        ({"Opening_hours": "Tu 8-12, 13-17", "From": "10:00"}, (), "10-12 13-17"),
        ({"Opening_hours": "Tu 8-12, 13-17", "From": "12:00"}, (), "13-17"),
        ({"Otevírací_doba": "Út 8-17", "Oběd_od": "11:30", "Oběd_do": "12:00"}, (), "8-11.5 12-17"),
        ({"Öffnungszeiten": "Di 8-17", "Mittagspause": "12-13"}, (), "8-12 13-17"),
        ({"Closed_from": "12:00", "Closed_until": "13:00"}, (), "-inf-12 13-inf"),
        ({"From": "22:00", "Until": "6:00"}, (), "22-30"),
        ({"From": "22:00", "Until": "6:00"}, ("3:00",), "0-6 22-30"),
        ({"From": "2025-03-04 22:00", "Until": "2025-03-05 06:00"}, ("3:00",), "22-30"),
        ({"Opening_hours": "Mo 22:00-6:00"}, ("3:00",), "0-6"),
        ({"Opening_hours": "Tu 22:00-6:00"}, ("3:00",), "22-30"),
        ({"From": "2:00", "Until": "4:00"}, ("22:00", "6:00"), "2-4 26-28"),
        ({"From": "8:00", "Until": "9:00"}, ("22:00", "6:00"), "8-9"),
        ({"From": "2025-03-04 02:00", "Until": "2025-03-04 04:00"}, ("22:00", "6:00"), "2-4"),
        ({"Opening_hours": "We 2:00-4:00"}, ("22:00", "6:00"), "26-28"),
    ],
)
def test_the_windows_in_force(saved, sheets, tmp_path, cells, shift, windows):
    day = alfa(saved, sheets, shift, **cells)
    assert week([day.orders[0].open_windows]) == windows
    assert written_and_read(day, tmp_path) == day


def test_the_hours_follow_the_day_planned(saved, sheets):
    day = alfa(saved, sheets, Opening_hours="Tu 8-12; We 13-16")
    wednesday = replace(day, settings=replace(day.settings, date=dt.date(2025, 3, 5)))
    assert wednesday.orders[0].open_windows == (Window(780, 960),)


@pytest.mark.parametrize("header", ["Ready at", "Goods ready", "Zboží připraveno v", "Versandbereit ab"])
def test_when_the_goods_are_ready(saved, sheets, header):
    (order,) = alfa(saved, sheets, **{header: "11:00"}).orders
    assert (order.ready_at, order.windows) == (660, ())


def test_a_stored_customer_lends_its_hours(saved, sheets):
    (usual,) = alfa(saved, sheets, Opening_hours="Tu 8-17", Closed="12-13").orders
    sheets["Orders"] = [["Customer", "Until"], ["Alfa", "15:00"]]
    (order,) = read_day(saved(), base=Base(customers=(usual,))).orders
    assert week([order.open_windows]) == "8-12 13-15"
