"""The best times for a given route: when to leave, when to serve, and where to take breaks.

The cost of having come as far as a stop is a piecewise-linear function of the time there. Its pieces
are carried from stop to stop, and cut wherever traffic, a window or a break changes their course.
"""

import math
from typing import NamedTuple

import numpy as np

from dispatch_app.compiled import inner_kernel, large_inner_kernel, lean_kernel
from dispatch_app.planning.kernels.pieces import (
    COST_ROUNDING,
    PIECE_WIDTH,
    PIECES_PER_STOP,
    TIME_ROUNDING,
    Moment,
    Piece,
    admit,
    along,
    at_time,
    changed,
    no_worse,
    read,
    spanning,
    thin_out,
    write,
)
from dispatch_app.planning.kernels.tables import DEPOT, ROUNDING, Record, Tables, record_type, records

# Among equally cheap timings: the fewest breaks, then the earliest return, then the latest departure.
TIE_PER_BREAK = 1e-4
TIE_PER_MIN_BACK = 1e-6
TIE_PER_MIN_AT_DEPOT = 1e-7

# `set_off` and the breaks belong to the leg that leads to a position; `driven` holds on leaving it.
VISIT = record_type("deadline driving_ahead set_off start driven", "roadside_breaks rested")


class Aim(NamedTuple):
    """What the times should minimise, besides window penalties."""

    per_min: float
    per_driving_min: float
    may_linger: bool
    break_ties: bool
    most_pieces: int = PIECES_PER_STOP
    """With only a few for each stop the times are found much sooner, and may cost a little more."""


class Notepad(NamedTuple):
    pieces: np.ndarray
    on_the_road: np.ndarray
    visits: np.recarray


class Arrival(NamedTuple):
    """The rules at the end of one leg."""

    deadline: float
    carefree_driven: float
    """With no more driving behind it than this, the vehicle needs no further break."""
    early_cost: float
    late_cost: float
    earlier_is_better: bool
    begin: int
    """The row at which this stop's pieces begin."""


def new_notepad(positions: int) -> Notepad:
    pieces = np.empty(((positions + 1) * PIECES_PER_STOP, PIECE_WIDTH))
    return Notepad(pieces, np.empty((PIECES_PER_STOP, PIECE_WIDTH)), records(positions, VISIT))


@inner_kernel
def _period_at(traffic: np.recarray, time: float) -> Record:
    number = 0
    while traffic[number].ends <= time + TIME_ROUNDING:
        number += 1
    return traffic[number]


@inner_kernel
def _latest_set_off(traffic: np.recarray, arrival: float, to_go: float) -> float:
    if arrival == math.inf:
        return arrival
    for number in range(len(traffic) - 1, -1, -1):
        period = traffic[number]
        if period.begins < arrival:
            if to_go <= (arrival - period.begins) * period.share:
                return arrival - to_go / period.share
            to_go -= (arrival - period.begins) * period.share
            arrival = period.begins
    return -math.inf


@inner_kernel
def _look_ahead(tables: Tables, vehicle: Record, route: np.ndarray, visits: np.recarray) -> bool:
    """Note each position's deadline and the most driving after it. False if no timing can work."""
    last = len(route) - 1
    visits[last].deadline, visits[last].driving_ahead = vehicle.end, 0.0
    for position in range(last - 1, -1, -1):
        stop, after = tables.stops[route[position]], visits[position + 1]
        minutes = tables.minutes[route[position], route[position + 1]]
        stay = vehicle.reload if position > 0 and route[position] == DEPOT else stop.service
        deadline = min(stop.latest, _latest_set_off(tables.traffic, after.deadline, minutes) - stay)
        if minutes == math.inf or deadline + ROUNDING < max(stop.earliest, vehicle.start):
            return False
        visits[position].deadline = deadline
        visits[position].driving_ahead = after.driving_ahead + minutes * tables.most_pace
    return True


@inner_kernel
def _penalised(moment: Moment, slot: Record, rules: Arrival) -> Moment:
    early, late = max(slot.opens - moment.time, 0.0), max(moment.time - slot.closes, 0.0)
    cost = moment.cost + rules.early_cost * early + rules.late_cost * late
    return changed(moment, moment.time, cost, moment.driven)


@large_inner_kernel
def _start_service(pieces: np.ndarray, end: int, piece: Piece, slot: Record, rules: Arrival) -> int:
    """Keep the moments of a piece at which service may start, with their penalties."""
    time = max(piece.first.time, slot.earliest)
    until = min(piece.last.time, slot.latest, rules.deadline)
    if time > until + ROUNDING:
        return end
    carefree = max(piece.first.driven, piece.last.driven) <= rules.carefree_driven
    while True:
        bend = max(time, until)
        for edge in (slot.opens, slot.closes):
            if time < edge < bend:
                bend = edge
        first = _penalised(at_time(piece, time), slot, rules)
        last = _penalised(at_time(piece, bend), slot, rules)
        if carefree:
            first, last = (
                changed(first, first.time, first.cost, 0.0),
                changed(last, last.time, last.cost, 0.0),
            )
        if rules.earlier_is_better and no_worse(first, last):
            last = first
        write(pieces, end, spanning(piece, first, last))
        end = end + 1 if end == rules.begin else admit(pieces, rules.begin, end, rules.earlier_is_better)
        if bend >= until:
            return end
        time = bend


