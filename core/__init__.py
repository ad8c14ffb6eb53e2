"""Fair and legal airline crew rosters. The names in `__all__` are the public interface."""

from rosterx._authoring.tester import plugin_faults
from rosterx._base.csv_text import csv_bytes
from rosterx._base.errors import InputError, PluginError, RosterxError
from rosterx._base.version import VERSION
from rosterx._checking.checker import check
from rosterx._model.audit import Audit, Breach, Miscount
from rosterx._model.clock import Clock
from rosterx._model.fairness import Fairness, Load, Spread
from rosterx._model.instance import Assignment, Duty, Instance, Leg, Member, Pairing
from rosterx._model.lineage import Lineage
from rosterx._model.reason import Reason
from rosterx._model.requests import Conditions, Request
from rosterx._model.result import Interrupted, LowerBound, OpenSeat, Reassignment, Result, Usage
from rosterx._plugins.hooks import hookimpl
from rosterx._plugins.kinds import (
    Acceptance,
    BundledInstance,
    Construction,
    Context,
    CrewRule,
    Format,
    LineObjective,
    Neighborhood,
    Objective,
    Rule,
    Selection,
    compiled,
)
from rosterx._plugins.parameters import parameter
from rosterx._plugins.registry import load_plugins
from rosterx._plugins.techniques import Recipe, Solver, Task, Technique, Trial
from rosterx._plugins.views.move import Move
from rosterx._plugins.views.randomness import Random
from rosterx._plugins.views.roster import Roster
from rosterx._plugins.views.search import Change, Crew, Line, Lines, Outcome, Search, Step
from rosterx._plugins.views.state import NOBODY
from rosterx._plugins.views.wishes import Wishes
from rosterx._plugins.wishful import WishObjective
from rosterx._reading.load import load, read_result, read_roster
from rosterx._solving.bound.lower_bound import with_lower_bound
from rosterx._solving.solve import Status, solve
from rosterx._study.comparison import Comparison, compare

__version__ = VERSION

__all__ = [
    "NOBODY",
    "Acceptance",
    "Assignment",
    "Audit",
    "Breach",
    "BundledInstance",
    "Change",
    "Clock",
    "Comparison",
    "Conditions",
    "Construction",
    "Context",
    "Crew",
    "CrewRule",
    "Duty",
    "Fairness",
    "Format",
    "InputError",
    "Instance",
    "Interrupted",
    "Leg",
    "Line",
    "LineObjective",
    "Lineage",
    "Lines",
    "Load",
    "LowerBound",
    "Member",
    "Miscount",
    "Move",
    "Neighborhood",
    "Objective",
    "OpenSeat",
    "Outcome",
    "Pairing",
    "PluginError",
    "Random",
    "Reason",
    "Reassignment",
    "Recipe",
    "Request",
    "Result",
    "Roster",
    "RosterxError",
    "Rule",
    "Search",
    "Selection",
    "Solver",
    "Spread",
    "Status",
    "Step",
    "Task",
    "Technique",
    "Trial",
    "Usage",
    "WishObjective",
    "Wishes",
    "check",
    "compare",
    "compiled",
    "csv_bytes",
    "hookimpl",
    "load",
    "load_plugins",
    "parameter",
    "plugin_faults",
    "read_result",
    "read_roster",
    "solve",
    "with_lower_bound",
]
