"""The menu bar."""

from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QMenuBar

from dispatch_app.gui.actions import Actions
from dispatch_app.gui.day_files import DayFiles, sample_days
from dispatch_app.gui.widgets import menu_text

SEPARATOR = None


def fill_menu_bar(bar: QMenuBar, actions: Actions, files: DayFiles) -> None:
    recent, samples, appearance = (
        QMenu("Recen&t days", bar),
        QMenu("&Sample days", bar),
        QMenu("A&ppearance", bar),
    )
    _add_files(samples, sample_days(), files.open)
    appearance.addActions(actions.appearances.actions())
    files.recent_changed.connect(partial(_fill_recent, recent, files))
    _fill_recent(recent, files)
    menus: dict[str, list[QAction | None]] = {
        "&File": [
            *(actions.open, recent.menuAction(), samples.menuAction(), actions.blank, SEPARATOR),
            *(actions.edit, actions.reload, SEPARATOR),
            *(actions.export, actions.sheets, SEPARATOR),
            *(actions.close_day, actions.quit),
        ],
        "&Plan": [actions.plan, actions.stop, SEPARATOR, actions.find, actions.deselect],
        "&View": [
            *actions.tabs,
            SEPARATOR,
            actions.street_map,
            actions.fit_map,
            SEPARATOR,
            appearance.menuAction(),
        ],
        "&Help": [actions.shortcuts, actions.about],
    }
    for title, entries in menus.items():
        menu = bar.addMenu(title)
        for entry in entries:
            if entry is SEPARATOR:
                menu.addSeparator()
            elif entry:
                menu.addAction(entry)


def _fill_recent(menu: QMenu, files: DayFiles) -> None:
    menu.clear()
    menu.setEnabled(bool(files.recent))
    _add_files(menu, files.recent, files.open)
    menu.addSeparator()
    menu.addAction("Clear this list").triggered.connect(files.forget_recent)


def _add_files(menu: QMenu, paths: Iterable[Path], open_day: Callable[[Path], None]) -> None:
    for path in paths:
        action = menu.addAction(menu_text(path.name))
        action.setStatusTip(str(path))
        action.triggered.connect(lambda _checked=False, path=path: open_day(path))
