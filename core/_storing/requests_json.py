"""An instance's requests as JSON: a list for each field, with each distinct set of conditions given once."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import fields
from typing import Any, Literal

from rosterx._base.errors import InputError
from rosterx._base.json_columns import plain_data, typed
from rosterx._model.instance import Member
from rosterx._model.requests import Conditions, Request

_DEFAULTS = {each.name: each.default for each in fields(Conditions)}


def requests_to_dict(requests: Sequence[Request], crew: Sequence[Member]) -> dict[str, Any]:
    """Members and conditions are given by their places, from 0."""
    places = {member.id: place for place, member in enumerate(crew)}
    numbers: dict[Conditions, int] = {}
    shared = {id(each.conditions): each.conditions for each in requests}
    number = {key: numbers.setdefault(each, len(numbers)) for key, each in shared.items()}
    distinct = [
        {name: value for name, default in _DEFAULTS.items() if (value := getattr(each, name)) != default}
        for each in numbers
    ]
    return {
        "crew": [places[each.crew] for each in requests],
        "wish": [each.wish for each in requests],
        "points": [float(each.points) for each in requests],
        "conditions": [number[id(each.conditions)] for each in requests],
        "distinct": plain_data(distinct),
    }


def requests_from_dict(table: Mapping[str, Any], crew: Sequence[Member]) -> tuple[Request, ...]:
    distinct = typed(table, "distinct", list[Conditions])
    places, numbers = typed(table, "crew", list[int]), typed(table, "conditions", list[int])
    wishes = typed(table, "wish", list[Literal["off", "fly", "avoid"]])
    points = typed(table, "points", list[float])
    if len({*map(len, (places, numbers, wishes, points))}) > 1:
        raise InputError("the columns of the requests differ in length")
    if not (set(places) <= set(range(len(crew))) and set(numbers) <= set(range(len(distinct)))):
        raise InputError("a request names a member or conditions that are not there")
    if not all(0 <= each < math.inf for each in set(points)):
        raise InputError("the points of a request are impossible")
    ids, conditions = [crew[place].id for place in places], [distinct[number] for number in numbers]
    return tuple(map(Request, ids, wishes, conditions, points))
