import datetime as dt
import json
import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest

from dispatch_app.model import Firm
from dispatch_app.store import (
    Store,
    StoreError,
    Unusable,
    backup_folder,
    database,
    parts,
    restore,
    safekeeping,
    schema,
    set_aside,
)
from dispatch_app.store.book import Rows
from tests.store.desks import desk, firm, numbered, refused, save

PRESENT = schema.current_version()


@pytest.fixture
def used(store):
    store.change_firm(Firm(), firm())
    save(store, desk())
    return store


def run(path, statement):
    with closing(sqlite3.connect(path)) as db, db:
        return db.execute(statement).fetchone()


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def scribble(path):
    body = path.read_bytes()
    path.write_bytes(body[:8192] + b"\xa5" * 8192 + body[16384:])


def of_another_program(path):
    path.unlink()
    run(path, "CREATE TABLE songs (title)")


SPOILERS = {
    "newer": (lambda path: run(path, f"PRAGMA user_version = {PRESENT + 1}"), "newer"),
    "text": (lambda path: path.write_bytes(b"Customer;Weight\n" * 100), "damaged"),
    "cut short": (lambda path: path.write_bytes(path.read_bytes()[:-5000]), "damaged"),
    "scribbled": (scribble, "damaged"),
    "foreign": (of_another_program, "foreign"),
}


@pytest.fixture(params=SPOILERS.values(), ids=SPOILERS)
def spoiler(request):
    return request.param


def test_a_newer_or_damaged_store_is_refused_and_left_untouched(used, spoiler, dispatch_home):
    spoil, kind = spoiler
    spoil(used.path)
    before = contents(dispatch_home)
    with refused(kind, Unusable):
        Store()
    assert contents(dispatch_home) == before


def test_an_emptied_store_is_not_taken_for_a_new_one(used):
    used.path.write_bytes(b"")
    with refused("damaged", Unusable):
        Store()


def test_restoring_keeps_both_the_backup_and_the_replaced_store(used, tmp_path):
    used.back_up(backup := tmp_path / "Žluť #1 100%.dispatch")
    before = backup.read_bytes()
    save(used, numbered(1))
    kept = restore(backup)
    assert (used.read_day(1), used.firm(), backup.read_bytes()) == (desk(), firm(), before)
    restore(kept)
    assert used.read_day(1) == numbered(1)


def test_a_copy_that_missed_the_restore_overwrites_nothing(used, tmp_path):
    used.back_up(backup := tmp_path / "b.dispatch")
    save(used, numbered(1))
    seen = used.book().revision()
    restore(backup)
    with refused("book_changed_elsewhere"):
        used.book().save(Rows(days={desk().day.date: numbered(2)}), seen)
    assert used.read_day(1) == desk()


def test_a_backup_replaces_an_unusable_store_which_is_kept(used, spoiler, tmp_path):
    used.back_up(backup := tmp_path / "b.dispatch")
    spoiler[0](used.path)
    before = used.path.read_bytes()
    assert restore(backup).read_bytes() == before
    assert Store().read_day(1) == desk()


def test_an_unusable_backup_is_refused(used, spoiler, tmp_path):
    spoil, kind = spoiler
    used.back_up(backup := tmp_path / "b.dispatch")
    spoil(backup)
    before = contents(tmp_path)
    with refused(kind, Unusable) as raised:
        restore(backup)
    assert raised.value.problems[0].values["file"] == str(backup)
    assert contents(tmp_path) == before


def test_a_good_backup_is_not_replaced_by_a_bad_one(used, tmp_path):
    used.back_up(backup := tmp_path / "b.dispatch")
    before = backup.read_bytes()
    run(used.path, "UPDATE parts SET body = zeroblob(50)")
    with refused("damaged", Unusable):
        used.back_up(backup)
    assert backup.read_bytes() == before


def test_the_store_is_not_its_own_backup(used):
    with refused("own_backup"):
        used.back_up(used.path)


