import datetime as dt
import os
import sqlite3
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from dataclasses import replace

import pytest

from dispatch_app.files import replacing
from dispatch_app.model import Firm, Tariff, Vehicle
from dispatch_app.store import (
    ChangedElsewhere,
    FileAnswers,
    OpenDay,
    Store,
    StoreError,
    Unusable,
    database,
    parts,
)
from dispatch_app.store.book import Rows
from dispatch_app.store.store import KEPT_FILE_ANSWERS
from tests.store.desks import dated, desk, firm, number_of, numbered, refused, save


def sql(store, statement):
    with closing(sqlite3.connect(store.path)) as db, db:
        return db.execute(statement).fetchall()


FRIDAY, MONDAY = dt.date(2025, 3, 14), dt.date(2025, 3, 17)


def counted(store):
    return {entry.id for entry in store.days() if entry.counted}


def test_a_new_store_is_empty(store, dispatch_home):
    assert store.path.parent == dispatch_home
    assert (store.firm(), store.days(), store.last_open(), store.layouts()) == (Firm(), [], None, {})
    assert not store.firm().is_set_up


def test_a_date_has_one_day_in_each_book(store):
    first = save(store, numbered(1))
    assert save(store, numbered(2)) == first != save(store, desk(book="sample"))
    assert Store().book().day(FRIDAY) == numbered(2)
    assert counted(store) == {first}
    store.book("sample").clear()
    assert [entry.id for entry in store.days()] == [first]


def test_the_open_day_is_remembered(store):
    store.note_open(OpenDay("", FRIDAY))
    assert Store().last_open() == ("", FRIDAY, 0)


def test_later_master_data_leaves_a_saved_plan_alone(store):
    store.change_firm(Firm(), firm())
    day_id = save(store, desk())
    store.change_firm(firm(), Firm())
    assert Store().firm() == Firm()
    assert Store().read_day(day_id) == desk()


def test_equal_parts_are_stored_once_and_unused_ones_go(store):
    first, second = save(store, desk()), save(store, dated(MONDAY))
    assert sql(store, "SELECT count(*) FROM parts") == [(3,)]
    for number in range(1, 5):
        save(store, dated(MONDAY, numbered(number)))
    assert sql(store, "SELECT count(*) FROM parts") == [(4,)]
    store.delete_day(second)
    assert Store().read_day(first) == desk()
    store.delete_day(first)
    assert sql(store, "SELECT count(*) FROM parts") == [(0,)]


def test_undoing_brings_back_a_part_that_had_gone(store):
    before = numbered(1)
    day_id = save(store, before)
    save(store, numbered(2))
    save(store, before)
    assert Store().read_day(day_id) == before


def test_a_save_that_fails_halfway_changes_nothing(store, monkeypatch):
    day_id = save(store, numbered(1))

    def no_space(*_):
        raise OSError(28, "No space left on device")

    with monkeypatch.context() as patch, pytest.raises(StoreError, match="No space left"):
        patch.setattr(parts, "keep", no_space)
        save(store, numbered(2))
    assert Store().read_day(day_id) == numbered(1)
    assert save(store, numbered(2)) == day_id


@pytest.mark.parametrize(
    "meanwhile", [lambda other: save(other, numbered(2)), lambda other: other.delete_day(1)]
)
def test_a_copy_never_overwrites_what_it_has_not_seen(store, meanwhile):
    save(store, numbered(1))
    seen = store.book().revision()
    meanwhile(Store())
    theirs = store.book().day(FRIDAY)
    with refused("book_changed_elsewhere", ChangedElsewhere):
        store.book().save(Rows(days={FRIDAY: numbered(3)}), seen)
    assert store.book().day(FRIDAY) == theirs != numbered(1)


