import pytest
from sample_studies import made_up


def test_figures_of_a_cell():
    many, one = made_up({"i": {"many": [0.8, 0.4, 0.5, 0.6, 1.0], "one": [1.0]}}).summary
    names = "runs", "best", "median", "worst", "iqr", "reduction", "gap", "seconds"
    assert [many[name] for name in names] == pytest.approx([5, 0.4, 0.6, 1.0, 0.3, 0.7, 0.5, 3.0])
    assert one["iqr"] is None


def test_the_best_run_is_the_one_that_covers_most():
    (row,) = made_up({"i": {"a": [(2, 0.1), (0, 0.9)]}}).summary
    assert (row["best"], row["fewest_open_seats"], row["open_seats"], row["iqr"]) == (0.9, 0, 2, None)


@pytest.mark.parametrize(
    ("score", "best_known", "source"),
    [(0.6, 0.5, "record"), (0.4999996, 0.4999996, "record"), (0.4, 0.4, "study"), ((1, 0.1), 0.5, "record")],
)
def test_the_record_stands_until_it_is_truly_beaten(score, best_known, source):
    (row,) = made_up({"i": {"a": [score]}}, best_known=0.5).summary
    assert (row["best_known"], row["best_known_from"]) == (best_known, source)


def test_a_perfect_roster_gives_no_division_by_zero():
    assert [row["gap"] for row in made_up({"i": {"a": [0.0], "b": [0.5]}}).rows] == [0.0, None]
