"""What the values of Status, Delivery and Payment mean. One that leaves room for doubt is asked about."""

from collections.abc import Sequence
from functools import lru_cache

from dispatch_app.model import Delivery
from dispatch_app.model.day import Absence
from dispatch_app.wording import Fact, Text
from dispatch_app.wording.folding import folded
from dispatch_app.workbook import names, vocabulary
from dispatch_app.workbook.columns import STATUSES, named
from dispatch_app.workbook.findings import brief
from dispatch_app.workbook.questions import ValueQuestion
from dispatch_app.workbook.tables import Record

_DELIVERIES = {
    # What a web shop charges says nothing of who carries it.
    "any": "free shipping, free delivery, flat rate, standard, standard shipping, standard delivery, "
    "economy, doprava zdarma, standardni doprava, kostenloser versand, kostenlose lieferung, standardversand",
    "own": "own delivery, own transport, own van, our van, our truck, our delivery, local delivery, rozvoz, "
    "vlastni rozvoz, nas rozvoz, nase doprava, nasim vozem, nase auto, vlastnim vozem, zavoz, "
    "vlastna doprava, "
    "vlastny rozvoz, eigene zustellung, eigenzustellung, eigene lieferung, eigener lkw, eigenes fahrzeug, "
    "werkverkehr",
    "carrier": "courier, freight, haulier, parcel service, kuryr, kurier, prepravni sluzba, sberna sluzba, "
    "paketdienst, per spedition",
    "collected": "customer collects, customer collection, customer pickup, collected by the customer, "
    "local pickup, store pickup, in-store pickup, pickup in store, self pickup, click and collect, "
    "click & collect, "
    "will call, ex works, exw, osobni odber, osobne, vlastni odber, osobni vyzvednuti, osobni prevzeti, "
    "osobny odber, selbstabholung, selbstabholer, abholer, kundenabholung, abholung durch kunden, ab werk",
}
COLLECTED_BY_CUSTOMER = _DELIVERIES["collected"]
_ON_DELIVERY = ("cash on delivery", "pay on delivery", "cod", "dobirka", "dobirkou", "dobirku", "dobierka",
                "dobierkou", "dobierku", "nachnahme")  # fmt: skip


class Meanings:
    """Asks about each value once, at its first row."""

    def __init__(self, carriers: Sequence[Text]) -> None:
        self._carriers = [*map(str, carriers)]
        self._asked: set[tuple[str, str]] = set()
        self._unsettled: set[str] = set()

    def absence(self, record: Record) -> Absence | None:
        """Why the row is no order to plan."""
        if names.bare(value := record.get("Status", "")):
            status = self._answer(record, "Status", STATUSES) or names.known_as(
                value, STATUSES, vocabulary.STATUSES
            )
            if status is None:
                self._ask(record, "Status", STATUSES)
                self._unsettled.add(record.get("Order"))
            elif status != "open":
                return Absence(status)
        return Absence.COLLECTED if self.delivery(record, may_collect=True) == Absence.COLLECTED else None

    def delivery(self, record: Record, *, may_collect: bool = False) -> str | None:
        """One of our own values, or a carrier's name."""
        if not (value := record.get("Delivery")):
            return None
        ours = [*map(str, Delivery), *([Absence.COLLECTED.value] if may_collect else [])]
        answers = (*ours, *self._carriers)
        found = (
            (value if value in answers else None)
            or self._answer(record, "Delivery", answers)
            or next((name for name in self._carriers if names.bare(name) == names.bare(value)), None)
            or names.known_as(value, ours, _DELIVERIES)
            or self._carrier_within(value)
        )
        # How an order goes matters only once it is known to go.
        if found is None and record.get("Order") not in self._unsettled:
            self._ask(record, "Delivery", answers)
        return found

    def _carrier_within(self, value: str) -> str | None:
        """As in `Parcelo - to the door`."""
        found = [name for name in self._carriers if _has_words(value, name)]
        return found[0] if len(found) == 1 else None

    def _answer(self, record: Record, name: str, answers: Sequence[str]) -> str | None:
        """An answer that names a carrier lapses with that carrier's tariff."""
        answer = record.table.choices.meaning_of(name, record.get(name))
        return names.known_as(answer, answers, {}) if answer else None

    def _ask(self, record: Record, name: str, answers: tuple[str, ...]) -> None:
        value = record.get(name)
        if (name, folded(value)) not in self._asked:
            self._asked.add((name, folded(value)))
            cause = Fact(
                "order.unknown_value", name=name, value=brief(value), answers=tuple(map(named, answers))
            )
            record.refuse(name, cause, ValueQuestion(name=name, value=value, answers=answers))


@lru_cache(maxsize=1024)
def is_paid_on_delivery(payment: str) -> bool:
    return any(_has_words(payment, words) for words in _ON_DELIVERY)


def _has_words(text: str, words: str) -> bool:
    return f" {' '.join(names.words(words))} " in f" {' '.join(names.words(text))} "
