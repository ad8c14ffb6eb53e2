"""The tester on selections, constructions, objectives over lines, rules across a crew, and solvers."""

import logging
import math
import random as global_random
import re
import threading

import pytest

import rosterx
from rosterx import (
    Acceptance,
    Construction,
    CrewRule,
    Format,
    InputError,
    LineObjective,
    Neighborhood,
    Recipe,
    Rule,
    Selection,
    Solver,
    Technique,
)
from rosterx._authoring import exercise
from rosterx._authoring.cases import FEATURES, make_case
from rosterx._plugins.registry import registry
from rosterx.plugins.rules.crews import Apart, OnBoard


class OffTheEnd(Selection):
    def choose(self, search, random):
        return 3


class Whimsical(Selection):
    def choose(self, search, random):
        return global_random.randrange(3)


class OnWhimsical(Technique):
    def recipe(self):
        return Recipe(neighborhoods=["swap"], acceptance="no-worse", selection=Whimsical())


class Idle(Construction):
    def propose(self, roster, move, random):
        pass


class Endless(Construction):
    def propose(self, roster, move, random):
        move.give(0, 0)


class Nosy(Rule):
    """It looks only when both are among the crew."""

    one: str = "anna"
    other: str = "ben"

    def prepare(self, context):
        self.ids, self.view = [each.id for each in context.members], context.roster

    def allows(self, roster, line):
        if self.ids[line.member] != self.one or self.other not in self.ids:
            return True
        return len(line.seats) <= len(self.view.line(self.ids.index(self.other)))


class Neighbourly(Rule):
    def allows(self, roster, line):
        return all(seat == 0 or roster.holder(seat - 1) != 0 for seat in line.seats)


class Envious(LineObjective):
    def score_line(self, roster, line):
        return len(line.seats) - len(roster.line(0))


class Falling(LineObjective):
    def score_line(self, roster, line):
        return len(line.seats) ** 2

    def total(self, lines):
        return -lines.sum


class TwoMinds(CrewRule):
    def allows_crew(self, roster, crew):
        return len(crew.members) <= 2

    def crew_faults(self, pairing, members):
        if len(members) > 1:
            yield "two are too many"


class Impatient(CrewRule):
    def prepare(self, context):
        self.able = ["Q" in each.qualifications for each in context.members]

    def allows_crew(self, roster, crew):
        return not crew.members or any(self.able[each] for each in crew.members)


class Ordered(CrewRule):
    def allows_crew(self, roster, crew):
        return list(crew.members) == sorted(crew.members)


class Unconcerned(CrewRule):
    def concerns(self, member):
        return False

    def allows_crew(self, roster, crew):
        return len(crew.members) < 3


class LooksAround(CrewRule):
    def allows_crew(self, roster, crew):
        return all(len(roster.line(each)) < 9 for each in crew.members)


class Undecided(Acceptance):
    def threshold(self, search, random):
        return math.inf

    def permits(self, search, change):
        pass


class Deaf(Undecided):
    def permits(self, search, change):
        return True

    def afterstep(self, search, step):
        pass


class Scribbles(Deaf):
    def after_move(self, roster, change):
        roster._state.load[0, 0] += 1


class Typo(Neighborhood):
    def propse(self, roster, move, random):
        pass


class Mute(Solver):
    def solve(self, task):
        return False


class Returns(Solver):
    def solve(self, task):
        return list(task.start)


class Reckless(Solver):
    def solve(self, task):
        task.report((each.id, task.instance.crew[0].id) for each in task.instance.pairings)


class Picky(Neighborhood):
    def prepare(self, context):
        raise InputError("It needs a column of stations.")

    def propose(self, roster, move, random):
        pass


