"""The menu bar."""

from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QMenuBar

from dispatch_app.desk.files import sample_days, sample_week
from dispatch_app.gui.adjusting.commands import EditCommands
from dispatch_app.gui.shell.actions import Actions
from dispatch_app.gui.shell.day_files import DayFiles
from dispatch_app.gui.widgets.basics import fill_menu, menu_text
from dispatch_app.wording import tr

SEPARATOR = None


def fill_menu_bar(bar: QMenuBar, actions: Actions, edits: EditCommands, files: DayFiles) -> None:
    recent, samples, appearance = (
        QMenu(tr("Recen&t files"), bar),
        QMenu(tr("&Sample days"), bar),
        QMenu(tr("A&ppearance"), bar),
    )
    languages = QMenu(tr("&Language"), bar)
    languages.addActions(actions.languages.actions())
    _add_files(samples, sample_days(), files.open)
    samples.addSeparator()
    _add_files(samples, sample_week(), files.open)
    appearance.addActions(actions.appearances.actions())
    files.recent_changed.connect(partial(_fill_recent, recent, files))
    _fill_recent(recent, files)
    menus: dict[str, list[QAction | None]] = {
        tr("&File"): [
            *(
                actions.open,
                actions.new_day,
                actions.paste_day,
                recent.menuAction(),
                samples.menuAction(),
                actions.history,
                SEPARATOR,
            ),
            *(actions.edit, actions.reload, actions.review, actions.blank, SEPARATOR),
            *(actions.export, actions.sheets, SEPARATOR),
            *(actions.put_away, actions.quit),
        ],
        tr("&Edit"): [
            *(actions.undo, actions.redo, SEPARATOR),
            *(actions.late_order, actions.add_order, actions.edit_order, actions.remove_order, SEPARATOR),
            *(actions.go_today, actions.choose_day, SEPARATOR),
            *(*edits.stop_entries, edits.vehicles_menu.menuAction()),
        ],
        tr("&Plan"): [
            *(actions.plan, actions.place_new, actions.stop, actions.compare, SEPARATOR),
            *(actions.previous_day, actions.today, actions.next_day, SEPARATOR),
            *(actions.week, actions.look_up, actions.all_delivered, actions.close_day, SEPARATOR),
            *(actions.find, actions.deselect),
        ],
        tr("&View"): [
            *(*actions.tabs, SEPARATOR),
            *(actions.timeline, actions.street_map, actions.tile_server),
            *(actions.zoom_map, actions.fit_map, SEPARATOR),
            *(actions.hidden_notices, appearance.menuAction(), languages.menuAction()),
        ],
        tr("Fi&rm"): [
            *(actions.master_data, actions.set_up, actions.mappings, SEPARATOR),
            *(actions.route_planner, actions.addresses, SEPARATOR),
            *(actions.back_up, actions.restore),
        ],
        tr("&Help"): [actions.guide, actions.shortcuts, actions.doctor, actions.about],
    }
    for title, entries in menus.items():
        fill_menu(bar.addMenu(title), entries)


def _fill_recent(menu: QMenu, files: DayFiles) -> None:
    menu.clear()
    menu.setEnabled(bool(files.recent))
    _add_files(menu, files.recent, files.open)
    menu.addSeparator()
    menu.addAction(tr("Clear this list")).triggered.connect(files.forget_recent)


def _add_files(menu: QMenu, paths: Iterable[Path], open_day: Callable[[Path], None]) -> None:
    for path in paths:
        action = menu.addAction(menu_text(path.name))
        action.setStatusTip(str(path))
        action.triggered.connect(lambda _checked=False, path=path: open_day(path))
