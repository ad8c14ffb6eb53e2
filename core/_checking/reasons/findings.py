"""The causes, and how those of many pairings or days are summed up."""

from collections.abc import Sequence
from typing import NamedTuple

from rosterx._checking.reasons.wording import listed

PROOFS = frozenset(
    {
        "no-match",
        "outside",
        "base",
        "rank",
        "qualification",
        "leave",
        "duty",
        "history",
        "pin",
        "rule",
        "cover",
    }
)
"""The causes that hold for every legal roster with as much cover."""
UNPROVEN = frozenset({"traded", "unexplained"})


class Finding(NamedTuple):
    """Why one pairing, or one set of days off, was not given."""

    cause: str
    phrase: str
    """For a list of what was in the way, such as "your leave"."""
    sentence: str
    """Of a pairing that was wanted, it lacks the subject."""


def summed_up(counts: Sequence[tuple[Finding, int]], noun: str) -> str:
    """Each cause once, by its commonest phrase, and with its count of `noun`."""

    def counted(count: int) -> str:
        return f"({count:,} {noun}{'s' * (count > 1)})"

    by_cause: dict[str, dict[str, int]] = {}
    for finding, count in counts:
        phrases = by_cause.setdefault(finding.cause, {})
        phrases[finding.phrase] = phrases.get(finding.phrase, 0) + count
    parts, sentences = [], []
    for cause, phrases in sorted(by_cause.items(), key=lambda each: -sum(each[1].values())):
        total = sum(phrases.values())
        if cause not in UNPROVEN:
            commonest = max(phrases, key=phrases.__getitem__)
            parts.append(f"{commonest}{', or the like' * (len(phrases) > 1)} {counted(total)}")
        else:
            sentences += [f"{phrase} {counted(count)}." for phrase, count in phrases.items()]
    return " ".join([f"In the way: {'; '.join(parts)}."] * bool(parts) + sentences)


def pairings_named(ids: Sequence[str]) -> str:
    return f"pairing{'s' * (len(ids) > 1)} {listed(ids)}"