@pytest.mark.parametrize(
    ("plugin", "fault"),
    [
        (OffTheEnd, "choose must return the number of a neighborhood"),
        (OnWhimsical, "selection 'whimsical' gave two results"),
        (Idle, "never proposed anything"),
        (Endless, "never ends"),
        (Nosy, "rule 'nosy' looks at what others hold, by `roster.line` in `allows`.*CrewRule"),
        (Neighbourly, "by `roster.holder` in `allows`.*CrewRule"),
        (Envious, "by `roster.line` in `score_line`"),
        (Falling, "`total` that falls"),
        (TwoMinds, "`allows_crew` and `crew_faults` that disagree"),
        (Impatient, "for what the open seats could mend"),
        (Ordered, "by the order in which they come"),
        (Unconcerned, "says in `concerns`"),
        (LooksAround, "by `roster.line` in `allows_crew`"),
        (Undecided, "permits must return True or False"),
        (Deaf, "`afterstep`, which is never called. Did you mean after_step"),
        (Scribbles, "changed the roster's state in `after_move`"),
        (Typo, "Did you mean propose"),
        (Mute, "passed no roster to task.report"),
        (Returns, "returned a roster, but must pass it to task.report"),
        (Reckless, "made a roster that fails its check"),
        (Picky, "refused every case.*column of stations"),
    ],
)
def test_a_faulty_plugin_is_caught(plugin, fault):
    assert any(re.search(fault, each) for each in rosterx.plugin_faults(plugin, seed=5, cases=1))


class Introspective(Rule):
    def allows(self, roster, line):
        held = [roster.holder(seat) for seat in line.seats]
        return self.allow(len(held) + 0 * len(roster.line(line.member)))

    def allow(self, count):
        return count < 4

    def breach(self):
        pass

    def notes(self, instance):
        return self.breach() or ()


class Obedient(Solver):
    def solve(self, task):
        while not task.stopped():
            task.report(task.search(task.start, iterations=1).assignments)


@pytest.mark.parametrize(
    "plugin",
    [
        Introspective,
        Obedient,
        *(name for kind in ("selection", "construction") for name in registry().names(kind)),
        *("tabu", "alns", "iterated", "evenness:of=nights", "evenness:of=weekends"),
        OnBoard(qualification="new", at_most=1),
        OnBoard(qualification="Q", at_least=1, ranks=["CA"]),
        Apart(crew=["anna", "ben", "cleo"]),
    ],
    ids=str,
)
def test_a_sound_plugin_passes(plugin, caplog):
    assert rosterx.plugin_faults(plugin, cases=1 if plugin is Obedient else 4) == []
    assert [each for each in caplog.records if each.levelno >= logging.WARNING] == []


def test_a_rule_that_refuses_every_case_is_said_to_be_untried(caplog):
    assert (
        rosterx.plugin_faults(OnBoard(qualification="Q", at_most=1, pairings={"hotel": "x"}), cases=2) == []
    )
    assert "was not tried: on_board: no pairing has a value in a column 'hotel'" in caplog.text


ended = threading.Event()


def spin():
    try:
        while True:
            pass
    finally:
        ended.set()


class Spins(Neighborhood):
    def propose(self, roster, move, random):
        spin()


class NeverReady(Spins):
    def prepare(self, context):
        spin()


class Brooding(Rule):
    def allows(self, roster, line):
        return True

    def breaches(self, member, line):
        yield spin()


class Unwritten(Format):
    def render(self, result):
        spin()


class Unplanned(Technique):
    def recipe(self):
        spin()


class Headstrong(Solver):
    def solve(self, task):
        task.report(task.start)
        spin()


@pytest.mark.parametrize(
    ("plugin", "fault"),
    [
        (Spins, "neighborhood 'spins' has not returned from one call of propose"),
        (NeverReady, "'never-ready' has not returned from one call of prepare"),
        (Brooding, "rule 'brooding' has not returned from one call of breaches"),
        (Unwritten, "format 'unwritten' has not returned from one call of render"),
        (Unplanned, "technique 'unplanned' has not returned from one call of recipe"),
        (Headstrong, "It must end when task.stopped()"),
    ],
)
def test_a_plugin_that_never_returns_is_named_and_ended(plugin, fault, monkeypatch):
    monkeypatch.setattr(exercise, "PATIENCE_SECONDS", 0.3)
    ended.clear()
    (found,) = rosterx.plugin_faults(plugin)
    assert fault in found
    assert ended.wait(60)


def test_the_cases_cross_a_month_and_a_clock_change():
    instances = [make_case(seed).instance for seed in range(len(FEATURES))]
    assert all(each.day_label(0)[:7] != each.day_label(each.days - 1)[:7] for each in instances)
    assert {each.clock.shift(each.start) for each in instances[1].pairings} == {0, 60}
    for pairing in (pairing for each in instances for pairing in each.pairings):
        assert len(pairing.block_by_day) == pairing.last_day - pairing.first_day + 1
