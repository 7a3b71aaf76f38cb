"""Sends the pages of a PDF to a printer. It touches no widget, so it can run in a thread."""

from PySide6.QtCore import QBuffer, QByteArray, QModelIndex, QRectF, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtPdf import QPdfDocument, QPdfLinkModel
from PySide6.QtPrintSupport import QPrinter

from dispatch_app.files import WriteError
from dispatch_app.wording import Fact

DOTS_PER_INCH = 300
POINTS_PER_INCH = 72


def load_pdf(document: QPdfDocument, pdf: bytes) -> None:
    """From memory, since Windows would lock a file for as long as it is shown."""
    document.close()
    for old in document.findChildren(QBuffer):
        old.setParent(None)
    source = QBuffer(document)
    source.setData(QByteArray(pdf))
    source.open(QBuffer.OpenModeFlag.ReadOnly)
    document.load(source)


def print_pdf(pdf: bytes, printer: QPrinter) -> None:
    document = QPdfDocument()
    load_pdf(document, pdf)
    # The sheets bring their own margins.
    printer.setFullPage(True)
    painter = QPainter()
    if not painter.begin(printer):
        name = printer.printerName()
        raise WriteError(Fact("printing.refused", printer=name) if name else Fact("printing.no_printer"))
    try:
        for number, page in enumerate(_sides(printer, document)):
            if number:
                printer.newPage()
            if page is None:
                continue
            paper = printer.paperRect(QPrinter.Unit.DevicePixel)
            size = document.pagePointSize(page).scaled(paper.size(), Qt.AspectRatioMode.KeepAspectRatio)
            painter.drawImage(QRectF(paper.topLeft(), size), _picture(document, page))
    finally:
        painter.end()
        document.close()


def _sides(printer: QPrinter, document: QPdfDocument) -> list[int | None]:
    """The pages chosen in the print dialog, in its order, with the copies that the driver cannot make.

    None stands for a back that stays empty, so that two drivers never share a sheet of paper.
    """
    ranges = printer.pageRanges()
    is_two_sided = printer.duplex() != QPrinter.DuplexMode.DuplexNone
    sides: list[int | None] = []
    for section in _sections(document):
        sides += [page for page in section if ranges.isEmpty() or ranges.contains(page + 1)]
        if is_two_sided and len(sides) % 2:
            sides.append(None)
    if printer.pageOrder() == QPrinter.PageOrder.LastPageFirst:
        sides.reverse()
    return sides * (1 if printer.supportsMultipleCopies() else printer.copyCount())


def _sections(document: QPdfDocument) -> list[list[int]]:
    """The pages of each driver's sheet and each list. The title that begins one is a link to nowhere."""
    links = QPdfLinkModel(document=document)
    sections: list[list[int]] = []
    for page in range(document.pageCount()):
        links.setPage(page)
        urls = (
            links.index(row).data(QPdfLinkModel.Role.Url.value)
            for row in range(links.rowCount(QModelIndex()))
        )
        if not sections or any(url.scheme() == "about" for url in urls):
            sections.append([])
        sections[-1].append(page)
    return sections


def _picture(document: QPdfDocument, page: int) -> QImage:
    """On white: a page is rendered with a clear background, which some drivers print black."""
    size = (document.pagePointSize(page) * (DOTS_PER_INCH / POINTS_PER_INCH)).toSize()
    picture = QImage(size, QImage.Format.Format_RGB32)
    picture.fill(Qt.GlobalColor.white)
    with QPainter(picture) as painter:
        painter.drawImage(0, 0, document.render(page, size))
    return picture
