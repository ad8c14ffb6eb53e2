"""Tables of model objects."""

from dataclasses import replace

from rosterx import Clock, Leg, Member, Pairing
from rosterx._base.json_columns import from_columns, to_columns


def test_only_rows_that_are_equal_in_every_field_become_one_object():
    trip = Pairing(
        id="A",
        start=0,
        end=9,
        workload=1,
        perdiem=1,
        block_by_day=(1.0,),
        legs=(Leg(departure=1, arrival=2),),
    )
    others = [
        replace(trip, legs=(Leg(departure=1, arrival=3),)),
        replace(trip, extra={"fleet": "320"}),
        replace(trip, clock=Clock(zone="Asia/Bangkok")),
    ]
    crew = tuple(Member(id=str(at), history=(each,)) for at, each in enumerate([trip, trip, *others]))
    read = from_columns(Member, to_columns(Member, crew))
    assert read == crew
    assert read[0].history[0] is read[1].history[0]
    assert len({id(each.history[0]) for each in read}) == 4
