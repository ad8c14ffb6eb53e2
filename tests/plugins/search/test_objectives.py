import numpy as np
import pytest

import rosterx
from rosterx import InputError
from rosterx._authoring.cases import make_case


def test_weights_trade_one_measure_for_the_other(ta84m):
    heavy, light = (
        rosterx.solve(ta84m, objective=f"weighted:workload={weight}", iterations=1000).fairness.overall
        for weight in (20, 0.05)
    )
    assert heavy.workload_sd < light.workload_sd
    assert heavy.perdiem_sd > light.perdiem_sd


def test_weights_cannot_both_be_zero(ta84m):
    with pytest.raises(InputError, match="at least one weight"):
        rosterx.solve(ta84m, objective="weighted:workload=0,perdiem=0")


@pytest.mark.parametrize("seed", [0, 1, 11])
def test_range_finds_the_narrowest_range_of_a_tiny_case(seed):
    from rosterx._model.fairness import measure

    from brute_force import legal_rosters

    tiny = make_case(seed, pairing_count=6, crew_count=3).instance

    def gaps(roster):
        loads = measure(tiny, roster).members.values()
        workload, perdiem = np.ptp([(each.workload, each.perdiem) for each in loads], axis=0)
        return workload / tiny.largest_workload + perdiem / tiny.largest_perdiem

    found = rosterx.solve(tiny, objective="range:tie_break=0", iterations=3000).assignments
    assert gaps(found) == pytest.approx(
        min(gaps(each) for each in legal_rosters(tiny) if len(each) == len(found))
    )
