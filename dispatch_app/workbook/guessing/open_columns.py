"""Judges a column that has no meaning yet: what it may mean, and whether it could change the plan."""

from collections.abc import Sequence

from dispatch_app.workbook.cells import shown
from dispatch_app.workbook.fields import CAPACITIES, CASH, COLLECTED, FIELDS, LOADS, MATRIX, REQUIRED, Kind
from dispatch_app.workbook.guessing import bare_columns, columns, evidence, headers, lexicon, vocabulary
from dispatch_app.workbook.guessing.evidence import Shape
from dispatch_app.workbook.mapping import MappedSheet
from dispatch_app.workbook.values import is_number, is_yes, names, numbers, units, weekdays

PLACED = ("Address", "Street", "Latitude", "Coordinates", "Billing address", "Billing street")
_WEIGHED = ("Weight kg", "Unit weight kg")
_DATED = ("Delivery date", "Not before", "Not after")
_ENOUGH = {
    **dict.fromkeys(("Customer", "Name", "Last name"), ("Customer", "Name", "Billing name", *PLACED)),
    **dict.fromkeys(("Address", "Street", "Coordinates"), PLACED),
    **dict.fromkeys(
        ("Town", "Postcode", "Country"), ("Town", "Postcode", "Address", "Latitude", "Coordinates")
    ),
    **dict.fromkeys(_WEIGHED, _WEIGHED),
    **dict.fromkeys(_DATED, _DATED),
    "Latitude": ("Latitude", "Coordinates"),
    "Longitude": ("Longitude", "Coordinates"),
    "Cash on delivery": ("Cash on delivery", "Amount due"),
    "From": ("From", "Window"),
    "Until": ("Until", "Window"),
    "Window": ("From", "Until", "Window"),
    "Start": ("Start", "Shift"),
    "End": ("End", "Shift"),
    "Delivered quantity": ("Delivered quantity", "Open quantity"),
}
"""For a field that a header may mean, those with which the table does not lack it."""
_ONLY_SHOWN = {
    "Phone",
    "Notes",
    "Item",
    "Item code",
    "Unit",
    "Driver",
    "Vehicle",
    "Order total",
}
_ONLY_BESIDE = {"Order": ("Item", "Item code"), "Quantity": ("Item", "Item code"), "Currency": CASH}
"""For a field that matters only beside others, those others."""
_BY_SHAPE = {
    "Orders": {
        Shape.YES_NO: ("Status", "Needs", "Dangerous goods", "Stop type"),
        Shape.WORDS: ("Status", "Stop type", "Needs", "Delivery"),
        Shape.NUMBER: (*LOADS, "Service min"),
        Shape.CLOCK: ("From", "Until"),
        Shape.STAMP: ("Delivery date", "From", "Until"),
        Shape.SPAN: ("Window", "Window 2"),
        Shape.DATE: _DATED,
    },
    "Vehicles": {
        Shape.YES_NO: ("In service", "Features"),
        Shape.WORDS: ("In service", "Features"),
        Shape.NUMBER: (*CAPACITIES, "Count"),
        Shape.CLOCK: ("Start", "End"),
        Shape.STAMP: ("Start", "End"),
        Shape.SPAN: ("Shift",),
    },
}
_MONEY = {"amount", "money"}
_OF_THE_OFFICE = {"clerical", "billing", "phone", "id", "document", "name", "contact", "driver", *_MONEY}
_OF_RULES = {"adr", "equipment", "hold", "cancelled"}
_SAMPLE = 60


