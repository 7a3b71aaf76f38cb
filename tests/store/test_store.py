import datetime as dt
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from dispatch_app.folders import SAMPLE_DAYS
from dispatch_app.model import Tariff, Vehicle
from dispatch_app.store import (
    ChangedElsewhere,
    FileAnswers,
    Firm,
    Store,
    StoreError,
    Unusable,
    database,
    parts,
)
from dispatch_app.store.store import KEPT_FILE_ANSWERS
from tests.store.desks import desk, firm, number_of, numbered, refused


def sql(store, statement):
    with closing(sqlite3.connect(store.path)) as db, db:
        return db.execute(statement).fetchall()


def dated(date, **changes):
    day = desk().day
    return desk(day=replace(day, settings=replace(day.settings, date=date)), **changes)


def counted(store):
    return {entry.id for entry in store.days() if entry.counted}


def test_a_new_store_is_empty(store, dispatch_home):
    assert store.path.parent == dispatch_home
    assert (store.firm(), store.days(), store.last_open(), store.layouts()) == (Firm(), [], None, {})
    assert not store.firm().is_set_up


def test_the_last_open_day_reopens_as_it_was(store):
    first, second = store.save_day(desk(plan=None)), store.save_day(numbered(1))
    assert Store().last_open() == second
    assert store.save_day(desk(), first) == first
    assert Store().open_day(Store().last_open()) == desk()
    store.close_day()
    assert Store().last_open() is None


def test_later_master_data_leaves_a_saved_plan_alone(store):
    store.change_firm(Firm(), firm())
    day_id = store.save_day(desk())
    store.change_firm(firm(), Firm())
    assert Store().firm() == Firm()
    assert Store().open_day(day_id) == desk()


def test_equal_parts_are_stored_once_and_unused_ones_go(store):
    first, second = store.save_day(desk()), store.save_day(desk(plan=None))
    assert sql(store, "SELECT count(*) FROM parts") == [(2,)]
    for number in range(1, 5):
        store.save_day(numbered(number), second)
    assert sql(store, "SELECT count(*) FROM parts") == [(4,)]
    store.delete_day(second)
    assert store.last_open() is None
    assert Store().open_day(first) == desk()
    store.delete_day(first)
    assert sql(store, "SELECT count(*) FROM parts") == [(0,)]


def test_undoing_brings_back_a_part_that_had_gone(store):
    before = numbered(1)
    day_id = store.save_day(before)
    store.save_day(numbered(2), day_id)
    store.save_day(before, day_id)
    assert Store().open_day(day_id) == before


def test_a_save_that_fails_halfway_changes_nothing(store, monkeypatch):
    day_id = store.save_day(numbered(1))

    def no_space(*_):
        raise OSError(28, "No space left on device")

    with monkeypatch.context() as patch, pytest.raises(StoreError, match="No space left"):
        patch.setattr(parts, "keep", no_space)
        store.save_day(numbered(2), day_id)
    assert Store().open_day(day_id) == numbered(1)
    assert store.save_day(numbered(2), day_id) == day_id


def test_two_copies_never_overwrite_each_others_day(store):
    day_id, other = store.save_day(numbered(1)), Store()
    other.open_day(day_id)
    assert other.save_day(numbered(2), day_id) == day_id
    own_id = store.save_day(numbered(3), day_id)
    assert store.save_day(numbered(4), own_id) == own_id != day_id
    assert [number_of(Store().open_day(each)) for each in (day_id, own_id)] == [2, 4]


def test_a_day_deleted_elsewhere_is_saved_anew(store):
    day_id = store.save_day(numbered(1))
    Store().delete_day(day_id)
    with refused("day_gone"):
        store.open_day(day_id)
    assert Store().open_day(store.save_day(numbered(1), day_id)) == numbered(1)


def test_copies_that_start_and_save_at_once_lose_nothing():
    def work(first):
        store, day_id = Store(), None
        for number in range(first, first + 10):
            day_id = store.save_day(numbered(number), day_id)
        return day_id

    with ThreadPoolExecutor(4) as pool:
        ids = list(pool.map(work, (0, 2, 4, 6)))
    assert [Store().open_day(day_id) for day_id in ids] == [numbered(last) for last in (9, 11, 13, 15)]
    assert len(Store().days()) == 4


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
        store.save_day(desk())
    assert not isinstance(raised.value, Unusable)


def test_a_store_that_has_gone_is_not_silently_begun_again(store):
    store.path.unlink()
    with refused("missing"):
        store.save_day(desk())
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


def test_a_day_without_a_date_keeps_the_date_of_its_first_save(store):
    before = dt.date.today()
    day_id = store.save_day(dated(None))
    assert before <= store.days()[0].date <= dt.date.today()
    sql(store, "UPDATE days SET date = '2024-02-29'")
    store.save_day(dated(None, plan=None), day_id)
    assert store.days()[0].date == dt.date(2024, 2, 29)


def test_only_the_last_plan_for_a_date_and_file_counts(store):
    first, again = store.save_day(numbered(1)), store.save_day(numbered(2))
    other_file = store.save_day(desk(source=Path("afternoon.csv")))
    other_date = store.save_day(dated(dt.date(2025, 3, 17)))
    store.save_day(desk(plan=None))
    store.save_day(desk(source=SAMPLE_DAYS / "sample.xlsx"))
    store.save_day(numbered(1), first)
    assert counted(store) == {again, other_file, other_date}
    store.count_day(first, True)
    store.count_day(other_file, False)
    assert counted(store) == {first, again, other_date}
    assert store.days()[0].id == other_date


def test_figures_are_worked_out_once_for_each_revision(store):
    asked = []

    def work_out(saved):
        asked.append(number_of(saved))
        return asked[-1]

    first, second = store.save_day(numbered(1)), store.save_day(numbered(2))
    store.save_day(desk(plan=None))
    assert store.figures(int, work_out) == {first: 1, second: 2}
    store.save_day(numbered(3), first)
    assert Store().figures(int, work_out) == {first: 3, second: 2}
    assert asked == [1, 2, 3]


def test_one_damaged_day_is_refused_and_the_others_open(store):
    first, second = store.save_day(numbered(1)), store.save_day(numbered(2))
    sql(store, f"UPDATE days SET body = substr(body, 1, 100) WHERE id = {first}")
    with refused("damaged", Unusable):
        store.open_day(first)
    assert store.figures(int, number_of) == {second: 2}
