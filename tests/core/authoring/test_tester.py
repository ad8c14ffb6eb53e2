"""The tester, proved with a deliberately faulty plugin of each kind."""

import math
import random as global_random
import re

import pytest

import rosterx
from rosterx import Acceptance, Breach, Format, Neighborhood, Objective, Recipe, Rule, Technique, compiled
from rosterx._plugins.registry import registry


class OutOfRange(Neighborhood):
    def propose(self, roster, move, random):
        move.give(0, 5)


class Twice(Neighborhood):
    def propose(self, roster, move, random):
        for member in range(roster.crew_count):
            move.give(0, member)


class Returns(Neighborhood):
    def propose(self, roster, move, random):
        return [(0, 0)]


class Meddles(Neighborhood):
    def propose(self, roster, move, random):
        roster._state.load[0, 0] += 1


class Unseeded(Neighborhood):
    def propose(self, roster, move, random):
        move.give(global_random.randrange(roster.seat_count), global_random.randrange(roster.crew_count))


class Silent(Neighborhood):
    def propose(self, roster, move, random):
        pass


@compiled
class OnlyPlain(Neighborhood):
    def propose(self, roster, move, random):
        move.give(global_random.Random(1).randrange(2), 0)


class NotANumber(Acceptance):
    def threshold(self, search, random):
        return math.nan


class Verdict(Acceptance):
    def threshold(self, search, random):
        return random.uniform() < 0.5


class Misspelt(Rule):
    def allow(self, roster, line):
        return False


class Short(Neighborhood):
    def propose(self, roster, move):
        pass


class Moody(Acceptance):
    def threshold(self, search, random):
        return search.current + global_random.random()


class Never(Acceptance):
    def threshold(self, search, random):
        return -math.inf


class Optimist(Objective):
    def value(self, roster):
        return roster.workload_sd

    def predict(self, roster, change):
        return 0.99 * change.workload_sd


class Forgetful(Objective):
    """Right for one move, but its running figure is never brought up to date."""

    def value(self, roster):
        self.score = roster.workload_sd
        return self.score

    def predict(self, roster, change):
        return self.score + change.workload_sd - roster.workload_sd


class Contradicts(Rule):
    def allows(self, roster, line):
        return len(line.seats) <= 3

    def breaches(self, member, line):
        if len(line) > 2:
            yield Breach(crew=member.id, rule="two", first_day=0, last_day=0, pairings=(), message="over two")


class Demands(Rule):
    def allows(self, roster, line):
        return len(line.seats) != 1


class OnUnseeded(Technique):
    def recipe(self):
        return Recipe(neighborhoods=[Unseeded()], acceptance="no-worse")


class Blank(Format):
    def render(self, result):
        return b""


@pytest.mark.parametrize(
    ("plugin", "fault"),
    [
        (OutOfRange, r"member out of range.*test_tester.py, line \d+"),
        (Twice, "same seat twice"),
        (Returns, "must return nothing"),
        (Meddles, "changed the roster's state in `propose`"),
        (Unseeded, "two results under one seed"),
        (Silent, "never proposed anything"),
        (OnlyPlain, "cannot be compiled"),
        (NotANumber, "threshold is not a number"),
        (Verdict, "must return a score, not (True|False)"),
        (Misspelt, "must define allows or rest_minutes"),
        (Short, r"must define propose\(self, roster, move, random\)"),
        (Moody, "two results under one seed"),
        (Never, "never accepted a move"),
        (Optimist, "differs from the true one"),
        (Forgetful, "differs from the true one"),
        (Contradicts, "`allows` and `breaches` that disagree"),
        (Demands, "for what it lacks"),
        (OnUnseeded, "neighborhood 'unseeded' gave two results"),
        (Blank, "rendered nothing"),
    ],
)
def test_a_faulty_plugin_is_caught_and_its_seed_repeats_the_fault(plugin, fault):
    found = [each for each in rosterx.plugin_faults(plugin, seed=5, cases=4) if re.search(fault, each)]
    assert found
    seed = int(re.search(r"seed (\d+)", found[0])[1])
    assert any(re.search(fault, each) for each in rosterx.plugin_faults(plugin, seed=seed, cases=1))


@pytest.mark.parametrize(
    "name",
    [
        *(name for kind in ("neighborhood", "acceptance", "objective") for name in registry().names(kind)),
        "block_limit:days=7,hours=25",
        "duty_limit:days=3,hours=20",
        "days_off:days=7,off=3",
        "csv",
    ],
)
def test_the_built_ins_pass_as_plain_python_too(name):
    assert rosterx.plugin_faults(name, cases=10) == []


def test_the_command_exits_1_on_a_fault(cli, tmp_path):
    source = (
        "import rosterx\nclass Mute(rosterx.Neighborhood):\n    def propose(self, roster, move, random): pass"
    )
    (tmp_path / "mute.py").write_text(source)
    done = cli("test-plugin", "mute.py", "--cases", 2)
    assert (done.exit_code, done.stdout.splitlines()[-1]) == (1, "mute: 1 fault in 2 cases.")
    assert cli("test-plugin", "relocate", "--cases", 2).exit_code == 0
    assert cli("test-plugin", "relocat").exit_code == 2
