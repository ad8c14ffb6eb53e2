"""Who of a crew sits in the seats that `on_board` counts, where members can fill several ranks.

A roster does not say who sits where. Members take their own rank while it has room for all who want it.
Where it has not, a verdict must hold however they sit.

`seats` has a row for each rank that the pairing needs. A set of ranks is a number, with a bit for each row.
`aboard` has a row for each member, of which the first `count` are in use.
"""

import numpy as np

Table = np.ndarray[tuple[int, ...], np.dtype[np.int64]]

MOST_RANKS = 62
ROOM, COUNTED = range(2)
"""Columns of `seats`."""
PREFERRED, POSSIBLE, HOLDS = range(3)
"""Columns of `aboard`: two sets of ranks, and whether the member has the qualification."""


def _is_crowded(seats: Table, aboard: Table, count: int, rank: int, column: int) -> bool:
    claims = 0
    for at in range(count):
        claims += aboard[at, column] >> rank & 1
    return bool(claims > seats[rank, ROOM])


def contested_ranks(seats: Table, aboard: Table, count: int) -> int:
    """Those that too many prefer, and those into which these may spill."""
    contested, before = 0, 0
    for rank in range(len(seats)):
        if _is_crowded(seats, aboard, count, rank, PREFERRED):
            contested |= 1 << rank
    while contested != before:
        before = contested
        for at in range(count):
            if aboard[at, PREFERRED] & contested:
                contested |= aboard[at, POSSIBLE]
    return contested


def _may_sit(seats: Table, aboard: Table, at: int, contested: int, counted: bool) -> bool:
    ranks = aboard[at, POSSIBLE if aboard[at, PREFERRED] & contested else PREFERRED]
    for rank in range(len(seats)):  # noqa: SIM110 (numba compiles no generators)
        if ranks >> rank & 1 and seats[rank, COUNTED] == counted:
            return True
    return False


def may_hold(seats: Table, aboard: Table, at: int, contested: int) -> bool:
    """Whether the member has the qualification, and may be in a seat that counts."""
    return aboard[at, HOLDS] > 0 and _may_sit(seats, aboard, at, contested, True)


def surely_holds(seats: Table, aboard: Table, at: int, contested: int) -> bool:
    return may_hold(seats, aboard, at, contested) and not _may_sit(seats, aboard, at, contested, False)


def _can_step_aside(seats: Table, aboard: Table, count: int, at: int) -> bool:
    """Into a seat that does not count, and that nobody else aboard could be using."""
    for rank in range(len(seats)):
        spare = aboard[at, POSSIBLE] >> rank & 1 and not seats[rank, COUNTED]
        if spare and not _is_crowded(seats, aboard, count, rank, POSSIBLE):
            return True
    return False


def falls_short(seats: Table, aboard: Table, count: int, contested: int, least: int) -> bool:
    """Whether too few of the seats that count are left to those who hold the qualification."""
    left, any_seated = 0, False
    for rank in range(len(seats)):
        left += seats[rank, ROOM] * seats[rank, COUNTED]
    for at in range(count):
        if _may_sit(seats, aboard, at, contested, True):
            any_seated = True
            if not (aboard[at, HOLDS] or _can_step_aside(seats, aboard, count, at)):
                left -= 1
    return any_seated and left < least
