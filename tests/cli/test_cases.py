"""The days in tests/cases, each planned through the command. Its README explains the keys."""

import json
import re
import shutil
from pathlib import Path

import openpyxl
import pytest
from PySide6.QtPdf import QPdfDocument

from dispatch_app.cli import main
from dispatch_app.model import Enquiry
from dispatch_app.workbook import survey

CASES = Path(__file__).parents[1] / "cases"
WEEK = CASES / "week"


def listed(name):
    files = CASES.glob(f"*/{name}.json")
    return {
        f"{file.parent.name}/{case}": entry
        for file in sorted(files)
        for case, entry in json.loads(file.read_text(encoding="utf-8")).items()
    }


EXPECTED, ANSWERS = listed("expected"), listed("answers")


def orders_in(entries):
    return sorted(order for entry in entries for order in entry["orders"])


def exported(path):
    cells = (cell for sheet in openpyxl.load_workbook(path) for row in sheet.values for cell in row)
    return "\n".join(f"{cell:g}" if isinstance(cell, float) else str(cell) for cell in cells)


def is_offered(answer, said):
    flag, value = answer.split(" ", 1)
    return any(f'{flag} "{each}"' in said for each in (value, re.sub(r"=\d+$", "=NUMBER", value)))


@pytest.fixture
def run(tmp_path, capsys):
    """Plans files, and returns the exit code, all that was said, and the plan if there is one."""

    def planned(files, *flags):
        out = tmp_path / "plan.json"
        out.unlink(missing_ok=True)
        roads = [] if any(file.name == "roads.csv" for file in files) else ["--provider", "estimate"]
        words = ["plan", *files, *roads, "--effort", "quick", "--json", out, "--xlsx", tmp_path / "plan.xlsx"]
        code = main(list(map(str, [*words, *flags])))
        plan = json.loads(out.read_text(encoding="utf-8")) if out.exists() else None
        return code, "".join(capsys.readouterr()), plan

    return planned


def test_every_case_has_its_result():
    folders = {f"{folder.parent.name}/{folder.name}" for folder in CASES.glob("*/*") if folder.is_dir()}
    assert folders == EXPECTED.keys() >= ANSWERS.keys()


def test_most_files_need_no_question():
    asking = [name.split("/")[0] for name in ANSWERS]
    assert {"days", "defaults"}.isdisjoint(asking)
    assert asking.count("prices") <= 0.4 * sum(name.startswith("prices/") for name in EXPECTED)
    assert asking.count("orders") <= sum(name.startswith("orders/") for name in EXPECTED) / 4


@pytest.mark.parametrize("name", EXPECTED)
def test_case(name, run, tmp_path):
    folder, answered = shutil.copytree(CASES / name, tmp_path / "day"), ANSWERS.get(name, {})
    files, expected = sorted(folder.iterdir()), answered | EXPECTED[name]
    code, said, plan = run(files)
    if answered:
        assert (code, plan) == (2, None), said
        assert any(word.lower() in said.lower() for word in expected.get("asks", [""]))
    if "correct" in answered:
        file, old, new = answered["correct"]
        text = (folder / file).read_text(encoding="utf-8")
        (folder / file).write_text(text.replace(old, new), encoding="utf-8")
        code, said, plan = run(files)
    flags = []
    for answer in answered.get("answers", ()):
        assert code == 2 and is_offered(answer, said), said
        flags += answer.split(" ", 1)
        code, said, plan = run(files, *flags)
    assert expected.keys() - {"asks", "why", "answers", "correct"}, "The case has no result to be held to."
    assert code == expected.get("exit", 0), said
    assert expected.get("says", "") in said
    if plan:
        hold_to(expected, plan)
        assert all(value in exported(tmp_path / "plan.xlsx") for value in expected.get("exports", ()))


def hold_to(expected, plan):
    circuits = plan["circuits"]
    stops = [stop for circuit in circuits for stop in circuit["stops"]]
    prices = {order: shipment["price"] for shipment in plan["carrier"] for order in shipment["orders"]}
    assert prices == pytest.approx(expected.get("carrier", {}))
    assert orders_in(plan["later"]) == expected.get("later", [])
    found = {
        "stops": sorted("+".join(stop["orders"]) for stop in stops),
        "unplanned": len(orders_in(plan["unplanned"])),
        "circuits": len(circuits),
        "breaks": sum(len(circuit["breaks"]) for circuit in circuits),
        "vehicles": sorted({circuit["vehicle"] for circuit in circuits}),
        "km": pytest.approx(plan["totals"]["km"], abs=2),
    }
    for key in found.keys() & expected.keys():
        assert found[key] == (sorted(expected[key]) if isinstance(expected[key], list) else expected[key]), (
            key
        )
    assert found["unplanned"] >= expected.get("unplanned_at_least", 0)
    assert plan["totals"]["km"] >= expected.get("km_at_least", 0)
    starts = {order: stop["start"] for stop in stops for order in stop["orders"]}
    for order, (earliest, latest) in expected.get("starts", {}).items():
        assert earliest <= starts[order] <= latest
    if "service_min" in expected:
        assert {round(stop["leave"] - stop["start"]) for stop in stops} == {expected["service_min"]}


