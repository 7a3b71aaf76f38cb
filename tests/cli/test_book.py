import json

import pytest

from dispatch_app.cli import main
from dispatch_app.store import Store
from dispatch_app.workbook import write_day
from tests.desk.book.office import HEADER, MON, TUE
from tests.gui.days import order, road_day


@pytest.fixture
def book(tmp_path, monkeypatch):
    """Runs `dispatch book`, and returns its exit code."""
    monkeypatch.chdir(tmp_path)
    return lambda *words: main(["book", *map(str, words)])


@pytest.fixture
def firm(book, tmp_path):
    (tmp_path / "vehicles.csv").write_text("Vehicle,Capacity kg,Cost per km\nVan,1000,2\n")
    legs = [f"{a},{b},{abs(x - y)},{abs(x - y)}" for a, x in KM.items() for b, y in KM.items() if a != b]
    (tmp_path / "roads.csv").write_text("\n".join(["Origin,Destination,Shortest km,Shortest min", *legs]))
    assert book("firm", "vehicles.csv", "roads.csv") == 0


KM = {"Depot": 0, "C10": 10, "C20": 20}


def export(tmp_path, *rows):
    (tmp_path / "export.csv").write_text("\n".join([HEADER, *rows]))
    return "export.csv"


def states(book, tmp_path):
    assert book("list", "--json", "list.json") == 0
    orders = json.loads((tmp_path / "list.json").read_text())["orders"]
    return [(each["order"], each["customer"], each["kg"], each["state"]) for each in orders]


def planned(book, tmp_path, date, *flags):
    assert book("plan", "--date", date, "--effort", "quick", "--json", "plan.json", *flags) == 0
    return json.loads((tmp_path / "plan.json").read_text())


def sent(plan):
    return sorted(
        name for circuit in plan["circuits"] for stop in circuit["stops"] for name in stop["orders"]
    )


def test_two_days_from_master_data_to_the_list(book, firm, tmp_path, capsys):
    rows = (f"5001,C10,100,{MON},", f"5002,C20,50,{MON},", f"5002,C20,70,{TUE},", f"5003,C20,9,{TUE},")
    assert book("take", export(tmp_path, *rows), "--date", MON) == 0
    assert "4 new" in capsys.readouterr().out
    monday = planned(book, tmp_path, MON)
    assert (sent(monday), monday["totals"]["cost"]) == (["5001", "5002"], 80)
    assert [state for *_, state in states(book, tmp_path)] == ["planned", "planned", "open", "open"]
    assert book("close", "--date", MON, "--failed", "05001") == 0
    assert book("take", export(tmp_path, f"5003,C20,9,{TUE},cancelled"), "--date", TUE) == 0
    assert sent(planned(book, tmp_path, TUE)) == ["5001", f"5002 ({TUE})"]
    assert states(book, tmp_path) == [
        ("5001", "C10", 100, "planned"),
        ("5002", "C20", 50, "delivered"),
        ("5002", "C20", 70, "planned"),
        ("5003", "C20", 9, "cancelled"),
    ]


def test_a_question_changes_nothing_and_names_its_flag(book, firm, tmp_path, capsys):
    book("take", export(tmp_path, "1,C10,100,,"), "--date", MON)
    changed = export(tmp_path, "1,C20,100,,", "2,C20,5,,")
    assert book("take", changed, "--date", MON) == 2
    assert '--answer "1 is 1=yes"' in capsys.readouterr().err
    assert states(book, tmp_path) == [("1", "C10", 100, "open")]
    assert book("take", changed, "--date", MON, "--answer", "1 is 1=yes") == 0
    assert states(book, tmp_path) == [("1", "C20", 100, "open"), ("2", "C20", 5, "open")]


def test_an_empty_day_is_neither_saved_nor_proved(book, firm, tmp_path):
    book("take", export(tmp_path, f"1,C10,100,{TUE},"), "--date", MON)
    plan = planned(book, tmp_path, MON)
    assert (plan["circuits"], plan["proven_optimal"], len(plan["later"])) == ([], False, 1)
    assert [entry.date for entry in Store().days()] == [TUE]


def test_what_cannot_be_closed_or_planned_is_refused(book, firm, tmp_path, capsys):
    book("take", export(tmp_path, "1,C10,100,,"), "--date", MON)
    assert book("close", "--date", MON) == 2
    planned(book, tmp_path, MON)
    assert book("close", "--date", MON, "--failed", "2") == 2
    assert book("close", "--date", MON) == 0
    assert (book("close", "--date", MON, "--failed", "1"), book("plan", "--date", MON)) == (2, 2)
    errors = capsys.readouterr().err
    assert all(words in errors for words in ("no plan to close", "does not send order 2", "closed already"))
    assert states(book, tmp_path) == [("1", "C10", 100, "delivered")]


def test_whole_workbooks_need_no_master_data_and_missing_legs_are_a_question(book, tmp_path):
    write_day(road_day(order(10), order(20, not_before=TUE)), tmp_path / "monday.xlsx")
    write_day(road_day(order(30)), tmp_path / "tuesday.xlsx")
    assert book("take", "monday.xlsx", "--date", MON) == 0
    assert book("take", export(tmp_path, "B,C10,5,,"), "--date", MON) == 0
    assert sent(planned(book, tmp_path, MON)) == ["A10", "B"]
    assert (book("close", "--date", MON), book("take", "tuesday.xlsx", "--date", TUE)) == (0, 0)
    assert book("plan", "--date", TUE) == 2
    circuits = planned(book, tmp_path, TUE, "--answer", "missing legs=yes")["circuits"]
    assert {len(circuit["stops"]) for circuit in circuits} == {1}


def test_a_known_order_is_not_asked_for_its_place_again(book, firm, tmp_path):
    rows = ["Order,Customer,Address,Weight kg", '1,C10,"Mill Lane 1, Chrudim",5', '2,C10,"Dock 4, Kolín",5']
    (tmp_path / "addresses.csv").write_text("\n".join(rows), encoding="utf-8")
    assert book("take", "addresses.csv", "--date", MON) == 0
    assert book("take", export(tmp_path, "02,C10,70,,"), "--date", MON) == 0
    assert [(row.order.address, row.order.load.kg) for row in Store().book().all_orders()] == [
        ("Mill Lane 1, Chrudim", 5),
        ("Dock 4, Kolín", 70),
    ]
    assert book("take", export(tmp_path, "3,C10,70,,"), "--date", MON) == 2
