import json
from dataclasses import replace
from pathlib import Path

from sample_awards import two_pools

from rosterx import Spread
from rosterx._model.result import Ceiling
from rosterx.cli.summary import print_result


def test_a_run_sums_up_the_wishes_without_finding_reasons(capsys):
    result = two_pools(
        tolerance=10.0,
        without_requests=Spread(crew_count=14, workload_sd=0, perdiem_sd=0, total_sd=0.25),
        ceiling=Ceiling(value=50_000.0, gap=0.0192),
    )
    crew = result.instance.crew
    result = replace(
        result, instance=replace(result.instance, crew=(replace(crew[0], prior_perdiem=0.5), *crew[1:]))
    )
    print_result(result)
    shown = " ".join(capsys.readouterr().out.split())
    assert "BKK 12 50.0% 52.2% 0.0%" in shown
    assert "Of 14 wishes: 7 granted, 0 partly, 7 not granted. Points: 49,042." in shown
    assert "Ceiling on points: 50,000. The gap is 1.92%." in shown
    assert "Tolerance: 10% of fair share. 1 member is outside it." in shown
    assert "was 0.2500 without them" in shown
    assert "reasons" not in vars(result)


def test_check_scores_any_roster(cli):
    Path("trips.csv").write_text("pairing,day,days,block_hours\nA,1,1,5\nB,2,1,5\n")
    Path("wishes.csv").write_text("crew,wish,points,pairing\n1,fly,4,A\n2,fly,3,A\n")
    Path("roster.csv").write_text("pairing,crew\nA,1\nB,2\n")
    command = "check", "roster.csv", "trips.csv", "--crew", 2
    assert (
        "1 granted, 0 partly, 1 not granted. Points: 4." in cli(*command, "--requests", "wishes.csv").stdout
    )
    scored = json.loads(cli(*command, "--requests", "wishes.csv", "--json").stdout)["requests"]
    assert (scored["points"], scored["ceiling"], scored["by_crew"]) == (4, None, {"1": 4, "2": 0})
    assert [each["cause"] for each in scored["wishes"]] == ["", "unexplained"]
    assert "requests" not in json.loads(cli(*command, "--json").stdout)


def test_the_planner_is_told_of_private_pages_until_they_are_saved(cli):
    two_pools().save("r.json")
    assert "--out crew.pages" in cli("export", "r.json", "--out", "r.html").stderr
    assert "--out" not in cli("export", "r.json", "--out", "r.html", "--out", "crew.pages").stderr


def test_choosing_how_to_award_shows_nothing_of_the_search(cli):
    Path("trips.csv").write_text("pairing,day,days,block_hours\nA,1,1,5\nB,2,1,5\n")
    Path("wishes.csv").write_text("crew,wish,pairing\n1,fly,B\n")
    command = "run", "trips.csv", "--crew", 2, "--requests", "wishes.csv", "--iterations", 2
    assert "Neighborhoods" not in cli(*command, "--objective", "points").stdout
    assert "Neighborhoods" in cli(*command, "--plugin", "award").stdout
