"""The dialog for a short message, or for a list of problems or warnings."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication, QDialog, QLayout, QListWidget, QListWidgetItem, QWidget

from dispatch_app.gui.widgets.basics import STRETCH, Label, button, column, row
from dispatch_app.wording import Text, say, tr, trn

WIDTH = 520
LIST_WIDTH = 720
BESIDE_CONTENT = 90
"""The margins and the icon."""
FOLDED_ROWS = Qt.ItemDataRole.UserRole


class MessageDialog(QDialog):
    """Shown with `open()`, so that no second event loop runs; it deletes itself when closed."""

    def __init__(
        self, parent: QWidget, icon: QIcon, title: str, message: str, items: Sequence[Text] = ()
    ) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Dispatch")
        self.title, self.message = Label(title, "title", wrap=True), Label(message, wrap=True)
        self.message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.items = tuple(items)
        self._dismiss = button(tr("Close"), "primary")
        self._dismiss.setDefault(True)
        self._dismiss.clicked.connect(self.reject)
        self._buttons = row(STRETCH, self._dismiss)

        picture = Label()
        picture.setPixmap(icon.pixmap(32))
        self._words = column(self.title, self.message, spacing=6)
        heading = row(column(picture, STRETCH), self._words, spacing=14)
        heading.setStretch(1, 1)
        layout = column(heading, spacing=16, margins=(20, 20, 20, 16))
        if items:
            self.listing = self._listing()
            layout.addWidget(self.listing, 1)
            copy = button(tr("Copy the list"))
            copy.clicked.connect(lambda: QApplication.clipboard().setText("\n".join(map(say, items))))
            self._buttons.insertWidget(0, copy)
        layout.addLayout(self._buttons)
        self.setLayout(layout)
        self._dismiss.setFocus()
        self.setMinimumWidth(WIDTH)
        if items:
            self.resize(LIST_WIDTH, min(520, 230 + 44 * len(items)))
        else:
            self.resize(WIDTH, self.heightForWidth(WIDTH))

    def add(self, content: QLayout) -> None:
        """Put something under the message."""
        self._words.addLayout(content)
        width = max(self.width(), content.sizeHint().width() + BESIDE_CONTENT)
        self.resize(width, self.heightForWidth(width))

    def fold(self, first: int, count: int) -> None:
        """Put this many items behind one row that shows them. Fold from the end of the list backwards."""
        more = QListWidgetItem(trn("Show {count} more like this", "Show {count} more like this", count))
        more.setForeground(self.palette().link())
        more.setData(FOLDED_ROWS, count)
        self.listing.insertItem(first, more)
        for number in range(first + 1, first + 1 + count):
            self.listing.item(number).setHidden(True)

    def offer(self, text: str, act: Callable[[], object]) -> None:
        """Add a button that closes the dialog and does something."""
        offered = button(text)
        offered.clicked.connect(self.accept)
        offered.clicked.connect(lambda: act())
        self._buttons.insertWidget(self._buttons.count() - 1, offered)

    def _unfold(self, item: QListWidgetItem) -> None:
        if count := item.data(FOLDED_ROWS):
            item.setHidden(True)
            first = self.listing.row(item) + 1
            for number in range(first, first + count):
                self.listing.item(number).setHidden(False)

    def _listing(self) -> QListWidget:
        listing = QListWidget()
        listing.setWordWrap(True)
        listing.setTextElideMode(Qt.TextElideMode.ElideNone)
        listing.setResizeMode(QListWidget.ResizeMode.Adjust)
        listing.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        listing.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        listing.itemClicked.connect(self._unfold)
        listing.itemActivated.connect(self._unfold)
        listing.addItems([say(item) for item in self.items])
        return listing
