import inspect

import typer
from typer.testing import CliRunner

import rosterx
from rosterx.cli.inputs import Inputs, with_inputs
from rosterx.cli.terminal import reports_errors


def invoke(*words):
    received = []

    @with_inputs
    def command(inputs: Inputs) -> None:
        received.append(inputs.arguments)

    app = typer.Typer()
    app.command()(reports_errors(command))
    return CliRunner().invoke(app, words), received, inspect.signature(command)


def test_the_options_are_the_arguments_of_load():
    options = set(invoke()[2].parameters)
    assert options - {"load"} == set(inspect.signature(rosterx.load).parameters) - {"source", "published"}


def test_only_what_was_given_is_passed_on():
    words = "--sheet May --sheet crew=BKK --columns pairing=Trip --history a --history b --report-minutes 0"
    assert invoke(*words.split())[1] == [
        {
            "sheet": {"any": "May", "crew": "BKK"},
            "columns": {"pairing": "Trip"},
            "history": ["a", "b"],
            "report_minutes": 0,
        }
    ]


def test_bad_options_stop_the_command_before_it_starts():
    for words, cause in ((["--columns", "Trip"], "COLUMN=HEADER"), (["--load", "absent.py"], "absent.py")):
        done, received, _ = invoke(*words)
        assert (done.exit_code, received) == (2, [])
        assert cause in done.stderr
