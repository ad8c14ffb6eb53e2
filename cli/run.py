"""`rosterx run`."""

from pathlib import Path
from typing import Annotated, Any

import typer

import rosterx
from rosterx import InputError, Interrupted, Result
from rosterx._frontend import check_targets, copies_allowed, registry, require_seconds
from rosterx.cli.awards import point_to_private_pages
from rosterx.cli.export import saying_warnings
from rosterx.cli.inputs import Inputs, with_inputs
from rosterx.cli.progress import phase
from rosterx.cli.summary import print_result
from rosterx.cli.terminal import Status, as_json, say


def _option(metavar: str, help: str, *flags: str) -> Any:
    return typer.Option(*flags, metavar=metavar, help=help, show_default=False)


@with_inputs
@copies_allowed()
def command(
    inputs: Inputs,
    instance: Annotated[str, typer.Argument(help="A file of pairings, or a bundled instance.")] = "TA84M",
    plugin: Annotated[
        str | None,
        _option("NAME", "Default: anneal, or award with requests. Parameters go as NAME:key=value,..."),
    ] = None,
    objective: Annotated[
        str | None,
        _option(
            "NAME",
            "both (the default), workload, perdiem, range, or a sum: both+0.1*evenness. "
            "With requests: fair-share (the default), seniority or points.",
        ),
    ] = None,
    tolerance: Annotated[
        str | None,
        _option("PERCENT|none", "How far wishes may take a member from fair share. With fair-share: 10."),
    ] = None,
    bound: Annotated[
        str, _option("none|workload|perdiem", "Keep this measure in its range after iteration 1.")
    ] = "none",
    neighborhood: Annotated[
        list[str] | None, _option("NAME", "In place of the technique's own. Repeatable.")
    ] = None,
    acceptance: Annotated[str | None, _option("NAME", "In place of the technique's own.")] = None,
    selection: Annotated[str | None, _option("NAME", "How to choose among neighborhoods.")] = None,
    construction: Annotated[str | None, _option("NAME", "For the first roster; default deal.")] = None,
    initial: Annotated[
        Path | None, _option("ROSTER", "Search from this roster, with no limit on changes.")
    ] = None,
    iterations: Annotated[
        int | None, _option("N", "Each is a step for every seat. 0 gives the construction.")
    ] = None,
    time_limit: Annotated[
        float | None, _option("SECONDS", "For the search; loading and compiling are extra.")
    ] = None,
    seed: Annotated[int, _option("N", "Default: 0.")] = 0,
    workers: Annotated[int | None, _option("N", "Default: the machine's cores.")] = None,
    lower_bound: Annotated[
        bool, typer.Option("--lower-bound", help="Also find how fair a roster could be, or the most points.")
    ] = False,
    lower_bound_time: Annotated[float, _option("SECONDS", "The most to spend on that. Default: 5.")] = 5.0,
    published: Annotated[
        Path | None, _option("ROSTER", "Repair this roster with few changes.", "--from")
    ] = None,
    extra_changes: Annotated[int, _option("N", "With --from: further changes to spend on fairness.")] = 0,
    freeze_before: Annotated[
        str | None, _option("DATE|DAY", "With --from: change nothing that reports earlier.")
    ] = None,
    changes: Annotated[Path | None, _option("FILE.csv", "With --from: save the list of changes.")] = None,
    out: Annotated[
        list[Path] | None, _option("FILE", "Save as .json, .csv, .xlsx, .html, .pages or .ics. Repeatable.")
    ] = None,
    json: Annotated[bool, typer.Option("--json", help="Print the result as JSON, and nothing else.")] = False,
) -> None:
    """Make a roster."""
    if changes and not published:
        raise InputError("--changes needs a published roster to compare with: add --from ROSTER.")
    require_seconds("--lower-bound-time", lower_bound_time)
    loaded = inputs.load(instance, published)
    earlier = inputs.read_roster(published, loaded) if published else None
    start = inputs.read_roster(initial, loaded) if initial else None
    check_targets(
        out or [], [*filter(None, [published, initial]), *registry().files], loaded, changes=changes
    )
    try:
        with saying_warnings(), phase("Preparing") as shown:
            result = rosterx.solve(
                loaded,
                plugin,
                objective=objective,
                bound=bound,
                neighborhoods=neighborhood,
                acceptance=acceptance,
                iterations=iterations,
                time_limit=time_limit,
                seed=seed,
                workers=workers,
                published=earlier,
                extra_changes=extra_changes,
                freeze_before=freeze_before,
                progress=shown.follow,
                initial=start,
                construction=construction,
                selection=selection,
                tolerance=tolerance,
            )
        if lower_bound:
            with phase("Finding the lower bound"):
                result = rosterx.with_lower_bound(result, time_limit=lower_bound_time)
    except Interrupted as interruption:
        result = interruption.result
    # A planner who has left the search alone, or only said how to award wishes, need not see how it went.
    chosen = any((plugin, neighborhood, acceptance, selection, objective and not loaded.requests))
    with saying_warnings():
        _deliver(result, out or [], changes, json, chosen)
    # In a cycle it outlives the command, so that a million objects need not be taken apart before the exit.
    kept: list[object] = [result]
    kept.append(kept)
    if result.interrupted or result.unassigned:
        raise typer.Exit(Status.INTERRUPTED if result.interrupted else Status.UNASSIGNED)


def _deliver(result: Result, targets: list[Path], changes: Path | None, json: bool, chosen: bool) -> None:
    """Files come first, and each is tried, so that no closed pipe or bad target loses the roster."""
    saved, faults = [], []
    for path, save in [
        *((each, Result.save) for each in targets),
        *([(changes, Result.save_changes)] if changes else []),
    ]:
        try:
            with phase(f"Saving {path.name}"):
                save(result, path)
            saved.append(str(path))
        except rosterx.RosterxError as error:
            faults.append(str(error))
    if json:
        with phase("Summing up"):
            text = as_json(result.to_dict())
        print(text)
    else:
        print_result(result, with_neighborhoods=chosen)
    if saved:
        say(f"Saved {', '.join(saved)}.")
        point_to_private_pages(result, targets)
    if faults:
        raise InputError("\n".join(faults))
