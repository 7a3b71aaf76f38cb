"""Works the real window as a planner would, with the mouse and the keyboard."""

import json

from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QFileDialog,
    QLineEdit,
    QTabWidget,
    QTreeWidgetItemIterator,
)

from dispatch_app.folders import SAMPLE_DAYS
from dispatch_app.gui.sheets.dialog import SheetsDialog
from dispatch_app.gui.shell.window import MainWindow
from dispatch_app.gui.widgets.message_dialog import MessageDialog
from dispatch_app.store import Store

PAPER_DAY = SAMPLE_DAYS / "paper-15-customers.xlsx"
TYPICAL_DAY = SAMPLE_DAYS / "pardubice-20-orders.xlsx"
BUSY_DAY = SAMPLE_DAYS / "pardubice-80-orders.xlsx"
PATIENCE_MS = 120_000  # The first plan may have to compile the kernels.


class Desk:
    def __init__(self, qtbot):
        self.qtbot = qtbot
        self.follow(MainWindow())
        self.window.setWindowState(Qt.WindowState.WindowNoState)
        self.window.resize(1366, 768)
        with qtbot.waitActive(self.window):
            self.window.show()

    def follow(self, window):
        """Another language brings another window."""
        self.window, self.page, self.document = window, window.day_page, window.document

    def wait(self, ready):
        self.qtbot.waitUntil(lambda: bool(ready()), timeout=PATIENCE_MS)

    def settle(self):
        self.wait(lambda: self.window.tasks.idle)
        QApplication.processEvents()
        self.wait(lambda: self.window.tasks.idle)

    def begin(self, day):
        self.window.files.begin(day)
        self.settle()

    def reopen(self):
        self.window.navigator.reopen_last()
        self.settle()

    def saved(self):
        """The shown date's day, as another program would find it."""
        return Store().book(self.document.state.book).day(self.document.day.date)

    def open(self, *paths):
        self.window.files.open(*paths)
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
        self.press(self.window.toolbar, self.window.commands.sheets.iconText())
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

    def circuits(self):
        """The plan's order ids, by circuit; then the carrier's and the unplanned, if there are any."""
        plan = self.document.plan
        groups = {c.label: c.stops for c in plan.circuits} | {
            "carrier": plan.carrier,
            "unplanned": plan.unplanned,
        }
        return {
            name: [order_id for each in group for order_id in each.consignment.order_ids]
            for name, group in groups.items()
            if group
        }

    def hit(self, keys):
        """Press a shortcut, such as `Ctrl+Z`, and wait for what it starts."""
        combination = QKeySequence(keys)[0]
        self.key(combination.key(), combination.keyboardModifiers())
        self.settle()

    def pick_from_menu(self, words):
        menu = QApplication.activePopupWidget()
        action = next(each for each in menu.actions() if each.text().replace("&", "").startswith(words))
        self.click(menu, menu.actionGeometry(action).center())
        self.settle()

    def fill(self, form, **typed):
        """Type into an order form; `Weight_kg` is the field Weight kg."""
        for name, words in typed.items():
            box = form.boxes[name.replace("_", " ")]
            box.selectAll()
            box.insert(words)
        form.customer.completer().popup().hide()

    def in_list(self, words, down=0.5):
        """A point in the window: on the first entry of the Circuits tab with these words."""
        self.page.tabs.setCurrentWidget(self.page.circuits)
        tree = self.page.circuits.tree
        item = next(e.value() for e in QTreeWidgetItemIterator(tree) if words in e.value().text(0))
        box = tree.visualItemRect(item)
        return tree.viewport().mapTo(self.window, QPoint(150, box.top() + round(down * box.height())))

    def on_timeline(self, vehicle, minutes):
        lanes = self.page.timeline.lanes
        box = next(box for lane, box in lanes.rows() if lane.name == vehicle)
        return lanes.mapTo(self.window, QPoint(round(lanes.scale.x(minutes)), box.top() + 14))

    def on_drop_bar(self, place):
        label = self.page.drop_bar.targets[place]
        return label.mapTo(self.window, label.rect().center())

    def take(self, at):
        """Press the mouse on a stop, and begin to drag it."""
        QTest.mousePress(self.window.windowHandle(), Qt.MouseButton.LeftButton, pos=at)
        for step in (8, 16, 24):
            QTest.mouseMove(self.window.windowHandle(), at + QPoint(step, 0), 10)
        self.qtbot.waitUntil(lambda: self.page.dragger.order_id is not None, timeout=20_000)
        self.settle()

    def hover(self, at):
        QTest.mouseMove(self.window.windowHandle(), at, 10)
        self.settle()

    def let_go(self, at):
        self.hover(at)
        QTest.mouseRelease(self.window.windowHandle(), Qt.MouseButton.LeftButton, pos=at)
        self.settle()

    def total(self, name):
        return self.page.totals.figures[name].text()

    def entries(self):
        """The words of every entry in the Circuits tab."""
        return [each.value().text(0) for each in QTreeWidgetItemIterator(self.page.circuits.tree)]

    def on_map(self, script):
        self.wait(lambda: self.page.map.loaded)
        with self.qtbot.waitCallback(timeout=PATIENCE_MS) as answer:
            self.page.map.view.browser.page().runJavaScript(f"JSON.stringify(({script}) ?? null)", 0, answer)
        return json.loads(answer.args[0])


def rows(table):
    """Turns to the table's tab, if it has one: a hidden table is not kept up to date."""
    for tabs in table.window().findChildren(QTabWidget):
        if tabs.indexOf(table.parent()) >= 0:
            tabs.setCurrentWidget(table.parent())
    model = table.model()
    return [[model.index(r, c).data() for c in range(model.columnCount())] for r in range(model.rowCount())]
