"""Chooses how a leg table's times and hours are meant: the way in which it agrees with itself."""

from collections.abc import Sequence
from dataclasses import dataclass

from rosterx._reading.faults import quoted, some
from rosterx._reading.notation.airports import kilometres
from rosterx._reading.notation.units import HOUR_FORMS
from rosterx._reading.pairings.activities import ABOARD
from rosterx._reading.pairings.agreement import block_fit, length_conflicts, sequence_conflicts
from rosterx._reading.pairings.duties import NO_TRIPS, Divider, Trips
from rosterx._reading.pairings.leg_days import LegDays
from rosterx._reading.pairings.repeats import Repeats
from rosterx._reading.pairings.schedule import Rows, Schedule
from rosterx._reading.pairings.stations import Routes
from rosterx._reading.pairings.written import Written
from rosterx._reading.values.durations import Durations
from rosterx._reading.values.placing import Conflict, refuse

_GIVE_LOCAL = "If each time is local to its airport, give --local-times"
_MEND = "Mend the row, or leave the column unread with --columns block_hours="
# A flight takes no longer than its distance at this speed, and the minutes to climb and taxi.
_SLOWEST_KM_A_MINUTE, _SLOWEST_START = 10, 90


@dataclass
class Interpretation:
    schedule: Schedule
    trips: Trips = NO_TRIPS
    form: str | None = None
    """Of the Block column, if there is one that could be read in several."""
    form_hint: str = ""

    @property
    def conflicts(self) -> list[Conflict]:
        return self.schedule.conflicts

    def routes(self) -> Routes:
        schedule, shortest = self.schedule, dict[tuple[str, str], int]()
        if any(map(schedule.written.stations.get, schedule.written.stations.codes)):
            for row in self.trips.duties.rows.tolist():
                route, minutes = (
                    (schedule.origins[row], schedule.destinations[row]),
                    schedule.ends[row] - schedule.begins[row],
                )
                if schedule.written.activities[row] in ABOARD and minutes < shortest.get(route, minutes + 1):
                    shortest[route] = minutes
        return shortest


def interpret(written: Written, days: LegDays, groups: Sequence[Rows], *, local: bool) -> Interpretation:
    """The one asked for, unless a Block column proves the other. What still conflicts is a fault."""
    table = written.table
    block = Durations(table, "block_hours") if table.has("block_hours") else None
    asked = _attempt(Schedule(written, days, local), groups, block)
    chosen, cause = asked, ""
    # Only where neither the table nor the user has said which it is, may the times be taken as local.
    unsaid = not (local or written.is_placed or table.reading.local_times is False)
    headed = unsaid and written.named["departure"] == "local"
    suspect = unsaid and (headed or bool(written.stations.too_fast(asked.routes())))
    if (asked.conflicts or suspect) and not written.is_placed and written.stations.codes:
        other = _attempt(Schedule(written, days, not local), groups, block)
        if asked.conflicts and not other.conflicts and unsaid and block:
            chosen = other
            other.schedule.notes.append(
                f"{table.name}: each time is read as local to its airport, since only then does "
                f"{table.heading('block_hours')} agree with the times."
            )
        elif asked.conflicts and not other.conflicts:
            cause = "The table agrees with itself without --local-times" if local else _GIVE_LOCAL
        elif asked.conflicts and unsaid and _may_be_local(asked, other):
            cause = _GIVE_LOCAL
        elif not asked.conflicts and not (block and other.conflicts):
            _ask_if_local(asked, other, headed=headed)
    elif headed:
        table.reading.notes.append(
            f"{table.name} names no airports, so its local times are all on one clock."
        )
    if asked.conflicts and not written.is_placed and not written.stations.codes:
        hint = f"{_GIVE_LOCAL}, and the airports in columns from and to"
        chosen.form_hint = chosen.form_hint or f"{hint}. Otherwise: {_MEND.lower()}"
    if block and chosen.form:
        block.settle(chosen.form)
        chosen.form = chosen.form if block.plain else None
    about_block = [each for each in chosen.conflicts if each.column == "block_hours"]
    refuse(table, [each for each in chosen.conflicts if each.column != "block_hours"], cause)
    refuse(
        table, about_block, chosen.form_hint or (f"{cause}. Otherwise: {_MEND.lower()}" if cause else _MEND)
    )
    table.reading.notes += dict.fromkeys(chosen.schedule.notes)
    return chosen


def _attempt(schedule: Schedule, groups: Sequence[Rows], block: Durations | None) -> Interpretation:
    found, table, conflicts = Interpretation(schedule), schedule.written.table, schedule.conflicts
    if conflicts:
        return found
    placed = schedule.place(groups)
    repeats, trips = Repeats(schedule), list[Rows]()
    for group, is_whole in zip(placed, repeats.plainly_whole(placed), strict=True):
        if is_whole:
            trips.append(group)
            continue
        for rows in repeats.trips(group):
            if not (against := list(sequence_conflicts(schedule, rows))):
                trips.append(rows)
            conflicts += against
    if len(trips) > len(placed):
        trips.sort(key=min)
    found.trips = Divider(schedule, trips).divide(trips)
    for duties in found.trips.stretches if any(schedule.days.lengths) else ():
        conflicts += length_conflicts(schedule, duties)
    if block:
        forms = [block.stated] if block.stated else []
        forms += [form for form in (block.forms if block.plain else HOUR_FORMS[:1]) if form != block.stated]
        fits = {form: block_fit(schedule, found.trips.stretches, block.read(form)) for form in forms}
        best = min(fits, key=lambda form: (fits[form].misses, round(fits[form].error, 6)))
        found.form = block.stated or best
        conflicts += fits[found.form].conflicts
        found.form_hint = "" if fits[best].misses else f"It would be, if written as {best}: see --hours"
    if repeats.doubtful:
        numbers = some([str(table.peek("pairing")[row]) for row in repeats.doubtful])
        schedule.notes.append(
            f"{table.name}: pairing {numbers} is kept as one trip, though it pauses as if between two. If "
            "it is several, give each its own number, or number each leg's day in a column Day."
        )
    return found


def _may_be_local(asked: Interpretation, other: Interpretation) -> bool:
    """Whether local times would mend some of the conflicts, or might if the airports were known."""
    if not other.trips:
        return any(each.column == "block_hours" for each in asked.conflicts)
    return len(other.conflicts) < len(asked.conflicts)


def _ask_if_local(asked: Interpretation, local: Interpretation, *, headed: bool) -> None:
    """Nothing conflicts, but a header or the length of the flights speaks against one clock."""
    schedule, stations = asked.schedule, asked.schedule.written.stations
    routes, local_routes = asked.routes(), local.routes()
    if routes == local_routes and not local.conflicts:
        return
    if headed:
        row, header = 0, schedule.written.table.heading(schedule.timings["departure"].times.column)
        problem = f"is headed {quoted(header)}"
    elif (
        not local.conflicts
        and not stations.too_fast(local_routes)
        and all(
            minutes <= (kilometres(*map(stations.get, route)) or 0) / _SLOWEST_KM_A_MINUTE + _SLOWEST_START
            for route, minutes in local_routes.items()
        )
    ):
        route = stations.too_fast(routes)[0]
        row = list(zip(schedule.origins, schedule.destinations, strict=True)).index(route)
        problem = f"makes {'-'.join(route)} a flight of {routes[route]} minutes, which no airliner can do"
    else:
        return
    schedule.timings["departure"].object(
        row, f"{problem}. {_GIVE_LOCAL}; if all are on one clock, --no-local-times"
    )
