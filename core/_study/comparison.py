"""`compare`, and the object that it gives back."""

import csv
import io
import os
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Self

from rosterx._base.csv_text import unguard
from rosterx._base.errors import InputError
from rosterx._base.json_columns import plain_data
from rosterx._model.instance import Assignment, Instance
from rosterx._solving.choice import AnyPlugin
from rosterx._study.findings import Findings
from rosterx._study.folder import Folder, roster_file
from rosterx._study.records import FORMAT, Design, Run
from rosterx._study.remarks import cautions

Source = str | os.PathLike[str] | Instance
Plugins = AnyPlugin | Iterable[AnyPlugin]


class Comparison:
    """The runs of a study. Each list of rows goes straight into a data frame."""

    def __init__(self, design: Design, runs: Sequence[Run]) -> None:
        self._findings = Findings(design, runs)

    def __repr__(self) -> str:
        design, runs = self._findings.design, self._findings.runs
        sizes = f"{len(design.plugins)} plugins on {len(design.instances)} instances, {len(runs)} runs"
        return f"<Comparison: {sizes}>"

    @classmethod
    def read(cls, folder: str | os.PathLike[str]) -> Self:
        """Open a saved study. Nothing is run, and neither its inputs nor its plugins are needed."""
        saved = Folder(folder)
        design = saved.design()
        lost = "The run is not in the folder, or is damaged."
        return cls(design, [saved.recall(slot) or Run(slot=slot, error=lost) for slot in design.slots])

    @property
    def rows(self) -> list[dict[str, Any]]:
        """One for each run."""
        return self._findings.rows

    @property
    def summary(self) -> list[dict[str, Any]]:
        """One for each instance, setting and plugin."""
        return self._findings.summary

    @property
    def ranks(self) -> list[dict[str, Any]]:
        """Each plugin's mean rank under each setting, best first."""
        return self._findings.ranks

    @property
    def tests(self) -> list[dict[str, Any]]:
        """One for each pair of plugins: across instances (`instance` is None), and on each instance."""
        return self._findings.tests

    @property
    def friedman(self) -> list[dict[str, Any]]:
        """Friedman's test for each setting, if there are three plugins and two instances or more."""
        return self._findings.friedman

    @property
    def neighborhoods(self) -> list[dict[str, Any]]:
        """One for each neighborhood of each run."""
        return self._findings.neighborhoods

    def roster(self, row: Mapping[str, Any]) -> tuple[Assignment, ...]:
        """Who flies what in the run that one of `rows` describes."""
        for run in self._findings.runs:
            if run.outcome and roster_file(run.slot) == row["roster"]:
                _, *lines = csv.reader(io.StringIO(run.roster.decode("utf-8-sig"), newline=""))
                return tuple(Assignment(*map(unguard, line)) for line in lines)
        raise InputError("That row has no roster: its run failed, or belongs to another study.")

    def to_dict(self) -> dict[str, Any]:
        """The study as `rosterx compare --json` prints it."""
        study = plain_data(self._findings.design)
        del study["slots"]
        lists = {"rows": self.rows, "summary": self.summary, "ranks": self.ranks, "tests": self.tests}
        lists |= {"friedman": self.friedman, "neighborhoods": self.neighborhoods}
        return {"format": FORMAT, "study": study, **lists}

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Write the runs, rosters, tables, figures and report."""
        from rosterx._study.report import save_study

        save_study(self._findings, folder)


def findings_of(comparison: Comparison) -> Findings:
    return comparison._findings


def compare(
    instances: Source | Iterable[Source] = "TA84M",
    plugins: Plugins | None = None,
    *,
    settings: str | Iterable[str] | None = None,
    seeds: int | Iterable[int] | None = None,
    iterations: int | None = None,
    time_limit: float | None = None,
    workers: int | None = None,
    baseline: AnyPlugin | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    out: str | os.PathLike[str] | None = None,
    progress: Callable[[int, int], None] | None = None,
    neighborhoods: Plugins | None = None,
    add_neighborhoods: Plugins | None = None,
    acceptance: Plugins | None = None,
    selection: Plugins | None = None,
    construction: Plugins | None = None,
    tolerance: float | str | None = None,
) -> Comparison:
    """Run every plugin on every instance, under every setting and seed, with one budget for all.

    Args:
        instances: Bundled names, files or loaded instances; or one TOML study file, whose keys the
            other arguments override.
        plugins: As `solve` takes them. By default the four greedy techniques and hill climbing, or
            `anneal` if any part is given. To award requests: `hill-climbing`, `anneal` and `award`,
            or `award` alone.
        settings: Each an objective, or an objective and a bound: `"workload"`, `"both/perdiem"`.
        seeds: How many, counted from 0 (ten by default), or the seeds themselves.
        iterations: The limit for each run, under which the study repeats exactly.
        time_limit: Seconds for each run. With neither limit, one second.
        workers: Cores for each run; one by default.
        baseline: Test only this plugin against each other one, and not every pair.
        jobs: Runs at a time. By default, as many as the cores allow.
        scheduler: The address of a Dask scheduler, to run there.
        out: A folder to save in. Runs that it holds, and that still hold, are not done again.
        progress: Called with the numbers of runs done and of all runs.
        neighborhoods: In place of each plugin's own, as in `solve`.
        add_neighborhoods: Each plugin is run as it is, and again with each of these beside its own.
        acceptance: In place of each plugin's own. Several are compared; `"default"` is the plugin's own.
        selection: Likewise.
        construction: Likewise.
        tolerance: As in `solve`, for each setting whose objective awards requests.
    """
    from rosterx._study.conduct import conduct, plan_study

    given = {"plugins": plugins, "settings": settings, "seeds": seeds, "baseline": baseline}
    budget = {"iterations": iterations, "time_limit": time_limit, "workers": workers}
    moves = {"neighborhoods": neighborhoods, "add_neighborhoods": add_neighborhoods}
    parts = {"acceptance": acceptance, "selection": selection, "construction": construction}
    plan = plan_study(instances, given | budget | moves | parts | {"tolerance": tolerance}, {})
    study = Comparison(plan.design, conduct(plan, jobs=jobs, scheduler=scheduler, out=out, progress=progress))
    for caution in cautions(findings_of(study)):
        warnings.warn(caution, stacklevel=2)
    return study
