"""Files become sheets of cells. A file's kind is told from its content, never from its name."""

import zipfile
import zlib
from pathlib import Path
from xml.etree.ElementTree import ParseError

from python_calamine import CalamineError

from dispatch_app.model import InputError
from dispatch_app.wording import Fact, tr
from dispatch_app.workbook import limits
from dispatch_app.workbook.cells import Sheet
from dispatch_app.workbook.files import ods, text, xls, xlsx
from dispatch_app.workbook.files.collector import Refusal, check_size

__all__ = ["SUFFIXES", "read_file", "read_pasted"]

SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".txt")
"""The endings that a file dialog offers."""

_LIBRARY_ERRORS = (zipfile.BadZipFile, zlib.error, ParseError, CalamineError)
_DAMAGE = (*_LIBRARY_ERRORS, EOFError, LookupError, ValueError, TypeError, OverflowError, RuntimeError)


def read_file(path: Path, encoding: str | None = None) -> list[Sheet]:
    """Read a workbook's sheets, or a text file as one sheet, whose encoding is detected unless given."""
    try:
        sheets = _read(path, encoding)
    except Refusal as refusal:
        raise InputError(Fact("file.unreadable", file=path.name, why=refusal.why)) from refusal
    except FileNotFoundError as error:
        raise InputError(Fact("file.missing", file=str(path))) from error
    except PermissionError as error:
        raise InputError(Fact("file.held", file=str(path))) from error
    except OSError as error:
        raise InputError(Fact("file.failed", file=str(path), error=str(error.strerror or error))) from error
    except _DAMAGE as error:
        raise InputError(Fact("file.damaged", file=path.name)) from error
    for sheet in sheets:
        sheet.file = str(path)
        sheet.title = path.stem if sheet.name == path.name else sheet.name
    return sheets


def read_pasted(rows: str) -> Sheet:
    """Read rows that were copied from a spreadsheet or a text file."""
    try:
        check_size(len(rows), limits.TEXT_BYTES)
        return text.split(tr("Pasted rows"), rows)
    except Refusal as refusal:
        raise InputError(Fact("file.unreadable_paste", why=refusal.why)) from refusal


def _read(path: Path, encoding: str | None) -> list[Sheet]:
    if path.is_dir():
        raise Refusal(Fact("file.folder"))
    size = path.stat().st_size
    if not size:
        raise Refusal(Fact("file.empty"))
    check_size(size, limits.FILE_BYTES)
    with path.open("rb") as file:
        signature = file.read(4)
    if signature == b"PK\x03\x04":
        return _read_package(path)
    if signature == b"%PDF":
        raise Refusal(Fact("file.pdf"))
    check_size(size, limits.TEXT_BYTES)
    if signature == b"\xd0\xcf\x11\xe0":
        return xls.read(path.read_bytes())
    sheet = text.read(path.name, path.read_bytes(), encoding)
    if path.suffix.lower() in (".xlsx", ".xlsm", ".ods"):
        raise Refusal(Fact("file.misnamed"))
    return [sheet]


def _read_package(path: Path) -> list[Sheet]:
    with zipfile.ZipFile(path) as package:
        unpacked = sum(part.file_size for part in package.infolist())
        check_size(unpacked, limits.UNPACKED_BYTES, "file.too_large_unpacked")
        if "content.xml" in package.namelist():
            return ods.read(package)
        if "_rels/.rels" in package.namelist():
            return xlsx.read(package, path)
    raise Refusal(Fact("file.archive"))
