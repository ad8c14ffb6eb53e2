"""Results and rosters of the first release, which kept no duties, no zone's name and no cut-off flying."""

import json
import random
from datetime import datetime, timedelta
from pathlib import Path

import pytest

import rosterx
from rosterx import InputError

STORED = Path(__file__).parents[3] / "releases" / "159eafb" / "stored"
CREW, PARIS = STORED / "crew.csv", "Europe/Paris"
APRIL = "pairing,departure,arrival\nE,2027-04-05 08:00,2027-04-05 12:00\n"


def saved_without_duties(instance, path):
    content = rosterx.solve(instance, iterations=0).to_dict()
    for key in ("clock", "read_with"):
        del content["input"][key]
    for key in ("duties", "activity"):
        content["input"]["pairings"].pop(key, None)
    path.write_text(json.dumps(content))
    return path


@pytest.mark.parametrize("seed", range(5))
def test_duties_are_rebuilt_whatever_figures_made_them(tmp_path, seed):
    draw, legs = random.Random(seed), []
    for number in range(30):
        at = datetime(2027, 3, 1) + timedelta(minutes=draw.randint(0, 20_000))
        for _ in range(draw.randint(1, 6)):
            lands = at + timedelta(minutes=draw.randint(40, 400))
            legs.append(
                {"pairing": number, "departure": at, "arrival": lands, "deadhead": draw.random() < 0.2}
            )
            at = lands + timedelta(minutes=draw.randint(30, 900))
    figures = {"report_minutes": draw.randint(0, 90), "release_minutes": draw.randint(0, 45)}
    instance = rosterx.load(legs, crew=30, rules=(), duty_gap_hours=draw.randint(4, 11), **figures)
    again = rosterx.load(saved_without_duties(instance, tmp_path / "old.json"))
    assert [each.duties for each in again.pairings] == [each.duties for each in instance.pairings]


def test_a_cut_pairing_gets_no_duties_and_a_warning():
    instance = rosterx.load(STORED / "result.json")
    assert [len(each.duties) for each in instance.pairings] == [1, 2, 1, 0]
    assert any("pairing D ends just as its period does" in note for note in instance.notes)


@pytest.mark.parametrize("name", ["result.json", "roster.csv", "roster.xlsx"])
def test_a_cut_pairing_in_history_is_named_until_it_is_given_whole(load, write, name):
    def warnings(*history):
        april = load(APRIL, crew=CREW, history=history, timezone=PARIS)
        last = april.time_label(april.member_by_id["Ann"].history[-1].end)
        return last, sum("pairing D ends just as its period does" in note for note in april.notes)

    whole = "crew,pairing,start,end,block\nAnn,D,2027-03-31 17:00,2027-04-01 15:50,6:20\n"
    assert warnings(STORED / name) == ("2027-04-01 01:00", 1)
    assert warnings(STORED / name, write(whole)) == ("2027-04-01 15:50", 0)


def test_a_day_table_is_doubted_only_if_the_first_release_saved_it_with_dates(load, tmp_path):
    table = "pairing,day,days,block_hours,workload,perdiem\na,1,3,5,1,1\n"
    for start, following, doubts in (("2027-03-29", "2027-04-01", 1), (None, None, 0)):
        instance = load(table, start=start)
        old = saved_without_duties(instance, tmp_path / "old.json")
        assert len(load(table, start=following, history=old).notes) == doubts
        for form in ("json", "csv", "xlsx"):
            rosterx.solve(instance, iterations=0).save(new := tmp_path / f"new.{form}")
            assert load(table, start=following, history=new).notes == ()


def test_a_clock_change_is_never_read_at_the_one_offset_kept(refusal):
    assert "--timezone Europe/Paris" in refusal(APRIL, crew=CREW, history=STORED / "result.json")
    replan = {"crew": CREW, "published": STORED / "result.json", "days": 7}
    with pytest.raises(InputError, match="had several offsets"):
        rosterx.load(STORED / "legs.csv", **replan)
    assert not any(
        "Retimed" in note for note in rosterx.load(STORED / "legs.csv", timezone=PARIS, **replan).notes
    )


def test_an_offset_alone_is_lent_with_a_note_each_time(load, tmp_path):
    published = saved_without_duties(load(APRIL, timezone="+07:00"), tmp_path / "old.json")
    for _ in range(2):
        again = load(APRIL, published=published)
        assert again.utc_offset_minutes == 420
        assert any("Times are read at UTC+07:00" in note for note in again.notes)
        published = rosterx.solve(again, iterations=0)


def test_naming_the_zone_gives_local_times():
    instance = rosterx.read_result(STORED / "result.json", timezone=PARIS).instance
    trip = instance.pairing_by_id["C"]
    assert (instance.time_label(trip.start, trip.clock), trip.start) == ("2027-03-29 07:00", 6120)
    assert instance.read_with["timezone"] == instance.crew[0].clock.zone == PARIS
