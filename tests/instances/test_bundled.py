from dataclasses import replace

import pytest

import rosterx


def test_ta84m_brings_its_crew_days_and_rules_unless_told_otherwise():
    bundled, changed = rosterx.load(), rosterx.load("TA84M", crew=31, rules="thai")
    assert (len(bundled.pairings), len(bundled.crew), bundled.days, bundled.rules_name) == (
        84,
        30,
        14,
        "thesis",
    )
    assert (changed.name, len(changed.crew), changed.days, changed.rules_name) == ("TA84M", 31, 14, "thai")


def test_example_air_is_covered_even_if_any_one_member_is_sick_for_a_week():
    instance = rosterx.load("example-air")
    for sick in instance.crew:
        for week in ((0, 6), (4, 10), (7, 13)):
            crew = tuple(replace(m, leave=(*m.leave, week)) if m is sick else m for m in instance.crew)
            result = rosterx.solve(replace(instance, crew=crew), "direct", iterations=0, workers=1)
            assert result.unassigned == (), (sick.id, week)


@pytest.mark.parametrize("name", ["export-march", "export-april"])
def test_an_export_is_covered_under_easa_with_nothing_waived(name):
    result = rosterx.solve(rosterx.load(name), iterations=1, workers=1)
    assert (result.unassigned, result.audit.verdict, result.audit.cautions) == ((), "legal under easa", ())
