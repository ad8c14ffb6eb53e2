"""Results built by hand, for the tests of saving and of the formats."""

from dataclasses import replace
from datetime import date
from zoneinfo import ZoneInfo

from rosterx import Assignment, Leg, LowerBound, Member, OpenSeat, Reassignment, Result
from rosterx._model.clock import clock_of
from rosterx._model.moving import moved

from builders import DAY, duty, instance, trip

AWKWARD_TEXTS = (
    "=1+1",
    "'=1+1",
    "+66 2",
    "-5",
    "@SUM(A1)",
    "{=1+1}",
    "<script>document.title='run'</script>",
    "</script><img src=x onerror=alert(1)>",
    "<r><t>x</t></r>",
    "_x0041_",
    "[bold]",
    "{{ 7 * 7 }}",
    "https://example.invalid",
    "../../up",
    "0001",
    "1",
    "1e3",
    'a,b;"c"',
    "(leave)",
    "→",
    "two\nlines",
    "สมชาย ใจดี",
)


def result(problem, assignments, **more):
    roster = tuple(Assignment(*each) for each in assignments)
    fields = {"unassigned": (), "initial": roster, "plugin": "by-hand", "objective": "both"} | more
    return Result(instance=problem, assignments=roster, **fields)


def day_table(**more):
    pairings = [
        trip("1", 0, 2, block=9.0, workload=10.0),
        trip("2", 2, workload=4.0),
        trip("3", 1, 3, workload=6.0),
    ]
    roster = [("1", "1"), ("2", "1"), ("3", "2")]
    return result(instance(pairings, 3, "thesis", **more), roster, initial=(Assignment("1", "3"),))


def awkward(texts=AWKWARD_TEXTS):
    """Each text as a pairing's id, and as the id and name of the member who flies it."""
    crew = [Member(id=text, extra={"name": text}) for text in texts]
    problem = instance([trip(text, 0, 2) for text in texts], crew, name=texts[0], start=date(2026, 3, 1))
    return result(problem, [(text, text) for text in texts])


def replanned(**more):
    """A result with everything in it: legs, pools, leave, history, an open seat, changes and a bound."""
    legs = (
        Leg(departure=22 * 60, arrival=23 * 60, flight="X1", origin="BKK", destination="CNX"),
        Leg(departure=DAY, arrival=DAY + 90, flight="X2", origin="CNX", destination="BKK", deadhead=True),
    )
    pairings = [
        duty("N1", 21 * 60, 300, base="BKK", needs=(("IM", 1), ("Y", 3)), legs=legs, extra={"name": "Night"}),
        duty(
            "D2",
            DAY + 14 * 60,
            200,
            base="BKK",
            needs=(("Y", 1),),
            qualifications=frozenset({"A320", "B777"}),
        ),
        duty("D3", 4 * DAY + 6 * 60, 480, base="BKK", needs=(("Y", 1),)),
    ]
    qualified = frozenset({"A320", "B777"})
    crew = [
        Member(
            id="007",
            base="BKK",
            rank="IM",
            extra={"name": "สมชาย"},
            history=(duty("H", -3 * DAY, 600, legs=legs),),
        ),
        Member(
            id="y1", base="BKK", rank="Y", qualifications=qualified, leave=((3, 4),), extra={"name": "Zoë"}
        ),
        Member(id="y2", base="BKK", rank="Y", fte=0.5, prior_workload=2.5),
    ]
    settings = {
        "start": date(2026, 3, 1),
        "utc_offset_minutes": 420,
        "pins": (Assignment("N1", "007"),),
    } | more
    made = result(
        instance(pairings, crew, "thai", notes=("A note.",), **settings),
        [("N1", "007"), ("N1", "y1"), ("N1", "y2"), ("D2", "y1"), ("D3", "y2")],
        unassigned=(OpenSeat(pairing="N1", rank="Y", reason="the base has 2 crew of rank Y", proven=True),),
        changes=(
            Reassignment(pairing="D3", loses="y1", gains="y2", reason="y1 is on leave", forced=True),
            Reassignment(pairing="OLD", loses="gone", gains=None, reason="cancelled", forced=True),
        ),
        lower_bound=LowerBound(value=0.25, weak=True, method="by hand"),
        components={"technique": {"name": "by-hand", "depth": 3}},
        trace=((0.0, 2.0), (0.5, 1.0)),
        time_limit=1.5,
    )
    return replace(made, initial=made.assignments[:4])


def autumn():
    """Three days, from 30 October 2027. Paris goes back from 03:00 to 02:00 on the second; New York stays."""
    start = date(2027, 10, 30)
    paris, york = (clock_of(start, 120, ZoneInfo(name)) for name in ("Europe/Paris", "America/New_York"))
    leg = Leg(departure=DAY, arrival=DAY + 190, flight="X1", origin="NCE", destination="CDG")
    pairings = [
        moved(duty("across", 20 * 60, 450, base="CDG", legs=(leg,)), paris),
        moved(duty("first", DAY + 119, 1, base="CDG"), paris),
        moved(duty("late", 3 * DAY + 30, DAY + 390, base="CDG"), paris),
        moved(duty("west", DAY + 180, 120, base="JFK"), york),
    ]
    crew = [Member(id=name, base="CDG", clock=paris) for name in ("Ann", "Bo")]
    crew.append(Member(id="Cy", base="JFK", clock=york))
    problem = instance(pairings, crew, days=3, start=start, utc_offset_minutes=120, clock=paris)
    return result(problem, [("across", "Ann"), ("first", "Bo"), ("late", "Ann"), ("west", "Cy")])


def not_only_flying(**more):
    """Six days. Ann has a standby, a flight and ground duties; Bo joins on day 2 and leaves after day 5."""
    pairings = [
        duty("S1", 6 * 60, 480, activity="standby"),
        duty("F1", DAY + 16 * 60, 180),
        duty("P1", DAY + 8 * 60, 120, activity="deadhead"),
    ]
    ground = (
        duty("SIM (A320)", DAY + 9 * 60, 240, activity="ground"),
        duty("Office", 3 * DAY + 9 * 60, DAY + 480, activity="ground"),
        duty("Office", 5 * DAY + 9 * 60, 480, activity="ground"),
    )
    crew = [
        Member(id="Ann", ground_duties=ground),
        Member(id="Bo", joins=1, leaves=4, leave=((0, 0), (4, 5))),
    ]
    settings = {"days": 6, "start": date(2027, 3, 1), "utc_offset_minutes": 0} | more
    return result(instance(pairings, crew, **settings), [("S1", "Ann"), ("F1", "Ann"), ("P1", "Bo")])


def short_of_credit():
    """A captain in a first officer's seat, with 5 of her 12 hours."""
    crew = [Member(id="Ann", rank="CP", other_ranks=("FO",))]
    problem = instance([duty("A", 360, 300, needs=(("FO", 1),))], crew, {"credit": [{"min_hours": 12}]})
    return result(replace(problem, rules_name="thai"), [("A", "Ann")])
