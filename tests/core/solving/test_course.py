from itertools import pairwise

import pytest

import rosterx
from rosterx import Solver
from rosterx._model.fairness import measure
from rosterx._solving.course import Witness, never_rising, thinned


def test_a_value_that_was_given_up_is_left_out():
    points = [(0, 5.0), (1, 2.0), (2, 1.0), (3, 3.0), (4, -1.0), (5, -1.0 + 1e-15)]
    assert never_rising(points) == ((0, 5.0), (3, 3.0), (4, -1.0 + 1e-15), (5, -1.0 + 1e-15))


def test_thinning_keeps_both_ends():
    assert (thinned(range(9), 3), thinned(range(2), 3)) == ([0, 4, 8], [0, 1])


@pytest.mark.parametrize(("name", "reading"), [("TA84M", {"crew": 14}), ("example-air", {})])
def test_the_trace_never_rises_and_is_of_rosters_with_the_results_cover(name, reading):
    instance, witness = rosterx.load(name, **reading), Witness()
    result = rosterx.solve(instance, iterations=100, workers=2, progress=witness)
    assert (len(result.initial) < len(result.assignments)) == bool(reading)
    assert all(a[0] <= b[0] and a[1] >= b[1] for a, b in pairwise(result.trace))
    assert witness.course
    for each in witness.course:
        assert len(each.roster()) == len(result.assignments)
        assert each.spread.total_sd == pytest.approx(measure(instance, each.roster()).overall.total_sd)


def test_a_solvers_emptier_roster_is_no_best():
    class Late(Solver):
        def solve(self, task):
            task.report([])
            task.report(task.start)

    result = rosterx.solve(rosterx.load("TA84M"), Late)
    assert [value for _, value in result.trace] == pytest.approx([result.total_sd] * 3)
