"""Linear pieces of a route's cost as a function of time, and the sets of them kept for one stop."""

import math
from typing import NamedTuple

import numpy as np

from dispatch_app.compiled import inner_kernel, large_inner_kernel

PIECES_PER_STOP = 256
COST_ROUNDING = 1e-10
TIME_ROUNDING = 1e-9


class Moment(NamedTuple):
    """One way to have come this far."""

    time: float
    cost: float
    driven: float
    """Minutes at the wheel since the last break."""
    to_go: float
    """Matrix minutes still to drive on this leg."""
    set_off: float
    """When this leg began."""
    origin: float
    """Where on the parent piece it came from, between 0 and 1."""


class Piece(NamedTuple):
    """Every moment on the straight line between two."""

    first: Moment
    last: Moment
    parent: int
    roadside_breaks: int
    rested: int
    """1 if a break was taken just before service."""


PARENT = 2 * len(Moment._fields)
PIECE_WIDTH = PARENT + 3


@inner_kernel
def _read_moment(row: np.ndarray, at: int) -> Moment:
    return Moment(row[at], row[at + 1], row[at + 2], row[at + 3], row[at + 4], row[at + 5])


@inner_kernel
def read(pieces: np.ndarray, index: int) -> Piece:
    row = pieces[index]
    return Piece(_read_moment(row, 0), _read_moment(row, 6), int(row[12]), int(row[13]), int(row[14]))


@inner_kernel
def write(pieces: np.ndarray, index: int, piece: Piece) -> None:
    row = pieces[index]
    row[0], row[1], row[2], row[3], row[4], row[5] = piece.first
    row[6], row[7], row[8], row[9], row[10], row[11] = piece.last
    row[12], row[13], row[14] = piece.parent, piece.roadside_breaks, piece.rested


@inner_kernel
def spanning(piece: Piece, first: Moment, last: Moment) -> Piece:
    return Piece(first, last, piece.parent, piece.roadside_breaks, piece.rested)


@inner_kernel
def changed(moment: Moment, time: float, cost: float, driven: float) -> Moment:
    return Moment(time, cost, driven, moment.to_go, moment.set_off, moment.origin)


@inner_kernel
def along(piece: Piece, share: float) -> Moment:
    first, last = piece.first, piece.last
    return Moment(
        first.time + share * (last.time - first.time),
        first.cost + share * (last.cost - first.cost),
        first.driven + share * (last.driven - first.driven),
        first.to_go + share * (last.to_go - first.to_go),
        first.set_off + share * (last.set_off - first.set_off),
        first.origin + share * (last.origin - first.origin),
    )


@inner_kernel
def at_time(piece: Piece, time: float) -> Moment:
    """The piece's moment at this time, or its nearer end."""
    if time >= piece.last.time:
        return piece.last
    if time <= piece.first.time:
        return piece.first
    moment = along(piece, (time - piece.first.time) / (piece.last.time - piece.first.time))
    return changed(moment, time, moment.cost, moment.driven)


@inner_kernel
def no_worse(moment: Moment, other: Moment) -> bool:
    return moment.cost <= other.cost + COST_ROUNDING and moment.driven <= other.driven + TIME_ROUNDING


@inner_kernel
def _covers(piece: Piece, moment: Moment, earlier_is_better: bool) -> bool:
    if moment.time < piece.first.time - TIME_ROUNDING:
        return False
    if not earlier_is_better and moment.time > piece.last.time + TIME_ROUNDING:
        return False
    return no_worse(at_time(piece, moment.time), moment) or (
        earlier_is_better and no_worse(piece.first, moment)
    )


@inner_kernel
def _cut_back(pieces: np.ndarray, index: int, rival: Piece, earlier_is_better: bool) -> bool:
    """Cut off an end of a piece that the rival does as well. True if nothing is left of it."""
    piece = read(pieces, index)
    if piece.last.time < rival.first.time - TIME_ROUNDING:
        return False
    # What a piece covers is convex, so it covers the whole line between two moments that it covers.
    covers_first = _covers(rival, piece.first, earlier_is_better)
    covers_last = _covers(rival, piece.last, earlier_is_better)
    if covers_first and covers_last:
        return True
    cut_time = rival.last.time if covers_first else rival.first.time
    if (covers_first or covers_last) and piece.first.time < cut_time < piece.last.time:
        cut = at_time(piece, cut_time)
        if _covers(rival, cut, earlier_is_better):
            first, last = (cut, piece.last) if covers_first else (piece.first, cut)
            write(pieces, index, spanning(piece, first, last))
    return False


@large_inner_kernel
def admit(pieces: np.ndarray, begin: int, end: int, earlier_is_better: bool) -> int:
    """Add the piece in row `end` to the set in rows `begin` to `end`, and return the set's new end."""
    for index in range(end - 1, begin - 1, -1):
        if _cut_back(pieces, end, read(pieces, index), earlier_is_better):
            return end
    newcomer = read(pieces, end)
    for index in range(end - 1, begin - 1, -1):
        if _cut_back(pieces, index, newcomer, earlier_is_better):
            end -= 1
            write(pieces, index, read(pieces, end))
    if end - begin < PIECES_PER_STOP:
        write(pieces, end, newcomer)
        return end + 1
    # A full set gives up its latest piece, so the route stays feasible.
    latest = begin
    for index in range(begin, end):
        if pieces[index, 0] > pieces[latest, 0]:
            latest = index
    if newcomer.first.time < pieces[latest, 0]:
        write(pieces, latest, newcomer)
    return end


@inner_kernel
def _rank(piece: Piece, choice: int, per_min: float, per_min_driven: float) -> float:
    first, last = piece.first, piece.last
    if choice < 2:
        return first.time if choice == 0 else -last.time
    return min(
        first.cost + per_min * first.time + per_min_driven * first.driven,
        last.cost + per_min * last.time + per_min_driven * last.driven,
    )


@large_inner_kernel
def thin_out(
    pieces: np.ndarray, begin: int, end: int, most: int, per_min: float, per_min_driven: float
) -> int:
    """Keep the earliest piece of a set, the latest, and then the cheapest. Returns the set's new end."""
    for choice in range(most):
        best, least = 0, math.inf
        for index in range(begin + choice, end):
            rank = _rank(read(pieces, index), choice, per_min, per_min_driven)
            if rank < least:
                best, least = index, rank
        chosen = read(pieces, best)
        write(pieces, best, read(pieces, begin + choice))
        write(pieces, begin + choice, chosen)
    return begin + most
