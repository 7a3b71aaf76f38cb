"""Small building blocks. Qt guesses that text with a tag in it is HTML; these never let it.

Labels, buttons and tooltips take facts as well as text, and say them in the present language.
"""

import html
from collections.abc import Callable, Iterable

from PySide6.QtCore import QEvent, QObject, QPoint, QSize, Qt
from PySide6.QtGui import QAction, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QAbstractScrollArea,
    QBoxLayout,
    QComboBox,
    QFrame,
    QLabel,
    QLayout,
    QMenu,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QStyledItemDelegate,
    QToolButton,
    QWidget,
)

from dispatch_app.wording import Text, say

STRETCH = None
SCROLL_EDGE = 28
Margins = tuple[int, int, int, int]


def tooltip(*lines: Text) -> str:
    """A tooltip that shows these lines as they are."""
    text = html.escape("\n".join(say(line) for line in lines if line))
    return f'<p style="white-space: pre-wrap">{text}</p>' if text else ""


def menu_text(text: Text) -> str:
    """For menus and buttons, where `&` marks a shortcut."""
    return say(text).replace("&", "&&")


def set_look(widget: QWidget, look: str) -> None:
    """Choose one of the looks in resources/style/window.qss."""
    if widget.property("look") != look:
        widget.setProperty("look", look)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


class Label(QLabel):
    def __init__(self, text: Text = "", look: str = "", *, wrap: bool = False) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setProperty("look", look)
        self.setWordWrap(wrap)
        self.setText(text)

    def setText(self, text: Text) -> None:
        super().setText(say(text))


class Line(Label):
    """One line that gives way when room is short; its tooltip has the whole text."""

    def setText(self, text: Text) -> None:
        super().setText(" ".join(say(text).splitlines()))
        self.setToolTip(tooltip(text))

    def minimumSizeHint(self) -> QSize:
        return QSize(0, super().minimumSizeHint().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        shown = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, self.width() + 1)
        with QPainter(self) as painter:
            painter.drawText(self.rect(), self.alignment(), shown)


class WhenShown(QObject):
    """Puts off filling a hidden panel until it is shown, so that a change waits only for what is seen."""

    def __init__(self, panel: QWidget, fill: Callable[[], None]) -> None:
        super().__init__(panel)
        self._panel, self._fill, self._stale = panel, fill, False
        panel.installEventFilter(self)

    def refresh(self) -> None:
        self._stale = not self._panel.isVisible()
        if not self._stale:
            self._fill()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Show and self._stale:
            self._stale = False
            self._fill()
        return False


def button(text: str, look: str = "") -> QPushButton:
    made = QPushButton(say(text))
    made.setProperty("look", look)
    made.setAutoDefault(False)
    return made


def link(action: QAction, words: str = "") -> QPushButton:
    made = button(words or action.text().replace("&", ""), "link")
    made.setEnabled(action.isEnabled())
    made.clicked.connect(action.trigger)
    action.enabledChanged.connect(made.setEnabled)
    return made


def action_button(action: QAction, look: str = "") -> QToolButton:
    made = QToolButton()
    made.setProperty("look", look)
    made.setDefaultAction(action)
    made.setIconSize(QSize(18, 18))
    made.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    return made


def icon_button(action: QAction) -> QToolButton:
    made = action_button(action)
    made.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
    return made


def choice(name: str) -> QComboBox:
    made = QComboBox()
    made.setAccessibleName(name)
    # The default delegate ignores the style sheet.
    made.setItemDelegate(QStyledItemDelegate(made))
    return made


def row(*parts: QWidget | QLayout | None, spacing: int = 8, margins: Margins = (0, 0, 0, 0)) -> QBoxLayout:
    return _box(QBoxLayout.Direction.LeftToRight, parts, spacing, margins)


def column(*parts: QWidget | QLayout | None, spacing: int = 8, margins: Margins = (0, 0, 0, 0)) -> QBoxLayout:
    return _box(QBoxLayout.Direction.TopToBottom, parts, spacing, margins)


def frame(layout: QLayout, look: str = "") -> QFrame:
    made = QFrame()
    made.setProperty("look", look)
    made.setLayout(layout)
    return made


def scrolling(content: QWidget) -> QScrollArea:
    content.setObjectName("content")
    area = QScrollArea()
    area.setWidgetResizable(True)
    area.setWidget(content)
    return area


def filling(widget: QWidget) -> QWidget:
    """Let a widget take the width that is left, whatever its text."""
    policy = widget.sizePolicy()
    policy.setHorizontalPolicy(QSizePolicy.Policy.Ignored)
    policy.setHorizontalStretch(1)
    widget.setSizePolicy(policy)
    return widget


def fill_menu(menu: QMenu, entries: Iterable[QAction | None]) -> QMenu:
    """None stands for a separator."""
    for entry in entries:
        if entry is None:
            menu.addSeparator()
        else:
            menu.addAction(entry)
    return menu


def scroll_at_edge(area: QAbstractScrollArea, at: QPoint) -> None:
    """Scroll a step if a drag has come near the top or the bottom of the viewport."""
    edge = min(SCROLL_EDGE, area.viewport().height() // 6)
    past = min(0, at.y() - edge) + max(0, at.y() - area.viewport().height() + edge)
    area.verticalScrollBar().setValue(area.verticalScrollBar().value() + past)


def clear(layout: QLayout) -> None:
    while item := layout.takeAt(0):
        if widget := item.widget():
            widget.hide()
            widget.deleteLater()


def _box(
    direction: QBoxLayout.Direction,
    parts: tuple[QWidget | QLayout | None, ...],
    spacing: int,
    margins: Margins,
) -> QBoxLayout:
    box = QBoxLayout(direction)
    box.setSpacing(spacing)
    box.setContentsMargins(*margins)
    for part in parts:
        if part is STRETCH:
            box.addStretch(1)
        elif isinstance(part, QLayout):
            box.addLayout(part)
        elif part:
            box.addWidget(part)
    return box
