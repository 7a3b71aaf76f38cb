"""The lists by which the planner says what a column or a value means."""

from collections.abc import Callable, Collection, Sequence
from functools import partial

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtGui import QKeyEvent, QWheelEvent
from PySide6.QtWidgets import (
    QApplication,
    QComboBox,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QMenu,
    QWidget,
    QWidgetAction,
)

from dispatch_app.desk.importing import labels
from dispatch_app.desk.importing.answers import typed_value
from dispatch_app.gui.widgets.basics import Label, button, column, menu_text, row, set_look, tooltip
from dispatch_app.model import InputError
from dispatch_app.wording import say, tr
from dispatch_app.workbook.fields import FIELDS, Field, title
from dispatch_app.workbook.mapping import NOT_USED, ColumnMapping, Option
from dispatch_app.workbook.values import names

Choose = Callable[[str], object]
MOST_IN_A_MENU = 12
BOX_FRAME = 44
"""What a box needs beside its text, in pixels."""


class Picker(QComboBox):
    """A box that shows one answer, and opens a list of the caller's making under itself."""

    def __init__(self, name: str, words: str, offer: Callable[[QWidget], QMenu], look: str = "") -> None:
        super().__init__()
        self._offer = offer
        self.setAccessibleName(name)
        self.setProperty("look", look)
        self.addItem(words)

    def sizeHint(self) -> QSize:
        width = self.fontMetrics().horizontalAdvance(self.currentText()) + BOX_FRAME
        return QSize(width, super().sizeHint().height())

    def showPopup(self) -> None:
        pop_up(self._offer(self.window()), self)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


def pop_up(menu: QMenu, under: QWidget) -> None:
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    menu.popup(under.mapToGlobal(QPoint(0, under.height())))


def meaning_picker(
    header: str, kind: str, meant: ColumnMapping | None, choose: Choose, look: str = ""
) -> Picker:
    """Returns the box with a column's field. `choose` is given a meaning as a ColumnQuestion takes it."""
    name = tr("Meaning of {header:quoted}", header=header)
    return Picker(name, labels.meaning_title(meant), partial(FieldList, kind, choose), look)


def details_picker(header: str, kind: str, meant: ColumnMapping | None, choose: Choose) -> Picker | None:
    """Returns the box with a column's unit and what its amounts are for, if its field has either."""
    if not (meant and meant.field and (words := labels.details_title(meant, kind))):
        return None
    groups, name = labels.details_on_offer(FIELDS[kind][meant.field]), meant.field
    offer = partial(answer_menu, groups, labels.qualifiers(meant), lambda said: choose(f"{name}, {said}"))
    return Picker(tr("Unit of {header:quoted}", header=header), words, offer)


def answer_menu(
    groups: Sequence[Sequence[Option]],
    chosen: Collection[str],
    choose: Choose,
    parent: QWidget,
    typed: Field | None = None,
) -> QMenu:
    """Returns a menu of answers with the chosen ones ticked, and a box below if one may be typed."""
    menu = QMenu(parent)
    for group in groups:
        menu.addSeparator()
        is_currencies = len(group) > MOST_IN_A_MENU and group is not groups[0]
        holder = menu.addMenu(title("Currency")) if is_currencies else menu
        for option in group:
            action = holder.addAction(menu_text(option.label))
            action.setCheckable(True)
            action.setChecked(option.answer in chosen)
            action.triggered.connect(lambda _=False, answer=option.answer: choose(answer))
    if typed:
        box = TypedAnswer(typed, lambda answer: (menu.close(), choose(answer)))
        box.setContentsMargins(8, 6, 8, 6)
        box.edit.setText("".join(set(chosen) - {option.answer for group in groups for option in group}))
        _embed(menu, box, box.edit)
    return menu


