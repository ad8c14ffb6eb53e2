"""Objectives made of the standard deviations of workload and per diem."""

from rosterx import Change, Context, InputError, Objective, Roster, compiled, parameter


class Deviation(Objective):
    """The two SDs, each divided by the largest value of one pairing and weighted by `emphasis`."""

    def prepare(self, context: Context) -> None:
        self.per_workload = self.emphasis[0] / context.roster.largest_workload
        self.per_perdiem = self.emphasis[1] / context.roster.largest_perdiem

    def value(self, roster: Roster) -> float:
        return self.per_workload * roster.workload_sd + self.per_perdiem * roster.perdiem_sd

    def predict(self, roster: Roster, change: Change) -> float:
        return self.per_workload * change.workload_sd + self.per_perdiem * change.perdiem_sd


@compiled
class Both(Deviation):
    """total_sd: the SDs of workload and of per diem, each against its largest pairing."""


@compiled
class Workload(Deviation):
    """The SD of workload alone."""

    @property
    def emphasis(self) -> tuple[float, float]:
        return 1.0, 0.0


@compiled
class Perdiem(Deviation):
    """The SD of per diem alone."""

    @property
    def emphasis(self) -> tuple[float, float]:
        return 0.0, 1.0


@compiled
class Weighted(Deviation):
    """The two terms of total_sd, each with a weight."""

    workload: float = parameter(1.0, help="the weight of workload", low=0, high=1e6)
    perdiem: float = parameter(1.0, help="the weight of per diem", low=0, high=1e6)

    def __post_init__(self) -> None:
        super().__post_init__()
        if not (self.workload or self.perdiem):
            raise InputError(f"{self.name}: at least one weight must be above 0.")

    @property
    def emphasis(self) -> tuple[float, float]:
        greater = max(self.workload, self.perdiem)
        return self.workload / greater, self.perdiem / greater
