"""What is worked out for a whole table at once agrees with what holds for each trip."""

import gc
from datetime import UTC, datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

import rosterx
from rosterx._model.clock import hours_by_day

# The clocks of Havana change at midnight, on 14 March and 7 November.
TRIPS = st.lists(
    st.tuples(
        st.integers(0, 6 * 1440),
        st.lists(st.tuples(st.integers(1, 900), st.integers(0, 1400), st.booleans()), min_size=1, max_size=5),
    ),
    min_size=1,
    max_size=4,
)


def rows_of(trips, first_day):
    for number, (minute, legs) in enumerate(trips):
        for leg, (length, gap, ridden) in enumerate(legs):
            times = (first_day + timedelta(minutes=each) for each in (minute, minute + length))
            row = {"pairing": f"P{number}", "flight": f"X{leg}", "deadhead": "yes" if ridden else "no"}
            yield row | dict(zip(("departure", "arrival"), map(datetime.isoformat, times), strict=True))
            minute += length + gap


@pytest.mark.parametrize("zone", ["UTC", "America/Havana"])
@given(trips=TRIPS, first_day=st.sampled_from([(3, 9), (11, 2)]))
def test_hours_by_day_and_duties_are_those_of_each_trip(zone, trips, first_day):
    rows = list(rows_of(trips, datetime(2027, *first_day, tzinfo=UTC)))
    instance = rosterx.load(rows, crew=1, rules={}, timezone=zone)
    assert [len(each.legs) for each in instance.pairings] == [len(legs) for _, legs in trips]
    for pairing, (_, legs) in zip(instance.pairings, trips, strict=True):
        flights = [(leg.departure, leg.arrival) for leg in pairing.legs if not leg.deadhead]
        duties = [(duty.report, duty.release) for duty in pairing.duties]
        for spans, hours in ((flights, pairing.block_by_day), (duties, pairing.duty_by_day)):
            assert hours == hours_by_day(spans, pairing.start, pairing.end, clock=pairing.clock)
        assert len(duties) == 1 + sum(gap >= 8 * 60 for _, gap, _ in legs[:-1])
        for duty in pairing.duties:
            landings = [arrival for _, arrival in flights if duty.report < arrival < duty.release]
            assert (duty.sectors, duty.fdp_end) == (len(landings), max(landings, default=None))


def long_table(changed):
    """More rows than are read at once, and more distinct cells than are shared."""
    rows = [f"P{number},2027-03-01 08:00,2027-03-01 09:30" for number in range(4500)]
    return "\n".join(["pairing,departure,arrival", *(changed.get(at, row) for at, row in enumerate(rows))])


def test_rows_that_hold_no_data_are_found_anywhere_in_a_long_table(load):
    changed = {119: "", 120: " , ,", 4300: "pairing,departure,arrival", 4400: "Total,,"}
    changed[4499] = " Q ,2027-03-01 08:00,2027-03-01 09:30,"
    ids = [each.id for each in load(long_table(changed)).pairings]
    assert ids == [*(f"P{number}" for number in range(4499) if number not in changed), "Q"]


@pytest.mark.parametrize(
    ("row", "problem"),
    [
        ("Q,2027-03-01 08:00,2027-03-01 09:30,x", "'x' lies beyond the last header"),
        ("Q,2027-03-01 08:00", "the cell is empty"),
        ("Q,2027-02-30 08:00,2027-03-01 09:30", "2027-02-30"),
        ('Q,"2027-03-01 08:00,2027-03-01 09:30', "quotation mark"),
    ],
)
def test_a_fault_far_down_has_its_own_row_number(load, row, problem):
    with pytest.raises(rosterx.InputError, match=f"row 4352.*{problem}"):
        load(long_table({4350: row}))


def test_a_table_that_is_let_go_does_not_wait_for_the_garbage_collector(load):
    def pairings_alive():
        # isinstance would ask each object for its class, which a dead weak proxy refuses.
        return sum(type(each) is rosterx.Pairing for each in gc.get_objects())

    gc.collect()
    before = pairings_alive()
    instance = load(long_table({}))
    assert pairings_alive() > before
    del instance
    assert pairings_alive() == before
