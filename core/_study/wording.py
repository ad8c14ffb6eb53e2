"""How a study writes its numbers and names."""

import re
import textwrap

from rosterx._study.records import DEFAULT_SETTING, OBJECTIVE_VALUE, Design

NOTHING = "-"
SD_NAMES = {"total_sd": "total SD", "workload_sd": "workload SD", "perdiem_sd": "per diem SD"}


def figure_name(design: Design, setting: str) -> str:
    figure = design.figures[setting]
    if figure == OBJECTIVE_VALUE:
        return f"value of {design.objective(design.plugins[0], setting)}"
    return SD_NAMES[figure]


def title_of(design: Design, setting: str) -> str:
    """The figure and the setting, which is not said twice."""
    name = figure_name(design, setting)
    return name if name == f"value of {setting}" else name + under(setting)


def number(value: float | None) -> str:
    if value is None:
        return NOTHING
    return f"{value:.4f}" if abs(value) < 10 else f"{value:.2f}" if abs(value) < 1000 else f"{value:.0f}"


def percent(value: float | None) -> str:
    return NOTHING if value is None else f"{value:.{1 if abs(value) < 10 else 0}%}"


def rough_count(value: int | None) -> str:
    if value is None:
        return NOTHING
    size, mark = next((each for each in ((1e9, "G"), (1e6, "M"), (1e3, "k")) if value >= each[0]), (1, ""))
    return f"{value / size:.{1 if mark and value < 10 * size else 0}f}{mark}"


def p_value(value: float | None) -> str:
    return NOTHING if value is None else "<0.001" if value < 0.001 else f"{value:.3f}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def label_lines(label: str, width: int) -> list[str]:
    """A long label, broken between its parameters where it can be."""
    if len(label) <= width:
        return [label]
    return textwrap.wrap(re.sub(r"[:,](?=\S)", r"\g<0> ", label), width)


def under(setting: str) -> str:
    return "" if setting == DEFAULT_SETTING else f", setting {setting}"


def interval(low: str, high: str) -> str:
    return NOTHING if low == NOTHING else f"{low} to {high}"


def p_is(value: float) -> str:
    return "p < 0.001" if value < 0.001 else f"p = {p_value(value)}"
