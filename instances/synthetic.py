"""Eight made-up instances, of the sizes of those that the thesis used and did not publish."""

from pathlib import Path

from rosterx import BundledInstance
from rosterx.instances.generator import RULES

# Pairings, haul and crew. An instance's seed is its place here, counted from 1.
SIZES = (
    (84, "short", 30),
    (84, "long", 45),
    (150, "short", 60),
    (140, "mixed", 65),
    (146, "long", 65),
    (330, "short", 150),
    (334, "mixed", 150),
    (238, "long", 120),
)


def _bundled(seed: int, pairings: int, haul: str, crew: int) -> BundledInstance:
    name = f"synthetic-{pairings}{haul[0].upper()}"
    source = Path(__file__).parent / "data" / "synthetic" / f"{name}.csv"
    return BundledInstance(
        name=name,
        description=f"Made up: {haul} haul, seed {seed}",
        credit="Made by rosterx generate. No airline's data, so not comparable with the thesis's.",
        arguments={"source": source, "crew": crew, "days": 14, "rules": RULES},
    )


SYNTHETIC = [_bundled(seed, *size) for seed, size in enumerate(SIZES, 1)]