@inner_kernel
def _waiting(piece: Piece, moment: Moment, until: float) -> Piece:
    return spanning(piece, moment, changed(moment, until, moment.cost, moment.driven))


@inner_kernel
def _serve(pieces: np.ndarray, end: int, piece: Piece, slot: Record, rules: Arrival) -> int:
    """Start on arrival, or wait for the slot."""
    end = _start_service(pieces, end, piece, slot, rules)
    if piece.first.time < slot.opens:
        first, last = piece.first, at_time(piece, slot.opens)
        if not no_worse(first, last):
            end = _start_service(pieces, end, _waiting(piece, last, slot.opens), slot, rules)
        if no_worse(first, last) or not no_worse(last, first):
            end = _start_service(pieces, end, _waiting(piece, first, slot.opens), slot, rules)
    return end


@inner_kernel
def _after_break(moment: Moment, vehicle: Record, aim: Aim) -> Moment:
    return changed(moment, moment.time + vehicle.break_min, moment.cost + TIE_PER_BREAK * aim.break_ties, 0.0)


@inner_kernel
def _arrive(
    pieces: np.ndarray, end: int, piece: Piece, slot: Record, rules: Arrival, vehicle: Record, aim: Aim
) -> int:
    needs_break = max(piece.first.driven, piece.last.driven) > max(rules.carefree_driven, 0.0)
    may_rest = needs_break and piece.first.time < slot.opens
    for rested in range(1 + may_rest):
        if rested:
            first = _after_break(piece.first, vehicle, aim)
            last = _after_break(at_time(piece, slot.opens), vehicle, aim)
            piece = Piece(first, last, piece.parent, piece.roadside_breaks, 1)
        end = _serve(pieces, end, piece, slot, rules)
    return end


@inner_kernel
def _driven_on(moment: Moment, minutes: float, share: float, aim: Aim) -> Moment:
    cost = moment.cost + aim.per_driving_min * minutes
    to_go = moment.to_go - minutes * share
    return Moment(moment.time + minutes, cost, moment.driven + minutes, to_go, moment.set_off, moment.origin)


@inner_kernel
def _minutes_until(moment: Moment, period: Record, vehicle: Record) -> tuple[float, float, float]:
    """Until the vehicle arrives, the speed changes, and a break is due."""
    return moment.to_go / period.share, period.ends - moment.time, vehicle.break_after - moment.driven


ARRIVES, SPEED_CHANGES, BREAK_DUE = range(3)


@inner_kernel
def _soonest(minutes: tuple[float, float, float]) -> int:
    if minutes[ARRIVES] <= min(minutes[SPEED_CHANGES], minutes[BREAK_DUE]) + TIME_ROUNDING:
        return ARRIVES
    return SPEED_CHANGES if minutes[SPEED_CHANGES] <= minutes[BREAK_DUE] else BREAK_DUE


@inner_kernel
def _parting(piece: Piece, period: Record, vehicle: Record) -> float:
    """The share of a piece at which its moments begin to meet different events; 0 if none do."""
    if piece.last.time > period.ends + TIME_ROUNDING:
        return (period.ends - piece.first.time) / (piece.last.time - piece.first.time)
    first, last = _minutes_until(piece.first, period, vehicle), _minutes_until(piece.last, period, vehicle)
    for one, other in ((ARRIVES, SPEED_CHANGES), (ARRIVES, BREAK_DUE), (SPEED_CHANGES, BREAK_DUE)):
        lead_first, lead_last = first[one] - first[other], last[one] - last[other]
        if min(lead_first, lead_last) < -TIME_ROUNDING and max(lead_first, lead_last) > TIME_ROUNDING:
            share = lead_first / (lead_first - lead_last)
            third = ARRIVES + SPEED_CHANGES + BREAK_DUE - one - other
            at_parting = _minutes_until(along(piece, share), period, vehicle)
            if at_parting[one] <= at_parting[third] + TIME_ROUNDING:
                return share
    return 0.0


@inner_kernel
def _to_next_event(piece: Piece, period: Record, vehicle: Record, aim: Aim) -> Piece:
    """For a piece whose moments all meet the same event next."""
    event = _soonest(_minutes_until(along(piece, 0.5), period, vehicle))
    first = _driven_on(piece.first, _minutes_until(piece.first, period, vehicle)[event], period.share, aim)
    last = _driven_on(piece.last, _minutes_until(piece.last, period, vehicle)[event], period.share, aim)
    breaks = piece.roadside_breaks
    if event == BREAK_DUE:
        first, last, breaks = _after_break(first, vehicle, aim), _after_break(last, vehicle, aim), breaks + 1
    if first.time > last.time:
        first, last = last, first
    return Piece(first, last, piece.parent, breaks, 0)


