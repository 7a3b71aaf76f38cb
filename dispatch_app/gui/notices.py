"""Banners for what the planner must not miss: unplanned orders, warnings, a changed workbook."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QWidget

from dispatch_app.gui.document import Document
from dispatch_app.gui.message_dialog import MessageDialog
from dispatch_app.gui.theme import Theme
from dispatch_app.gui.widgets import Label, Line, button, filling, row
from dispatch_app.model import text


class Banner(QFrame):
    def __init__(self, theme: Theme, kind: str, action: str = "") -> None:
        """`kind` is `problem` or `warning`."""
        super().__init__()
        self.setProperty("look", kind)
        self._theme, self._kind = theme, kind
        self._picture, self.headline, self.detail = Label(), Label(look="strong"), Line()
        self.button = button(action, "link")
        self.setLayout(
            row(self._picture, self.headline, filling(self.detail), self.button, margins=(9, 3, 4, 3))
        )
        self.button.setVisible(bool(action))
        theme.changed.connect(self._draw_picture)
        self._draw_picture()
        self.hide()

    def say(self, headline: str, detail: str) -> None:
        self.headline.setText(headline)
        self.detail.setText(detail)

    def _draw_picture(self) -> None:
        ink = "bad" if self._kind == "problem" else "warn"
        self._picture.setPixmap(self._theme.icon(self._kind, ink).pixmap(18))


class Notices(QWidget):
    unplanned_wanted = Signal()

    def __init__(self, document: Document, theme: Theme) -> None:
        super().__init__()
        self._document, self._theme = document, theme
        self.unplanned = Banner(theme, "problem", "Show why")
        self.warnings = Banner(theme, "warning", "Read")
        self.outdated = Banner(theme, "warning", "Reload")
        self.outdated.say("The workbook has changed", "This is the day as it was before.")
        self.setLayout(row(self.unplanned, self.outdated, self.warnings))
        self.unplanned.button.clicked.connect(self.unplanned_wanted)
        self.warnings.button.clicked.connect(self._list_warnings)
        document.plan_changed.connect(self._show)
        document.outdated_changed.connect(self._show)

    def _show(self) -> None:
        plan, warnings = self._document.plan, self._document.warnings
        unplanned = plan.unplanned if plan else ()
        if plan and unplanned:
            names = ", ".join(item.consignment.label for item in unplanned)
            self.unplanned.say(f"{text.count(plan.totals.unplanned_orders, 'order')} unplanned", names)
        if warnings:
            self.warnings.say(text.count(len(warnings), "warning"), warnings[0])
        self.unplanned.setVisible(bool(unplanned))
        self.warnings.setVisible(bool(warnings))
        self.outdated.setVisible(self._document.outdated)
        self.setVisible(bool(unplanned or warnings or self._document.outdated))

    def _list_warnings(self) -> None:
        warnings = self._document.warnings
        icon, title = self._theme.icon("warning", "warn"), text.count(len(warnings), "warning")
        message = "None of this stops the planning, but check it before the vehicles leave."
        MessageDialog(self.window(), icon, title, message, warnings).open()
