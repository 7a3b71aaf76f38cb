"""Works the real window as a planner would, with the mouse and the keyboard."""

import json

from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QAbstractButton, QApplication, QFileDialog, QLineEdit, QTreeWidgetItemIterator

from dispatch_app.files import SAMPLE_DAYS
from dispatch_app.gui.message_dialog import MessageDialog
from dispatch_app.gui.sheets_dialog import SheetsDialog
from dispatch_app.gui.window import MainWindow

PAPER_DAY = SAMPLE_DAYS / "paper-15-customers.xlsx"
TYPICAL_DAY = SAMPLE_DAYS / "pardubice-20-orders.xlsx"
BUSY_DAY = SAMPLE_DAYS / "pardubice-80-orders.xlsx"
PATIENCE_MS = 300_000  # The first plan may have to compile the kernels.


class Desk:
    def __init__(self, qtbot):
        self.qtbot = qtbot
        self.window = MainWindow()
        self.page, self.document = self.window.day_page, self.window.document
        self.window.setWindowState(Qt.WindowState.WindowNoState)
        self.window.resize(1366, 768)
        with qtbot.waitActive(self.window):
            self.window.show()

    def wait(self, ready):
        self.qtbot.waitUntil(lambda: bool(ready()), timeout=PATIENCE_MS)

    def settle(self):
        self.wait(lambda: self.window.tasks.idle)

    def open(self, path):
        self.window.files.open(path)
        self.settle()

    def plan(self, path=None):
        if path:
            self.open(path)
        self.click(self.window.toolbar.plan_button)
        self.settle()
        assert self.document.plan, self.shown(MessageDialog).message.text()
        return self.document.plan

    def click(self, widget, at=None):
        assert widget.isVisible() and widget.isEnabled()
        self.qtbot.mouseClick(widget, Qt.MouseButton.LeftButton, pos=at or widget.rect().center())

    def press(self, parent, words):
        buttons = parent.findChildren(QAbstractButton)
        self.click(next(b for b in buttons if words in (b.text(), b.accessibleName()) and b.isVisible()))

    def key(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        with self.qtbot.waitActive(self.window):
            self.window.activateWindow()
        self.qtbot.keyClick(self.window, key, modifier)

    def choose(self, box, words):
        assert box.findText(words) >= 0, words
        box.setCurrentText(words)
        box.activated.emit(box.currentIndex())

    def drop(self, *paths):
        """Onto the place where the map stands, which would like to take the drop itself."""
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(path) for path in paths])
        how = (Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
        QApplication.sendEvent(self.window.windowHandle(), QDragEnterEvent(QPointF(900, 400), *how))
        QApplication.sendEvent(self.window.windowHandle(), QDropEvent(QPointF(900, 400), *how))
        self.settle()

    def dialogs(self, kind=MessageDialog):
        return [dialog for dialog in self.window.findChildren(kind) if dialog.isVisible()]

    def shown(self, kind=MessageDialog):
        (dialog,) = self.dialogs(kind)
        return dialog

    def name_file(self, path):
        dialog = self.shown(QFileDialog)
        dialog.setOption(QFileDialog.Option.DontConfirmOverwrite)
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept()
        self.settle()

    def sheets(self):
        self.press(self.window.toolbar, "Driver sheets")
        dialog = self.shown(SheetsDialog)
        self.wait(dialog.print_button.isEnabled)
        return dialog

    def pick(self, order_id):
        """Click an order in the Orders tab."""
        table = self.page.orders.table
        self.page.tabs.setCurrentWidget(self.page.orders)
        index = table.model().index([row[0] for row in rows(table)].index(order_id), 0)
        table.scrollTo(index)
        self.click(table.viewport(), table.visualRect(index).center())

    def total(self, name):
        return self.page.totals.figures[name].text()

    def entries(self):
        """The words of every entry in the Circuits tab."""
        return [each.value().text(0) for each in QTreeWidgetItemIterator(self.page.circuits.tree)]

    def on_map(self, script):
        self.wait(lambda: self.page.map.loaded)
        with self.qtbot.waitCallback(timeout=PATIENCE_MS) as answer:
            self.page.map.view.page().runJavaScript(f"JSON.stringify(({script}) ?? null)", 0, answer)
        return json.loads(answer.args[0])


def rows(table):
    model = table.model()
    return [[model.index(r, c).data() for c in range(model.columnCount())] for r in range(model.rowCount())]