def test_restoring_gives_up_on_a_busy_store(used, tmp_path, monkeypatch):
    used.back_up(backup := tmp_path / "b.dispatch")
    save(used, numbered(1))
    monkeypatch.setattr(database, "PATIENCE_SECONDS", 0.01)
    with database.transaction(used.path, writing=True), refused("busy"):
        restore(backup)
    assert used.read_day(1) == numbered(1)


def test_setting_aside_starts_afresh(used):
    scribble(used.path)
    before = used.path.read_bytes()
    assert set_aside().read_bytes() == before
    assert Store().days() == []


def test_only_the_latest_daily_backups_stay(used):
    used.back_up(backup_folder() / "mine.dispatch")
    for day in (1, 2, 3, 4, 5, 6, 7, 7):
        safekeeping.back_up_daily(used.path, dt.date(2025, 3, day))
    daily = [f"2025-03-0{day} daily" for day in (3, 4, 5, 6, 7)]
    assert sorted(path.stem for path in backup_folder().iterdir()) == [*daily, "mine"]


def add_table(db):
    db.execute("CREATE TABLE drivers AS SELECT 'Driver B' AS name")


def rewrite_vehicles(db):
    """Needs the step before, and changes a record as a real step would."""
    (body,) = db.execute("SELECT body FROM records WHERE name = 'firm vehicles'").fetchone()
    record = json.loads(parts.unpack(body))
    (record["vehicles"][0]["driver"],) = db.execute("SELECT name FROM drivers").fetchone()
    packed = parts.pack(json.dumps(record).encode())
    db.execute("UPDATE records SET body = ? WHERE name = 'firm vehicles'", (packed,))


def release_with(monkeypatch, *steps):
    monkeypatch.setattr(schema, "MIGRATIONS", (*schema.MIGRATIONS, *steps))


def test_an_older_store_is_backed_up_and_then_migrated_once(used, monkeypatch):
    with monkeypatch.context() as patch:
        release_with(patch, add_table, rewrite_vehicles)
        Store()
        assert Store().firm().vehicles == (replace(firm().vehicles[0], driver="Driver B"),)
        assert Store().read_day(1) == desk()
    assert run(used.path, "PRAGMA user_version") == (PRESENT + 2,)
    with refused("newer", Unusable):
        save(used, numbered(1))
    (backup,) = backup_folder().iterdir()
    restore(backup)
    assert Store().firm() == firm()


def test_a_migration_that_fails_leaves_the_store_as_it_was(used, monkeypatch):
    before = used.path.read_bytes()
    release_with(monkeypatch, add_table, rewrite_vehicles, add_table)
    with refused("not_migrated"):
        Store()
    assert used.path.read_bytes() == before


def test_no_backup_means_no_migration(used, monkeypatch):
    before = used.path.read_bytes()
    backup_folder().write_bytes(b"A file is in the folder's way.")
    release_with(monkeypatch, add_table)
    with pytest.raises(StoreError) as raised:
        Store()
    assert raised.value.problems[0].kind.startswith("saving.")
    assert used.path.read_bytes() == before


def test_an_older_backup_is_migrated_as_it_is_restored(used, tmp_path, monkeypatch):
    used.back_up(backup := tmp_path / "b.dispatch")
    release_with(monkeypatch, add_table, rewrite_vehicles)
    later = Store()
    restore(backup)
    assert later.firm().vehicles[0].driver == "Driver B"
    assert run(backup, "PRAGMA user_version") == (PRESENT,)


def test_a_large_store_is_checked_by_its_backup_and_not_at_the_start(store, monkeypatch):
    save(store, desk())
    with closing(sqlite3.connect(store.path)) as db:
        (page,) = db.execute("SELECT rootpage FROM sqlite_master WHERE name = 'parts'").fetchone()
        (size,) = db.execute("PRAGMA page_size").fetchone()
    with store.path.open("r+b") as file:
        file.seek((page - 1) * size)
        file.write(b"\xff" * size)
    with refused("damaged"):
        Store()
    monkeypatch.setattr(safekeeping, "LARGE_BYTES", 0)
    large = Store()
    with refused("damaged"):
        large.back_up_daily()