def test_copies_that_start_and_save_at_once_lose_nothing():
    def work(number):
        store, saved = Store(), dated(FRIDAY + dt.timedelta(number))
        while True:
            with suppress(ChangedElsewhere):
                return save(store, saved)

    with ThreadPoolExecutor(4) as pool:
        ids = list(pool.map(work, range(12)))
    assert [(Store().read_day(day_id).day.date - FRIDAY).days for day_id in ids] == [*range(12)]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no modes, and keeps the profile private")
def test_only_the_user_reads_the_store_and_its_backups(store, dispatch_home, tmp_path):
    save(store, desk())
    store.back_up_daily()
    modes = {path.stat().st_mode & 0o777 for path in (dispatch_home, *dispatch_home.rglob("*"))}
    assert modes == {0o700, 0o600}


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no modes")
def test_a_replaced_file_keeps_its_mode_and_is_synced_before_it_gets_its_name(tmp_path, monkeypatch):
    (target := tmp_path / "plan.json").write_text("old")
    target.chmod(0o600)
    synced = []
    monkeypatch.setattr(os, "fsync", lambda file: synced.append((os.fstat(file).st_size, target.read_text())))
    with replacing(target) as scratch:
        scratch.write_text("newer")
    assert (synced, target.read_text(), target.stat().st_mode & 0o777) == ([(5, "old")], "newer", 0o600)


def test_two_copies_may_change_different_master_data_but_not_the_same(store):
    store.change_firm(Firm(), firm())
    lorry = (Vehicle(name="Lorry"),)
    Store().change_firm(firm(), replace(firm(), vehicles=lorry))
    store.change_firm(firm(), replace(firm(), tariff=Tariff()))
    with refused("changed_elsewhere", ChangedElsewhere):
        store.change_firm(firm(), replace(firm(), settings=None, vehicles=()))
    assert store.firm() == replace(firm(), vehicles=lorry, tariff=Tariff())


def test_a_busy_store_says_so(store, monkeypatch):
    monkeypatch.setattr(database, "PATIENCE_SECONDS", 0.01)
    with database.transaction(store.path, writing=True), refused("busy") as raised:
        save(store, desk())
    assert not isinstance(raised.value, Unusable)


def test_a_store_that_has_gone_is_not_silently_begun_again(store):
    store.path.unlink()
    with refused("missing"):
        save(store, desk())
    assert not store.path.exists()


def test_mappings_the_latest_files_answers_and_a_draft_are_kept(store):
    store.change_mappings(lambda stored: f"{stored}a")
    Store().change_mappings(lambda stored: f"{stored}b")
    for number in range(KEPT_FILE_ANSWERS + 1):
        store.keep_file_answers(FileAnswers(files=str(number), answers={"hidden rows": "skip"}))
    store.keep_draft({"Vehicles": (("Vehicle",), ("Van",))})
    assert Store().mappings() == "ab"
    assert (Store().file_answers("0"), Store().file_answers("1").answers) == (None, {"hidden rows": "skip"})
    assert Store().draft() == {"Vehicles": (("Vehicle",), ("Van",))}


def test_figures_are_worked_out_once_for_each_revision(store):
    asked = []

    def work_out(saved):
        asked.append(number_of(saved))
        return asked[-1]

    first, second = save(store, numbered(1)), save(store, dated(MONDAY, numbered(2)))
    save(store, dated(MONDAY + dt.timedelta(1), desk(plan=None)))
    assert store.figures(int, work_out) == {first: 1, second: 2}
    save(store, numbered(3))
    assert Store().figures(int, work_out) == {first: 3, second: 2}
    assert asked == [1, 2, 3]


def test_one_damaged_day_is_refused_and_the_others_open(store):
    first, second = save(store, numbered(1)), save(store, dated(MONDAY, numbered(2)))
    sql(store, f"UPDATE days SET body = substr(body, 1, 100) WHERE id = {first}")
    with refused("damaged", Unusable):
        store.read_day(first)
    assert store.figures(int, number_of) == {second: 2}
