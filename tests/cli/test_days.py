"""A day in several files, and doubtful numbers, on the command line."""

from dataclasses import replace

import pytest

from dispatch_app.cli import main
from dispatch_app.workbook import read_day, write_day
from tests.workbook.books import DAY

ORDERS = "Customer;Weight;Volume;Latitude;Longitude\n7;1,234;0.5;50.1;15.8\nAlfa;4;1.125;50.2;15.9\n"


@pytest.fixture
def files(tmp_path):
    (tmp_path / "orders.csv").write_text(ORDERS, encoding="utf-8")
    van = replace(DAY.vehicles[0], capacity=DAY.vehicles[0].capacity._replace(m3=10))
    write_day(replace(DAY, orders=(), vehicles=(van,)), tmp_path / "rest.xlsx")
    return [str(tmp_path / "orders.csv"), str(tmp_path / "rest.xlsx")]


def test_a_doubtful_number_names_the_flag_that_settles_it(files, capsys):
    assert main(["chart", *files]) == 2
    told = capsys.readouterr().err
    assert "cell B2" in told and "--decimal-mark" in told
    assert main(["chart", *files, "--decimal-mark", "comma"]) == 0


@pytest.mark.parametrize(("mark", "kg"), [("comma", 1.234), ("point", 1234)])
def test_the_flag_settles_only_the_doubtful_column(files, tmp_path, mark, kg):
    (tmp_path / "fleet.csv").write_text("Vehicle;Capacity kg;Capacity m3\nVan;2000;10\n", encoding="utf-8")
    (tmp_path / "settings.csv").write_text("Depot latitude;50\nDepot longitude;15.7\n", encoding="utf-8")
    more, out = [str(tmp_path / "fleet.csv"), str(tmp_path / "settings.csv")], tmp_path / "out.xlsx"
    flags = ["--decimal-mark", mark, "--provider", "estimate", "--out", str(out)]
    assert main(["matrix", files[0], *more, *flags]) == 0
    assert [order.load[:2] for order in read_day(out).orders] == [(kg, 0.5), (4, 1.125)]


@pytest.mark.parametrize("command", [["plan", "--xlsx"], ["matrix", "--provider", "estimate", "--out"]])
@pytest.mark.parametrize("step", [1, -1])
def test_no_input_is_overwritten(files, tmp_path, capsys, command, step):
    before = (tmp_path / "rest.xlsx").read_bytes()
    assert main([command[0], *files[::step], "--decimal-mark", "comma", *command[1:], files[1]]) == 2
    assert "choose another name" in capsys.readouterr().err
    assert (tmp_path / "rest.xlsx").read_bytes() == before


@pytest.fixture
def doubtful(files, tmp_path):
    (tmp_path / "orders.csv").write_text("Order;Customer;Demand\nA1;7;4\n", encoding="utf-8")
    return files


def test_a_doubtful_column_names_the_flag_that_settles_it(doubtful, capsys):
    assert main(["chart", *doubtful]) == 2
    assert '--column "Demand=Weight kg"' in capsys.readouterr().err
    for answer in ("Demand=Weight kg", "demand=hmotnost kg", "Demand=unused"):
        assert main(["chart", *doubtful, "--column", answer]) == 0


def test_a_meaning_that_does_not_exist_is_refused(doubtful, capsys):
    assert main(["chart", *doubtful, "--column", "Demand=Heft"]) == 2
    assert '"Heft"' in capsys.readouterr().err


@pytest.mark.parametrize("answer", ["Colour=unused", "Customer=Capacity kg"])
def test_an_answer_that_fits_no_column_is_refused(doubtful, capsys, answer):
    assert main(["chart", *doubtful, "--column", "Demand=unused", "--column", answer]) == 2
    assert f'"{answer.partition("=")[0]}"' in capsys.readouterr().err


@pytest.mark.parametrize("flag", [["--column", "Demand"], ["--value", "x=open"], ["--date", "4.3."]])
def test_a_malformed_answer(doubtful, flag):
    with pytest.raises(SystemExit) as stopped:
        main(["chart", *doubtful, *flag])
    assert stopped.value.code == 2
