"""What is special to tabu search, iterated local search and adaptive large neighborhood search."""

from itertools import pairwise

import pytest

import rosterx
from rosterx import Neighborhood, Outcome
from rosterx._authoring.cases import make_case
from rosterx.plugins.search.iterated import Kicks
from rosterx.plugins.search.tabu import TabuList

from brute_force import best_by_brute_force


@pytest.mark.parametrize("technique", ["tabu", "alns", "iterated"])
@pytest.mark.parametrize("seed", [0, 1, 3, 6])
def test_it_matches_brute_force(technique, seed):
    tiny = make_case(seed, pairing_count=6, crew_count=3).instance
    result = rosterx.solve(tiny, technique, iterations=3000, workers=1)
    assert (len(result.unassigned), result.total_sd) == pytest.approx(best_by_brute_force(tiny), abs=1e-7)


def test_tabu_goes_uphill_and_undoes_a_recent_move_only_for_a_new_best(ta84m):
    moves = []

    class Noted(TabuList):
        def after_move(self, roster, change):
            super().after_move(roster, change)
            moves.append((change.seats, change.givers, change.receivers, change.score))

    rosterx.solve(ta84m, "tabu", acceptance=Noted(tenure=8), iterations=150, workers=1)
    last_loss, returns = {}, []
    for number, (seats, givers, receivers, score) in enumerate(moves):
        for seat, giver, receiver in zip(seats, givers, receivers, strict=True):
            loser, when = last_loss.get(seat, (None, 0))
            if loser == receiver and score >= min(each[3] for each in moves[:number]):
                returns.append(number - when)
            last_loss[seat] = giver, number
    assert min(returns) == 9
    assert any(later[3] > earlier[3] for earlier, later in pairwise(moves))


def test_each_kick_begins_at_the_best_roster_and_takes_so_many_moves(ta84m):
    kicks = []

    class Noted(Kicks):
        def threshold(self, search, random):
            if self.kicks_left == self.kick and not (kicks and kicks[-1] == 0):
                assert search.current == pytest.approx(search.best)
                kicks.append(0)
            return super().threshold(search, random)

        def after_step(self, search, step):
            if self.kicks_left and step.outcome <= Outcome.ACCEPTED:
                kicks[-1] += 1
            super().after_step(search, step)

    rosterx.solve(ta84m, "iterated", acceptance=Noted(kick=4, patience=1), iterations=30, workers=1)
    assert len(kicks) > 5
    assert set(kicks[:-1]) == {4}


def test_adaptive_turns_from_what_never_helps_but_not_for_good(ta84m):
    @rosterx.compiled
    class Useless(Neighborhood):
        def propose(self, roster, move, random):
            pass

    shares = {}
    for selection in ("fixed", "adaptive:segment=50,reaction=0.5"):
        result = rosterx.solve(ta84m, neighborhoods=[Useless, "swap"], selection=selection, iterations=200)
        useless, swap = result.neighborhoods
        shares[selection[:5]] = useless.asked / (useless.asked + swap.asked)
    assert shares["fixed"] == pytest.approx(0.5, abs=0.03)
    assert 0.005 < shares["adapt"] < 0.1