class OpenColumn:
    """A filled column that no header or mapping has given a field."""

    def __init__(self, mapped: MappedSheet, number: int) -> None:
        self._mapped, self._number = mapped, number
        self._header = headers.texts(mapped).get(number, "")
        self._senses = lexicon.senses_of(self._header)
        self._cells = mapped.cells(number)
        self._distinct = {names.bare(shown(cell)) for cell in self._cells}
        self.sample = self._cells[:_SAMPLE]
        self.readings = columns.readings(self._header, mapped.kind, self.sample)
        """What the words of its header may mean, the best first."""
        self._shape = Shape.YES_NO if evidence.is_flag(self._cells) else evidence.usual_shape(self.sample)

    def offers(self) -> list[str]:
        """Returns the fields that its header and its cells suggest, the likeliest first."""
        mapped, table = self._mapped, FIELDS[self._mapped.kind]
        by_cells = (name for name in self._by_cells() if name not in mapped.names or table[name].repeatable)
        return [*(reading.name for reading in self.readings), *by_cells]

    def could_matter(self) -> bool:
        """Returns whether leaving it unused could change what goes, when or on what."""
        if self.readings and (_lacks(self._mapped, self.readings[0].name) or self._contradicts_its_rival()):
            return True
        if self._mapped.kind not in _BY_SHAPE:
            return self._could_matter_to_the_firm()
        if self._shape is Shape.WORDS and self._has_telling_words():
            return True
        if not self.readings and self._senses & _OF_RULES and self._shape is not Shape.YES_NO:
            return True
        if self.readings or (self._senses & _OF_THE_OFFICE and "max" not in self._senses):
            return False
        if self._names_an_origin():
            return len(self._distinct) > 1 and self._shape in Shape.WORDS | Shape.CODE
        return self._has_a_telling_shape()

    def _by_cells(self) -> Sequence[str]:
        kind = self._mapped.kind
        if kind not in _BY_SHAPE:
            return [*(MATRIX if kind == "Legs" and self._mapped.names >= {*REQUIRED[kind]} else FIELDS[kind])]
        if self._names_an_origin():
            return ["Warehouse" if kind == "Orders" else "Start at"]
        return [*(self._by_context() if kind == "Orders" else ()), *_BY_SHAPE[kind].get(self._shape, ())]

    def _by_context(self) -> Sequence[str]:
        """Returns the fields of an order that its neighbours, or the kind of its values, speak for."""
        before = self._mapped.columns.get(self._number - 1)
        if self._senses & {"adr", "equipment"} and self._shape is not Shape.YES_NO:
            return ["Dangerous goods", "Needs"] if "adr" in self._senses else ["Needs"]
        if self._shape is Shape.WORDS:
            if 2 * sum(map(weekdays.are_named, self.sample)) > len(self.sample):
                return ["Days"]
            if _is_unplaced(self._mapped):
                return ["Name", "Address", "Street", "Town"]
            return ["Stop type"] if "type" in self._senses and self._has_telling_words() else []
        if self._shape is Shape.YES_NO:
            return LOADS if len(self._distinct) == 1 and is_number(self._cells[0]) else []
        if self._shape in Shape.NUMBER | Shape.CODE and before and before.field == "Street":
            return ["House number"]
        if "minutes" in self._senses:
            return ["Service min"]
        is_money = units.called(numbers.readings(shown(self._cells[0]))[1], "money")
        return ["Cash on delivery"] if is_money else []

    def _contradicts_its_rival(self) -> bool:
        """Returns whether it lost its field to another column, yet claims it as surely and says otherwise."""
        mapped, best = self._mapped, self.readings[0]
        field, winner = FIELDS[mapped.kind][best.name], mapped.column_of(best.name)
        is_figure = field.kind not in (Kind.TEXT, Kind.ID) and field.name not in _ONLY_SHOWN
        if not (best.sure and is_figure and winner) or winner in mapped.answered:
            return False
        if units.within(mapped.label(self._number), field.unit) not in ("", mapped.columns[winner].unit):
            return False  # The same amounts in another unit differ in every row.
        return any(row.get(self._number) != row.get(winner) for row in mapped.rows())

    def _could_matter_to_the_firm(self) -> bool:
        """Judges a column of one of the smaller tables, such as Carriers or a list of legs."""
        mapped = self._mapped
        if not mapped.names.issuperset(REQUIRED[mapped.kind]):
            return True
        if mapped.kind == "Settings" or (mapped.kind == "Legs" and mapped.holds):
            return False
        is_harmless = self._senses & (_OF_THE_OFFICE - _MONEY | {"cost"})
        return self._shape in Shape.NUMBER | Shape.YES_NO and not is_harmless

    def _has_telling_words(self) -> bool:
        """Returns whether its cells say `cancelled` or `in repair`, or may be the address that is lacking."""
        if self._mapped.kind == "Vehicles":
            return any(names.mentions(shown(cell), vocabulary.OUT_OF_SERVICE) for cell in self.sample)
        is_telling = not self.readings and self._distinct & names.spellings(vocabulary.TELLING)
        return bool(is_telling) or (_is_unplaced(self._mapped) and not self._senses)

    def _names_an_origin(self) -> bool:
        if self._mapped.kind == "Vehicles":
            return self._shape is Shape.WORDS and bool(self._senses & {"from", "depot", "warehouse"})
        return self._shape is not Shape.YES_NO and bool(self._senses & {"warehouse", "depot", "origin"})

    def _has_a_telling_shape(self) -> bool:
        """Returns whether it holds flags, times, dates, amounts or a few repeated words."""
        mapped, shape, senses = self._mapped, self._shape, self._senses - {""}
        is_of_the_past = bool(senses & {"order", "actual"})
        if shape is Shape.YES_NO:
            is_a_condition = "delivered" not in senses and bool(senses & {"available", "needs"})
            return any(map(is_yes, self._cells)) or is_a_condition
        if shape in Shape.CLOCK | Shape.SPAN:
            return not is_of_the_past or bool(senses & {"from", "until"})
        if shape in Shape.DATE | Shape.STAMP:
            is_lacking = mapped.names.isdisjoint(_DATED if mapped.kind == "Orders" else ("Start", "Shift"))
            return is_lacking and shape in _BY_SHAPE[mapped.kind] and not is_of_the_past
        if shape is Shape.NUMBER:
            return self._may_be_an_amount(senses)
        return shape is Shape.WORDS and mapped.kind == "Orders" and self._may_be_a_kind_of_stop(senses)

    def _may_be_an_amount(self, senses: frozenset[str]) -> bool:
        mapped = self._mapped
        if mapped.kind == "Vehicles" and "max" in senses:
            return True
        if mapped.kind == "Orders" and "minutes" in senses and "Service min" not in mapped.names:
            return True
        stated = {numbers.readings(shown(cell))[1] for cell in self.sample} | {*names.words(self._header)[1:]}
        is_load = any(
            units.called(word, ours) for word in stated if word[1:] for ours in ("kg", "m3", "pallets")
        )
        if is_load and not senses & {"net", "item", "other"}:
            return True
        loads = (*LOADS, *COLLECTED, "Unit weight kg", "Item") if mapped.kind == "Orders" else CAPACITIES
        is_counting = len(self._distinct) == len(self._cells) > 2 and bare_columns.is_sequence(self._cells)
        return mapped.names.isdisjoint(loads) and not senses - {"count", "total"} and not is_counting

    def _may_be_a_kind_of_stop(self, senses: frozenset[str]) -> bool:
        kinds = len(self._distinct)
        if senses:
            return (
                kinds > 1
                and bool(senses & {"type", "method"})
                and not senses & {"customer", "item", "address"}
            )
        are_short = all(len(shown(cell)) <= 20 for cell in self._cells)
        return 1 < kinds <= 4 and len(self._cells) > kinds and are_short


def _is_unplaced(mapped: MappedSheet) -> bool:
    """Returns whether the orders have no whole address, and no header that names a customer to look up."""
    worded = {column.field for number, column in mapped.columns.items() if number not in mapped.answered}
    has_town = not mapped.names.isdisjoint({"Town", "Postcode"})
    placing = {name for name in PLACED if has_town or name != "Street"}
    return worded.isdisjoint({"Customer", "Name", "Town", "Postcode"}) and mapped.names.isdisjoint(placing)


def _lacks(mapped: MappedSheet, name: str) -> bool:
    if name in _ONLY_SHOWN or name.startswith("Billing"):
        return False
    if name in _ONLY_BESIDE:
        return name not in mapped.names and not mapped.names.isdisjoint(_ONLY_BESIDE[name])
    has_room_for_more = FIELDS[mapped.kind][name].repeatable and name not in _ENOUGH
    return has_room_for_more or mapped.names.isdisjoint(_ENOUGH.get(name, [name]))
