"""The tidy rows of a study: one for each run, for each cell, and for each neighborhood of a run."""

import statistics
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any

from rosterx._study.cells import Cell, Contests, Standing, best_known, excess, reduction, standing_of
from rosterx._study.folder import roster_file
from rosterx._study.records import Design, Outcome

Row = dict[str, Any]

_MEASURED = (
    *("score", "total_sd", "workload_sd", "perdiem_sd", "initial_score", "reduction", "gap"),
    *("open_pairings", "open_seats", "optimal", "seconds", "moves_evaluated", "iterations", "machine"),
)
_SUMMED = (
    *("best", "median", "worst", "iqr", "reduction", "gap"),
    *("open_pairings", "open_seats", "fewest_open_seats", "most_open_seats", "seconds", "moves_evaluated"),
    *("median_low", "median_high"),
)
_SATISFACTION = {
    "satisfaction": "mean",
    "satisfaction_sd": "sd",
    "satisfaction_worst_tenth": "worst_tenth",
    "satisfaction_least": "least",
}


def _award_columns(contests: Contests) -> Sequence[str]:
    outcomes = (each for cells in contests.values() for cell in cells for each in cell.outcomes)
    return ("points", *_SATISFACTION) if any(each.points is not None for each in outcomes) else ()


def _awarded(outcomes: Sequence[Outcome], columns: Sequence[str]) -> Row:
    """The median of each over the runs."""
    felt = [each.satisfaction for each in outcomes if each.satisfaction]
    values = {column: [getattr(each, name) for each in felt] for column, name in _SATISFACTION.items()}
    values["points"] = [each.points for each in outcomes if each.points is not None]
    return {column: statistics.median(values[column]) if values[column] else None for column in columns}


def _cells(design: Design, contests: Contests) -> Iterator[tuple[Cell, Standing | None, Row]]:
    for (instance, setting), cells in contests.items():
        best, source = best_known(design, contests, instance, setting)
        known = {"best_known": best.score if best else None, "best_known_from": source}
        for cell in cells:
            yield cell, best, known


def _names(cell: Cell) -> Row:
    return {"instance": cell.instance, "plugin": cell.plugin, "setting": cell.setting, "figure": cell.figure}


def _reduction(standing: Standing, outcomes: Sequence[Outcome], figure: str) -> float | None:
    starts = [start for outcome in outcomes if (start := outcome.initial_score(figure)) is not None]
    return (
        reduction(standing, standing._replace(score=round(statistics.median(starts), 9))) if starts else None
    )


def run_rows(design: Design, contests: Contests) -> Iterator[Row]:
    digests = {facts.name: facts.sha256 for facts in design.instances}
    awards = _award_columns(contests)
    for cell, best, known in _cells(design, contests):
        for run in cell.runs:
            measured = _measured(run.outcome, cell.figure, best) if run.outcome else {}
            yield {
                **_names(cell),
                "seed": run.slot.seed,
                **{name: measured.get(name) for name in _MEASURED},
                **known,
                "time_limit": design.time_limit,
                "workers": design.workers,
                "error": run.error or None,
                "roster": roster_file(run.slot) if run.outcome else None,
                "instance_sha256": digests[cell.instance],
                "version": design.versions["rosterx"],
                "objective": design.objective(cell.plugin, cell.setting),
                "objective_value": measured.get("objective_value"),
                "warning": " ".join(measured.get("warnings", ())) or None,
                **_awarded([run.outcome] if run.outcome else [], awards),
            }


def neighborhood_rows(contests: Contests) -> Iterator[Row]:
    for run in (run for cells in contests.values() for cell in cells for run in cell.runs):
        names = {name: getattr(run.slot, name) for name in ("instance", "plugin", "setting", "seed")}
        for usage in map(asdict, run.outcome.neighborhoods if run.outcome else ()):
            yield {**names, "neighborhood": usage.pop("name"), **usage}


def _measured(outcome: Outcome, figure: str, best: Standing | None) -> Row:
    standing = standing_of(outcome, figure)
    return {
        **vars(outcome),
        **{name: getattr(outcome.reached, name) for name in ("total_sd", "workload_sd", "perdiem_sd")},
        "score": outcome.score(figure),
        "initial_score": outcome.initial_score(figure),
        "reduction": _reduction(standing, [outcome], figure),
        "gap": excess(standing, best),
    }


def summary_rows(design: Design, contests: Contests) -> Iterator[Row]:
    awards = _award_columns(contests)
    for cell, best, known in _cells(design, contests):
        summed = _summed(cell, best) if cell.outcomes else dict.fromkeys(_SUMMED)
        counts = {"runs": len(cell.outcomes), "failed": len(cell.runs) - len(cell.outcomes)}
        yield {**_names(cell), **counts, **summed, **known, **_awarded(cell.outcomes, awards)}


def _summed(cell: Cell, best: Standing | None) -> Row:
    outcomes, scores, median = cell.outcomes, [each.score for each in cell.standings], cell.median
    fewest, most = cell.standings[0].open_seats, cell.standings[-1].open_seats
    # The SDs of rosters that hold different amounts of work have no common spread.
    comparable = len(scores) > 1 and fewest == most
    quartiles = statistics.quantiles(scores, method="inclusive") if comparable else None
    low, high = [each.score for each in cell.median_interval() or ()] or (None, None)
    return {
        "best": scores[0],
        "median": median.score,
        "worst": scores[-1],
        "iqr": quartiles[2] - quartiles[0] if quartiles else None,
        "reduction": _reduction(median, outcomes, cell.figure),
        "gap": excess(median, best),
        "open_pairings": statistics.median_high(outcome.open_pairings for outcome in outcomes),
        "open_seats": median.open_seats,
        "fewest_open_seats": fewest,
        "most_open_seats": most,
        "seconds": statistics.median(outcome.seconds for outcome in outcomes),
        "moves_evaluated": statistics.median_high(outcome.moves_evaluated for outcome in outcomes),
        "median_low": low,
        "median_high": high,
    }
