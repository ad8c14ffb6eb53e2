import pytest

import rosterx
from rosterx import InputError, PluginError, Rule
from rosterx._checking.rulebook import read_rules
from rosterx._plugins.registry import registry

ONE_A_WEEK = """
from rosterx import Rule

class Spaced(Rule):
    days: int

    def allows(self, roster, line):
        seats = line.seats
        return all(roster.first_day(b) - roster.first_day(a) >= self.days for a, b in zip(seats, seats[1:]))
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_adds_to_a_preset(tmp_path, encoding):
    (tmp_path / "ours.toml").write_text('preset = "thesis"\n[[days_off]]\ndays = 7\noff = 1\n', encoding)
    name, rules = read_rules(tmp_path / "ours.toml")
    assert (name, [each.label for each in rules]) == (
        "ours.toml",
        ["block_limit 68 h in 14 days", "days_off 1 in 7 days"],
    )


@pytest.mark.parametrize("text", ["", "\ufeff\n", '# preset = "thai"\n', "block_limit = []"])
def test_a_file_without_rules_loads_and_says_so(cli, tmp_path, text):
    (tmp_path / "ours.toml").write_text(text, "utf-8")
    (tmp_path / "roster.csv").write_text("pairing,crew\n1,1\n")
    assert rosterx.load("TA84M", rules="ours.toml").rules == ()
    assert "Note: ours.toml holds no rules" in cli("check", "roster.csv", "--rules", "ours.toml").stderr


@pytest.mark.parametrize(("tables", "noted"), [({}, True), ({"preset": "thesis"}, False)])
def test_an_empty_table_of_rules_is_noted(tables, noted):
    assert any("holds no rules" in note for note in rosterx.load("TA84M", rules=tables).notes) == noted


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[[block_limit]]\ndays = 7\nhuors = 34", "'huors'. Did you mean hours"),
        ("[[block_limits]]\ndays = 7\nhours = 34", "Did you mean block_limit"),
        ("[[block_limit]]\ndays = 7", "'hours' is missing"),
        ("[[block_limit]]\ndays = 0\nhours = 1", "'days' must be a whole number from 1"),
        ("[[block_limit]]\ndays = 7\nhours = nan", "'hours' must be a number"),
        ("[[rest]]\nduty_upto = 8\nhours = 8", "Did you mean duty_up_to"),
        ("[[rest]]\nduty_up_to = 8\nhours = 8\n[[rest]]\nduty_up_to = 8\nhours = 9", "only once"),
        ("[[days_off]]\ndays = 7\noff = 7", "no day to fly"),
        ("block_limit = 34", r"under the heading \[\[block_limit\]\]"),
        ('preset = "tai"', "Did you mean thai"),
        ("[[rest]\n", "line 1"),
    ],
)
def test_a_mistake_in_a_rules_file_is_named(tmp_path, text, message):
    (tmp_path / "ours.toml").write_text(text)
    with pytest.raises(InputError, match=f"ours.toml: .*{message}"):
        read_rules(tmp_path / "ours.toml")


@pytest.mark.parametrize("technique", sorted(set(registry().names("technique")) - {"cp-sat"}))
def test_every_technique_obeys_an_outside_rule(tmp_path, technique):
    (tmp_path / "spaced.py").write_text(ONE_A_WEEK)
    rosterx.load_plugins(tmp_path / "spaced.py")
    spaced = rosterx.load("TA84M", rules={"spaced": [{"days": 4}]})
    result = rosterx.solve(spaced, technique, iterations=3)
    assert not result.unassigned
    for line in result.audit.lines.values():
        assert all(line[at + 1].first_day - line[at].first_day >= 4 for at in range(len(line) - 1))


def test_check_names_the_pairings_that_an_outside_rule_objects_to(tmp_path):
    (tmp_path / "spaced.py").write_text(ONE_A_WEEK)
    rosterx.load_plugins(tmp_path / "spaced.py")
    spaced = rosterx.load("TA84M", rules={"spaced": [{"days": 4}]})
    (breach,) = rosterx.check(spaced, [("2", "1"), ("32", "1"), ("44", "1"), ("80", "1")]).breaches
    assert (breach.rule, breach.pairings) == ("spaced:days=4", ("32", "44"))


@pytest.mark.parametrize("method", ["allows", "breaches", "rest_minutes", "notes", "prepare"])
def test_a_rule_that_raises_is_named(method):
    touchy = type("Touchy", (Rule,), {"allows": lambda *_: True, method: lambda *_: 1 / 0})
    with pytest.raises(PluginError, match="rule 'touchy' failed: ZeroDivisionError"):
        rosterx.solve(rosterx.load("TA84M", rules=[touchy()]), iterations=0)
