"""What the dialogs for master data and for history share."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QDialog, QFileDialog, QPushButton, QWidget

from dispatch_app.gui.widgets.basics import set_look
from dispatch_app.gui.widgets.message_dialog import MessageDialog
from dispatch_app.gui.widgets.theme import DARK, ICONS, LIGHT, Colours
from dispatch_app.wording import Fact, tr

SCREEN_MARGIN = QSize(40, 60)


def colours_of(widget: QWidget) -> Colours:
    return DARK if widget.palette().window().color().lightness() < 128 else LIGHT


def set_up(dialog: QDialog, title: str, size: QSize) -> None:
    """A dialog that fits the screen, and deletes itself when closed."""
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setWindowTitle(title)
    # Fusion's own empty tick box cannot be seen on a dark ground.
    box = f"border: 1px solid {colours_of(dialog).faint}; border-radius: 2px; width: 12px; height: 12px"
    dialog.setStyleSheet(f"QCheckBox::indicator:unchecked, QTableView::indicator:unchecked {{ {box} }}")
    dialog.resize(size.boundedTo(dialog.screen().availableSize() - SCREEN_MARGIN))


def message(
    parent: QWidget, title: str, words: str, items: Sequence[Fact] = (), *, icon: str = "problem"
) -> MessageDialog:
    colours = colours_of(parent)
    ink = {"problem": colours.bad, "warning": colours.warn}.get(icon, colours.link)
    drawing = (ICONS / f"{icon}.svg").read_text(encoding="utf-8").replace("currentColor", ink)
    picture = QPixmap(64, 64)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        QSvgRenderer(drawing.encode()).render(painter)
    return MessageDialog(parent, QIcon(picture), title, words, items)


def confirm(parent: QWidget, title: str, words: str, deed: str, act: Callable[[], object]) -> None:
    """Ask before a step that is hard to take back. Enter and Escape both decline."""
    dialog = message(parent, title, words, icon="warning")
    dialog.offer(deed, act)
    call_dismissal(dialog, tr("Cancel"))
    dialog.open()


def lead_with(dialog: MessageDialog, deed: str, act: Callable[[], object]) -> None:
    """Offer a harmless step, which Enter takes."""
    dismissal, before = call_dismissal(dialog, tr("Cancel")), dialog.findChildren(QPushButton)
    dialog.offer(deed, act)
    offered = next(button for button in dialog.findChildren(QPushButton) if button not in before)
    set_look(dismissal, "")
    set_look(offered, "primary")
    offered.setDefault(True)
    offered.setFocus()
    # What was added to the dialog has its real size only once it is styled and laid out.
    dialog.ensurePolished()
    if layout := dialog.layout():
        layout.activate()
    dialog.resize(dialog.width(), max(dialog.height(), dialog.heightForWidth(dialog.width())))


def call_dismissal(dialog: MessageDialog, words: str) -> QPushButton:
    dismissal = next(button for button in dialog.findChildren(QPushButton) if button.isDefault())
    dismissal.setText(words)
    return dismissal


def ask_for_file(
    parent: QWidget, title: str, folder: Path, kinds: str, then: Callable[[Path], object]
) -> None:
    dialog = QFileDialog(parent, title, str(folder), kinds)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.accepted.connect(lambda: then(Path(dialog.selectedFiles()[0])))
    dialog.open()
