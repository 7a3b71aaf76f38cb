"""`dispatch solve`, `generate` and the tour half of `check`."""

import json
from pathlib import Path
from xml.etree import ElementTree

import pytest

from dispatch_app.cli import main
from dispatch_app.wording import Fact, say
from tests.circuit.papers import MANUAL_SOLUTION, manual_coordinate_file, manual_matrix_file


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    files = {
        "lib.txt": manual_matrix_file(),
        "dsu.txt": manual_coordinate_file(),
        "manual.sol": MANUAL_SOLUTION,
    }
    for name, content in files.items():
        Path(name).write_text(content, encoding="utf-8")

    def run_command(words, *more):
        try:
            code = main([*words.split(), *more])
        except SystemExit as refusal:
            code = refusal.code
        return code, *capsys.readouterr()

    return run_command


def test_the_manuals_tour_in_the_matrix_format(run):
    code, out, err = run("check lib.txt manual.sol")
    assert (code, err) == (0, "")
    assert "costs 378 (travel) and takes 387" in out


def test_the_manuals_tour_in_the_coordinate_format(run):
    code, out, err = run("check dsu.txt manual.sol")
    assert code == 0
    assert "costs 387 (travel) and takes 391" in out
    assert "states 378, not 387" in err


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("17 10", "10 17", Fact("tour.late", node=17, time=23, latest=13)),
        ("17 10", "17 17", Fact("tour.repeated", nodes=(17,))),
        ("17 10", "17", Fact("tour.missed", nodes=(10,))),
        ("17 10", "17 10 22", Fact("tour.unknown_nodes", size=21, nodes=(22,))),
        ("1 17", "17 1", Fact("tour.wrong_start", node=17)),
    ],
)
def test_check_names_the_fault(run, old, new, fault):
    Path("bad.sol").write_text(MANUAL_SOLUTION.replace(old, new, 1))
    code, out, _ = run("check lib.txt bad.sol")
    assert code == 1
    assert say(fault) in out


def test_check_notices_a_late_return(run):
    Path("short.txt").write_text(manual_matrix_file().replace("0 408", "0 380"))
    code, out, _ = run("check short.txt manual.sol")
    assert code == 1
    assert say(Fact("tour.returns_late", time=387, latest=380)) in out


def test_solve_prints_a_line_of_json_for_each_file(run):
    code, out, _ = run("solve lib.txt dsu.txt --json --seconds 60")
    matrix, coordinates = map(json.loads, out.splitlines())
    assert code == 0
    assert list(matrix) == ["file", "status", "value", "tour", "starts", "seconds"]
    assert (matrix["file"], matrix["status"], matrix["value"]) == ("lib.txt", "optimal", 378)
    assert (matrix["tour"][:3], matrix["starts"][:3]) == ([0, 16, 9], [0, 9, 17])
    assert coordinates["value"] == 387


@pytest.mark.parametrize(
    ("flags", "value"),
    [
        ("lib.txt --objective makespan", 387),
        ("dsu.txt --distances 4dp", 390.9705),
        ("dsu.txt --distances 4dp --flex 0.1 --early 0.5 --late 1", 390.0784),
    ],
)
def test_flags_choose_the_problem(run, flags, value):
    assert json.loads(run(f"solve {flags} --json")[1])["value"] == pytest.approx(value, abs=1e-4)


def test_leaving_times_come_with_wait(run):
    answer = json.loads(run("solve lib.txt --wait --json")[1])
    assert answer["leaves"] == answer["starts"]


def test_the_finish_rule_can_make_an_instance_infeasible(run):
    Path("tight.txt").write_text("!! t\n1 0 0 0 0 99 0\n2 3 4 0 0 8 4\n999 0 0 0 0 0 0\n")
    assert "optimal, travel 10" in run("solve tight.txt")[1]
    code, out, err = run("solve tight.txt --window-rule finish --json --solution none.sol")
    answer = json.loads(out)
    assert (code, answer["status"], answer["value"], answer["tour"]) == (0, "infeasible", None, [])
    assert "none.sol was not written" in err
    assert not Path("none.sol").exists()


def test_a_written_solution_passes_the_check(run):
    assert run("solve lib.txt --solution best.sol")[0] == 0
    assert Path("best.sol").read_text().endswith("\n378\n")
    assert run("check lib.txt best.sol")[::2] == (0, "")


def test_a_bad_file_does_not_cost_the_others_their_answers(run):
    code, out, err = run("solve missing.txt lib.txt --json")
    assert (code, json.loads(out)["value"]) == (2, 378)
    assert "Cannot read missing.txt" in err


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        ("solve lib.txt --flex 0.1", Fact("command.flags_together", flags=("--flex", "--early", "--late"))),
        ("solve lib.txt --seconds -1", "--seconds: "),
        ("solve lib.txt --plot tour.png", "tour.png"),
        ("solve lib.txt --labels", Fact("command.needs_plot")),
        ("solve lib.txt dsu.txt --solution x", Fact("command.one_instance")),
        ("solve lib.txt --solution lib.txt", Fact("command.is_the_instance", file="lib.txt")),
        ("check lib.txt dsu.txt", Fact("instance.line", file="dsu.txt", line=1)),
        ("generate x --size 1", "--size"),
        (
            "generate x --size 5 --window-min 40",
            Fact("command.flag_above", flag="--window-min", other="--window-max"),
        ),
    ],
)
def test_bad_input_is_refused(run, words, complaint):
    code, _, err = run(words)
    assert code == 2
    assert say(complaint) in err


@pytest.mark.parametrize("file", ["lib.txt", "dsu.txt"])
def test_the_plot_shows_what_is_asked_for(run, file):
    def texts(*flags):
        assert run("solve --plot tour.svg", "a&b.txt", *flags)[0] == 0
        return [text.text for text in ElementTree.parse("tour.svg").iterfind("{*}text")]

    Path(file).rename("a&b.txt")
    assert texts()[0].startswith("a&b.txt: travel 3")
    assert "2" not in texts()
    assert "2" in texts("--labels")
    assert "2 [62, 68]" in texts("--labels", "--windows")


@pytest.mark.parametrize("seed", range(4))
def test_generated_instances_are_feasible_in_both_formats(run, seed):
    assert run(f"generate made/day --size 15 --seed {seed}")[0] == 0
    assert run("check made/DSU_day.txt made/day_init.sol --window-rule finish")[::2] == (0, "")
    assert run("check made/LIB_day.txt made/day_init.sol")[0] == 0
    out = run("solve made/LIB_day.txt made/DSU_day.txt --objective makespan --json")[1]
    matrix, coordinates = map(json.loads, out.splitlines())
    assert (matrix["status"], matrix["value"]) == ("optimal", coordinates["value"])


def test_the_seed_decides_the_instance(run):
    def made(seed):
        run(f"generate day --size 8 --seed {seed}")
        return Path("LIB_day.txt").read_text()

    assert made(1) == made(1) != made(2)
