"""`rosterx compare`: runs a study and prints its tables."""

import logging
import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from rich.console import Group, RenderableType
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

from rosterx import Comparison, InputError
from rosterx.cli.inputs import Inputs, with_inputs
from rosterx.cli.terminal import Status, console, plain, print_json, say, table

if TYPE_CHECKING:
    from rosterx._frontend.studies import Findings, tables

_SECONDS_BETWEEN_LINES = 30
_IN_PLACE = "In place of each plugin's own, which is 'default'. Repeat it to compare several."


def _option(metavar: str, help: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=help, show_default=False)


@with_inputs
def command(
    inputs: Inputs,
    sources: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="INSTANCE",
            help="Bundled names or pairings files, a STUDY.toml, or a study's folder. Default: TA84M.",
            show_default=False,
        ),
    ] = None,
    plugin: Annotated[
        list[str] | None,
        _option("NAME[:KEY=VALUE,...]", "Repeatable. Default: the greedy techniques and hill climbing."),
    ] = None,
    setting: Annotated[
        list[str] | None,
        _option(
            "OBJECTIVE[/BOUND]", "Such as workload or both/perdiem. Repeatable.", "--setting", "--objective"
        ),
    ] = None,
    tolerance: Annotated[
        str | None, _option("PERCENT|none", "As in run, for each objective that awards requests.")
    ] = None,
    neighborhood: Annotated[
        list[str] | None, _option("NAME", "In place of each plugin's own. Repeatable.")
    ] = None,
    add_neighborhood: Annotated[
        list[str] | None, _option("NAME", "Run each plugin without this move, and with it. Repeatable.")
    ] = None,
    acceptance: Annotated[list[str] | None, _option("NAME", _IN_PLACE)] = None,
    selection: Annotated[list[str] | None, _option("NAME", _IN_PLACE)] = None,
    construction: Annotated[list[str] | None, _option("NAME", _IN_PLACE)] = None,
    seeds: Annotated[int | None, _option("N", "Runs of each random technique. Default: 10.")] = None,
    time_limit: Annotated[float | None, _option("SECONDS", "For each run. With no other limit: 1.")] = None,
    iterations: Annotated[int | None, _option("N", "For each run. The study then repeats exactly.")] = None,
    workers: Annotated[int | None, _option("N", "Cores for each run. Default: 1.")] = None,
    baseline: Annotated[str | None, _option("NAME", "Test this plugin against each, not every pair.")] = None,
    jobs: Annotated[int | None, _option("N", "Runs at a time. Default: as the cores allow.")] = None,
    scheduler: Annotated[str | None, _option("ADDRESS", "Run on the Dask cluster at this address.")] = None,
    out: Annotated[Path | None, _option("FOLDER", "Save runs, tables, figures and a report; resume.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print rows, summary and tests as JSON.")] = False,
) -> None:
    """Compare plugins over instances and seeds, with statistics, tables and figures."""
    given: dict[str, Any] = {"plugins": plugin or None, "settings": setting or None, "baseline": baseline}
    given |= {"seeds": seeds, "iterations": iterations, "time_limit": time_limit, "workers": workers}
    given["tolerance"] = tolerance
    parts = {"neighborhoods": neighborhood, "add_neighborhoods": add_neighborhood, "acceptance": acceptance}
    parts |= {"selection": selection, "construction": construction}
    given |= {kind: names or None for kind, names in parts.items()}
    if sources and len(sources) == 1 and (Path(sources[0]) / "study.json").exists():
        if inputs.arguments or any(value is not None for value in (*given.values(), jobs, scheduler)):
            raise InputError(f"A saved study is shown as it is. To add to it, run it with --out {sources[0]}")
        study = Comparison.read(sources[0])
        if out:
            study.save(out)
    else:
        from rosterx._frontend.studies import conduct, plan_study

        plan = plan_study(sources or "TA84M", given, inputs.arguments)
        for instance in plan.instances.values():
            inputs.say_notes(instance)
        # After Ctrl-C, a process of joblib's clears its locks away, and would warn that it has.
        os.environ.setdefault("PYTHONWARNINGS", "ignore:resource_tracker:UserWarning")
        with _passing_on_notes(), _progress_bar(out) as progress:
            runs = conduct(plan, jobs=jobs, scheduler=scheduler, out=out, progress=progress)
        study = Comparison(plan.design, runs)
    _show(study, as_json, with_neighborhoods=any(parts.values()))
    if out:
        say(f"Wrote {out / 'report.html'}, with the runs, tables and figures beside it.")
    if any(row["error"] for row in study.rows):
        raise typer.Exit(Status.FAULTS)
    if any(row["open_seats"] for row in study.rows):
        raise typer.Exit(Status.UNASSIGNED)


