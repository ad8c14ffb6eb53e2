import copy
import json
from dataclasses import fields, replace
from datetime import date
from pathlib import Path

import numpy as np
import pytest
from sample_awards import two_pools
from sample_results import awkward, day_table, replanned, result

import rosterx
from rosterx import InputError, Rule, read_result
from rosterx._storing.instance_json import instance_from_dict, instance_to_dict
from rosterx._storing.result_json import result_from_dict

from builders import DAY, duty, instance, trip


class NoLongTrips(Rule):
    """A rule that is not installed: only this file knows it."""

    longest: int = 3


def written(folder, content):
    path = folder / "result.json"
    path.write_text(json.dumps(content))
    return path


@pytest.mark.parametrize("made", [day_table(), replanned(), awkward(), result(instance([], 1), [])])
def test_a_saved_result_opens_whole(made, tmp_path):
    made.save(tmp_path / "result.json")
    opened = read_result(tmp_path / "result.json")
    assert opened == made
    assert opened.to_dict() == made.to_dict() == json.loads((tmp_path / "result.json").read_text())


def test_a_result_of_format_1_opens_for_ever(tmp_path):
    """The fixture is example-air as `solve` replanned it with three pursers on leave. Never remake it."""
    path = Path(__file__).parents[2] / "fixtures" / "result-format-1.json"
    stored, opened = json.loads(path.read_text()), read_result(path)
    assert opened.total_sd == pytest.approx(stored["total_sd"])
    assert (len(opened.assignments), len(opened.unassigned), len(opened.changes)) == (91, 1, 5)
    assert opened.instance.member_by_id["BKK-A1"].history[0].block_hours == pytest.approx(12.6)
    # Renaming a field of the model would otherwise drop its stored column without a word.
    again = opened.to_dict()
    assert stored.keys() <= again.keys()
    assert {key: again["input"][key] for key in stored["input"]} == stored["input"]
    for ending in ("csv", "xlsx"):
        opened.save(tmp_path / f"roster.{ending}")
        assert sorted(rosterx.read_roster(tmp_path / f"roster.{ending}")) == sorted(opened.assignments)


def test_no_field_of_the_model_is_forgotten():
    content, asked = replanned().to_dict(), two_pools().to_dict()
    assert {each.name for each in fields(rosterx.Result)} <= {*content, *asked["requests"]}
    stored = {*content["input"], *asked["input"]}
    assert {each.name for each in fields(rosterx.Instance)} - stored == {"sources"}


def test_the_promised_keys():
    content = day_table().to_dict()
    # Workloads are 14, 6 and 0, and per diems 2, 1 and 0.
    deviation = float(np.std([14, 6, 0], ddof=1))
    promised = {
        "format": 1,
        "instance": "made-up",
        "plugin": "by-hand",
        "objective": "both",
        "seed": 0,
        "sd": {"workload": pytest.approx(deviation, rel=1e-14), "perdiem": 1.0},
        "total_sd": pytest.approx(deviation / 10 + 1, rel=1e-14),
        "assignments": [{"pairing": p, "crew": c} for p, c in ("11", "21", "32")],
        "unassigned": [],
        "seconds": 0.0,
        "moves_evaluated": 0,
        "lower_bound": None,
    }
    assert {key: content[key] for key in promised} == promised


def test_the_bound_is_a_number_and_open_seats_have_reasons():
    content = replanned().to_dict()
    assert content["lower_bound"] == 0.25
    assert content["gap"] == pytest.approx(1 - 0.25 / content["total_sd"])
    assert (
        content["unassigned"][0].items()
        >= {"pairing": "N1", "reason": "the base has 2 crew of rank Y"}.items()
    )
    assert list(content["pools"]) == ["BKK / IM", "BKK / Y"]


def test_numpy_numbers_are_stored_as_numbers():
    made = replace(day_table(), moves_evaluated=np.int64(7), trace=((np.float64(0.5), np.float32(1)),))
    assert result_from_dict(json.loads(json.dumps(made.to_dict()))) == made


def test_no_local_path_is_stored(tmp_path):
    source = "/home/planner/march/legs.csv"
    made = day_table(sources=(source,), notes=(f"{source} was read as cp874.", "See ../planner/legs.csv."))
    made.save(tmp_path / "page.html")
    assert "planner" not in (tmp_path / "page.html").read_text("utf-8")
    text = json.dumps(replace(made, components={"weights": Path(source)}).to_dict())
    assert "planner" not in text
    assert "legs.csv was read as cp874." in text


def test_two_rest_tables_stay_two_rules():
    problem = instance([duty("a", 0, 60)], rules={"preset": "thai", "rest": [{"duty_up_to": 8, "hours": 9}]})
    assert instance_from_dict(instance_to_dict(problem)).rules == problem.rules


def test_a_result_with_an_absent_rule_exports_but_passes_no_check(tmp_path):
    made = result(instance([trip("a", 0)], rules=[NoLongTrips(longest=2)]), [("a", "1")])
    made.save(tmp_path / "result.json")
    opened = read_result(tmp_path / "result.json")
    assert opened.instance.notes == (
        "The rule 'no-long-trips' cannot be applied: its plugin is not installed, or loaded by --load.",
    )
    assert opened.to_dict() == made.to_dict()
    opened.save(tmp_path / "page.html")
    assert "its plugin is not installed" in (tmp_path / "page.html").read_text("utf-8")
    assert not rosterx.check(opened.instance, opened.assignments).legal
    with pytest.raises(InputError, match="no-long-trips"):
        opened.instance.rules[0].notes(opened.instance)


