"""The instances that come with rosterx."""

from pathlib import Path

from rosterx import BundledInstance, hookimpl
from rosterx.instances.airline.bundled import AIRLINES
from rosterx.instances.airline.tables import generate_airline
from rosterx.instances.exports import EXPORTS
from rosterx.instances.generator import generate
from rosterx.instances.synthetic import SYNTHETIC
from rosterx.instances.thesis import reproduce

__all__ = ["generate", "generate_airline", "reproduce"]

DATA = Path(__file__).parent / "data"

BUNDLED = [
    BundledInstance(
        name="TA84M",
        description="Thai Airways in-flight managers, short and long haul",
        credit=(
            "T. Limgitnuwat, Crew Rostering in Thai Airways Case Using Greedy Algorithm, "
            "master's thesis, SIIT, Thammasat University, 2015, Appendix A."
        ),
        arguments={"source": DATA / "TA84M" / "pairings.csv", "crew": 30, "days": 14, "rules": "thesis"},
        best_known=0.238702,
    ),
    BundledInstance(
        name="example-air",
        description="Made up: legs, two bases, ranks, part time and leave",
        credit="Made up for rosterx. No real airline's schedule, crew or pay.",
        arguments={
            "source": DATA / "example-air" / "legs.csv",
            "crew": DATA / "example-air" / "crew.csv",
            "rules": "thai",
            "timezone": "Asia/Bangkok",
        },
    ),
    *EXPORTS,
    *SYNTHETIC,
    *AIRLINES,
]


@hookimpl
def rosterx_instances() -> list[BundledInstance]:
    return BUNDLED
