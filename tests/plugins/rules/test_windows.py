"""The oldest history that a window holds, which the search and the audit must both see."""

import pytest

import rosterx
from rosterx import Clock, Instance, Member, Pairing
from rosterx.plugins.rules.limits import BlockLimit


@pytest.mark.parametrize("shift", [-26 * 60, 0, 26 * 60])
@pytest.mark.parametrize(("day", "fits"), [(-6, False), (-7, True)])
def test_history_counts_to_the_windows_first_minute_on_any_clock(shift, day, fits):
    clock = Clock(shifts=((-(10**6), shift),))

    def flown(name, day):
        start = clock.minute(day)
        return Pairing(
            id=name, start=start, end=start + 1, workload=1, perdiem=1, block_by_day=(6.0,), clock=clock
        )

    instance = Instance(
        name="edge",
        pairings=(flown("now", 0),),
        crew=(Member(id="Ann", history=(flown("then", day),), clock=clock),),
        days=1,
        largest_workload=1,
        largest_perdiem=1,
        rules=(BlockLimit(days=7, hours=10),),
        clock=clock,
    )
    assert rosterx.check(instance, [("now", "Ann")]).legal == fits
    assert bool(rosterx.solve(instance, iterations=0).assignments) == fits
