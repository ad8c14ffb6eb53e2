"""How far wishes may take workload and per diem from fair share."""

import numpy as np

from rosterx._engine.machine import Engine
from rosterx._plugins.views.state import State
from rosterx._plugins.views.struct import FloatTable

_ROUNDING = 1e-9


def tolerated(engine: Engine) -> bool:
    """Of the move that has been measured. If it changes a pool's total, every share in the pool moves."""
    state, effect = engine.state, engine.effect
    for figure in range(2):
        for at in range(effect.member_count):
            pool, grown = state.pool[effect.members[at]], 0.0
            for other in range(effect.member_count if effect.shifts_shares else 0):
                grown += effect.gain[other, figure] * (state.pool[effect.members[other]] == pool)
            least, most = state.leeway(effect.members[at], figure, grown)
            if not least <= effect.gain[at, figure] <= most:
                return False
            for member in range(state.crew_count if grown else 0):
                if state.pool[member] == pool and member not in effect.members[: effect.member_count]:
                    least, most = state.leeway(member, figure, grown)
                    if not least <= 0 <= most:
                        return False
    return True


def is_tolerated(state: State) -> bool:
    """Of the roster as it stands."""
    leeways = (state.leeway(member, figure, 0.0) for member in range(state.crew_count) for figure in range(2))
    return all(least <= 0 <= most for least, most in leeways)


def _straying(state: State, tolerance: float) -> tuple[np.ndarray, np.ndarray]:
    """By member and measure: the excess, and whether it is beyond the tolerance."""
    share = state.fraction[:, np.newaxis] * state.pool_total[state.pool]
    return state.total - share, np.abs(state.total - share) > tolerance * np.abs(share)


def count_outside(state: State, tolerance: float) -> int:
    return int(_straying(state, tolerance)[1].any(axis=1).sum())


def exceptions_in(state: State, tolerance: float) -> FloatTable:
    """For those beyond the tolerance in this roster, the lowest and highest excess that they may have.

    That is the furthest of those who are like them, so that they can still trade places.
    """
    excess, beyond = _straying(state, tolerance)
    _, kind = np.unique(
        np.column_stack([state.pool, state.fraction, state.prior]), axis=0, return_inverse=True
    )
    lowest, highest = np.zeros((2, state.crew_count, 2))
    np.minimum.at(lowest, kind, excess)
    np.maximum.at(highest, kind, excess)
    rounding = _ROUNDING * (np.abs(state.total) + state.largest)
    limits = np.stack([lowest[kind] - rounding, highest[kind] + rounding], axis=2) * beyond[:, :, np.newaxis]
    exceptions: FloatTable = limits.reshape(-1, 4)
    return exceptions
