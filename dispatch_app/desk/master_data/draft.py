"""Master data as it stands in the editor: checked and saved after each change, with undo."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

from dispatch_app.desk.master_data import merging
from dispatch_app.desk.master_data.checking import Remark, as_stored, check, first_day
from dispatch_app.desk.master_data.importing import Taken
from dispatch_app.desk.master_data.tables import FIELDS, Cells, Tables, conformed, filled_rows, tables_of
from dispatch_app.model import Day, Firm, Matrix, Settings
from dispatch_app.store import ChangedElsewhere, Store, StoreError


class State(NamedTuple):
    tables: Tables
    matrices: Mapping[str, Matrix]


class Draft:
    """While a cell is wrong, days use the last master data that was right, and the typing is kept apart."""

    def __init__(self, store: Store, stored: Callable[[], object]) -> None:
        """`stored` is called whenever the master data that days use has changed."""
        self._store, self._stored = store, stored
        self._watchers: list[Callable[[], object]] = []
        self.failure: StoreError | None = None
        self._load()

    def watch(self, follow: Callable[[], object]) -> None:
        """Call it now, and after every change."""
        self._watchers.append(follow)
        follow()

    @property
    def tables(self) -> Tables:
        return self._state.tables

    @property
    def matrices(self) -> Mapping[str, Matrix]:
        return self._state.matrices

    @property
    def mistakes(self) -> list[Remark]:
        """In the master data, which the first orders are no part of."""
        return self._checked.mistakes

    @property
    def typed_firm(self) -> Firm:
        """The master data as far as it can be read, whether or not it has mistakes."""
        return self._checked.firm

    @property
    def can_undo(self) -> bool:
        return bool(self._before)

    @property
    def can_redo(self) -> bool:
        return bool(self._after)

    def set_table(self, kind: str, cells: Cells) -> None:
        self.set_tables({kind: cells})

    def set_tables(self, tables: Tables) -> None:
        self._change(self._state._replace(tables={**self.tables, **tables}))

    def set_matrices(self, matrices: Mapping[str, Matrix]) -> None:
        self._change(self._state._replace(matrices=matrices))

    def take(self, taken: Taken) -> None:
        self._change(State(merging.merged(self.tables, taken), taken.matrices or self.matrices))

    def undo(self) -> None:
        if self._before:
            self._after.append(self._state)
            self._hold(self._before.pop())

    def redo(self) -> None:
        if self._after:
            self._before.append(self._state)
            self._hold(self._after.pop())

    def save_again(self) -> None:
        """After a failure. If another copy has changed the same master data, this one's replaces it."""
        try:
            if isinstance(self.failure, ChangedElsewhere):
                theirs = self._store.firm()
                self._store.change_firm(theirs, self._onto(theirs))
        except StoreError as error:
            self.failure = error
            self._announce()
        else:
            self._hold(self._state)

    def discard(self) -> None:
        """Go back to the master data that days use."""
        self._store.keep_draft({})
        self._load()

    def _announce(self) -> None:
        for follow in self._watchers:
            follow()

    def _load(self) -> None:
        self.firm = self._store.firm()
        self._stored_tables: Tables = tables_of(self.firm)
        self._checked = as_stored(self.firm, self._stored_tables)
        self._before: list[State] = []
        self._after: list[State] = []
        typed = {kind: conformed(kind, cells) for kind, cells in self._store.draft().items()}
        self._hold(State({**self._stored_tables, **typed}, self.firm.matrices))

    def _change(self, state: State) -> None:
        if state != self._state:
            self._before.append(self._state)
            self._after.clear()
            self._hold(state)

    def _hold(self, state: State) -> None:
        self._state, self._checked = state, check(*state, self._checked)
        self.failure = None
        for save in (self._save_firm, self._save_typing):
            try:
                save()
            except StoreError as error:
                self.failure = self.failure or error
        self.first_day: Day | None = None
        self.remarks = self._checked.remarks
        if filled_rows(self.tables["Orders"]):
            self.first_day, about_orders = first_day(self.tables, self.firm)
            self.remarks = tuple(dict.fromkeys((*self.remarks, *about_orders)))
        self._announce()

    def _unsaved(self) -> dict[str, Cells]:
        return {kind: cells for kind, cells in self.tables.items() if cells != self._stored_tables[kind]}

    def _onto(self, firm: Firm) -> Firm:
        """Only what was edited is replaced, so that another copy's changes to the rest stay."""
        edited = set() if self.mistakes else {FIELDS[kind] for kind in self._unsaved() if kind in FIELDS}
        edited |= {"vehicles"} if "places" in edited else set()  # They spell their ends as the places do.
        # Their empty cells follow the setting Drivers' hours.
        edited |= {"vehicles"} if "settings" in edited and _hours(firm) != _hours(self.typed_firm) else set()
        edited |= {"matrices"} if self.matrices is not self.firm.matrices else set()
        return replace(firm, **{name: getattr(self._checked.firm, name) for name in edited})

    def _save_firm(self) -> None:
        before, after = self.firm, self._onto(self.firm)
        if before.vehicles == after.vehicles and _unlimited(before) != _unlimited(after):
            # `none` and an empty capacity make equal vehicles, so the store would see no change.
            before = replace(before, vehicles=())
        self._store.change_firm(before, after)
        self.firm = after
        if not self.mistakes:
            self._stored_tables = {**self.tables, "Orders": self._stored_tables["Orders"]}
        if after != before:
            self._stored()

    def _save_typing(self) -> None:
        # Were it kept after a clash, the next opening would save it over the other copy's change.
        self._store.keep_draft({} if isinstance(self.failure, ChangedElsewhere) else self._unsaved())


def _hours(firm: Firm) -> str:
    return (firm.settings or Settings).drivers_hours


def _unlimited(firm: Firm) -> list[frozenset[str]]:
    return [vehicle.unlimited for vehicle in firm.vehicles]
