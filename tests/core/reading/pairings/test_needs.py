import pytest

DAY = "pairing,day,days,block,workload,perdiem,{}\nA,1,1,1,1,1,{}\n"
CREW = "crew,rank\na,Captain\nb,Cabin Chief\n"


@pytest.mark.parametrize(
    ("cell", "count"),
    [
        ("Captain Cabin Chief", 1),
        ("Captain, Cabin Chief", 1),
        ("Captain:1 Cabin Chief", 1),
        ("Captain Cabin Chief:2", 2),
        ("Captain 1; Cabin Chief 2", 2),
        ("Captain + Cabin Chief x2", 2),
        ("Captain (1), Cabin Chief (2)", 2),
        ("1 Captain, 2 Cabin Chief", 2),
        ("1x Captain 2x Cabin Chief", 2),
    ],
)
def test_a_rank_with_a_space(load, cell, count):
    instance = load(DAY.format("needs", f'"{cell}"'), crew=CREW)
    assert instance.pairings[0].needs == (("Captain", 1), ("Cabin Chief", count))


@pytest.mark.parametrize(
    "headers", ["Captain,Cabin Chief", "CA,Cabin chiefs", "Captain seats,No. of Cabin Chief"]
)
def test_a_column_of_seats_for_each_rank(load, headers):
    instance = load(DAY.format(headers, "1,2"), crew=CREW)
    assert instance.pairings[0].needs == (("Captain", 1), ("Cabin Chief", 2))


def test_a_usual_rank_that_the_crew_lack_has_its_seats_and_a_note(load):
    instance = load(DAY.format("CA,FO,SO", "1,1,0"), crew="crew,rank\na,FO\n")
    assert instance.pairings[0].needs == (("CA", 1), ("FO", 1))
    assert "No member is of rank CA, so those seats stay open." in instance.notes


def test_a_column_of_names_under_a_rank_holds_no_seats(load):
    (pairing,) = load(DAY.format("Captain", "Ann"), crew=CREW).pairings
    assert (pairing.needs, pairing.extra) == ((("", 1),), {"Captain": "Ann"})


def test_seats_given_twice_must_agree(load, refusal):
    for needs in ("3", "CA:1 FO:2"):
        assert load(DAY.format("CA,FO,needs", f"1,2,{needs}")).pairings[0].needs == (("CA", 1), ("FO", 2))
    assert "differs from the 3 seats" in refusal(DAY.format("CA,FO,needs", "1,2,2"))
    assert "differs from the column for FO" in refusal(DAY.format("CA,FO,needs", "1,2,CA FO"))
    assert "no seat" in refusal(DAY.format("CA,FO", "0,0"))


@pytest.mark.parametrize(
    ("needs", "cells", "ranks"),
    [
        ("CA FO", "CA/FO,", ("CA", "FO")),
        ("CA FO", "fo; ca,", ("FO", "CA")),
        ("CA FO", "CA FO,", ("CA", "FO")),
        ("CA FO", "CA,FO; CA", ("CA", "FO")),
        ("CA F/O", "F/O,", ("F/O",)),
        ("CA F/O S/FO", "CA/S/FO/F/O,", ("CA", "S/FO", "F/O")),
        ("CA/FO", "CA/FO,", ("CA/FO",)),
        ("J Y", "Y/J,", ("Y", "J")),
        ("1", "A/C,", ("A/C",)),
    ],
)
def test_a_member_of_several_ranks(load, needs, cells, ranks):
    (member,) = load(DAY.format("needs", needs), crew=f"crew,rank,Other ranks\na,{cells}\n").crew
    assert (member.rank, *member.other_ranks) == ranks


LEGS = """pairing,departure,arrival,deadhead,Equipment,qualification
A,2027-03-01 08:00,2027-03-01 09:00,,A320,ETOPS
A,2027-03-01 10:00,2027-03-01 11:00,,ATR 72,
A,2027-03-01 12:00,2027-03-01 13:00,yes,B777,
"""


def test_fleets_of_all_legs_flown_are_needed_beside_qualifications(load):
    instance = load(LEGS, crew="crew,Type rating,quals\na,a320 A350/atr 72,ETOPS\n")
    assert instance.pairings[0].qualifications == {"A320", "ATR 72", "ETOPS"}
    assert instance.crew[0].qualifications == {"A320", "A350", "ATR 72", "ETOPS"}


def test_types_among_the_crews_qualifications_are_fleets(load):
    assert "A320" in load(LEGS, crew="crew,quals\na,B787\n").pairings[0].qualifications


def test_a_fleet_on_one_side_alone_is_pointed_out(load):
    instance = load(LEGS, crew="crew,quals\na,ETOPS\n")
    assert instance.pairings[0].qualifications == {"ETOPS"}
    assert any("'Equipment' is not checked" in note for note in instance.notes)
    notes = load(DAY.format("base", "BKK"), crew="crew,Fleet\na,A320\n").notes
    assert any("'Fleet' limits nobody" in note for note in notes)
