import csv
import json
import math

import numpy as np
import pytest

from dispatch_app.circuit import Status, schedule, solve
from dispatch_app.circuit.formats import read_instance
from dispatch_app.circuit.formats.instance import Flexibility, Goal
from dispatch_app.circuit.formats.tours import read_tour
from dispatch_app.circuit.formats.tsptw import Distances
from dispatch_app.model import InputError

MATRIX = "2\n0 5\n6 0\n0 99\n7 9\n"
COORDINATES = "!! tiny\nCUST NO. XCOORD.\n1 0 0 0 0 99 0\n2 1 1 0 0 50 4\n999 0 0 0 0 0 0\n"
POINTS = "NAME: a\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 30.2 40\nEOF\n"
WEIGHTS = (
    "TYPE : TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {}\nEDGE_WEIGHT_SECTION\n{}\n"
)
TRAFFIC = {
    "distances": [[0, 10, 0], [0, 0, 12], [0, 0, 0]],
    "clusters": [[-1, 0, -1], [-1, -1, 1], [-1, -1, -1]],
    "time_windows": [[0, 99], [0, 50], [0, 99]],
    "speed_zones": [[0, 10], [10, 99]],
    "cluster_speeds": [[0.5, 1], [1, 2]],
}


def traffic_file(**changes):
    return (
        "{\n"
        + ",\n".join(f'"{key}": {json.dumps(value)}' for key, value in (TRAFFIC | changes).items())
        + "}"
    )


@pytest.fixture
def read(tmp_path):
    def read_text(text, *settings, encoding="utf-8"):
        (tmp_path / "instance").write_text(text, encoding=encoding)
        return read_instance(tmp_path / "instance", *settings)

    return read_text


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_matrix_may_have_comments_and_break_its_lines_anywhere(read, encoding):
    instance = read("# first\n2 77 5\n6 77 0 99 7\n9\n# Sum of service times: 0", encoding=encoding)
    assert instance.distances.tolist() == [[0, 5], [6, 0]]
    assert instance.windows.tolist() == [[0, 99], [7, 9]]


def test_coordinates_are_rounded_or_cut(read):
    assert read(COORDINATES).distances[0, 1] == 1
    assert read(COORDINATES, Distances.FOUR_DECIMALS).distances[0, 1] == 1.4142
    assert read("\nAJLASDF" + COORDINATES).service.tolist() == [0, 4]


@pytest.mark.parametrize(
    ("metric", "distance"), [("EUC_2D", 50), ("CEIL_2D", 51), ("MAN_2D", 70), ("MAX_2D", 40), ("ATT", 16)]
)
def test_tsplib_metrics(read, metric, distance):
    assert read(POINTS.replace("EUC_2D", metric)).distances[1, 0] == distance


