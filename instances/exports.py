"""Two months of a made-up airline, laid out as a crew system exports them."""

from pathlib import Path

from rosterx import BundledInstance

_DATA = Path(__file__).parent / "data" / "export"


def _bundled(month: str, days: int, description: str) -> BundledInstance:
    return BundledInstance(
        name=f"export-{month}",
        description=description,
        credit="Made up for rosterx. The airports are real; the schedule, crew and pay are no airline's.",
        arguments={
            "source": _DATA / month / "pairings.csv",
            "crew": _DATA / "crew.csv",
            "leave": _DATA / month / "leave.csv",
            "duties": _DATA / month / "duties.csv",
            "rules": "easa",
            "days": days,
        },
    )


EXPORTS = [
    _bundled("march", 31, "Made up: an export in local times, with standby and training"),
    _bundled("april", 30, "Made up: its next month"),
]
