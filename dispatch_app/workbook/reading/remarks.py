"""Like remarks about many rows, made as one."""

from collections import defaultdict

from dispatch_app.wording import Fact
from dispatch_app.wording.facts import sentence_needs
from dispatch_app.workbook.reading.table import Record


class Remarks:
    """Gathers remarks whose sentence has one value: the list of the orders, rows or postcodes concerned."""

    def __init__(self) -> None:
        self._records: dict[str, dict[str, Record]] = defaultdict(dict)

    def add(self, kind: str, whom: object, record: Record) -> None:
        self._records[kind].setdefault(str(whom), record)

    def make(self) -> None:
        for kind, concerned in self._records.items():
            table = next(iter(concerned.values())).table
            table.remark(Fact(kind, **dict.fromkeys(sentence_needs(kind), tuple(concerned))))
        self._records.clear()