@pytest.mark.parametrize(
    ("layout", "weights"),
    [
        ("FULL_MATRIX", "9 1 2 3 1 9 4 5\n2 4 9 6 3 5 6 9"),
        ("UPPER_ROW", "1 2 3 4 5 6"),
        ("LOWER_COL", "1 2 3 4 5 6"),
        ("LOWER_ROW", "1 2 4 3 5 6"),
        ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
        ("UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
    ],
)
def test_tsplib_layouts(read, layout, weights):
    matrix = read(WEIGHTS.format(layout, weights)).distances
    assert matrix.tolist() == [[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]]


def test_time_dependent_legs_change_speed_on_the_way(read):
    instance = read(traffic_file())
    assert solve(instance.problem(Goal.MAKESPAN)).value == 15 + 6
    assert solve(instance.problem(Goal.DURATION)).starts == (10, 20)


def test_flexible_windows_lift_the_limit_on_the_return(read):
    instance = read(MATRIX.replace("0 99", "0 10"))
    assert solve(instance.problem()).status is Status.INFEASIBLE
    assert solve(instance.problem(flexibility=Flexibility(0.1, 1, 1))).value == 11


@pytest.mark.parametrize(
    ("text", "line", "kind"),
    [
        ("\n\n", 1, "empty"),
        ("PK\0\0", 1, "not_text"),
        ("Dear Sir,\nhello", 1, "unknown_format"),
        (MATRIX.replace("6 0", "6 x"), 3, "not_a_number"),
        (MATRIX.replace("6 0", "nan 0"), 3, "not_a_number"),
        (MATRIX.replace("0 5", "0"), 2, "too_few"),
        (MATRIX.replace("6 0", "-6 0"), 3, "negative_distance"),
        (MATRIX.replace("7 9", "9 7"), 5, "window_reversed"),
        (MATRIX.replace("7 9\n", ""), 4, "too_few"),
        (MATRIX + "1 2\n", 6, "too_many"),
        ("2.5" + MATRIX[1:], 1, "size"),
        ("9999999999\n1", 1, "size"),
        (COORDINATES.replace("50 4", "50"), 4, "too_few"),
        (COORDINATES.replace("1 0 0 0 0 99", "l 0 0 0 0 99"), 3, "not_a_number"),
        (COORDINATES.replace("2 1 1", "3 1 1"), 4, "out_of_order"),
        (COORDINATES.replace("50 4", "50 -4"), 4, "negative_service"),
        (COORDINATES.replace("999 0 0 0 0 0 0\n", ""), 4, "no_end"),
        (COORDINATES + "3 0 0 0 0 0 0", 6, "after_end"),
        (POINTS.replace("EUC_2D", "XRAY1"), 3, "unknown_value"),
        (POINTS.replace("NAME: a", "TYPE: CVRP"), 1, "unknown_type"),
        (POINTS.replace(": 2", ": two"), 2, "size"),
        (POINTS.replace(": 2", ": 3"), 6, "nodes_missing"),
        (POINTS.replace("2 30.2", "1 30.2"), 6, "node_twice"),
        (POINTS.replace("EOF", "FIXED_EDGES_SECTION\n1 2"), 7, "unsupported"),
        (POINTS.replace("DIMENSION: 2\n", ""), 6, "keyword_missing"),
        (WEIGHTS.format("UPPER_ROW", "1 2 3\n4 5"), 7, "too_few"),
        (WEIGHTS.format("SPIRAL", "1"), 4, "unknown_value"),
        ('{\n"distances": [1,,]}', 2, "not_json"),
        ("[1]", 1, "not_an_object"),
        ("{}", 1, "key_missing"),
        (traffic_file(distances=[[0, 1], [1]]), 2, "not_a_table"),
        (traffic_file(clusters=[[0, 2, 0]] * 3), 3, "no_speeds"),
        (traffic_file(speed_zones=[[0, 10], [11, 99]]), 5, "gaps"),
        (traffic_file(cluster_speeds=[[0, 1], [1, 1]]), 6, "not_positive"),
    ],
)
def test_a_malformed_file_is_refused_with_its_line(read, text, line, kind):
    with pytest.raises(InputError) as refusal:
        read(text)
    (problem,) = refusal.value.problems
    assert (problem.kind, problem.values["found_in"].values["line"]) == (f"instance.{kind}", line)


def test_a_refusal_names_the_file_the_line_and_the_word(read):
    with pytest.raises(InputError, match=r'instance, line 3: "x" is not a number\.$'):
        read(MATRIX.replace("6 0", "6 x"))


@pytest.mark.public_data
def test_published_tsplib_tours_have_the_known_length(public_data):
    folder = public_data / "tsplib"
    known = dict(row[:2] for row in csv.reader((folder / "best_known.csv").read_text().splitlines()))
    for name in ("att48", "gr202", "gr24", "bays29", "pcb442", "ulysses22"):
        tour = read_tour(folder / f"{name}.opt.tour").tour
        lengths = read_instance(folder / f"{name}.tsp").distances[tour, np.roll(tour, -1)]
        assert lengths.sum() == int(known[f"{name}.tsp"])


@pytest.mark.public_data
def test_published_time_dependent_values_are_met_and_proved(public_data):
    folder = public_data / "td-tsptw"
    for row in csv.DictReader((folder / "published_tours.csv").read_text().splitlines()):
        problem = read_instance(folder / row["instance"]).problem(Goal(row["objective"]))
        published = pytest.approx(float(row["value"]), abs=0.15)
        assert schedule(problem, [int(node) for node in row["path"].split()[:-1]]).value == published
        solution = solve(problem)
        assert (solution.status, solution.value) == (Status.OPTIMAL, published)


@pytest.mark.public_data
def test_flexible_windows_meet_the_papers_table(public_data):
    def value(name):
        instance = read_instance(public_data / f"tsptw-coordinates/Dumas/{name}.txt", Distances.FOUR_DECIMALS)
        solution = solve(instance.problem(flexibility=Flexibility(0.1, 0.5, 1)))
        assert solution.status in (Status.OPTIMAL, Status.INFEASIBLE)
        return solution.value

    assert np.mean([value(f"n20w20.00{number}") for number in range(1, 6)]) == pytest.approx(
        370.5951, abs=1e-4
    )
    assert value("n40w20.005") == math.inf


@pytest.mark.public_data
@pytest.mark.parametrize(
    ("file", "optimum"),
    [
        ("tsplib/ry48p.atsp", 14422),
        ("tsplib/st70.tsp", 675),
        ("tsptw/GendreauDumasExtended/n60w160.001.txt", 560),
    ],
)
def test_known_optima_are_proved(public_data, file, optimum):
    solution = solve(read_instance(public_data / file).problem())
    assert (solution.status, solution.value) == (Status.OPTIMAL, optimum)