@large_inner_kernel
def drive(
    tables: Tables,
    notepad: Notepad,
    end: int,
    whole: Piece,
    stop: int,
    rules: Arrival,
    vehicle: Record,
    aim: Aim,
) -> int:
    """Take a piece along a leg, event by event, and into the stop at its end."""
    road, on_the_road = notepad.on_the_road, 1
    write(road, 0, whole)
    while on_the_road > 0:
        on_the_road -= 1
        piece = read(road, on_the_road)
        while max(piece.first.to_go, piece.last.to_go) > TIME_ROUNDING:
            period = _period_at(tables.traffic, piece.first.time)
            share = _parting(piece, period, vehicle)
            if share > 0 and on_the_road < len(road):
                write(road, on_the_road, spanning(piece, along(piece, share), piece.last))
                on_the_road += 1
                piece = spanning(piece, piece.first, along(piece, share))
            else:
                piece = _to_next_event(piece, period, vehicle, aim)
        for number in range(tables.stops[stop].slot_count):
            end = _arrive(notepad.pieces, end, piece, tables.slots[stop, number], rules, vehicle, aim)
    return end


@inner_kernel
def setting_off(moment: Moment, origin: float, stay: float, to_go: float, per_min: float) -> Moment:
    time = moment.time + stay
    return Moment(time, moment.cost + per_min * stay, moment.driven, to_go, time, origin)


@inner_kernel
def lingering(ready: Piece, until: float, per_min: float) -> Piece:
    moment = ready.first if no_worse(ready.first, ready.last) else ready.last
    stay = max(until - moment.time, 0.0)
    return spanning(ready, moment, setting_off(moment, moment.origin, stay, moment.to_go, per_min))


@inner_kernel
def _trace(notepad: Notepad, index: int, share: float, last: int) -> None:
    for position in range(last, -1, -1):
        piece, visit = read(notepad.pieces, index), notepad.visits[position]
        moment = along(piece, share)
        visit.start, visit.set_off, visit.driven = moment.time, moment.set_off, moment.driven
        visit.roadside_breaks, visit.rested = piece.roadside_breaks, piece.rested
        index, share = piece.parent, moment.origin


@inner_kernel
def _finish(notepad: Notepad, begin: int, end: int, last: int, aim: Aim) -> float:
    per_min = aim.per_min + TIE_PER_MIN_BACK * aim.break_ties
    best_cost, best_index, best_share = math.inf, 0, 0.0
    for index in range(begin, end):
        piece = read(notepad.pieces, index)
        for share, moment in ((0.0, piece.first), (1.0, piece.last)):
            if moment.cost + per_min * moment.time < best_cost - COST_ROUNDING:
                best_cost, best_index, best_share = moment.cost + per_min * moment.time, index, share
    _trace(notepad, best_index, best_share, last)
    return best_cost


@lean_kernel
def time_route(tables: Tables, number: int, route: np.ndarray, aim: Aim, notepad: Notepad) -> float:
    """The least cost of time for this vehicle, with the times in `notepad.visits`; infinite if none fit."""
    vehicle, pieces, visits = tables.vehicles[number], notepad.pieces, notepad.visits
    if not _look_ahead(tables, vehicle, route, visits):
        return math.inf
    earlier_is_better = aim.may_linger or aim.per_driving_min == 0
    depot_per_min = -TIE_PER_MIN_AT_DEPOT * aim.break_ties
    opening = Moment(vehicle.start, -aim.per_min * vehicle.start, 0.0, 0.0, vehicle.start, 0.0)
    write(pieces, 0, Piece(opening, opening, 0, 0, 0))
    begin, end = 0, 1
    for position in range(len(route) - 1):
        here, there, ahead = route[position], route[position + 1], visits[position + 1]
        stay = vehicle.reload if position > 0 and here == DEPOT else tables.stops[here].service
        to_go = tables.minutes[here, there]
        carefree = vehicle.break_after - ahead.driving_ahead
        rules = Arrival(ahead.deadline, carefree, tables.early_cost, tables.late_cost, earlier_is_better, end)
        linger_per_min = (depot_per_min if here == DEPOT else 0.0) - (aim.per_min if position == 0 else 0.0)
        lingers = (
            position == 0 or aim.may_linger or (here == DEPOT and (aim.break_ties or not earlier_is_better))
        )
        for index in range(begin, rules.begin):
            served = read(pieces, index)
            first = setting_off(served.first, 0.0, stay, to_go, 0.0)
            piece = Piece(first, setting_off(served.last, 1.0, stay, to_go, 0.0), index, 0, 0)
            for lingered in range(position == 0, 1 + lingers):
                if lingered:
                    until = min(tables.last_change, visits[position].deadline + stay)
                    until = until if here == DEPOT else min(tables.last_change, ahead.deadline)
                    piece = lingering(piece, until, linger_per_min)
                end = drive(tables, notepad, end, piece, there, rules, vehicle, aim)
        begin = rules.begin
        if begin == end:
            return math.inf
        if end - begin > aim.most_pieces:
            per_min_driven = aim.per_min * vehicle.break_min / vehicle.break_after
            end = thin_out(pieces, begin, end, aim.most_pieces, aim.per_min, per_min_driven)
    return _finish(notepad, begin, end, len(route) - 1, aim)
