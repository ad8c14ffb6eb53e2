"""Whether a move that has been measured is legal."""

from rosterx._engine.effects import is_moving
from rosterx._engine.machine import Engine
from rosterx._plugins.views.calls import call_for_number, inlined
from rosterx._plugins.views.search import aim, aim_crew
from rosterx._plugins.views.state import EVERYBODY


def build_lines(engine: Engine, only: int) -> bool:
    """Write the touched members' new lines end to end. False if a seat does not suit or two clash.

    With `only`, the lines of all other members are left empty.
    """
    state, effect, lines = engine.state, engine.effect, engine.new_lines
    end = 0
    for at in range(effect.member_count):
        member, first = effect.members[at], end
        if only != EVERYBODY and member != only:
            engine.new_line_end[at] = end
            continue
        for position in range(state.line_length[member]):
            if not is_moving(engine, state.lines[member, position]):
                lines[end] = state.lines[member, position]
                end += 1
        for entry in range(effect.seat_count):
            if effect.receivers[entry] == member:
                seat, position = effect.seats[entry], end
                while position > first and state.start[lines[position - 1]] > state.start[seat]:
                    lines[position] = lines[position - 1]
                    position -= 1
                lines[position] = seat
                end += 1
                if position > first and state.ready[lines[position - 1]] > state.start[seat]:
                    return False
                if position + 1 < end and state.ready[seat] > state.start[lines[position + 1]]:
                    return False
                if not state.suits(member, seat):
                    return False
        engine.new_line_end[at] = end
    return True


@inlined
def rules_allow(engine: Engine, only: int) -> bool:
    """Of the lines that have been built. A rule that refuses moves up, to be asked sooner next time."""
    effect, order = engine.effect, engine.line_rules
    for place in range(len(order)):
        slot, first = int(order[place]), 0
        engine.calling = slot
        for at in range(effect.member_count):
            aim(engine.line, effect.members[at], first, engine.new_line_end[at])
            first = engine.new_line_end[at]
            if only == EVERYBODY or only == effect.members[at]:  # noqa: SIM102
                if not call_for_number(
                    engine.functions[slot], engine.components[slot], (engine.roster, engine.line)
                ):
                    order[place], order[max(place - 1, 0)] = order[max(place - 1, 0)], slot
                    return False
    return len(engine.crew_rules) == 0 or only != EVERYBODY or _crews_allowed(engine)


def _crews_allowed(engine: Engine) -> bool:
    state, effect = engine.state, engine.effect
    for entry in range(effect.seat_count):
        moved, count = effect.seats[entry], 0
        for seat in range(state.first_mate[moved], state.end_of_mates[moved]):
            holder = (
                effect.receivers[engine.seat_position[seat]]
                if is_moving(engine, seat)
                else state.holder[seat]
            )
            if holder >= 0:
                engine.aboard[count] = holder
                count += 1
        aim_crew(engine.crew, state.first_mate[moved], count)
        for slot in engine.crew_rules:
            engine.calling = int(slot)
            if not call_for_number(
                engine.functions[slot], engine.components[slot], (engine.roster, engine.crew)
            ):
                return False
    return True
