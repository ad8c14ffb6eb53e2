"""What is kept beside the fields of a pairing and an instance never outlives them."""

import copy
import pickle
from dataclasses import replace

import pytest

from rosterx._model.fairness import share_fractions

from builders import instance, trip


@pytest.mark.parametrize(
    "copied", [copy.copy, copy.deepcopy, replace, lambda x: pickle.loads(pickle.dumps(x))]
)
def test_a_copy_of_a_pairing_has_its_days(copied):
    original = trip("A", 3, days=2)
    made = copied(original)
    assert (made, made.first_day, made.last_day) == (original, original.first_day, original.first_day + 1)


def test_a_pairing_that_is_moved_has_other_days():
    original = trip("A", 3)
    assert replace(original, end=original.end + 1440).last_day == original.last_day + 1


def test_what_is_derived_from_an_instance_stays_with_it():
    whole = instance([trip("A", 1)], crew=2)
    stored = pickle.dumps(whole)
    assert list(share_fractions(whole).values()) == [0.5, 0.5]
    assert list(share_fractions(replace(whole, crew=whole.crew[:1])).values()) == [1]
    assert pickle.dumps(whole) == stored
