"""Fair and legal airline crew rosters. The names in `__all__` are the public interface."""

from rosterx._bound import with_lower_bound
from rosterx._checker import Audit, Miscount, check
from rosterx._components import (
    Acceptance,
    Breach,
    BundledInstance,
    Format,
    Neighborhood,
    Objective,
    Recipe,
    Rule,
    Solver,
    Task,
    Technique,
    compiled,
)
from rosterx._engine.randomness import Random
from rosterx._engine.state import NOBODY
from rosterx._engine.views import Change, Context, Line, Move, Roster, Search
from rosterx._errors import InputError, Interrupted, PluginError, RosterxError
from rosterx._fairness import Fairness, Load, Spread
from rosterx._hooks import hookimpl
from rosterx._model import Assignment, Instance, Leg, Member, Pairing
from rosterx._parameters import parameter
from rosterx._reading.load import load, read_roster
from rosterx._registry import load_plugins
from rosterx._result import LowerBound, OpenSeat, Reassignment, Result
from rosterx._solve import Status, solve
from rosterx._storage import read_result
from rosterx._study.comparison import Comparison, compare
from rosterx._testing.tester import plugin_faults
from rosterx._text import csv_bytes

__version__ = "0.1.0"

__all__ = [
    "NOBODY",
    "Acceptance",
    "Assignment",
    "Audit",
    "Breach",
    "BundledInstance",
    "Change",
    "Comparison",
    "Context",
    "Fairness",
    "Format",
    "InputError",
    "Instance",
    "Interrupted",
    "Leg",
    "Line",
    "Load",
    "LowerBound",
    "Member",
    "Miscount",
    "Move",
    "Neighborhood",
    "Objective",
    "OpenSeat",
    "Pairing",
    "PluginError",
    "Random",
    "Reassignment",
    "Recipe",
    "Result",
    "Roster",
    "RosterxError",
    "Rule",
    "Search",
    "Solver",
    "Spread",
    "Status",
    "Task",
    "Technique",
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
