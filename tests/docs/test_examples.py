"""The Python examples in the docs run, and use no name but the public ones."""

import ast
import importlib
import re
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from dispatch_app.model import Vehicle
from dispatch_app.model.load import NO_LIMIT
from dispatch_app.workbook import Choices, load_mapping, survey, write_day
from tests.roads.grid import at, day_at, write_town

ROOT = Path(__file__).parents[2]
SURFACE = ROOT / "docs/developers/python.md"


def examples(page):
    return re.findall(r"^```python\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


def public_names():
    rows = re.findall(
        r"^\| `(dispatch_app\.\w+)` \| (.*) \|$", SURFACE.read_text(encoding="utf-8"), re.MULTILINE
    )
    return {package: set(re.findall(r"`(\w+)`", names)) for package, names in rows}


PAGES = [page for page in sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")]) if examples(page)]


@pytest.fixture
def named_files(tmp_path, monkeypatch):
    """The working folder holds each file that an example names."""
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "sample_days", "sample_days")
    write_town(tmp_path / "region.osm.pbf")
    Path("orders.csv").write_text(
        "Order,Customer,Latitude,Longitude,Weight kg\n"
        + "".join(f"A{n},C10{n},{at(n, 3).latitude},{at(n, 3).longitude},{10 * n}\n" for n in (1, 2)),
        encoding="utf-8",
    )
    van = Vehicle(name="Van", capacity=NO_LIMIT._replace(kg=1200))
    write_day(replace(day_at(), orders=(), vehicles=(van,)), "fleet-and-roads.xlsx")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_of_a_page_run_one_after_another(page, named_files):
    names = {}
    for example in examples(page):
        exec(compile(example, page.name, "exec"), names)


def test_the_first_examples_print_sentences(named_files, capsys):
    exec("\n".join(examples(SURFACE)[:2]), {})
    english, *czech = capsys.readouterr().out.splitlines()
    assert "after customer 13: 29.5 km more." in english
    assert any(line.startswith("reason.") and "zákazník 13" in line and "29,5" in line for line in czech)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_import_only_public_names(page):
    for node in ast.walk(ast.parse("\n".join(examples(page)))):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("dispatch_app"):
            assert {alias.name for alias in node.names} <= public_names()[node.module]


@pytest.mark.parametrize("package", ["circuit", "model", "planning", "roads", "workbook"])
def test_the_docs_list_exactly_the_public_names(package):
    module = importlib.import_module(f"dispatch_app.{package}")
    assert set(module.__all__) == public_names()[module.__name__]


def test_the_mapping_in_the_docs_reads_a_file_of_its_layout(tmp_path):
    page = (ROOT / "docs/developers/reading.md").read_text(encoding="utf-8")
    (tmp_path / "m.json").write_text(re.findall(r"```json\n(.*?)```", page, re.DOTALL)[0], encoding="utf-8")
    rows = "Doklad\tHmotnost\tStav\tIČ\tCustomer\nA1\t1,250\tZabaleno\t7\tAlfa"
    answered = Choices(headers={"Customer": "Customer"})
    found = survey(pasted=rows, mapping=load_mapping(tmp_path / "m.json"), choices=answered, whole_day=False)
    assert [(order.load.kg, order.country) for order in found.day.orders] == [(1250, "CZ")]
