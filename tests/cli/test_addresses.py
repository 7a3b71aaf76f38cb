"""An address that may be far from where it was found is a question."""

import json

import pytest

from dispatch_app.cli import main


def day_files(folder, postcode, position=","):
    tables = {
        "orders.csv": "Order,Customer,Address,Postcode,Latitude,Longitude,Weight kg\n"
        f'A1,Alfa,"Lipova 3, Chrudim",{postcode},{position},100\n',
        "settings.csv": "Setting,Value\nDepot latitude,50.04\nDepot longitude,15.78\n",
        "vehicles.csv": "Vehicle,Capacity kg,Cost per km\nVan,1200,10\n",
    }
    for name, content in tables.items():
        (folder / name).write_text(content, encoding="utf-8")
    return [*(str(folder / name) for name in tables), "--provider", "estimate"]


@pytest.mark.parametrize(
    ("command", "flag", "name"), [("plan", "--json", "p.json"), ("matrix", "--out", "d.xlsx")]
)
def test_a_town_that_contradicts_its_postcode_writes_nothing(tmp_path, capsys, command, flag, name):
    assert main([command, *day_files(tmp_path, "357 01"), flag, str(tmp_path / name)]) == 2
    said = capsys.readouterr().err
    assert all(word in said for word in ("A1", "357 01", "Chrudim", "Postcode", "Latitude and Longitude"))
    assert not (tmp_path / name).exists()


@pytest.mark.parametrize("answer", [["537 01"], ["357 01", "49.951,15.796"]])
def test_the_right_postcode_or_coordinates_answer_it(tmp_path, answer):
    assert main(["plan", *day_files(tmp_path, *answer), "--json", str(tmp_path / "p.json")]) == 0
    plan = json.loads((tmp_path / "p.json").read_text(encoding="utf-8"))
    assert plan["totals"]["km"] == pytest.approx(26, abs=1)
