"""Works the import screen as a planner would."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QComboBox, QLineEdit, QPushButton

from dispatch_app.desk.importing.reading import mappings_in


def screen(desk):
    return desk.window.files.importer.dialog


def press(desk, words):
    desk.press(screen(desk), words)
    desk.settle()


def accept(desk):
    desk.click(screen(desk).open_button)
    desk.settle()


def box(parent, name):
    (found,) = (b for b in parent.findChildren(QComboBox) if b.accessibleName() == name and b.isVisible())
    return found


def pick(desk, name, words, parent=None):
    """Opens the box with this name, and clicks an answer."""
    desk.click(box(parent or screen(desk), name))
    desk.pick_from_menu(words)


def enter(desk, words, edit=None):
    """Types into a box, by default that of the open list, and presses Enter."""
    edit = edit or QApplication.activePopupWidget().findChild(QLineEdit)
    edit.selectAll()
    edit.insert(words)
    desk.qtbot.keyClick(edit, Qt.Key.Key_Return)
    desk.settle()


def mean(desk, header, search, parent=None):
    desk.click(box(parent or screen(desk), f'Meaning of "{header}"'))
    enter(desk, search)


def type_answer(desk, words):
    enter(desk, words, next(e for e in screen(desk).card.findChildren(QLineEdit) if e.isVisible()))


def buttons(desk):
    return [each.text() for each in screen(desk).card.findChildren(QPushButton) if each.isVisible()]


def loads(desk):
    return [(order.customer, order.load.kg) for order in desk.document.orders]


def mappings(desk):
    return mappings_in(desk.window.store.mappings())
