"""The sheets where the web engine cannot start."""

import os
import re
import subprocess
import sys
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest

from dispatch_app.reports import web_engine
from dispatch_app.reports.printing.web_page import SheetsPage
from tests.reports.days import AWKWARD_NAMES, awkward_day, shop_day, small_day
from tests.reports.test_pdf import pages, printed

pytestmark = pytest.mark.usefixtures("qapp")

PRINT = """
import pathlib, sys
from dispatch_app.reports import pdf
from tests.reports.days import small_day, small_plan
print(pdf.write_sheets(small_day(), small_plan(small_day()), pathlib.Path(sys.argv[1])).values["why"].kind)
"""
UNIMPORTABLE = (
    "import sys; sys.modules['PySide6.QtWebEngineWidgets'] = sys.modules['PySide6.QtWebEngineCore'] = None"
)


@pytest.fixture
def switched_off(monkeypatch):
    monkeypatch.setenv(web_engine.SWITCH, "1")


def words(document):
    return Counter(re.findall(r"\w+", " ".join(pages(document))))


@pytest.mark.parametrize("day", [small_day, shop_day])
def test_plain_sheets_say_all_that_the_others_say_beside_their_maps(tmp_path, monkeypatch, day):
    from dispatch_app.reports import sheets

    monkeypatch.setattr(sheets._Layout, "_map", lambda *_: None)
    usual = words(printed(tmp_path, day()))
    monkeypatch.setenv(web_engine.SWITCH, "1")
    plain = words(printed(tmp_path, day()))
    assert {word for word in usual if not word.isdigit() or len(word) > 1} <= set(plain)


def test_a_remark_does_not_run_into_the_window_above_it(tmp_path, switched_off):
    assert "10:00–12:00 5 min early" in pages(printed(tmp_path, shop_day()))[0]


def test_text_stays_text(tmp_path, switched_off):
    everything = " ".join(pages(printed(tmp_path, awkward_day())))
    assert all(name in everything for name in AWKWARD_NAMES)


def test_a_note_longer_than_a_page_is_printed_to_its_end(tmp_path, switched_off):
    day = small_day()
    notes = "\n".join(f"line{number};" for number in range(150))
    day = replace(day, orders=tuple(replace(order, notes=notes) for order in day.orders))
    # The PDF reader takes a page with one narrow column for vertical writing, and parts its letters.
    letters = "".join("".join(pages(printed(tmp_path, day))).split())
    assert all(line in letters for line in notes.split())


def test_an_engine_that_dies_while_printing_costs_only_the_maps(tmp_path, monkeypatch):
    monkeypatch.setattr(SheetsPage, "_check_maps", lambda page, _: page.died.emit())
    assert "The day at a glance" in pages(printed(tmp_path, small_day()))[-1]


@pytest.mark.parametrize(
    ("damage", "setting", "kind"),
    [
        (UNIMPORTABLE, {}, "engine.not_loaded"),
        ("", {"QTWEBENGINE_RESOURCES_PATH": "nowhere"}, "engine.crashes"),
    ],
)
def test_a_broken_engine_is_named_and_takes_nothing_with_it(tmp_path, damage, setting, kind):
    command = [sys.executable, "-c", damage + PRINT, tmp_path / "sheets.pdf"]
    root = Path(__file__).parents[2]
    done = subprocess.run(command, env=os.environ | setting, cwd=root, capture_output=True, text=True)
    assert done.stdout.split() == [kind], done.stderr
    assert (tmp_path / "sheets.pdf").read_bytes().startswith(b"%PDF")
