import io

from rich.console import Console
from sample_results import autumn, day_table, not_only_flying

from rosterx.cli.timetable import timetable


def printed(made, width):
    console = Console(file=io.StringIO(), width=200)
    console.print(*timetable(made, width))
    *lines, legend = console.file.getvalue().splitlines()
    return {line.split()[0]: line.split()[1:-3] for line in lines}, legend


def test_days_are_local_and_run_to_the_last_release():
    rows, _ = printed(autumn(), 100)
    assert rows["Ann"] == ["across", "-", "late", "-", "-"]
    assert rows["Cy"] == ["west", ".", ".", ".", "."]


def test_work_that_is_not_flying_has_its_own_marks():
    rows, legend = printed(not_only_flying(), 100)
    assert rows["Ann"] == ["S:S1", "G+F1", ".", "G", "G", "G"]
    assert rows["Bo"] == ["x", "D:P1", ".", ".", "L", "x"]
    assert legend.endswith("L leave, x not employed, S standby, G ground duty, D deadhead.")
    rows, _ = printed(not_only_flying(), 40)
    assert (rows["Ann"], rows["Bo"]) == (["S#.GGG"], ["xD..Lx"])


def test_the_legend_has_only_what_is_used():
    assert printed(day_table(), 100)[1].endswith(": - still away, . free.")
