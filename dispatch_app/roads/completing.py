"""Adds to a day the legs that its own matrices lack."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

import numpy as np

from dispatch_app.model import MATRIX_SHEETS, Day, InputError, Matrix, Position
from dispatch_app.model.fetched import Fetched, Pin
from dispatch_app.roads import corrections, doubts, matrices, pins
from dispatch_app.roads.estimate import Estimate, estimated_legs
from dispatch_app.roads.fetching import Fetcher
from dispatch_app.roads.job import Job
from dispatch_app.roads.provider import FASTEST, SHORTEST, Match
from dispatch_app.wording import Fact, kind_of


def own_part(day: Day) -> Fetched:
    return day.fetched or Fetched(source="", own_matrices=day.matrices, own_estimated=day.estimated)


def without_legs(day: Day, roads: str) -> list[Pin]:
    """The places that cannot be driven to as the day stands, though it says where they are."""
    depot, *customers = pins.stated_pins(day)
    legs = matrices.table(day.matrices, roads, [pin.label for pin in (depot, *customers)])
    lacking = zip(customers, matrices.cut_off(legs)[1:], strict=True)
    return [pin for pin, is_cut_off in lacking if is_cut_off and (pin.address or pin.stated)]


def shared_labels(day: Day) -> list[Fact]:
    """Where the matrices have one label for two places. Only a route planner can plan such a day."""
    return [] if day.fetched else [told for told in day.warnings if kind_of(told) == "order.one_label"]


def needs_provider(day: Day, roads: Sequence[str], real_roads: bool) -> bool:
    """False when the day's own matrices hold every leg, or it says of no two places where they are."""
    own, stated = own_part(day), pins.stated_pins(day)
    if day.fetched or not all(matrices.has_pair(own.own_matrices, each) for each in roads):
        return True
    labels = [pin.label for pin in stated if pin.address or pin.postcode or pin.stated]
    if real_roads and labels[1:] and own.own_estimated.intersection(roads):
        return True
    if real_roads and len(labels) == len(stated) and day.estimated_minutes.intersection(roads):
        return True
    return any(matrices.gaps(matrices.table(own.own_matrices, each, labels)).any() for each in roads)


def is_up_to_date(day: Day, roads: Sequence[str], source: str) -> bool:
    """Whether this provider has completed the day, and nothing that concerns roads has changed since."""
    if day.fetched is None or day.fetched.source != source:
        return False
    before = day.fetched.pins
    if [replace(pin, position=None, doubt="", on_road=True) for pin in before] != pins.stated_pins(day):
        return False
    placed = {pin.label: pin for pin in before}
    labels = [pin.label for pin in before if pin.is_usable]
    return (
        all(_is_as_corrected(placed[label], match) for label, match in corrections.corrected(before).items())
        and pins.with_positions(day, before) == day
        and not day.fetched.own_estimated
        and not any(map(doubts.is_question, before))
        and not _to_be_timed(day, roads, before, source)
        and all(matrices.has_pair(day.matrices, each) for each in roads)
        and not any(matrices.gaps(matrices.table(day.matrices, each, labels)).any() for each in roads)
    )


def _is_as_corrected(pin: Pin, correction: Match) -> bool:
    is_confirmed = kind_of(pin.doubt) == "pin.shared" and not correction.doubt
    return pin.position == correction.position and not is_confirmed


