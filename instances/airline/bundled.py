"""Four small airlines with tight crews. Each is made from its seed when it is asked for."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

from rosterx import BundledInstance
from rosterx.instances.airline.tables import make_airline

# Crew, haul, bases and ranks. An airline's seed is its place here, counted from 1.
_SIZES = (
    (40, "short", 1, None),
    (50, "long", 1, None),
    (80, "mixed", 3, None),
    (120, "mixed", 2, {"PU": 1, "FA": 3}),
)


class _Arguments(Mapping[str, Any]):
    """Every command lists the bundled instances, and must not wait for them to be made."""

    def __init__(self, **options: Any) -> None:
        self._options = options

    @cached_property
    def _made(self) -> dict[str, Any]:
        return make_airline(**self._options).arguments

    def __getitem__(self, name: str) -> Any:
        return self._made[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._made)

    def __len__(self) -> int:
        return len(self._made)


AIRLINES = [
    BundledInstance(
        name=f"airline-{crew}{haul[0].upper()}",
        description=f"Made up: {haul} haul, seed {seed}",
        credit="Made by rosterx generate --airline. Real airports, and no airline's flights or crew.",
        arguments=_Arguments(crew=crew, haul=haul, bases=bases, ranks=ranks, seed=seed),
    )
    for seed, (crew, haul, bases, ranks) in enumerate(_SIZES, 1)
]
