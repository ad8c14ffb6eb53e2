import numpy as np
import pytest

from rosterx import NOBODY, Member
from rosterx._engine.parts import divide, undivided
from rosterx._plugins.views.randomness import seeded
from rosterx._plugins.views.roster import Roster

from builders import DAY, duty, instance, trip


def test_the_view_describes_seats_and_members():
    crew = [Member(id="a"), Member(id="b", fte=0.5, leave=((2, 2),))]
    pairings = [duty("late", 2 * DAY + 1380, 120), duty("early", 60, 540), duty("resting", 1199, 60)]
    part = undivided(instance(pairings, crew, rules="thai"))
    state = part.new_state()
    state.holder[:] = 0, 0, NOBODY
    state.rebuild()
    roster = Roster(_state=state)
    assert (list(roster.line(0)), list(roster.line(1)), list(roster.open_seats)) == ([1, 0], [], [2])
    assert (roster.first_day(0), roster.last_day(0), list(roster.block_by_day(0))) == (2, 3, [1, 1])
    assert (roster.end(1), roster.ready(1)) == (600, 1200)
    assert (roster.clash(1, 2), roster.is_free(0, 2), roster.is_free(1, 2)) == (True, False, True)
    assert (roster.suits(1, 0), roster.suits(1, 1)) == (False, True)
    # Member b is there for half the time on three days of four: a share of 3/11 of the 11 hours flown.
    assert (roster.workload_excess(0), roster.workload_excess(1)) == pytest.approx((3, -3))


def test_pools_are_searched_together_only_if_they_share_a_seat():
    crew = [Member(id=base + rank, base=base, rank=rank) for base in "AB" for rank in "XY"]
    pairings = [trip(1, 0, base="A", needs=(("X", 1), ("Y", 2))), trip(2, 0, base="B"), trip(3, 0, base="C")]
    parts = [
        ([each.id for each in part.members], len(part.seats)) for part in divide(instance(pairings, crew))
    ]
    assert parts == [(["AX"], 1), (["AY"], 2), (["BX", "BY"], 1)]


def test_random_numbers_are_even_and_follow_the_seed():
    random = seeded(1)
    pairs = np.bincount([7 * random.below(7) + random.below(7) for _ in range(49_000)])
    assert np.sum((pairs - 1000) ** 2 / 1000) < 90, "chi-squared with 48 degrees of freedom"
    assert seeded(1).uniform() == seeded(1).uniform() != seeded(2).uniform()