@contextmanager
def _passing_on_notes() -> Iterator[None]:
    class Say(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            say(record.getMessage(), "dim")

    # Dask logs a traceback when it loses its scheduler; the study's own error says the same in a line.
    logging.getLogger("distributed.client").addFilter(lambda record: not record.exc_info)
    log, handler = logging.getLogger("rosterx.study"), Say()
    log.setLevel(logging.INFO)
    log.addHandler(handler)
    log.propagate = False
    try:
        yield
    finally:
        log.removeHandler(handler)
        log.propagate = True


@contextmanager
def _progress_bar(out: Path | None) -> Iterator[Callable[[int, int], None]]:
    screen = console(stderr=True)
    columns = "Runs", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
    with Progress(*columns, console=screen, transient=True, disable=not screen.is_terminal) as bar:
        task = bar.add_task("", total=None)
        said_at = time.monotonic()

        def show(done: int, total: int) -> None:
            nonlocal said_at
            bar.update(task, completed=done, total=total)
            if not screen.is_terminal and time.monotonic() > said_at + _SECONDS_BETWEEN_LINES:
                said_at = time.monotonic()
                say(f"{done:,} of {total:,} runs done.")

        try:
            yield show
        except KeyboardInterrupt:
            if out:
                say(f"{bar.tasks[0].completed:.0f} runs are in {out}. The same command does the rest.")
            raise


def _show(study: Comparison, as_json: bool, with_neighborhoods: bool) -> None:
    from rosterx._frontend.studies import findings_of, remarks

    if as_json:
        print_json(study.to_dict())
    else:
        for part in _report(findings_of(study), with_neighborhoods):
            console().print(part, "", sep="\n")
    for caution in remarks.cautions(findings_of(study)):
        say(caution, "yellow")
    for failure in remarks.failures(findings_of(study)):
        say(failure, "red")


def _report(study: "Findings", with_neighborhoods: bool) -> Iterator[RenderableType]:
    from rosterx._frontend.studies import remarks, tables

    if with_neighborhoods and (uses := list(tables.neighborhoods(study))):
        yield from map(_rendered, uses)
        yield plain(tables.NEIGHBORHOODS_KEY, "dim")
    if awarded := list(tables.requests(study)):
        yield from map(_rendered, awarded)
        yield plain(tables.REQUESTS_KEY, "dim")
    for results in tables.results(study):
        yield Group(_rendered(results), *(plain(note, "yellow") for note in results.notes))
    yield plain(f"{tables.RESULTS_KEY} {remarks.protocol(study)}", "dim")
    scope = remarks.widest_scope(study)
    for setting in study.design.figures:
        yield from (plain(text, "yellow") for text in remarks.judging(study, setting))
        if verdict := remarks.verdict(study, setting):
            if scope is None:
                ranks = tables.ranks(study, setting)
                yield Group(_rendered(ranks), *map(plain, ranks.notes))
            tests = tables.tests(study, setting, scope, wide=False)
            yield _rendered(tests)
            yield plain(" ".join(note for note in tests.notes if note not in verdict), "dim")
            yield plain(verdict, "bold")


def _rendered(source: "tables.Table") -> RenderableType:
    made = table(source.title, *source.headers, text_columns=range(source.text_columns))
    made.min_width = min(len(source.title), 80)
    widths = [max(map(len, column)) + 2 for column in zip(source.headers, *source.rows, strict=True)]
    if sum(widths) - 2 > console().width:
        made.padding = 0
    for column in made.columns[source.text_columns :]:
        column.no_wrap = True
    for line, row in enumerate(source.rows):
        made.add_row(
            *(plain(cell, "bold" if (line, at) in source.bold else "") for at, cell in enumerate(row))
        )
    return made
