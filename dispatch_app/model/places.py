"""A customer is not a place: when two orders go to one place, and what the matrices call it.

A customer's first place has the customer's id for its label. Any other is labelled by where it is, as in
`K1 (Mill Lane 1, Chrudim)`, so that it has the same label on any day.
"""

import itertools
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Generic, NamedTuple, TypeVar

from dispatch_app.model.order import Destination
from dispatch_app.wording.folding import folded

D = TypeVar("D", bound=Destination)
_DECIMALS = 6
_SPACED_POSTCODE = re.compile(r"\b(\d{3}) (\d\d)\b")
_WORD = re.compile(r"[^\W\d_]+|\d+(?:[-/.]\d+)*")


class _Whereabouts(NamedTuple):
    """What an order says of its place, whatever the spelling. A part that it leaves unsaid is empty."""

    address: str
    postcode: str
    country: str
    position: str

    def agrees(self, other: "_Whereabouts") -> bool:
        return all(not mine or not theirs or mine == theirs for mine, theirs in zip(self, other, strict=True))


def same_place(one: Destination, other: Destination) -> bool:
    """The same customer, and neither addresses nor coordinates differ. What is unsaid does not differ."""
    return one.customer == other.customer and _whereabouts(one).agrees(_whereabouts(other))


def is_located(order: Destination) -> bool:
    return bool(order.address or order.postcode or order.position)


class Places(Generic[D]):
    """One customer's places, indexed so that finding those of an order does not go through all of them."""

    def __init__(self, orders: Iterable[D] = (), *, apart: bool = False) -> None:
        """Orders with one label are one place, unless they are to be kept `apart`."""
        self.orders: list[list[D]] = []
        self._stated: list[_Whereabouts] = []
        self._exact: dict[_Whereabouts, int] = {}
        self._by_part: list[dict[str, set[int]]] = [defaultdict(set) for _ in _Whereabouts._fields]
        numbers: dict[str, int] = {}
        for order in orders:
            numbers[order.place] = self.add(order, None if apart else numbers.get(order.place))

    def add(self, order: D, number: int | None = None) -> int:
        """Adds the order to the place with this number, or to a new one, and returns that number."""
        own = _whereabouts(order)
        if number is None:
            number = len(self.orders)
            self.orders.append([])
            self._stated.append(own)
        before = self._stated[number]
        self._stated[number] = _Whereabouts(*(old or new for old, new in zip(before, own, strict=True)))
        for index, old, new in zip(self._by_part, before, self._stated[number], strict=True):
            index[old].discard(number)
            index[new].add(number)
        self.orders[number].append(order)
        self._exact.setdefault(own, number)
        return number

    def numbers_fitting(self, order: Destination) -> list[int]:
        """Returns the places that the order may go to. A place that was stated in the same words wins."""
        own = _whereabouts(order)
        if own in self._exact:
            return [self._exact[own]]
        sets = [(index[part], index[""]) for index, part in zip(self._by_part, own, strict=True) if part]
        fewest = min(sets, key=lambda pair: len(pair[0]) + len(pair[1]), default=(range(len(self.orders)),))
        return sorted(number for number in itertools.chain(*fewest) if own.agrees(self._stated[number]))

    def fitting(self, order: Destination) -> list[D]:
        """Returns one order of each place that this order may go to."""
        return [self.orders[number][0] for number in self.numbers_fitting(order)]


def fitting(order: Destination, known: Iterable[D]) -> list[D]:
    """One of the known orders for each place that this order may go to. Several mean that it does not say."""
    return Places(other for other in known if other.customer == order.customer).fitting(order)


