"""What people call the sheet that holds each table."""

import re

from rosterx._reading.notation.headers import header_key

# As `header_key` leaves them, and without numbers. Excel keeps the title History for itself.
_USUAL = {
    "crew": "crew crews crewlist crewmembers crewdata members staff stafflist employees personnel",
    "leave": "leave leaves crewleave leavelist leavetable leaveplan annualleave sickleave sick absence "
    "absences crewabsences vacation vacations holiday holidays timeoff daysoff unavailable "
    "unavailability วันลา",
    "duties": "duties duty crewduties groundduties groundduty otherduties groundactivities activities "
    "training trainings officedays",
    "airports": "airports airport stations zones timezones airportzones airporttimezones",
    "history": "history crewhistory flyinghistory flighthistory previousmonth lastmonth priormonth carryin",
    "pins": "pins pin pinned pinnedpairings preassigned preassignments fixedassignments",
    "requests": "requests request crewrequests wishes crewwishes wishlist",
}
_TABLE_OF = {header_key(title): table for table, titles in _USUAL.items() for title in titles.split()}


def table_titled(title: str, *, plainly: bool = False) -> str | None:
    """The table that a sheet's title stands for. `plainly` refuses a remark, as in Crew (old)."""
    return _TABLE_OF.get(re.sub(r"\d", "", header_key(title, plainly)))
