"""Stored mappings: changing and forgetting them, and the answers of older releases that become one."""

import hashlib
import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

from dispatch_app.desk.importing.mappings import said_in
from dispatch_app.gui.importing.mappings_dialog import MappingsDialog
from dispatch_app.store import Store, database, parts
from dispatch_app.workbook.mapping import TableMapping
from tests.gui.importing.screen import (
    accept,
    box,
    enter,
    loads,
    mappings,
    mean,
    pick,
    press,
    screen,
    type_answer,
)

HEAD = "Zákazník;Hmotnost;Tara;Stav;Poznámka"
FORMAT_2 = Path(__file__).parents[2] / "store" / "formats" / "2.dispatch"


def with_a_mapping(desk, csv):
    path = csv(HEAD, "Alfa;5;0,7;Nová;rampa 7-11 h", "Beta;6;0,8;Storno;")
    desk.open(path)
    mean(desk, "Tara", "not used")
    accept(desk)
    desk.window.commands.mappings.trigger()
    desk.settle()
    return desk.shown(MappingsDialog)


def finish(desk, dialog, words):
    desk.press(dialog, words)
    desk.settle()


def test_a_mapping_is_changed_without_its_file(desk, csv):
    dialog = with_a_mapping(desk, csv)
    assert dialog.names.item(0).text().split() == ["orders", "Orders"]
    mean(desk, "Tara", "weight kg", dialog)
    assert box(dialog, 'Meaning of "Hmotnost"').currentText() == "Not used"
    pick(desk, 'Unit of "Tara"', "Tonnes", dialog)
    pick(desk, '"Storno" in the column "Stav"', "Still to be delivered", dialog)
    assert box(dialog, 'Hours in the note "rampa 7-11 h"').currentText() == "07:00–11:00"
    desk.click(box(dialog, 'Hours in the note "rampa 7-11 h"'))
    enter(desk, "9:00-12:00")
    finish(desk, dialog, "Save")
    desk.hit("F5")
    assert (screen(desk), loads(desk)) == (None, [("Alfa", 700), ("Beta", 800)])
    assert desk.document.orders[0].windows == ((540, 720),)


def test_a_forgotten_answer_is_asked_for_again(desk, csv):
    dialog = with_a_mapping(desk, csv)
    pick(desk, 'Hours in the note "rampa 7-11 h"', "Forget this answer", dialog)
    finish(desk, dialog, "Save")
    desk.hit("F5")
    assert screen(desk).is_small and "rampa 7-11 h" in screen(desk).card.words.text()


def test_a_mapping_is_forgotten_only_on_saving(desk, csv):
    dialog = with_a_mapping(desk, csv)
    finish(desk, dialog, "Forget this mapping")
    finish(desk, dialog, "Cancel")
    assert len(mappings(desk)) == 1
    desk.window.commands.mappings.trigger()
    desk.settle()
    dialog = desk.shown(MappingsDialog)
    finish(desk, dialog, "Forget this mapping")
    finish(desk, dialog, "Save")
    desk.hit("F5")
    assert mappings(desk) == () and screen(desk).reading.orders.is_new


def test_each_kind_of_answer_is_offered_its_own_alternatives():
    answers = {"item Osobní odběr": "open", "item Celkem": "sum", "Capacity kg of Van": "none", "other": "x"}
    said = said_in(TableMapping(kind="Orders", answers=answers))
    assert [[option.answer for option in each.offered] for each in said] == [
        ["collected", "open"],
        ["sum", "goods"],
        ["none"],
        [],
    ]


def test_the_answers_of_a_released_store_hold_and_become_a_mapping(dispatch_home, start, csv):
    key = hashlib.sha256(b"Orders|1:address|2:xyz|3:phone|4:status").hexdigest()[:16]
    layout = {
        "columns": {"2": "Weight kg", "3": None},
        "offered": ["Phone", "Weight kg"],
        "decimal_marks": {"2": "."},
        "values": {"Status": {"X": "cancelled"}},
        "seen": {"ab": "cd"},
    }
    dispatch_home.mkdir(exist_ok=True)
    with closing(sqlite3.connect(shutil.copyfile(FORMAT_2, dispatch_home / database.FILE_NAME))) as db, db:
        body = parts.pack(json.dumps({key: layout, "other": layout}).encode())
        db.execute("UPDATE records SET body = ? WHERE name = 'layouts'", (body,))
    desk, lines = start(), ("Address;Xyz;Phone;Status", "Mill 1, Holice;1,100;123;new", "Lane 2;6;456;X")
    desk.open(csv(*lines))
    assert screen(desk).reading.orders.columns == {1: "Address", 2: "Weight kg", 4: "Status"}
    type_answer(desk, "12")  # That store has a vehicle with no cost per km and no capacity.
    press(desk, "Kilograms")
    press(desk, "No limit")
    accept(desk)
    desk.press(desk.shown(), "Not yet")  # That store's last day is not closed.
    desk.settle()
    assert [
        (o.load.kg, o.phone) for o in desk.document.orders if o.address.startswith(("Mill 1", "Lane 2"))
    ] == [(1100, "")]
    (mapping,) = mappings(desk)
    assert (mapping.columns["Xyz"].decimal_mark, mapping.columns["Status"].values["X"]) == (".", "cancelled")
    assert [*Store().layouts()] == ["other"]
    desk.open(csv(*lines, name="2.csv"))
    assert screen(desk) is None