class TypedAnswer(QWidget):
    """A box for an answer. It hands on only what its field can read, and otherwise says what is wrong."""

    def __init__(self, field: Field | None, choose: Choose, deed: str = "") -> None:
        super().__init__()
        self._field, self._choose = field, choose
        self.edit, self.fault, use = (
            QLineEdit(),
            Label(look="fault", wrap=True),
            button(deed or tr("Use this")),
        )
        self.edit.setPlaceholderText(title(field.name) if field else "")
        self.edit.setAccessibleName(tr("Your answer"))
        self.edit.setMinimumWidth(150)
        self.fault.hide()
        self.setFocusProxy(self.edit)
        use.clicked.connect(self._use)
        self.setLayout(column(row(self.edit, use, spacing=6), self.fault, spacing=2))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter gives the answer, and must not also accept the dialog."""
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._use()
        else:
            super().keyPressEvent(event)

    def _use(self) -> None:
        typed = self.edit.text().strip()
        try:
            if self._field is None or typed_value(typed, self._field) is not None:
                self._choose(typed)
        except InputError as error:
            set_look(self.edit, "wrong")
            self.fault.setText(error.said)
            self.fault.show()
            if isinstance(menu := self.parent(), QMenu):
                menu.setMinimumHeight(menu.sizeHint().height() + self.sizeHint().height())
                self.setMinimumHeight(self.heightForWidth(self.width()))


class FieldList(QMenu):
    """The fields of one kind of table, in groups, under a box that searches them."""

    def __init__(self, kind: str, choose: Choose, parent: QWidget, *, may_be_unused: bool = True) -> None:
        super().__init__(parent)
        self._kind, self._choose, self._may_be_unused = kind, choose, may_be_unused
        self.search, self.fields, holder = QLineEdit(), QListWidget(), QWidget()
        self.search.setPlaceholderText(tr("Type to search"))
        self.fields.setStyleSheet("QListWidget, QListWidget::item { border: none; padding: 3px 4px }")
        self.fields.setFixedSize(300, min(380, 26 * len(FIELDS[kind]) + 40))
        self.fields.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.fields.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.search.textChanged.connect(self._fill)
        self.fields.itemClicked.connect(self._take)
        holder.setLayout(column(self.search, self.fields, spacing=4, margins=(6, 4, 6, 4)))
        _embed(self, holder, self.search)
        self._fill("")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown):
            QApplication.sendEvent(self.fields, event)
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._take(self.fields.currentItem())
        else:
            super().keyPressEvent(event)

    def _fill(self, typed: str) -> None:
        """A search finds a field by its name, and after those by its group or its note."""
        self.fields.clear()
        wanted, group, further = names.bare(typed), "", []
        if self._may_be_unused and wanted in names.bare(say(NOT_USED.label)):
            self._add(say(NOT_USED.label), NOT_USED.answer)
        for name, field in FIELDS[self._kind].items():
            if self._kind == "Orders" and name in labels.FIELD_GROUPS:
                group = tr(labels.FIELD_GROUPS[name])
                if not wanted:
                    self._add(group)
            note = tr(field.note) if field.note else ""
            if wanted in names.bare(f"{title(name)} {name}"):
                self._add(title(name), name, note)
            elif wanted in names.bare(f"{group} {note}"):
                further.append((title(name), name, note))
        for entry in further:
            self._add(*entry)
        self.fields.setCurrentRow(0 if wanted else -1)

    def _add(self, words: str, meaning: str = "", note: str = "") -> None:
        item = QListWidgetItem(words, self.fields)
        item.setData(Qt.ItemDataRole.UserRole, meaning)
        item.setToolTip(tooltip(note))
        if not meaning:
            item.setFlags(Qt.ItemFlag.NoItemFlags)
            (font := item.font()).setBold(True)
            item.setFont(font)

    def _take(self, item: QListWidgetItem | None) -> None:
        if item and (meaning := item.data(Qt.ItemDataRole.UserRole)):
            self.close()
            self._choose(meaning)


def _embed(menu: QMenu, widget: QWidget, focus: QWidget) -> None:
    action = QWidgetAction(menu)
    action.setDefaultWidget(widget)
    menu.addAction(action)
    menu.aboutToShow.connect(focus.setFocus)
