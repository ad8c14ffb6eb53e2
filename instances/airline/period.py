"""The tables of one period of a made-up airline."""

import tomllib
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

RULES = "easa"

Rows = list[dict[str, Any]]


@dataclass(frozen=True)
class Airline:
    start: date
    days: int
    languages: Sequence[str] = ()
    previous: "Airline | None" = None
    """The month before, with the same crew and routes."""
    legs: Rows = field(default_factory=list)
    crew: Rows = field(default_factory=list)
    duties: Rows = field(default_factory=list)
    requests: Rows = field(default_factory=list)
    roster: Rows = field(default_factory=list)
    """It fills every seat, and is legal under `easa` and `faa-117`. It is not meant to be fair."""

    @property
    def rules_file(self) -> str:
        """Its text; empty if the preset is all."""
        needed = {row.get("language") for row in self.legs}
        tables = "".join(
            f'\n[[on_board]]\nqualification = "{each}"\nat_least = 1\npairings = {{language = "{each}"}}\n'
            for each in self.languages
            if each in needed
        )
        return tables and f'preset = "{RULES}"\n{tables}'

    @property
    def arguments(self) -> dict[str, Any]:
        """Those of `rosterx.load`."""
        more = {"duties": self.duties, "requests": self.requests}
        return {
            "source": self.legs,
            "crew": self.crew,
            "start": self.start,
            "days": self.days,
            "rules": tomllib.loads(self.rules_file) or RULES,
            **{name: rows for name, rows in more.items() if rows},
        }
