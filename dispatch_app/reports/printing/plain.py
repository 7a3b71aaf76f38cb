"""Prints the sheets with Qt's own text layout, where there is no web engine. They then have no maps."""

from collections.abc import Iterable

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, Qt
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QFont,
    QPageLayout,
    QPageSize,
    QPainter,
    QPalette,
    QPdfWriter,
    QTextDocument,
)

from dispatch_app.wording import tr

FONTS = ("Segoe UI", "Helvetica Neue", "Arial", "Liberation Sans", "DejaVu Sans Condensed")
MARGINS_MM = QMarginsF(12, 11, 12, 8)
FOOTER_HEIGHT = 26


def plain_pdf(sections: Iterable[tuple[str, str]], size: QPageSize) -> bytes:
    """Each section is a footer and some HTML, and starts a new page."""
    output = QBuffer()
    output.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(output)
    writer.setResolution(96)
    writer.setPageLayout(
        QPageLayout(size, QPageLayout.Orientation.Portrait, MARGINS_MM, QPageLayout.Unit.Millimeter)
    )
    body = QRectF(0, 0, writer.width(), writer.height() - FOOTER_HEIGHT)
    foot = QRectF(0, body.height(), body.width(), FOOTER_HEIGHT)
    documents = [(footer, _document(html, body)) for footer, html in sections]
    pages = [(footer, each, page) for footer, each in documents for page in range(each.pageCount())]
    with QPainter(writer) as painter:
        painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
        painter.setFont(_font())
        for number, (footer, document, page) in enumerate(pages, 1):
            if number > 1:
                writer.newPage()
            _draw(painter, document, body.translated(0, page * body.height()))
            count = tr("Page {page} of {pages}", page=number, pages=len(pages))
            painter.drawText(foot, Qt.AlignmentFlag.AlignBottom | Qt.AlignmentFlag.AlignLeft, footer)
            painter.drawText(foot, Qt.AlignmentFlag.AlignBottom | Qt.AlignmentFlag.AlignRight, count)
    return bytes(output.data().data())


def _document(html: str, page: QRectF) -> QTextDocument:
    document = QTextDocument()
    document.setUseDesignMetrics(True)
    document.setDefaultFont(_font())
    document.setDocumentMargin(0)
    document.setHtml(html)
    document.setPageSize(page.size())
    return document


def _draw(painter: QPainter, document: QTextDocument, part: QRectF) -> None:
    painter.save()
    painter.translate(0, -part.top())
    painter.setClipRect(part)
    context = QAbstractTextDocumentLayout.PaintContext()
    context.clip = part
    # Not the window's colours, which may be the dark ones.
    context.palette = QPalette(Qt.GlobalColor.white)
    document.documentLayout().draw(painter, context)
    painter.restore()


def _font() -> QFont:
    font = QFont(list(FONTS))
    font.setPixelSize(11)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font
