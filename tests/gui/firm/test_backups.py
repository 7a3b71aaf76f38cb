from types import SimpleNamespace

import pytest
from PySide6.QtCore import QTimer

from dispatch_app.gui.firm.backups import Backups
from dispatch_app.gui.firm.opening import Refusal, open_store
from dispatch_app.model import Firm
from dispatch_app.store import backup_folder
from tests.store.desks import firm

DAMAGE = b"Not a store at all." * 100


@pytest.fixture
def backups(hands):
    hands.store.change_firm(Firm(), firm())
    hands.messages = []
    errors = SimpleNamespace(show=lambda *words: hands.messages.append(words))
    return Backups(hands.store, hands.tasks, errors, hands.window)


def restore(hands, backups, path, answer="Restore"):
    backups.restore()
    hands.choose_file(path)
    hands.press(hands.shown(), answer)


def test_a_backup_is_restored_once_the_planner_agrees(hands, backups, tmp_path):
    backups.back_up()
    hands.choose_file(tmp_path / "Friday")
    hands.store.change_firm(firm(), Firm())
    restore(hands, backups, tmp_path / "Friday.dispatch", "Cancel")
    assert hands.store.firm() == Firm()
    with hands.qtbot.waitSignal(backups.restored):
        restore(hands, backups, tmp_path / "Friday.dispatch")
    assert hands.store.firm() == firm() and hands.window.isEnabled()


def test_a_bad_backup_restores_nothing(hands, backups, tmp_path):
    (tmp_path / "bad.dispatch").write_bytes(DAMAGE)
    with hands.qtbot.assertNotEmitted(backups.restored):
        restore(hands, backups, tmp_path / "bad.dispatch")
    assert hands.messages[0][0] == "Nothing was restored"
    assert hands.store.firm() == firm() and hands.window.isEnabled()


def start_damaged(hands, answer, backup=None):
    def reply():
        refusal = hands.shown(Refusal)
        try:
            hands.press(refusal, answer)
            if backup:
                hands.choose_file(backup)
        except Exception:
            refusal.reject()
            raise

    hands.store.path.write_bytes(DAMAGE)
    QTimer.singleShot(0, reply)
    return open_store(hands.window)


def test_quitting_leaves_a_damaged_store_alone(hands):
    assert start_damaged(hands, "Quit") is None
    assert hands.store.path.read_bytes() == DAMAGE


def test_starting_empty_keeps_the_damaged_store(hands):
    assert start_damaged(hands, "Start empty").firm() == Firm()
    assert [path.read_bytes() for path in backup_folder().iterdir()] == [DAMAGE]


def test_a_daily_backup_rescues_a_damaged_store(hands, backups):
    hands.store.back_up_daily()
    assert start_damaged(hands, "Restore a backup…", next(backup_folder().iterdir())).firm() == firm()
