"""What a move would do to the members' totals."""

from rosterx._engine.machine import Engine
from rosterx._plugins.views.calls import inlined
from rosterx._plugins.views.state import NOBODY, PERDIEM, WORKLOAD


@inlined
def measure(engine: Engine, first: int, end: int) -> bool:
    """Fill `effect` from these entries. False if they change nothing, or touch a pinned seat."""
    state, effect, candidates = engine.state, engine.effect, engine.candidates
    effect.seat_count = effect.member_count = 0
    effect.open_count, effect.changed_count = state.open.count, state.changed.count
    effect.shifts_shares = False
    for entry in range(first, end):
        seat, receiver = candidates.seats[entry], candidates.receivers[entry]
        giver = state.holder[seat]
        if giver == receiver:
            continue
        if state.pinned[seat]:
            effect.seat_count = -1
            return False
        if is_moving(engine, seat):
            engine.calling = engine.propose[candidates.proposer]
            raise ValueError("one move gives the same seat twice")
        engine.seat_position[seat] = effect.seat_count
        effect.seats[effect.seat_count], effect.receivers[effect.seat_count] = seat, receiver
        effect.givers[effect.seat_count] = giver
        effect.seat_count += 1
        if giver == NOBODY or receiver == NOBODY:
            effect.shifts_shares = True
            effect.open_count += 1 if receiver == NOBODY else -1
        elif state.pool[giver] != state.pool[receiver]:
            effect.shifts_shares = True
        if state.published[seat] != NOBODY:
            effect.changed_count += int(giver == state.published[seat]) - int(
                receiver == state.published[seat]
            )
        if giver != NOBODY:
            _add_gain(engine, giver, -state.load[seat, WORKLOAD], -state.load[seat, PERDIEM])
        if receiver != NOBODY:
            _add_gain(engine, receiver, state.load[seat, WORKLOAD], state.load[seat, PERDIEM])
    for figure in range(2):
        squares = state.squares[figure]
        for at in range(effect.member_count):
            gain = effect.gain[at, figure]
            squares += gain * (2 * state.excess(effect.members[at], figure) + gain)
        effect.squares[figure] = squares
    if effect.shifts_shares:
        _shift_shares(engine)
    return effect.seat_count > 0


@inlined
def is_moving(engine: Engine, seat: int) -> bool:
    at = engine.seat_position[seat]
    return bool(at < engine.effect.seat_count and engine.effect.seats[at] == seat)


@inlined
def _add_gain(engine: Engine, member: int, workload: float, perdiem: float) -> None:
    effect = engine.effect
    at = 0
    while at < effect.member_count and effect.members[at] != member:
        at += 1
    if at == effect.member_count:
        effect.member_count += 1
        effect.members[at], effect.gain[at, WORKLOAD], effect.gain[at, PERDIEM] = member, workload, perdiem
    else:
        effect.gain[at, WORKLOAD] += workload
        effect.gain[at, PERDIEM] += perdiem


def _shift_shares(engine: Engine) -> None:
    """When a pool's total grows by g, every share in it grows by fraction * g. Add what that does."""
    state, effect = engine.state, engine.effect
    for figure in range(2):
        for at in range(effect.member_count):
            engine.pool_gain[state.pool[effect.members[at]], figure] += effect.gain[at, figure]
        for at in range(effect.member_count):
            member = effect.members[at]
            grown = engine.pool_gain[state.pool[member], figure]
            effect.squares[figure] -= 2 * grown * state.fraction[member] * effect.gain[at, figure]
        for at in range(effect.member_count):
            pool = state.pool[effect.members[at]]
            grown, concentration = engine.pool_gain[pool, figure], state.pool_concentration[pool]
            weighted_excess = state.pool_moment[pool, figure] - state.pool_total[pool, figure] * concentration
            effect.squares[figure] += grown * (grown * concentration - 2 * weighted_excess)
            engine.pool_gain[pool, figure] = 0.0
