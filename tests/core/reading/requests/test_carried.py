"""Requests and satisfaction in saved results, and what later runs inherit."""

import json
from dataclasses import replace

import pytest

import rosterx
from rosterx import Conditions, Request

CREW = "crew,seniority\na,2\nb,1\n"
WISHES = "crew,wish,points,dates,pairing\na,fly,2,,A\nb,off,1,2027-03-02,\nb,fly,1,,A\n"


def month(number, *more):
    return "\n".join(
        ["pairing,date,days,block", f"A,2027-0{number}-02,1,5", f"B,2027-0{number}-04,1,5", *more]
    )


@pytest.fixture
def saved(tmp_path):
    """`a` flies everything."""

    def path(instance, name="result.json"):
        pins = tuple(rosterx.Assignment(each.id, "a") for each in instance.pairings)
        result = rosterx.solve(replace(instance, pins=pins, requests=()), iterations=0)
        replace(result, instance=instance).save(tmp_path / name)
        return tmp_path / name

    return path


def test_a_result_keeps_its_requests(load, saved):
    instance = load(month(3), crew=CREW, requests=WISHES)
    path = saved(instance)
    assert replace(rosterx.read_result(path).instance, notes=instance.notes) == instance
    assert rosterx.load(path).requests == instance.requests
    assert rosterx.load(path, crew=["a"]).requests == instance.requests[:1]
    assert rosterx.load(path, requests=[]).requests == ()
    assert "requests" not in json.loads(saved(load(month(3), crew=CREW)).read_text())["input"]


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("crew", [0, 1, 2]),
        ("conditions", [0, -1, 0]),
        ("wish", ["fly"]),
        ("points", [1, -1, 1]),
        ("distinct", 3),
    ],
)
def test_damaged_requests_are_refused(load, saved, key, value):
    path = saved(load(month(3), crew=CREW, requests=WISHES))
    content = json.loads(path.read_text())
    content["input"]["requests"][key] = value
    path.write_text(json.dumps(content))
    with pytest.raises(rosterx.InputError, match=r"request|distinct"):
        rosterx.read_result(path)


def test_a_replanning_inherits_them_from_its_own_day_one(load, saved):
    published = saved(load(month(3), crew=CREW, requests=WISHES))
    again = load(month(3, "C,2027-02-28,1,5"), crew="crew\nb\n", published=published)
    assert again.requests == (
        Request("b", "off", Conditions(dates=(2,))),
        Request("b", "fly", Conditions(pairing=("A",))),
    )
    assert any("but for those of a, who" in note for note in again.notes)
    anew = load(month(3), crew=CREW, published=published, requests="crew,wish,pairing\na,avoid,B\n")
    assert [each.wish for each in anew.requests] == ["avoid"]


def test_satisfaction_is_handed_on_and_halves_with_each_period(load, saved):
    def priors(pairings, crew=CREW, **options):
        return [each.prior_satisfaction for each in load(pairings, crew=crew, **options).crew]

    march = saved(load(month(3), crew=CREW, requests="crew,wish,pairing\na,fly,A\nb,fly,A\n"), "march.json")
    assert priors(month(4), history=march) == [1, 0]
    assert priors(month(4), history=march, crew="crew,prior_satisfaction\na,30%\nb,\n") == [0.3, 0]
    avoiding = "crew,wish,pairing\na,avoid,A B\n"
    april = saved(load(month(4), crew=CREW, history=march, requests=avoiding), "april.json")
    assert priors(month(4), published=april) == [1, 0]
    assert priors(month(5), history=april) == priors(month(5), history=[april, march]) == [0.5, 0]
    assert load(month(5), crew=CREW, history=april).requests == ()
