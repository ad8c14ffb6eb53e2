"""Writes what is derived from a study's runs: CSV files, tables, figures and the HTML report."""

import base64
import json
from collections.abc import Sequence
from pathlib import Path

import jinja2

from rosterx._base.csv_text import csv_bytes
from rosterx._base.whole_files import AnyPath, write_folder, write_whole
from rosterx._study import figures, markup, remarks, tables
from rosterx._study.findings import Findings
from rosterx._study.folder import Folder
from rosterx._study.plan import file_word
from rosterx._study.summary import Row
from rosterx._study.tables import Table
from rosterx._study.wording import under

_KEYS = {
    "requests": [tables.REQUESTS_KEY],
    "results": [tables.RESULTS_KEY],
    "neighborhoods": [tables.NEIGHBORHOODS_KEY],
}


def save_study(study: Findings, path: AnyPath) -> None:
    folder = Folder(path)
    folder.begin(study.planned)
    for run in study.runs:
        if folder.recall(run.slot) != run:
            folder.keep(run)
    _write_report(study, folder.path)


def _write_report(study: Findings, folder: Path) -> None:
    design = study.design
    lists = {"runs": study.rows, "summary": study.summary, "tests": study.tests}
    for name, rows in (lists | {"friedman": study.friedman, "neighborhoods": study.neighborhoods}).items():
        write_whole(folder / f"{name}.csv", _csv(rows))
    groups, protocol = _tables(study), remarks.protocol(study)
    judging = [text for setting in design.figures for text in remarks.judging(study, setting)]
    judging = list(dict.fromkeys(judging))
    texts = {}
    for name, group in groups.items():
        notes = [protocol, *judging, *_KEYS.get(name, ())]
        texts[f"{name}.md"] = markup.markdown(group, notes).encode()
        texts[f"{name}.tex"] = markup.latex(group, notes).encode()
    write_folder(folder / "tables", texts)
    files: dict[str, bytes] = {}
    shown = []
    for number, setting in enumerate(design.figures, 1):
        suffix = f"-{number}-{file_word(setting)}" if len(design.figures) > 1 else ""
        for picture in figures.draw(study, setting):
            files |= {f"{picture.name}{suffix}.png": picture.png, f"{picture.name}{suffix}.svg": picture.svg}
            caption = picture.caption.replace(":", f"{under(setting)}:", 1)
            shown.append((caption, base64.b64encode(picture.svg).decode()))
    write_folder(folder / "figures", files)
    template = (Path(__file__).parent / "templates" / "report.html").read_text("utf-8")
    page = jinja2.Template(
        template, autoescape=True, trim_blocks=True, undefined=jinja2.StrictUndefined
    ).render(
        design=design,
        verdicts=[text for setting in design.figures if (text := remarks.verdict(study, setting))],
        protocol=protocol,
        failures=[*remarks.failures(study), *remarks.cautions(study)],
        judging=judging,
        groups=groups,
        results_key=tables.RESULTS_KEY,
        requests_key=tables.REQUESTS_KEY,
        neighborhoods_key=tables.NEIGHBORHOODS_KEY,
        figures=shown,
        machines=sorted({row["machine"] for row in study.rows if row["machine"]}),
        components=json.dumps(design.components, indent=1, ensure_ascii=False),
    )
    write_whole(folder / "report.html", page.encode())


def _csv(rows: Sequence[Row]) -> bytes:
    return csv_bytes([*(row.keys() for row in rows[:1]), *(row.values() for row in rows)])


def _tables(study: Findings) -> dict[str, list[Table]]:
    settings, scope = study.design.figures, remarks.widest_scope(study)
    others = [facts.name for facts in study.design.instances if facts.name != scope]
    groups = {
        "medians": [tables.medians(study, setting) for setting in settings],
        "tests": [tables.tests(study, setting, scope, wide=True) for setting in settings],
        "results": list(tables.results(study, wide=True)),
        "requests": list(tables.requests(study)),
        "neighborhoods": list(tables.neighborhoods(study)),
        "tests-by-instance": [
            tables.tests(study, setting, name, wide=True) for name in others for setting in settings
        ],
    }
    filled = {name: [table for table in group if table.rows] for name, group in groups.items()}
    return {name: group for name, group in filled.items() if group}