def completed(
    day: Day, placed: Sequence[Pin], roads: Sequence[str], zones: bool, fetcher: Fetcher, job: Job
) -> Day:
    """With all legs on these roads; with `zones`, also the shortest ones from the depot, for the tariff."""
    is_estimate, source = isinstance(fetcher.provider, Estimate), fetcher.identity
    own = own_part(day) if is_estimate else _without_estimates(day, roads, placed)
    fetcher.timed_out.clear()
    metres = fetcher.metres_to_road([pin.position for pin in placed if pin.position], job.part(0, 0.1))
    placed = [pins.with_distance_to_road(pin, metres) for pin in placed]
    if not placed[0].is_usable and not all(matrices.has_pair(own.own_matrices, each) for each in roads):
        raise DepotNotPlaced(placed)
    if timed := _to_be_timed(day, roads, placed, source):
        own = replace(own, own_matrices=_without_minutes(own.own_matrices, timed))
        day = replace(
            day,
            matrices=_without_minutes(day.matrices, timed),
            estimated_minutes=day.estimated_minutes - timed,
        )
    labels, step = [pin.label for pin in placed], 0.9 / len(roads)
    sheets, estimated = dict(own.own_matrices), set(own.own_estimated)
    for each in (SHORTEST, FASTEST):
        given = matrices.table(own.own_matrices, each, labels)
        legs = _with_earlier_legs(given, day, each, placed, source)
        if each in roads:
            begins = 0.1 + step * roads.index(each)
            _fetch(legs, len(placed), placed, each, fetcher, job.part(begins, begins + step))
        elif zones and each == SHORTEST:
            _fetch(legs, 1, placed, each, fetcher, job.part(0.1, 0.1))
        has_grown = np.isnan(legs).sum() < np.isnan(given).sum()
        if has_grown or (each in roads and not matrices.has_pair(sheets, each, labels)):
            sheets |= matrices.extended(own.own_matrices, each, labels, legs)
        if has_grown and is_estimate:
            estimated.add(each)
    tables = [matrices.table(sheets, each, labels) for each in roads]
    placed, warnings = _judged(placed, tables, fetcher.timed_out, is_estimate)
    return replace(
        pins.with_positions(day, placed),
        matrices={sheet: sheets[sheet] for sheet in MATRIX_SHEETS if sheet in sheets},
        estimated=frozenset(estimated),
        warnings=(*(warning for warning in day.warnings if warning not in own.warnings), *warnings),
        fetched=replace(
            own, source=source, pins=tuple(placed), warnings=warnings, credit=fetcher.provider.credit
        ),
    )


def _fetch(
    legs: np.ndarray, rows: int, placed: Sequence[Pin], roads: str, fetcher: Fetcher, job: Job
) -> None:
    """Fill the gaps in the first rows."""
    usable = np.array([pin.is_usable for pin in placed])
    wanted = matrices.gaps(legs) & usable & usable[:, None]
    wanted[rows:] = False
    if wanted.any():
        sound = [pin for pin in placed if pin.is_usable]
        among = wanted[np.ix_(usable, usable)]
        found = fetcher.legs([pin.position for pin in sound if pin.position], among, roads, job)[among]
        if isinstance(fetcher.provider, Estimate):
            found = np.maximum(found, fetcher.pace.applied_to(fetcher.provider.within_towns(sound))[among])
        legs[wanted] = np.where(np.isnan(legs[wanted]), found, legs[wanted])


class DepotNotPlaced(InputError):
    def __init__(self, placed: Sequence[Pin]) -> None:
        depot = placed[0]
        super().__init__(Fact("pin.depot_unplaced", place=pins.described(depot), doubt=depot.doubt))
        self.pins = placed


def _to_be_timed(day: Day, roads: Sequence[str], placed: Sequence[Pin], source: str) -> frozenset[str]:
    """Where the workbook has km alone, real minutes replace the estimated ones if every place is found."""
    can_be = not source.startswith(Estimate.NAME) and all(pin.is_usable for pin in placed)
    return day.estimated_minutes.intersection(roads if can_be else ())


def _without_minutes(sheets: Mapping[str, Matrix], roads: frozenset[str]) -> dict[str, Matrix]:
    minutes = {matrices.sheets(each)[1] for each in roads}
    return {name: matrix for name, matrix in sheets.items() if name not in minutes}