def labelled(
    orders: Sequence[D], known: Iterable[Destination] = (), labels: Iterable[str] = ()
) -> tuple[D, ...]:
    """The orders, each with the label of its place.

    `known` orders keep their labels and lend them: master data, or the rest of the day when one is added or
    edited. `labels` are those of the matrices, where a place may have been labelled on an earlier day.
    """
    settled, new = defaultdict(list), defaultdict(list)
    for order in known:
        settled[order.customer].append(order)
    for index, order in enumerate(orders):
        new[order.customer].append(index)
    in_matrices = {_key(label): label for label in labels if label.endswith(")")}
    found = list(orders)
    for customer, indexes in new.items():
        theirs = _labels([orders[index] for index in indexes], Places(settled[customer]), in_matrices)
        for index, label in zip(indexes, theirs, strict=True):
            if (label := "" if label == customer else label) != orders[index].place_label:
                found[index] = replace(orders[index], place_label=label)
    return tuple(found)


def described(order: Destination) -> str:
    """Where it goes, as far as it says."""
    return next(iter(_descriptions([order])), "")


def _labels(
    orders: Sequence[Destination], places: Places[Destination], in_matrices: dict[str, str]
) -> list[str]:
    """Returns the labels for the orders of one customer, whose known places are given."""
    labels = {number: known[0].place for number, known in enumerate(places.orders)}
    numbers = {}
    # Those that say most go first, so that a vague order cannot join two places into one.
    for index in sorted(range(len(orders)), key=lambda i: -sum(map(bool, _whereabouts(orders[i])))):
        fits = places.numbers_fitting(orders[index])
        numbers[index] = places.add(orders[index], fits[0] if len(fits) == 1 else None)
    taken = set(labels.values())
    uses = Counter(key for place in places.orders for key in {*map(_key, _descriptions(place))})
    numbered = (f"{orders[0].customer} ({number})" for number in itertools.count(2))
    for _, number in sorted(numbers.items()):
        if number not in labels:
            candidates = itertools.chain(_own_labels(places.orders[number], uses, in_matrices), numbered)
            labels[number] = next(label for label in candidates if label not in taken)
            taken.add(labels[number])
    return [labels[numbers[index]] for index in range(len(orders))]


def _own_labels(place: list[Destination], uses: Counter[str], in_matrices: dict[str, str]) -> list[str]:
    """Returns the labels that a new place may take. One that the matrices already have comes first."""
    customer = place[0].customer
    own = [f"{customer} ({words})" for words in _descriptions(place) if uses[_key(words)] == 1]
    return [
        *(in_matrices[_key(label)] for label in reversed(own) if _key(label) in in_matrices),
        customer,
        *own,
    ]


def _descriptions(place: list[Destination]) -> list[str]:
    """Ways to say where it is, from the shortest."""
    address = next((" ".join(order.address.split()) for order in place if order.address), "")
    postcode = next((order.postcode for order in place if order.postcode), "")
    position = next((_whereabouts(order).position for order in place if order.position), "")
    ways = [(address,), (address, postcode), (address, position)] if address else [(postcode,), (position,)]
    return [", ".join(parts) for parts in ways if all(parts)]


def _whereabouts(order: Destination) -> _Whereabouts:
    degrees = (f"{part:.{_DECIMALS}f}".rstrip("0").rstrip(".") for part in order.position or ())
    postcode = _key(order.postcode).replace(" ", "")
    return _Whereabouts(_key(order.address, order.postcode), postcode, order.country, ", ".join(degrees))


@lru_cache(maxsize=8192)
def _key(address: str, postcode: str = "") -> str:
    """Without case, accents, punctuation and the postcode. Spaces count only between two numbers."""
    code = postcode.replace(" ", "")
    if code and code.casefold() in address.replace(" ", "").casefold():
        spaced = " ?".join(map(re.escape, code))
        address = re.sub(rf"(?<!\w){spaced}(?!\w)", " ", address, count=1, flags=re.IGNORECASE)
    bare = " ".join(folded(address).split())
    words = _WORD.findall(_SPACED_POSTCODE.sub(r"\1\2", re.sub(r" ?([-/]) ?", r"\1", bare)))
    return re.sub(r"(?<!\d) | (?!\d)", "", " ".join(words))