def test_one_label_for_two_places_is_refused_unless_a_route_planner_adds_the_other(tmp_path, capsys):
    orders = tmp_path / "orders.csv"
    orders.write_text("Order,Customer,Latitude,Longitude\nA1,C1,49.951,15.795\nA2,C1,50.437,15.352\n")
    others = ("order-lines/roads.csv", "order-lines/vehicles.csv", "two-places/settings.csv")
    words = [
        "plan",
        str(orders),
        *(str(CASES / "days" / name) for name in others),
        "--json",
        str(tmp_path / "p.json"),
    ]
    assert main(words) == 2
    assert "Rows 2 and 3" in capsys.readouterr().err
    assert main([*words, "--provider", "estimate"]) == 0
    circuits = json.loads((tmp_path / "p.json").read_text(encoding="utf-8"))["circuits"]
    assert sorted(stop["orders"] for circuit in circuits for stop in circuit["stops"]) == [["A1"], ["A2"]]


FIRM = [WEEK / name for name in ("vehicles.csv", "settings.csv", "price-list.xlsx")]


def numbers_in(export):
    return sorted({line.split(";")[0] for line in export.read_text(encoding="cp1250").splitlines()[1:]})


@pytest.mark.parametrize("export", sorted(WEEK.glob("[1-4]-*.csv")), ids=lambda file: file.stem)
def test_an_export_of_the_week_is_planned_unchanged_with_each_order_once(export, run):
    code, said, plan = run([export, *FIRM])
    assert code == 0, said
    stops = [stop for circuit in plan["circuits"] for stop in circuit["stops"]]
    assert orders_in([*stops, *plan["carrier"], *plan["later"]]) == numbers_in(export)


def test_tuesday_needs_no_setting_to_send_the_vans_out_again(run):
    code, said, plan = run([WEEK / "2-tuesday.csv", *FIRM])
    assert code == 0, said
    vehicles = [circuit["vehicle"] for circuit in plan["circuits"]]
    assert len(vehicles) > len(set(vehicles))
    assert not plan["unplanned"] and plan["totals"]["cost"] < 23_000


def test_the_weeks_price_list_gets_its_three_surcharges_from_its_footnote():
    (carrier,) = survey(WEEK / "price-list.xlsx", whole_day=False).day.tariff.carriers
    offer = carrier.offer(Enquiry(100, 150, extras=frozenset({"adr"})))
    assert [part.amount for part in offer.parts] == pytest.approx([638, 0.12 * 638, 60, 250])


def test_monday_prints_on_at_most_nine_pages_with_the_loading_list(qapp, run, tmp_path):
    code, said, _ = run([WEEK / "1-monday.csv", *FIRM], "--sheets", str(tmp_path / "sheets.pdf"))
    assert code == 0, said
    document = QPdfDocument()
    document.load(str(tmp_path / "sheets.pdf"))
    pages = [" ".join(document.getAllText(page).text().split()) for page in range(document.pageCount())]
    assert len(pages) <= 9
    assert all(any(words in page for page in pages) for words in ("Loading list", "538 03 Heřmanův Městec"))


def test_mondays_mapping_reads_tuesday_with_no_word_on_the_layout(run, tmp_path):
    kept = tmp_path / "mapping.json"
    assert main(["mapping", *map(str, [WEEK / "1-monday.csv", *FIRM]), "--out", str(kept)]) == 0
    files = [WEEK / "2-tuesday.csv", *FIRM]
    (_, first, _), (code, second, plan) = run(files), run(files, "--mapping", kept)
    assert code == 0, second
    for words in ("not used", "tells customers apart", "not multiplied"):
        assert words in first and words not in second
    assert plan["circuits"]


def test_a_mapping_keeps_an_answer_and_asks_about_a_new_column(run, tmp_path, capsys):
    folder, kept = shutil.copytree(CASES / "doubts" / "grams", tmp_path / "day"), tmp_path / "mapping.json"
    files = sorted(folder.iterdir())
    words = ["mapping", *map(str, files), "--out", str(kept)]
    assert (main(words), kept.exists()) == (2, False)
    assert main([*words, "--column", "Weight=Weight kg, g"]) == 0
    assert run(files, "--mapping", kept)[0] == 0
    assert "15.3" in exported(tmp_path / "plan.xlsx")
    lines = (folder / "orders.csv").read_text().splitlines()
    (folder / "orders.csv").write_text("\n".join([f"{lines[0]},Rep", *(f"{line},Eva" for line in lines[1:])]))
    code, said, _ = run(files, "--mapping", kept)
    assert code == 2 and '--column "Rep=unused"' in said
