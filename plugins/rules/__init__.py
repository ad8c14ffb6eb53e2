"""The built-in rules."""

from rosterx import Rule, hookimpl
from rosterx.plugins.rules.days_off import DaysOff
from rosterx.plugins.rules.limits import BlockLimit, DutyLimit
from rosterx.plugins.rules.rest import Rest


@hookimpl
def rosterx_rules() -> list[type[Rule]]:
    return [BlockLimit, DutyLimit, Rest, DaysOff]
