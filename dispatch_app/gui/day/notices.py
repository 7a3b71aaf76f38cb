"""Banners for what the planner must not miss: broken rules, unplanned orders, warnings and the like."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QFrame, QPushButton, QWidget

from dispatch_app.desk.views.notices import Told, grouped, notices, settled_as
from dispatch_app.gui.document import Document
from dispatch_app.gui.preferences import Preferences
from dispatch_app.gui.shell.autosave import Autosaver
from dispatch_app.gui.shell.errors import Errors
from dispatch_app.gui.widgets.basics import Label, Line, button, column, filling, row
from dispatch_app.gui.widgets.message_dialog import MessageDialog
from dispatch_app.gui.widgets.theme import Theme
from dispatch_app.model.plan import count_orders
from dispatch_app.wording import Fact, Text, say, tr, trc, trn

INKS = {"problem": "bad", "warning": "warn", "info": "muted"}
LONGEST_GROUP = 2


class Banner(QFrame):
    def __init__(self, theme: Theme, kind: str, action: str = "") -> None:
        """`kind` is one of INKS."""
        super().__init__()
        self.setProperty("look", kind)
        self._theme, self._kind = theme, kind
        self._picture, self.headline, self.detail = Label(), Label(look="strong"), Line()
        self.button = button(action, "link")
        self._row = row(self._picture, self.headline, filling(self.detail), self.button, margins=(9, 3, 4, 3))
        self.setLayout(self._row)
        self.button.setVisible(bool(action))
        theme.changed.connect(self._draw_picture)
        self._draw_picture()
        self.hide()

    @property
    def icon(self) -> QIcon:
        return self._theme.icon(self._kind, INKS[self._kind])

    def add_button(self, words: str) -> QPushButton:
        self._row.addWidget(added := button(words, "link"))
        return added

    def say(self, headline: str, detail: Text) -> None:
        self.headline.setText(headline)
        self.detail.setText(detail)

    def _draw_picture(self) -> None:
        self._picture.setPixmap(self.icon.pixmap(18))


class Notices(QWidget):
    unplanned_wanted = Signal()

    def __init__(
        self, document: Document, autosaver: Autosaver, theme: Theme, preferences: Preferences
    ) -> None:
        super().__init__()
        self._document, self._autosaver, self._preferences = document, autosaver, preferences
        self._told = Told()
        self.unsaved = Banner(theme, "problem", tr("Try again"))
        self.broken = Banner(theme, "problem", trc("verb", "Read"))
        self.unplanned = Banner(theme, "problem", tr("Show why"))
        self.warnings = Banner(theme, "warning", trc("verb", "Read"))
        self.outdated = Banner(theme, "warning", trc("a file", "Reload"))
        self.remarks = Banner(theme, "info", trc("verb", "Read"))
        self.outdated.say(tr("The workbook has changed"), tr("This is the day as it was before."))
        banners = self.unsaved, self.broken, self.unplanned, self.outdated, self.warnings, self.remarks
        self.setLayout(column(*banners, spacing=4))
        self.unsaved.button.clicked.connect(autosaver.save)
        self.broken.button.clicked.connect(self._list_broken_rules)
        autosaver.trouble_changed.connect(self._show)
        self.unplanned.button.clicked.connect(self.unplanned_wanted)
        self.warnings.button.clicked.connect(self._list_warnings)
        self.remarks.button.clicked.connect(self._list_remarks)
        document.plan_changed.connect(self._show)
        document.outdated_changed.connect(self._show)

    def show_settled(self) -> None:
        self._preferences.unsettle_notices()
        self._show()

    def _show(self) -> None:
        day, plan = self._document.day, self._document.plan
        self._told = notices(day, plan, self._preferences.settled_notices) if day else Told()
        warnings, remarks = self._told
        new = self._document.state.to_place if self._document.state else frozenset()
        unplanned = [
            each for each in (plan.unplanned if plan else ()) if not new >= {*each.consignment.order_ids}
        ]
        if unplanned:
            count = count_orders(each.consignment for each in unplanned)
            names = ", ".join(say(item.consignment.heading) for item in unplanned)
            self.unplanned.say(trn("{count} order unplanned", "{count} orders unplanned", count), names)
        if warnings:
            count = len(grouped(warnings))
            self.warnings.say(trn("{count} thing to check", "{count} things to check", count), warnings[0])
        if remarks:
            self.remarks.say(trn("{count} remark", "{count} remarks", len(grouped(remarks))), remarks[0])
        if broken := self._document.broken_rules:
            self.broken.say(_broken(broken), broken[0])
        self.unsaved.say(tr("Not saved"), self._autosaver.trouble)
        shown = {
            self.unsaved: self._autosaver.trouble,
            self.broken: broken,
            self.unplanned: unplanned,
            self.warnings: warnings,
            self.remarks: remarks,
            self.outdated: self._document.outdated,
        }
        for banner, cause in shown.items():
            banner.setVisible(bool(cause))
        self.setVisible(any(shown.values()))

    def _list_broken_rules(self) -> None:
        message = tr("The plan may stay like this. To mend it, undo, move a stop, or click Plan today.")
        self._list(self.broken, message, [[rule] for rule in self._document.broken_rules])

    def _list_warnings(self) -> None:
        message = tr("None of this stops the planning, but check it before the vehicles leave.")
        warnings = self._told.warnings
        dialog = self._list(self.warnings, message, grouped(warnings))
        dialog.offer(
            tr("Mark as checked"), partial(self._settle, self._preferences.settle_warnings, warnings)
        )

    def _list_remarks(self) -> None:
        remarks = self._told.remarks
        dialog = self._list(self.remarks, tr("These are only for your information."), grouped(remarks))
        settle = partial(self._settle, self._preferences.settle_remarks, remarks)
        dialog.offer(tr("Stop showing such remarks"), settle)

    def _settle(self, keep: Callable[[list[str]], None], told: tuple[Fact, ...]) -> None:
        if day := self._document.day:
            date = day.date
            keep([settled_as(notice, date) for notice in told])
            self._show()

    def _list(self, banner: Banner, message: str, groups: list[list[Fact]]) -> MessageDialog:
        """A long group shows only its first, until the planner asks for the rest."""
        items = [notice for group in groups for notice in group]
        dialog = MessageDialog(self.window(), banner.icon, banner.headline.text(), message, items)
        end = len(items)
        for group in reversed(groups):
            end -= len(group)
            if len(group) > LONGEST_GROUP:
                dialog.fold(end + 1, len(group) - 1)
        dialog.open()
        return dialog


def after_warning(document: Document, errors: Errors, anyway: str, act: Callable[[], object]) -> None:
    """Send the plan out; if it breaks rules, only once the planner has read them and chosen `anyway`."""
    if broken := document.broken_rules:
        errors.show(_broken(broken), tr("Check these before the plan goes out."), broken).offer(anyway, act)
    else:
        act()


def _broken(rules: tuple[Fact, ...]) -> str:
    return trn("{count} rule broken", "{count} rules broken", len(rules))
