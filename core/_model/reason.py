"""What became of a request."""

from typing import Literal, NamedTuple

Grant = Literal["granted", "partly", "not granted"]


class Reason(NamedTuple):
    """What one request got, and why no more. It tells nothing of another member's wishes."""

    crew: str
    wish: str
    """As crew would say it, such as "off 12-14 March"."""
    status: Grant
    times: int
    """How many matching pairings are flown, or how often its days are free."""
    points: float
    """Earned by it, or lost."""
    cause: str
    """One of the words that the docs list; empty if there is nothing to explain."""
    impossible: bool
    """True if it is proven that no legal roster with as much cover gives what is missing."""
    reason: str
    """In sentences, addressed to the member."""
