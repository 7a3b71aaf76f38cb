"""Reads .csv and .txt files, and pasted rows."""

import codecs
import csv
import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import compress, count, islice

import chardet

from dispatch_app.wording import Fact
from dispatch_app.workbook import limits
from dispatch_app.workbook.cells import LAST_ROW, Sheet, trimmed
from dispatch_app.workbook.files.collector import Collector, Refusal, check_row_count

# Among all the encodings that chardet knows, a short file is often taken for a rare one.
_UNICODE = ("ascii", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
_ENCODINGS = (*_UNICODE, "cp1250", "cp1251", "cp1252", "cp852", "iso8859-2")
_SEPARATORS = "\t;,|"
_QUOTED = re.compile(r'(?<![^\t;,|\r\n ])"[^"]*(?:""[^"]*)*"')
_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_MARKUP = re.compile(r"\s*(<[?!]|<[\w:.-]+(\s[^<>]*)?>\s*<|MIME-Version:)")


def read(name: str, content: bytes, encoding: str | None) -> Sheet:
    encoding = encoding or _encoding(content)
    try:
        decoded = content.decode(encoding).lstrip("\ufeff")
    except (UnicodeError, LookupError) as error:
        raise Refusal(Fact("file.other_encoding", encoding=encoding)) from error
    if _MARKUP.match(decoded):
        raise Refusal(Fact("file.xml"))
    if control := _CONTROL.search(decoded):
        raise Refusal(Fact("file.control_character", line=decoded.count("\n", 0, control.start()) + 1))
    sheet = split(name, decoded)
    sheet.encoding = codecs.lookup(encoding).name
    return sheet


def _encoding(content: bytes) -> str:
    found = chardet.detect(content, max_bytes=len(content), include_encodings=_ENCODINGS, compat_names=False)
    if not found["encoding"]:
        raise Refusal(Fact("file.unknown_kind"))
    if found["encoding"] not in _UNICODE:
        # One bad byte makes UTF-8 pass for a code page, which would garble every accent.
        as_utf8 = content.decode("utf-8", "replace")
        if 0 < 3 * as_utf8.count("\ufffd") < len(as_utf8) - len(as_utf8.encode("ascii", "ignore")):
            line = as_utf8.count("\n", 0, as_utf8.index("\ufffd")) + 1
            raise Refusal(Fact("file.damaged_line", line=line))
    return found["encoding"]


def split(name: str, content: str) -> Sheet:
    lines = [line[0] for line in islice(_LINE.finditer(content.strip("\ufeff\x1a")), LAST_ROW + 1)]
    check_row_count(len(lines))
    if long_line := next((n for n, line in enumerate(lines, 1) if len(line) > limits.LINE_CHARACTERS), 0):
        raise Refusal(Fact("file.long_line", line=long_line, most=limits.LINE_CHARACTERS))
    declared = re.fullmatch(r'"?sep=(.)"?\W*', lines[0]) if lines else None
    separator = declared[1] if declared else _separator("".join(lines[:100]))
    collector = Collector()
    sheet = collector.new_sheet(name)
    cleaned = lru_cache(maxsize=2**17)(_cleaned)  # A matrix repeats its values, and so can share them.
    for number, fields in enumerate(_rows(lines[1:] if declared else lines, separator), 1):
        if any(fields) and (cells := list(filter(None, fields := list(map(cleaned, fields))))):
            columns = list(compress(count(1), fields))
            sheet.set_row(number, columns, cells)
            sheet.field_counts[number] = len(fields)
            collector.count_row(len(cells), columns[-1])
            if sheet.cut:
                break
    return sheet


def _separator(sample: str) -> str:
    # The sniffer is shown only the separators outside quotes: whatever else it sees can mislead it.
    unquoted = _QUOTED.sub("x", sample[: limits.LINE_CHARACTERS])
    lines = [re.sub(r"[^\t;,| ]+", "x", line) for line in re.findall(r"[^\r\n]+", unquoted)]
    sniffer = csv.Sniffer()
    sniffer.preferred = list(_SEPARATORS)
    try:
        return sniffer.sniff("\n".join(lines), _SEPARATORS).delimiter
    except csv.Error:
        # A title, or rows of unequal length. A comma with a space after it is likelier to be punctuation.
        return max(_SEPARATORS, key=lambda mark: sum(mark in line.replace(", ", "") for line in lines))


def _cleaned(field: str) -> str:
    # Exports write ="01067" to make Excel keep a leading zero.
    field = trimmed(field)
    return field[2:-1] if field.startswith('="') and re.fullmatch(r'="[^"]+"', field) else field


def _rows(lines: list[str], separator: str) -> Iterator[list[str]]:
    rows, done = csv.reader(lines, delimiter=separator, skipinitialspace=True), 0
    try:
        for fields in rows:
            # Only proper quoting may join lines: a stray quote would swallow the orders after it.
            if rows.line_num > done + 1:
                joined = lines[done : rows.line_num]
                next(csv.reader(joined, delimiter=separator, skipinitialspace=True, strict=True))
            done = rows.line_num
            yield fields
    except csv.Error as error:
        raise Refusal(Fact("file.open_quote", line=done + 1)) from error
