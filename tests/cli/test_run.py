import json
import os
import signal
import subprocess
import sys

import pytest

import rosterx

MAIN = [sys.executable, "-c", "from rosterx.cli import main; main()"]
HEADER = "pairing,day,days,block_hours,workload,perdiem\n"
STUCK = """
import sys, time, rosterx

class Stuck(rosterx.Neighborhood):
    def propose(self, roster, move, random):
        if roster.iteration == 30:
            print("searching", file=sys.stderr, flush=True)
            time.sleep(90)
        move.give(random.below(roster.seat_count), random.below(roster.crew_count))
"""


def rows(output):
    return [line.split() for line in output.splitlines()]


def test_the_timetable_and_the_sds_fit_80_columns(cli):
    done = cli("run", "--plugin", "high-distribution")
    assert done.exit_code == 0
    assert max(map(len, done.stdout.splitlines())) <= 80
    assert "\x1b" not in done.stdout
    assert "1 1 - . . . 31 - . . . 61 - . . . . 26.8 137.8 14,387" in map(" ".join, rows(done.stdout))
    assert ["total_sd", "1.6257", "0.6965", "-57.2%"] in rows(done.stdout)


def test_json_holds_the_result_and_nothing_else(cli):
    result = json.loads(cli("run", "--plugin", "direct", "--json", "--out", "roster.csv").stdout)
    assert (result["format"], result["instance"], result["plugin"], result["objective"]) == (
        1,
        "TA84M",
        "direct",
        "both",
    )
    assert (result["moves_evaluated"], result["lower_bound"], result["unassigned"]) == (24360, None, [])
    assert result["total_sd"] == pytest.approx(0.5226, abs=1e-4)
    assert rosterx.read_roster("roster.csv") == tuple(
        (each["pairing"], each["crew"]) for each in result["assignments"]
    )


def test_components_and_parameters_come_from_flags(cli):
    flags = "--neighborhood swap:partners=all --acceptance anneal:hot=0.2 --objective range"
    components = json.loads(cli("run", *flags.split(), "--iterations", 2, "--json").stdout)["components"]
    assert components["neighborhoods"][0] == {"name": "swap", "parameters": {"partners": "all"}}
    assert (components["acceptance"]["parameters"]["hot"], components["objective"]["name"]) == (0.2, "range")


def test_the_lower_bound_and_its_gap_are_shown(cli):
    shown = cli("run", "--plugin", "direct", "--lower-bound", "--lower-bound-time", 60).stdout
    assert "Lower bound on total_sd: 0.238702. The gap is 54.32%." in shown
    assert "optimal" not in shown


def test_too_few_crew_gives_a_legal_partial_roster_and_exit_3(cli):
    done = cli("run", "--plugin", "direct", "--crew", 1, "--out", "partial.json")
    assert done.exit_code == 3
    assert "Impossible: the pairings away on day 2 need 11 crew, and there is 1." in done.stdout
    assert "more, which --out and --json give in full" in done.stdout
    assert rosterx.read_result("partial.json").audit.legal


def test_a_long_roster_is_summarised_and_pools_are_reported(cli):
    long = cli("run", "synthetic-330S", "--iterations", 1).stdout
    assert "Of 150 crew, those furthest above and below fair share are shown." in long
    assert len(long.splitlines()) < 40
    assert "HKT / purser" in cli("run", "example-air", "--iterations", 1).stdout


@pytest.mark.parametrize(
    ("last_day", "legend"), [(5, "named on its first day"), (30, "A mark a day"), (300, "too long")]
)
def test_the_timetable_shrinks_with_the_period(cli, tmp_path, last_day, legend):
    (tmp_path / "p.csv").write_text(f"{HEADER}a,1,1,1,1,1\nb,{last_day},1,1,1,1\n")
    shown = cli("run", "p.csv", "--crew", 2, "--iterations", 1).stdout
    assert legend in shown
    assert max(map(len, shown.splitlines())) <= 80


def test_users_text_stays_text(cli, tmp_path):
    (tmp_path / "p.csv").write_text(f"{HEADER}[red],1,1,1,1,1\n\x1b[2J,1,1,1,1,1\n:cat:,1,1,1,1,1\n")
    (tmp_path / "c.csv").write_text("crew,base\n[bold],[/x]\nb,\n")
    shown = cli("run", "p.csv", "--crew", "c.csv", "--iterations", 1).stdout
    assert all(text in shown for text in ("[red]", "[bold]", "[/x]", ":cat:", r"\x1b[2J"))
    assert "\x1b" not in shown


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--plugin hil-climbing", "Did you mean hill-climbing"),
        ("TA84", "Did you mean TA84M"),
        ("--rules tai", "Did you mean thai"),
        ("--time-limit 0", "above 0"),
        ("--lower-bound-time 0", "above 0"),
        ("--lower-bound --lower-bound-time inf --iterations 999999999999", "above 0"),
        ("--changes c.csv", "add --from"),
        ("--out nowhere/roster.csv --iterations 999999999999", "folder does not exist"),
        ("--out roster.xslx --iterations 999999999999", "Did you mean .xlsx"),
    ],
)
def test_bad_input_is_exit_2_and_a_message(cli, arguments, message):
    done = cli("run", *arguments.split())
    assert (done.exit_code, done.stdout) == (2, "")
    assert message in done.stderr


def test_a_replanning_prints_and_saves_its_changes_and_spares_its_input(cli, tmp_path):
    cli("run", "--plugin", "direct", "--out", "published.xlsx")
    arguments = "run", "--crew", 29, "--from", "published.xlsx", "--iterations", 20
    assert "would overwrite the input" in cli(*arguments, "--out", "published.xlsx").stderr
    done = cli(*arguments, "--changes", "changes.csv")
    saved = (tmp_path / "changes.csv").read_text().splitlines()[1:]
    assert f"{len(saved)} changes to the published roster, {len(saved)} forced" in done.stdout
    assert all(line.endswith("no longer on the crew list") for line in saved)


def test_help_and_version_do_not_import_numba():
    for arguments in (["--help"], ["run", "--help"], ["--version"]):
        done = subprocess.run(
            [sys.executable, "-X", "importtime", *MAIN[1:], *arguments], capture_output=True, text=True
        )
        assert done.returncode == 0
        assert "rosterx" in done.stdout
        assert not {"numba", "scipy", "matplotlib"} & {
            line.split("|")[-1].strip() for line in done.stderr.splitlines()
        }


@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal")
def test_ctrl_c_writes_the_best_roster_so_far_even_if_a_plugin_hangs(tmp_path):
    (tmp_path / "stuck.py").write_text(STUCK)
    arguments = "run --load stuck.py --plugin stuck --out best.json"
    with subprocess.Popen(
        [*MAIN, *arguments.split()],
        # A shell's background jobs inherit an order to ignore Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        assert "searching\n" in process.stderr
        process.send_signal(signal.SIGINT)
        shown, errors = process.communicate(timeout=60)
    assert (process.returncode, "Interrupted" in shown, "Traceback" in errors) == (130, True, False)
    result = rosterx.read_result(tmp_path / "best.json")
    assert result.interrupted
    assert result.total_sd < result.initial_fairness.overall.total_sd
