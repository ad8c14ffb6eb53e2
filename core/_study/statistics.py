"""Mean ranks and tests. Each setting is a study of its own.

Across instances, the unit is the instance, and a plugin's seeds on it give one value: their median.
On one instance, the unit is the seed, and what is found holds for that instance alone.
"""

import math
import statistics
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, dataclass
from itertools import combinations

import numpy as np
from scipy import stats

from rosterx._study.cells import Cell, Contests, Standing, reduction
from rosterx._study.intervals import ALPHA, CONFIDENCE, median_interval
from rosterx._study.p_values import friedman, rank_sum, signed_rank
from rosterx._study.records import Design
from rosterx._study.summary import Row

# Advantages that differ only by the rounding of a division share a rank.
_ADVANTAGE_PLACES = 12


@dataclass(kw_only=True)
class Duel:
    """One plugin against another. Wins, effect and reduction are those of the first."""

    test: str | None
    n: int
    wins: int
    ties: int
    losses: int
    reduction: float | None
    effect: float | None
    """The rank-biserial correlation, from -1 (always worse) to 1 (always better)."""
    p: float | None = None
    p_holm: float | None = None
    significant: bool | None = None
    note: str | None = None
    reduction_low: float | None = None
    reduction_high: float | None = None


@dataclass(frozen=True)
class Trial:
    """A duel, the way to its p-value, and the least p-value that so much data could ever give."""

    duel: Duel
    p_value: Callable[[], float] | None = None
    least_p: float = 1.0


def _complete(design: Design, contests: Contests, setting: str) -> list[dict[str, Cell]]:
    return [
        {cell.plugin: cell for cell in contests[facts.name, setting] if cell.complete}
        for facts in design.instances
    ]


def _ranks(standings: Sequence[Standing]) -> list[float]:
    places = {standing: place for place, standing in enumerate(sorted(set(standings)))}
    return [float(rank) for rank in stats.rankdata([places[standing] for standing in standings])]


def _rankings(design: Design, contests: Contests, setting: str) -> tuple[list[str], list[list[float]]]:
    """The plugins, and their ranks on each instance on which they all finished every run."""
    instances = _complete(design, contests, setting)
    plugins = [plugin for plugin in design.plugins if any(plugin in cells for cells in instances)]
    shared = [cells for cells in instances if plugins and len(cells) == len(plugins)]
    return plugins, [_ranks([cells[plugin].median for plugin in plugins]) for cells in shared]


def rank_rows(design: Design, contests: Contests) -> Iterator[Row]:
    """Best first."""
    for setting in design.figures:
        plugins, ranks = _rankings(design, contests, setting)
        if ranks:
            means = np.mean(ranks, axis=0).tolist()
            for plugin, mean in sorted(zip(plugins, means, strict=True), key=lambda each: each[1]):
                yield {"setting": setting, "plugin": plugin, "mean_rank": mean, "instances": len(ranks)}


def friedman_rows(design: Design, contests: Contests) -> Iterator[Row]:
    """Whether three or more plugins differ at all. The statistic is corrected for ties."""
    for setting in design.figures:
        plugins, ranks = _rankings(design, contests, setting)
        count, size = len(ranks), len(plugins)
        if size > 2 and count > 1:
            centred = np.array(ranks) - (size + 1) / 2
            within, between = float(np.sum(centred**2)), float(np.sum(centred.sum(axis=0) ** 2))
            statistic = (size - 1) * between / within if within else 0.0
            could_be_significant = math.factorial(size) ** (count - 1) >= 1 / ALPHA
            p = friedman(ranks) if could_be_significant else None
            yield {
                "setting": setting,
                "plugins": size,
                "instances": count,
                "statistic": statistic,
                "kendall_w": statistic / (count * (size - 1)),
                "p": p,
                "significant": None if p is None else p <= ALPHA,
            }


def test_rows(design: Design, contests: Contests, ranks: Sequence[Row]) -> Iterator[Row]:
    """Every pair of plugins, or each against the baseline: across instances, then on each."""
    for setting in design.figures:
        ranked = [row["plugin"] for row in ranks if row["setting"] == setting]
        order = dict.fromkeys([*filter(None, [design.baseline]), *ranked, *design.plugins])
        pairs = [pair for pair in combinations(order, 2) if design.baseline in (None, pair[0])]
        instances = _complete(design, contests, setting)
        if len(instances) > 1:
            across = {
                (a, b): _across([(own[a].median, own[b].median) for own in instances if {a, b} <= own.keys()])
                for a, b in pairs
            }
            yield from _family(across, setting, None)
        for facts, own in zip(design.instances, instances, strict=True):
            within = {(a, b): _within(own[a], own[b]) for a, b in pairs if {a, b} <= own.keys()}
            yield from _family(within, setting, facts.name)


def _tally(pairs: Sequence[tuple[Standing, Standing]]) -> Row:
    wins, ties = sum(ours < theirs for ours, theirs in pairs), sum(ours == theirs for ours, theirs in pairs)
    return {"wins": wins, "ties": ties, "losses": len(pairs) - wins - ties}