@pytest.mark.parametrize("read", [read_result, rosterx.read_roster])
def test_a_newer_format_is_refused(read, tmp_path):
    with pytest.raises(InputError, match=r"result\.json.*format 2, newer.*Upgrade"):
        read(written(tmp_path, day_table().to_dict() | {"format": 2}))


def test_keys_added_to_format_1_later_are_passed_over(tmp_path):
    content = day_table().to_dict() | {"new": 1}
    content["input"]["pairings"]["colour"] = ["red"] * 3
    assert read_result(written(tmp_path, content)) == day_table()


@pytest.mark.parametrize("read", [read_result, rosterx.read_roster])
@pytest.mark.parametrize(
    "data",
    [
        b"",
        b'{"format": 1, "assi',
        b"[1]",
        b"{}",
        b"\xff\x00\x80",
        b'{"a": NaN}',
        b'{"a": 1e999}',
        b"[" * 9999,
    ],
)
def test_a_damaged_file_is_refused_by_name(read, data, tmp_path):
    (tmp_path / "bad.json").write_bytes(data)
    with pytest.raises(InputError, match=r"bad\.json"):
        read(tmp_path / "bad.json")


@pytest.mark.parametrize(
    ("crew", "cause"),
    [("nobody", "unknown id 'nobody'"), ("2", "breaks 'overlap'"), ("3", "total_sd"), (None, "disagree")],
)
def test_an_edited_roster_is_no_result_but_can_still_be_checked(crew, cause, tmp_path):
    content = day_table().to_dict()
    content["assignments"][0]["crew"] = crew
    with pytest.raises(InputError, match=f"{cause}.*rosterx check"):
        read_result(written(tmp_path, content))
    assert dict(rosterx.read_roster(tmp_path / "result.json")).get("1") == crew


def places(content, trail=()):
    children = content.items() if isinstance(content, dict) else enumerate(content[:1])
    for key, value in children:
        yield (*trail, key)
        if isinstance(value, dict | list):
            yield from places(value, (*trail, key))


def test_any_one_mangled_value_is_refused_or_harmless(tmp_path):
    whole, refused = replanned().to_dict(), 0
    for *trail, last in places(whole):
        for value in (None, "x", -1, 10**18, [], {}, "removed"):
            content = holder = copy.deepcopy(whole)
            for key in trail:
                holder = holder[key]
            holder[last] = value
            if value == "removed":
                del holder[last]
            try:
                opened = result_from_dict(content)
            except InputError:
                refused += 1
            else:
                assert opened.audit.legal
                assert opened.to_dict()["total_sd"] == pytest.approx(whole["total_sd"])
    assert refused > 500


def test_another_programs_json_gives_its_assignments(tmp_path):
    (tmp_path / "r.json").write_text('{"assignments": [{"pairing": 7, "crew": "007", "x": 1}]}', "utf-16")
    assert rosterx.read_roster(tmp_path / "r.json") == (("7", "007"),)


def reopened(made, folder, **options):
    return read_result(written(folder, made.to_dict()), **options).instance


def test_a_day_table_takes_a_start(tmp_path):
    assert reopened(day_table(), tmp_path, start="2026-03-01").start == date(2026, 3, 1)


@pytest.mark.parametrize(("zone", "minutes"), [("Asia/Bangkok", 420), ("UTC", 0), ("America/St_Johns", -210)])
def test_times_with_no_zone_take_one(zone, minutes, tmp_path):
    assert reopened(replanned(utc_offset_minutes=None), tmp_path, timezone=zone).utc_offset_minutes == minutes


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"start": "2026-04-01"}, "own dates"),
        ({"start": "03/04/2026"}, "03/04/2026"),
        ({"timezone": "Europe/Paris"}, "already have a zone"),
        ({"timezone": "Asia/Bangcock"}, "Asia/Bangkok"),
    ],
)
def test_dates_and_zones_that_do_not_fit_are_refused(options, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        reopened(replanned(), tmp_path, **options)


def test_a_zone_whose_clocks_change_needs_a_new_run(tmp_path):
    problem = instance([duty("a", 600, 60), duty("b", 3 * DAY, 60)], start=date(2026, 3, 28))
    with pytest.raises(InputError, match="clocks change in Europe/Paris"):
        reopened(result(problem, [("a", "1"), ("b", "1")]), tmp_path, timezone="Europe/Paris")


class TestHistoryThatManyShare:
    @pytest.fixture
    def made(self):
        past = [trip(f"old-{day}", day, block=-day / 100) for day in range(-202, -1)]
        crew = [rosterx.Member(id=str(at), history=tuple(past[at % 3 :])) for at in range(120)]
        return result(instance([trip("p", 0)], crew), [("p", "0")])

    def test_it_is_stored_once_and_opens_whole(self, made, tmp_path):
        content = made.to_dict()
        assert len(content["input"]["crew"]["history"]["distinct"]["id"]) == 201
        assert read_result(written(tmp_path, content)) == made

    def test_it_opens_where_each_row_is_repeated(self, made, tmp_path):
        content = made.to_dict() | {"input": instance_to_dict(made.instance, in_full=True)}
        assert len(content["input"]["crew"]["history"]["table"]["id"]) == 120 * 200
        assert read_result(written(tmp_path, content)) == made

    @pytest.mark.parametrize(("numbers", "fault"), [([-1], "numbers"), ([201], "numbers"), ([], "counts")])
    def test_damaged_numbers_are_refused(self, made, tmp_path, numbers, fault):
        content = made.to_dict()
        content["input"]["crew"]["history"]["numbers"][:1] = numbers
        with pytest.raises(InputError, match=f"the {fault} of 'history' do not match"):
            read_result(written(tmp_path, content))
