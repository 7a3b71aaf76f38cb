"""The driver sheets: a preview of the very PDF that is printed or saved."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QLocale, QMargins, Qt, QTemporaryDir
from PySide6.QtGui import QKeySequence, QPageSize, QShortcut
from PySide6.QtPdf import QPdfDocument
from PySide6.QtPdfWidgets import QPdfView
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo
from PySide6.QtWidgets import QDialog, QStackedWidget, QWidget

from dispatch_app.files import replacing
from dispatch_app.gui.day.notices import Banner
from dispatch_app.gui.preferences import Preferences
from dispatch_app.gui.sheets.choices import ContentsChoice
from dispatch_app.gui.sheets.printing import load_pdf, print_pdf
from dispatch_app.gui.shell.day_files import DayFiles
from dispatch_app.gui.shell.errors import Errors
from dispatch_app.gui.tasks import Tasks
from dispatch_app.gui.widgets.basics import (
    Label,
    Line,
    button,
    choice,
    column,
    filling,
    frame,
    row,
    scrolling,
)
from dispatch_app.gui.widgets.file_dialogs import ask_for_folder
from dispatch_app.gui.widgets.theme import Theme
from dispatch_app.model import Day, Plan
from dispatch_app.reports.paper import Paper
from dispatch_app.reports.pdf import PAGE_SIZES, SheetsWriter
from dispatch_app.reports.phones import write_phone_sheets
from dispatch_app.wording import LANGUAGES, language, say, speaking, tr, trn

WIDTH, SIDE_WIDTH = 1120, 240


class SheetsDialog(QDialog):
    def __init__(
        self,
        day: Day,
        plan: Plan,
        theme: Theme,
        tasks: Tasks,
        errors: Errors,
        files: DayFiles,
        preferences: Preferences,
        window: QWidget,
    ) -> None:
        super().__init__(window)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(tr("Driver sheets"))
        self._day, self._plan = day, plan
        self._tasks, self._errors, self._files, self._preferences = tasks, errors, files, preferences
        self._scratch = QTemporaryDir()
        self._pdf = b""
        self._writer = SheetsWriter(self)
        self.choice, self.paper, self.status = (
            ContentsChoice(day, plan),
            choice(tr("Paper")),
            Line(look="muted"),
        )
        self.language = choice(tr("Language of the sheets"))
        self.save_button, self.print_button = button(tr("Save as PDF…")), button(tr("Print…"), "primary")
        self.phones_button = button(tr("Save for phones…"))
        self._waiting, self.preview, self._pages = (
            Label(look="muted", wrap=True),
            QPdfView(),
            QStackedWidget(),
        )
        self.pages = QPdfDocument(self)
        self._offer_choices()
        self._lay_out(theme)
        self.resize(min(WIDTH, window.width()), window.height() - 30)

        self.paper.activated.connect(self._choose_paper)
        self.choice.changed.connect(self._make_pdf)
        self.language.activated.connect(self._choose_language)
        self.save_button.clicked.connect(self._ask_where)
        self.phones_button.clicked.connect(self._ask_for_folder)
        self.print_button.clicked.connect(self._ask_printer)
        QShortcut(QKeySequence.StandardKey.Print, self).activated.connect(self.print_button.click)
        QShortcut(QKeySequence.StandardKey.Save, self).activated.connect(self.save_button.click)
        self._writer.finished.connect(self._show_pdf)
        self._writer.failed.connect(self._waiting.setText)
        self.finished.connect(lambda: self._writer.cancel())
        files.saved.connect(self._show_saved)
        self._waiting.setFocus()
        self._make_pdf()

    def _offer_choices(self) -> None:
        for paper in Paper:
            self.paper.addItem(paper.capitalize(), paper.value)
        self.paper.setCurrentIndex(
            self.paper.findData(self._preferences.choice("paper", _usual_paper()).value)
        )
        for code, name in LANGUAGES.items():
            self.language.addItem(name, code)
        codes = (self._preferences.sheets_language, language())
        self.language.setCurrentIndex(next((self.language.findData(c) for c in codes if c in LANGUAGES), -1))

    def _lay_out(self, theme: Theme) -> None:
        self.preview.setDocument(self.pages)
        self.preview.setPageMode(QPdfView.PageMode.MultiPage)
        self.preview.setZoomMode(QPdfView.ZoomMode.FitToWidth)
        self.preview.setPageSpacing(12)
        self.preview.setDocumentMargins(QMargins(24, 12, 24, 12))
        self._waiting.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._pages.addWidget(self._waiting)
        self._pages.addWidget(self.preview)
        close = button(tr("Close"))
        close.clicked.connect(self.reject)
        self.unplanned = Banner(theme, "problem")
        paper = row(self.paper, self.language)
        side = frame(column(scrolling(self.choice), paper))
        side.setFixedWidth(SIDE_WIDTH)
        tools = row(filling(self.status), close, self.phones_button, self.save_button, self.print_button)
        self.no_maps = Label(look="muted", wrap=True)
        self.no_maps.hide()
        self.setLayout(
            column(
                self.unplanned,
                self.no_maps,
                row(side, self._pages, spacing=12),
                tools,
                spacing=10,
                margins=(12,) * 4,
            )
        )
        if self._plan.unplanned:
            names = ", ".join(say(item.consignment.heading) for item in self._plan.unplanned)
            count = self._plan.totals.unplanned_orders
            self.unplanned.say(trn("{count} order unplanned", "{count} orders unplanned", count), names)
            self.unplanned.show()

    def _choose_paper(self) -> None:
        self._preferences.set_choice("paper", Paper(self.paper.currentData()))
        self._make_pdf()

    def _choose_language(self) -> None:
        """Sheets in the window's own language go on following the window."""
        code = self.language.currentData()
        self._preferences.sheets_language = "" if code == language() else code
        self._make_pdf()

    def _make_pdf(self) -> None:
        self._offer(b"")
        contents = self.choice.contents
        if not contents.parts:
            self._writer.cancel()
            self._waiting.setText(tr("Tick what you want to print."))
            return
        self._waiting.setText(tr("Laying out the sheets…"))
        target = Path(self._scratch.filePath("sheets.pdf"))
        with speaking(self.language.currentData() or language()):
            self._writer.start(self._day, self._plan, target, Paper(self.paper.currentData()), contents)

    def _show_pdf(self, path: Path) -> None:
        self._offer(path.read_bytes())
        self.no_maps.setText(self._writer.why_no_maps or "")
        self.no_maps.setVisible(bool(self._writer.why_no_maps))
        if not self.choice.isAncestorOf(self.focusWidget()):
            self.print_button.setFocus()

    def _offer(self, pdf: bytes) -> None:
        self._pdf = pdf
        if pdf:
            load_pdf(self.pages, pdf)
        self.status.setText(trn("{count} page", "{count} pages", self.pages.pageCount()) if pdf else "")
        self._pages.setCurrentWidget(self.preview if pdf else self._waiting)
        self.save_button.setEnabled(bool(pdf))
        self.print_button.setEnabled(bool(pdf))

    def _ask_where(self) -> None:
        self._files.save(
            self,
            tr("Save the driver sheets"),
            self._files.suggest(f"{tr('driver sheets')}.pdf"),
            partial(_save, self._pdf),
        )

    def _ask_for_folder(self) -> None:
        ask_for_folder(
            self, tr("Save a page for each driver’s phone"), self._files.folder, self.save_for_phones
        )

    def save_for_phones(self, folder: Path) -> None:
        code = self.language.currentData() or language()
        self._tasks.run(
            partial(_save_for_phones, self._day, self._plan, folder, code),
            self._files.saved.emit,
            status=tr("Saving {file}…", file=folder.name),
            must_finish=True,
        )

    def _show_saved(self, path: Path) -> None:
        self.status.setText(tr("Saved {file}", file=path.name))

    def _ask_printer(self) -> None:
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setPageSize(QPageSize(PAGE_SIZES[Paper(self.paper.currentData())]))
        if QPrinter.DuplexMode.DuplexLongSide in QPrinterInfo(printer).supportedDuplexModes():
            printer.setDuplex(QPrinter.DuplexMode.DuplexLongSide)
        printer.setDocName(tr("Driver sheets"))
        dialog = QPrintDialog(printer, self)
        dialog.setMinMax(1, self.pages.pageCount())
        # The systems' own print dialogs can only be run this way.
        if dialog.exec() == QDialog.DialogCode.Accepted:
            self._print(printer)

    def _print(self, printer: QPrinter) -> None:
        work = partial(print_pdf, self._pdf, printer)
        files, errors = self._files, self._errors
        self._tasks.run(
            work,
            lambda _: files.told.emit(tr("The driver sheets have gone to the printer.")),
            on_error=partial(errors.report, failure=tr("The sheets were not printed")),
            status=tr("Printing the driver sheets…"),
            must_finish=True,
        )
        self.accept()


def _usual_paper() -> Paper:
    letter = (QLocale.Country.UnitedStates, QLocale.Country.Canada, QLocale.Country.Mexico)
    return Paper.LETTER if QLocale.system().territory() in letter else Paper.A4


def _save_for_phones(day: Day, plan: Plan, folder: Path, code: str) -> Path:
    with speaking(code):
        write_phone_sheets(day, plan, folder)
    return folder


def _save(pdf: bytes, target: Path) -> None:
    with replacing(target) as scratch:
        scratch.write_bytes(pdf)
