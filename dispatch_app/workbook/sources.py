"""Opens the files and pasted rows of one reading as sheets, with the planner's corrections."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from dispatch_app.model import InputError
from dispatch_app.wording import Fact
from dispatch_app.workbook import files
from dispatch_app.workbook.cells import LAST_COLUMN, Sheet
from dispatch_app.workbook.mapping import Choices, TableMapping, best_match, has_code_page
from dispatch_app.workbook.reading import Findings
from dispatch_app.workbook.values import brief


class FileCache:
    """Keeps the sheets of unchanged files, so that an answer does not make a large matrix be read again."""

    def __init__(self) -> None:
        self._sheets: dict[tuple[Path, str | None], tuple[object, list[Sheet]]] = {}

    def read(self, path: Path, encoding: str | None) -> list[Sheet]:
        """Returns copies of a file's sheets. It raises InputError."""
        version: object = object()
        with suppress(OSError):
            version = (status := path.stat()).st_mtime_ns, status.st_size
        if self._sheets.get((path, encoding), (None,))[0] != version:
            self._sheets[path, encoding] = version, files.read_file(path, encoding)
        return [
            replace(each, rows=dict(each.rows), runs=dict(each.runs))
            for each in self._sheets[path, encoding][1]
        ]


def open_sheets(
    paths: Sequence[Path],
    pasted: str,
    choices: Choices,
    mappings: Sequence[TableMapping],
    cache: FileCache,
    findings: Findings,
) -> list[Sheet]:
    """Returns every sheet under a name that no other has. A file that cannot be read is a problem."""
    sheets: dict[str, Sheet] = {}
    for path in [*dict.fromkeys(paths), *([None] if pasted else [])]:
        try:
            read = _read(path, choices.encoding, mappings, cache) if path else [files.read_pasted(pasted)]
        except InputError as error:
            findings.refuse(error.problems[0])
            continue
        for sheet in read:
            while sheet.name in sheets:
                sheet.name += f" in {Path(sheet.file).name}"
            sheets[sheet.name] = sheet
    for (name, row, column), typed in choices.cells.items():
        if name in sheets and row > 0 and 0 < column <= LAST_COLUMN:
            was = brief(sheets[name].cell(row, column))
            sheets[name].correct(row, column, typed)
            if was != brief(typed):
                findings.tell(
                    Fact("layout.corrected", was=was, typed=brief(typed)), sheets[name], row, column
                )
    return list(sheets.values())


def _read(
    path: Path, encoding: str | None, mappings: Sequence[TableMapping], cache: FileCache
) -> list[Sheet]:
    """A layout keeps the code page with which it was confirmed, whatever today's few letters suggest."""
    sheets = cache.read(path, encoding)
    if encoding is None and any(map(has_code_page, sheets)):
        for known in dict.fromkeys(mapping.encoding for mapping in mappings if mapping.encoding):
            with suppress(InputError):
                (sheet,) = sheets if known == sheets[0].encoding else cache.read(path, known)
                if (match := best_match(sheet, mappings)) and match.mapping.encoding == known:
                    return [sheet]
    return sheets