def _without_estimates(day: Day, roads: Sequence[str], placed: Sequence[Pin]) -> Fetched:
    """Real roads take the place of the estimates that an earlier run wrote into the workbook."""
    own = own_part(day)
    sheets, estimated = dict(own.own_matrices), set(own.own_estimated)
    # Beside estimated minutes, the firm's own km cannot be told from estimated ones.
    for each in own.own_estimated.intersection(roads) - day.estimated_minutes:
        labels = matrices.labels_of(sheets, each)
        legs = matrices.table(sheets, each, labels)
        if placed[0].position and (guessed := estimated_legs(legs)).any():
            legs[guessed] = np.nan
            sheets |= matrices.as_sheets(each, labels, legs)
            estimated.remove(each)
    return replace(own, own_matrices=sheets, own_estimated=frozenset(estimated))


def _with_earlier_legs(
    given: np.ndarray, day: Day, roads: str, placed: Sequence[Pin], source: str
) -> np.ndarray:
    """What the same provider added before still holds, between pins that have not moved."""
    if day.fetched is None or day.fetched.source != source:
        return given.copy()
    before = {pin.label: pin.position for pin in day.fetched.pins}
    moved = np.array([pin.position is None or before.get(pin.label) != pin.position for pin in placed])
    earlier = matrices.table(day.matrices, roads, [pin.label for pin in placed])
    earlier[moved, :] = earlier[:, moved] = np.nan
    if roads in day.estimated and not source.startswith(Estimate.NAME):
        earlier[estimated_legs(earlier)] = np.nan
    return np.where(np.isnan(given), earlier, given)


def _judged(
    placed: Sequence[Pin],
    tables: Sequence[np.ndarray],
    timed_out: Collection[tuple[Position, Position]],
    is_estimate: bool,
) -> tuple[list[Pin], tuple[Fact, ...]]:
    """The pins, now that it is known which have no legs, and the warnings for the planner."""
    stranded = np.any([matrices.cut_off(legs) for legs in tables], axis=0)
    stranded[0] &= not stranded[1:].all()  # With no customer to go to, the depot is not at fault.
    waited_for = {position for leg in timed_out for position in leg}
    judged = [
        replace(pin, doubt=Fact("pin.timed_out" if pin.position in waited_for else "pin.cut_off"))
        if is_stranded and pin.is_usable
        else pin
        for pin, is_stranded in zip(placed, stranded, strict=True)
    ]
    unplaced, rough = [], []
    warnings: list[Fact] = []
    for pin, is_stranded in sorted(zip(judged, stranded, strict=True), key=lambda p: -doubts.concern(p[0])):
        if is_stranded:
            fate = "pin.unreached" if pin.position else "pin.unplaced"
            warnings.append(Fact(fate, place=pins.described(pin), doubt=pin.doubt))
        elif pin.doubt and not pin.is_usable:
            unplaced.append(pin.name)
        elif doubts.needs_a_look(pin, for_estimate=is_estimate):
            warnings.append(Fact("pin.approximate", place=pins.described(pin), doubt=pin.doubt))
        elif pin.doubt:
            rough.append(pin.name)
    if rough:
        warnings.append(Fact("pin.roughly_placed", count=len(rough)))
    sound = np.array([pin.is_usable for pin in placed]) & ~stranded
    holes = np.argwhere(np.any([matrices.gaps(legs) for legs in tables], axis=0) & sound & sound[:, None])
    ends = [(placed[a], placed[b]) for a, b in holes.tolist()]
    for kind, is_late in (("pin.no_legs", False), ("pin.legs_timed_out", True)):
        if some := [(a, b) for a, b in ends if ((a.position, b.position) in timed_out) == is_late]:
            legs = tuple(Fact("pin.leg", origin=a.name, target=b.name) for a, b in some[:5])
            warnings.append(Fact(kind, count=len(some), legs=legs))
    if unplaced:
        warnings.append(Fact("pin.own_legs_only", places=tuple(unplaced)))
    return judged, tuple(warnings)
