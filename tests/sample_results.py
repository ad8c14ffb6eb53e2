"""Results built by hand, for the tests of saving and of the formats."""

from dataclasses import replace
from datetime import date

from rosterx import Assignment, Leg, LowerBound, Member, OpenSeat, Reassignment, Result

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
