"""Asking for a file to open or to save."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QStandardPaths, Qt
from PySide6.QtWidgets import QFileDialog, QWidget

from dispatch_app.wording import mark, tr

FILTERS = {".xlsx": mark("Excel workbooks"), ".pdf": mark("PDF files")}
OPENABLE = "*.xlsx *.xlsm *.xls *.ods *.csv *.tsv *.txt"


def openable() -> str:
    """A file dialog's filters for all that Dispatch reads."""
    return f"{tr('Workbooks and lists')} ({OPENABLE});;{tr('All files')} (*)"


def documents_folder() -> Path:
    folder = Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation))
    return folder if folder.is_dir() else Path.home()


def ask_to_open(parent: QWidget, folder: Path, then: Callable[..., object]) -> None:
    """`then` takes one path or more."""
    dialog = QFileDialog(parent, tr("Open orders"), str(folder), openable())
    dialog.setFileMode(QFileDialog.FileMode.ExistingFiles)
    _ask(dialog, then)


def ask_to_save(parent: QWidget, title: str, suggestion: Path, then: Callable[[Path], object]) -> None:
    kind = f"{tr(FILTERS[suggestion.suffix])} (*{suggestion.suffix})"
    dialog = QFileDialog(parent, title, str(suggestion.parent), kind)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suggestion.suffix)
    dialog.selectFile(suggestion.name)
    _ask(dialog, lambda path: then(_with_suffix(path, suggestion.suffix)))


def ask_for_folder(parent: QWidget, title: str, folder: Path, then: Callable[[Path], object]) -> None:
    dialog = QFileDialog(parent, title, str(folder))
    dialog.setFileMode(QFileDialog.FileMode.Directory)
    dialog.setOption(QFileDialog.Option.ShowDirsOnly)
    _ask(dialog, then)


def _ask(dialog: QFileDialog, then: Callable[..., object]) -> None:
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.accepted.connect(lambda: then(*map(Path, dialog.selectedFiles())))
    dialog.open()


def _with_suffix(path: Path, suffix: str) -> Path:
    """Qt takes the end of `Plan 20.12` for a suffix. Nobody has agreed to replace the longer name."""
    longer = path.with_name(path.name + suffix)
    return path if path.suffix.lower() == suffix or longer.exists() else longer
