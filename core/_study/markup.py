"""Tables as Markdown and LaTeX. Users' text stays text in both."""

import re
from collections.abc import Callable, Iterable

from rosterx._study.tables import Table
from rosterx._study.wording import label_lines

_WIDEST_CELL = 22
_LATEX = {
    **{character: f"\\{character}" for character in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    # At the start of a row, these would be read as arguments of the line break before it.
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
}


def _markdown_text(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|&~$]", r"\\\g<0>", " ".join(text.split()))


def _latex_text(text: str) -> str:
    return "".join(_LATEX.get(character, character) for character in " ".join(text.split()))


def _latex_cell(text: str) -> str:
    """A plugin with many parameters would push the table off the page."""
    lines = [_latex_text(line) for line in label_lines(text, _WIDEST_CELL)]
    return r"\shortstack[l]{" + r"\\".join(lines) + "}" if len(lines) > 1 else "".join(lines)


def _cells(table: Table, escape: Callable[[str], str], bold: str) -> list[list[str]]:
    """The header, then the rows."""
    return [
        [
            bold % escape(cell) if (line, column) in table.bold else escape(cell)
            for column, cell in enumerate(row)
        ]
        for line, row in enumerate([table.headers, *table.rows], -1)
    ]


def markdown(tables: Iterable[Table], notes: Iterable[str]) -> str:
    blocks = []
    for table in tables:
        header, *rows = _cells(table, _markdown_text, "**%s**")
        rule = ["---" if column < table.text_columns else "---:" for column in range(len(header))]
        grid = "\n".join(f"| {' | '.join(row)} |" for row in (header, rule, *rows))
        blocks += [f"**{_markdown_text(table.title)}**", grid, *map(_markdown_text, table.notes)]
    return "\n\n".join([*blocks, *map(_markdown_text, notes)]) + "\n"


def latex(tables: Iterable[Table], notes: Iterable[str]) -> str:
    lines = [r"% Needs \usepackage{booktabs}.", *(f"% {' '.join(note.split())}" for note in notes)]
    for table in tables:
        header, *rows = (" & ".join(row) + r" \\" for row in _cells(table, _latex_cell, r"\textbf{%s}"))
        columns = "l" * table.text_columns + "r" * (len(table.headers) - table.text_columns)
        caption = _latex_text(" ".join([f"{table.title}.", *table.notes]))
        lines += [r"\begin{table}[htbp]", r"\centering\footnotesize\setlength{\tabcolsep}{3pt}"]
        lines += [rf"\caption{{{caption}}}\medskip", rf"\begin{{tabular}}{{{columns}}}"]
        lines += [r"\toprule", header, r"\midrule", *rows, r"\bottomrule", r"\end{tabular}", r"\end{table}"]
    return "\n".join(lines) + "\n"
