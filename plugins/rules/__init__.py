"""The built-in rules."""

from rosterx import Rule, hookimpl
from rosterx.plugins.rules.credit import Credit
from rosterx.plugins.rules.crews import Apart, OnBoard
from rosterx.plugins.rules.daily import FdpTable, FlightTime, StandbyLimit
from rosterx.plugins.rules.days_off import DaysOff
from rosterx.plugins.rules.duty_rest import DutyRest, LayoverRest
from rosterx.plugins.rules.free_days import FreeDays
from rosterx.plugins.rules.limits import BlockLimit, CalendarLimit, DutyLimit
from rosterx.plugins.rules.long_trips import LongTripRest, TimeZoneRest
from rosterx.plugins.rules.nights import NightRun
from rosterx.plugins.rules.recovery import RecoveryRest
from rosterx.plugins.rules.rest import Rest
from rosterx.plugins.rules.rolling import RollingLimit
from rosterx.plugins.rules.transitions import EarlyStart, EastWest, Reacclimation


@hookimpl
def rosterx_rules() -> list[type[Rule]]:
    hours = [BlockLimit, DutyLimit, CalendarLimit, RollingLimit, Credit]
    rest = [Rest, DutyRest, RecoveryRest, DaysOff, FreeDays, NightRun, EarlyStart]
    far_trips = [TimeZoneRest, LongTripRest, EastWest, Reacclimation]
    return [*hours, *rest, *far_trips, StandbyLimit, FdpTable, FlightTime, LayoverRest, OnBoard, Apart]
