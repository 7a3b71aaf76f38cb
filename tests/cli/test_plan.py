"""The installed `dispatch` command, on days."""

import csv
import json
import shutil
import subprocess
import sysconfig
from dataclasses import replace

import openpyxl
import pytest

from dispatch_app.cli import main
from dispatch_app.folders import SAMPLE_DAYS
from dispatch_app.model import Fact, Tariff, Vehicle
from dispatch_app.wording import say
from dispatch_app.workbook import read_day, write_day

PAPER = SAMPLE_DAYS / "paper-15-customers.xlsx"


def dispatch(*words):
    command = [shutil.which("dispatch", path=sysconfig.get_path("scripts")), *map(str, words)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", check=False)


def planned(day, folder, *words):
    done = dispatch("plan", day, "--json", folder / "plan.json", *words)
    assert done.returncode == 0, done.stderr
    return json.loads((folder / "plan.json").read_text(encoding="utf-8"))


def one_unlimited_vehicle(folder, customers=None):
    day = read_day(PAPER)
    orders = tuple(
        replace(o, pinned_to=None) for o in day.orders if customers is None or o.customer in customers
    )
    write_day(
        replace(day, orders=orders, vehicles=(Vehicle(name="Van"),), tariff=Tariff()), folder / "day.xlsx"
    )
    return folder / "day.xlsx"


@pytest.mark.parametrize(
    ("objective", "km", "minutes"),
    [
        ("shortest-km", 814.4, 857),
        ("shortest-min", 856.2, 847),
        ("fastest-km", 888.5, 800),
        ("fastest-min", 944.9, 756),
    ],
)
def test_the_papers_four_optima(objective, km, minutes, tmp_path):
    plan = planned(one_unlimited_vehicle(tmp_path), tmp_path, "--objective", objective)
    assert (plan["totals"]["km"], plan["totals"]["driving_min"]) == (km, minutes)
    assert plan["circuits"][0]["proven_optimal"]


def test_the_papers_second_circuit(tmp_path):
    day = one_unlimited_vehicle(tmp_path, {"9", "10", "11", "13", "14", "15"})
    assert planned(day, tmp_path)["totals"]["km"] == 427.1


def test_the_papers_three_decisions_with_export_and_sheets(tmp_path):
    plan = planned(PAPER, tmp_path, "--xlsx", tmp_path / "plan.xlsx", "--sheets", tmp_path / "sheets.pdf")
    customer = {order.id: order.customer for order in read_day(PAPER).orders}
    two, five, six = (next(a for a in plan["advice"] if customer[a["orders"][0]] == c) for c in "256")
    assert [(fact["kind"], fact["values"]["km"]) for fact in two["facts"]] == [
        ("reason.circuit", 29.5),
        ("reason.price_buys", 154),
    ]
    assert (two["kind"], two["reason"]) == ("reason.circuit", " ".join(fact["text"] for fact in two["facts"]))
    assert [five[key] for key in ("decision", "max_detour_km", "zone", "dedicated_above_kg")] == [
        "carrier",
        45,
        "white",
        100,
    ]
    assert [six[key] for key in ("decision", "max_dedicated_km", "zone")] == ["dedicated", 76, "yellow"]
    assert "Decisions" in openpyxl.load_workbook(tmp_path / "plan.xlsx").sheetnames
    assert (tmp_path / "sheets.pdf").read_bytes().startswith(b"%PDF")
    assert dispatch("check", PAPER, tmp_path / "plan.json").returncode == 0


def test_check_exits_with_1_on_a_fault(tmp_path, capsys):
    assert main(["plan", str(PAPER), "--json", str(tmp_path / "plan.json")]) == 0
    plan = json.loads((tmp_path / "plan.json").read_text(encoding="utf-8"))
    (tmp_path / "plan.json").write_text(json.dumps(plan | {"carrier": []}), encoding="utf-8")
    assert main(["check", str(PAPER), str(tmp_path / "plan.json")]) == 1
    missing = plan["carrier"][0]["orders"][0]
    assert say(Fact("check.not_once", order=missing, times=0)) in capsys.readouterr().out


def test_a_day_in_two_files_is_planned_and_checked(tmp_path):
    book, orders, rest, plan = (
        openpyxl.load_workbook(PAPER),
        tmp_path / "orders.csv",
        tmp_path / "firm.xlsx",
        tmp_path / "plan.json",
    )
    with orders.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(book["Orders"].values)
    book.remove(book["Orders"])
    book.save(rest)
    assert main(["plan", str(orders), str(rest), "--json", str(plan)]) == 0
    assert main(["check", str(orders), str(plan), "--with", str(rest)]) == 0


def test_chart_prints_both_halves(capsys):
    assert main(["chart", str(PAPER)]) == 0
    rows = [
        line.split()[4:]
        for line in capsys.readouterr().out.splitlines()
        if line.strip().startswith("50 – 75")
    ]
    assert rows == [
        ["139", "152", "189", "205"],
        ["69.5", "green", "76", "yellow", "94.5", "white", "102.5", "white"],
    ]


def spoil_a_cell(book):
    column = [cell.value for cell in book["Orders"][1]].index("Weight kg") + 1
    return f"{book['Orders'].cell(3, column, 'heavy').coordinate}"


def remove_a_sheet(book):
    book.remove(book["Vehicles"])
    return "Vehicles"


@pytest.mark.parametrize("spoil", [spoil_a_cell, remove_a_sheet, None])
def test_bad_input_gives_a_message_and_no_traceback(spoil, tmp_path):
    path, book = tmp_path / "day.xlsx", openpyxl.load_workbook(PAPER)
    place = spoil(book) if spoil else "day.xlsx"
    book.save(path)
    if not spoil:
        path.write_bytes(path.read_bytes()[:900])
    done = dispatch("plan", path)
    assert (done.returncode, place in done.stderr, "Traceback" in done.stderr) == (2, True, False)


def test_the_days_own_workbook_is_never_overwritten(tmp_path, capsys):
    path = shutil.copy(PAPER, tmp_path)
    assert main(["plan", path, "--xlsx", path]) == 2
    assert path in capsys.readouterr().err
    assert read_day(path) == read_day(PAPER)


def test_an_assumed_cost_per_km_is_printed_as_no_money(tmp_path, capsys):
    day, plan = read_day(PAPER), str(tmp_path / "plan.json")
    fleet = tuple(replace(vehicle, rate_assumed=True) for vehicle in day.vehicles)
    orders = tuple(order for order in day.orders if order.delivery != "carrier")
    settings = replace(day.settings, currency="CZK")
    write_day(
        replace(day, orders=orders, vehicles=fleet, tariff=Tariff(), settings=settings), tmp_path / "day.xlsx"
    )
    assert main(["plan", str(tmp_path / "day.xlsx"), "--json", plan]) == 0
    assert main(["check", str(tmp_path / "day.xlsx"), plan]) == 0
    written = (tmp_path / "plan.json").read_text(encoding="utf-8")
    assert "CZK" not in capsys.readouterr().out + written
    assert {circuit["rate_assumed"] for circuit in json.loads(written)["circuits"]} == {True}


def test_the_language_changes_the_jsons_sentences_and_nothing_else(tmp_path):
    def written(*words):
        assert main(["plan", str(PAPER), "--json", str(tmp_path / "plan.json"), *words]) == 0
        return (tmp_path / "plan.json").read_text(encoding="utf-8")

    def without_sentences(entry):
        return {key: value for key, value in entry.items() if key not in ("reason", "text", "warnings")}

    czech, english = written("--language", "cs"), written()
    assert czech != english
    assert json.loads(czech, object_hook=without_sentences) == json.loads(
        english, object_hook=without_sentences
    )
