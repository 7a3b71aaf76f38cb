"""The planner's short guide. It is in the catalogues, so no language can fall behind."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QWidget

from dispatch_app.gui.widgets.basics import STRETCH, Label, button, column, frame, row, scrolling
from dispatch_app.wording import mark, tr

SIZE = (760, 660)
SECTIONS = {
    mark("Set up once"): mark(
        "The first start asks for your depot, vehicles, carrier prices and customers. Change them later in "
        "Firm > Master data. Give each vehicle its cost per km: without it, Dispatch shows km and no cost."
    ),
    mark("1. Open the orders"): mark(
        "Drop the file from Excel, your accounting program or your web shop on the window. If something in "
        "it is unclear, Dispatch asks. Your file is not changed. The window shows one date, and the "
        "arrows beside it lead to the others."
    ),
    mark("2. Plan the day"): mark(
        "Click Plan today. Dispatch groups the orders into circuits, and gives an order to the carrier where "
        "that is cheaper. The first time, it may ask where to get road distances."
    ),
    mark("3. Check the plan"): mark(
        "A red banner means an unplanned order or a broken rule. A yellow one asks you to check something, "
        "and a grey one only informs you. Click an order to see why it goes the way it does, and what the "
        "other ways would cost."
    ),
    mark("4. Adjust it"): mark(
        "Drag a stop to another circuit or to the carrier. Before you let go, you see what that costs. "
        "To keep a circuit when you plan again, click its padlock. Ctrl+Z undoes any change."
    ),
    mark("5. Take a late order"): mark(
        "Click Late order, and type the customer and the weight. Dispatch prices a circuit, a dedicated trip "
        "and the carrier. Accept one of them; no other stop moves."
    ),
    mark("6. Print"): mark(
        "Click Driver sheets to print each circuit and the carrier’s hand-over list, in any of the three "
        "languages. Excel saves the whole plan as a workbook."
    ),
    mark("7. Close the day"): mark(
        "Click All delivered, or Not all to say what failed. That stays in the order book for the next day."
    ),
    mark("Your work is saved"): mark(
        "Every change is saved at once. File > History reopens earlier days, and Firm > Back up writes all "
        "your data to one file."
    ),
}


class ShortGuide(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(tr("Short guide"))
        sections = [
            column(Label(tr(title), "strong"), Label(tr(words), wrap=True), spacing=2)
            for title, words in SECTIONS.items()
        ]
        page = scrolling(frame(column(*sections, STRETCH, spacing=12, margins=(16, 14, 16, 14))))
        close = button(tr("Close"), "primary")
        close.setDefault(True)
        close.clicked.connect(self.reject)
        card = frame(column(page, margins=(2, 2, 2, 2)), "card")
        self.setLayout(column(card, row(STRETCH, close), spacing=12, margins=(16, 16, 16, 14)))
        self.resize(*SIZE)
