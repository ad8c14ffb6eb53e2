"""A large replanning lays its search out on one core, while another audits the published lines."""

import threading
from collections.abc import Sequence
from functools import partial

from rosterx._base.aside import aside
from rosterx._base.background import wait_for
from rosterx._checking.lines import LineJudge
from rosterx._engine.parts import Part, divide
from rosterx._engine.walk import rebuild
from rosterx._model.instance import Assignment
from rosterx._solving.replan import published_lines


def head_start(judge: LineJudge, published: Sequence[Assignment]) -> list[Part]:
    """The instance's parts, ready for a search. Afterwards the judge knows the published lines."""
    lines, parts = published_lines(judge.instance, published), list[Part]()

    def lay_out() -> None:
        parts.extend(divide(judge.instance))
        for part in (each for each in parts if each.seats):
            state = part.new_state()
            state.asked = part.asked
            # This loads the compiler.
            rebuild(state)

    with aside(partial(judge.all_breaches, lines), wanted=True) as breaches:
        wait_for(lay_out, threading.Event())
        judge.remember(lines, breaches())
    return parts