def _advantage(ours: Standing, theirs: Standing) -> float:
    """Relative, since instances differ in scale. Any difference in cover outweighs any in fairness."""
    if seats := theirs.open_seats - ours.open_seats:
        return seats + math.copysign(1, seats)
    return (theirs.score - ours.score) / max(abs(ours.score), abs(theirs.score))


def _across(pairs: Sequence[tuple[Standing, Standing]]) -> Trial:
    """Wilcoxon's signed-rank test, with ties left out."""
    advantages = np.array([_advantage(ours, theirs) for ours, theirs in pairs if ours != theirs])
    reductions = [each for ours, theirs in pairs if (each := reduction(ours, theirs)) is not None]
    ranks = stats.rankdata(np.abs(advantages).round(_ADVANTAGE_PLACES))
    duel = Duel(
        test="wilcoxon",
        n=len(pairs),
        **_tally(pairs),
        reduction=statistics.median(reductions) if reductions else None,
        effect=float(np.sign(advantages) @ ranks / ranks.sum()) if len(ranks) else 0.0 if pairs else None,
    )
    duel.reduction_low, duel.reduction_high = median_interval(sorted(reductions)) or (None, None)
    if not pairs:
        duel.test, duel.note = None, "No instance on which both finished every run."
        return Trial(duel)
    won, lost = ranks[advantages > 0].tolist(), ranks[advantages < 0].tolist()
    return Trial(duel, lambda: signed_rank(won, lost), 2.0 ** (1 - len(pairs)))


def _within(first: Cell, second: Cell) -> Trial:
    """Equal seeds give two plugins nothing in common, so their runs are not paired."""
    ours, theirs = first.sample, second.sample
    tally = _tally([(a, b) for a in ours for b in theirs])
    wins, losses, count = tally["wins"], tally["losses"], len(ours) * len(theirs)
    effect = (wins - losses) / count
    duel = Duel(test=None, n=count, **tally, reduction=reduction(first.median, second.median), effect=effect)
    if count == 1:
        duel.note = "One roster each, so there is nothing to test."
        return Trial(duel)
    duel.reduction_low, duel.reduction_high = _reduction_interval(first, second) or (None, None)
    if min(len(ours), len(theirs)) == 1:
        duel.test = "sign"
        return Trial(duel, lambda: signed_rank([1] * wins, [1] * losses), 2.0 ** (1 - count))
    duel.test, duel.n = "mann-whitney", len(ours) + len(theirs)
    return Trial(duel, lambda: _mann_whitney(ours, theirs), 2 / math.comb(duel.n, len(ours)))


def _reduction_interval(first: Cell, second: Cell) -> tuple[float, float] | None:
    """From intervals of the two medians, so wide that both hold at once with the confidence wanted."""
    confidence = CONFIDENCE ** (1 / sum(len(cell.sample) > 1 for cell in (first, second)))
    ours, theirs = (
        cell.median_interval(confidence) if len(cell.sample) > 1 else (cell.median, cell.median)
        for cell in (first, second)
    )
    if not ours or not theirs or theirs[0].score * theirs[1].score <= 0:
        return None
    corners = [each for a in ours for b in theirs if (each := reduction(a, b)) is not None]
    return (min(corners), max(corners)) if corners else None


def _mann_whitney(ours: Sequence[Standing], theirs: Sequence[Standing]) -> float:
    ranks = _ranks([*ours, *theirs])
    return rank_sum(ranks[: len(ours)], ranks[len(ours) :])


def holm(p_values: Sequence[float]) -> list[float]:
    """Holm's step-down correction, which scipy does not have."""
    adjusted, highest = [1.0] * len(p_values), 0.0
    for place, index in enumerate(sorted(range(len(p_values)), key=p_values.__getitem__)):
        adjusted[index] = highest = max(highest, min(1.0, (len(p_values) - place) * p_values[index]))
    return adjusted


def _family(trials: dict[tuple[str, str], Trial], setting: str, instance: str | None) -> Iterator[Row]:
    """Correct the tests together. Where no outcome at all could be significant, give no p-value."""
    tested = [trial for trial in trials.values() if trial.p_value]
    raw = [trial.p_value() for trial in tested if trial.p_value]
    at_best = holm([trial.least_p for trial in tested])
    for trial, p, adjusted, least in zip(tested, raw, holm(raw), at_best, strict=True):
        if least <= ALPHA:
            trial.duel.p, trial.duel.p_holm, trial.duel.significant = p, adjusted, adjusted <= ALPHA
        else:
            trial.duel.note = _too_little(trial.duel, len(tested))
    for (plugin, other), trial in trials.items():
        yield {"setting": setting, "instance": instance, "plugin": plugin, "other": other} | asdict(
            trial.duel
        )


def _too_little(duel: Duel, family: int) -> str:
    needed = math.ceil(1 + math.log2(family / ALPHA))
    if duel.test == "mann-whitney":
        needed = next(n for n in range(2, needed + 1) if 2 * family / math.comb(2 * n, n) <= ALPHA)
    unit = "instances" if duel.test == "wilcoxon" else "seeds"
    comparisons = "one comparison" if family == 1 else f"{family} comparisons"
    return f"Too little data for a p-value: with {comparisons}, it takes {needed} {unit}."
