"""What a study is and what its runs gave. These are stored as JSON: fields may be added, with defaults."""

from dataclasses import dataclass, field
from typing import Any

from rosterx._base.errors import InputError
from rosterx._model.awards import Satisfaction
from rosterx._model.fairness import Spread
from rosterx._model.result import Usage

FORMAT = 1
DEFAULT_SETTING = "default"
TOTAL_SD = "total_sd"
OBJECTIVE_VALUE = "objective_value"
SD_BY_OBJECTIVE = {"both": TOTAL_SD, "workload": "workload_sd", "perdiem": "perdiem_sd"}


def require_known_format(number: object, what: str) -> None:
    if type(number) is not int or number < 1:
        raise InputError(f"{what} has the format {number!r}, but this rosterx writes format = {FORMAT}.")
    if number > FORMAT:
        raise InputError(
            f"{what} is of format {number}, newer than the format {FORMAT} that this rosterx reads. "
            "Upgrade rosterx to open it."
        )


@dataclass(frozen=True, kw_only=True)
class InstanceFacts:
    name: str
    pairings: int
    crew: int
    days: int
    rules: str
    sha256: str
    """Of the instance as it was read, its rules included."""
    files: dict[str, str]
    """The SHA-256 of each file that it was read from."""
    best_known: float | None
    """The least total_sd on record outside the study."""


@dataclass(frozen=True, kw_only=True)
class Slot:
    """One run that the study calls for."""

    name: str
    key: str
    """A digest of everything that the run's roster depends on."""
    instance: str
    plugin: str
    setting: str
    seed: int


@dataclass(frozen=True, kw_only=True)
class Design:
    instances: tuple[InstanceFacts, ...]
    plugins: tuple[str, ...]
    figures: dict[str, str]
    """For each setting, what its runs are judged by: a field of `Spread`, or `objective_value`."""
    seeds: tuple[int, ...]
    iterations: int | None
    time_limit: float | None
    workers: int
    baseline: str | None
    components: dict[str, dict[str, dict[str, Any]]]
    """By plugin and setting: every part with all its parameters, and a digest of their source."""
    versions: dict[str, str]
    slots: tuple[Slot, ...]
    shared_parts: dict[str, str] = field(default_factory=dict)
    """By kind: what every plugin is given in place of its own."""

    def objective(self, plugin: str, setting: str) -> str:
        """The one that these runs minimised."""
        parts = self.components.get(plugin, {}).get(setting, {})
        return str(parts.get("minimises") or parts.get("objective", {}).get("name", "both"))


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """The figures of one run's checked result."""

    reached: Spread
    initial: Spread
    open_seats: int
    open_pairings: int
    optimal: bool
    iterations: int | None
    seconds: float
    moves_evaluated: int
    trace: tuple[tuple[float, float], ...]
    roster_sha256: str
    machine: str
    objective_value: float | None = None
    initial_objective_value: float | None = None
    own_trace: tuple[tuple[float, float], ...] = ()
    """Like `trace`, but of the figure that the run minimised, if that is not total_sd."""
    neighborhoods: tuple[Usage, ...] = ()
    warnings: tuple[str, ...] = ()
    points: float | None = None
    satisfaction: Satisfaction | None = None
    """Like `points`, only with requests."""

    def score(self, figure: str) -> float:
        value = self.objective_value if figure == OBJECTIVE_VALUE else getattr(self.reached, figure)
        assert value is not None
        return value

    def initial_score(self, figure: str) -> float | None:
        return self.initial_objective_value if figure == OBJECTIVE_VALUE else getattr(self.initial, figure)


@dataclass(frozen=True, kw_only=True)
class Run:
    """A slot with its outcome, or else with the reason why it has none."""

    slot: Slot
    outcome: Outcome | None = None
    error: str = ""
    roster: bytes = field(default=b"", repr=False)
    """As CSV, which takes a tenth of the memory of assignments."""
