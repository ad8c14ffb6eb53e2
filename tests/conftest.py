import pytest
from typer.testing import CliRunner

import rosterx
from rosterx._plugins.registry import registry
from rosterx.cli.app import app


@pytest.fixture(autouse=True)
def _forget_plugin_files():
    yield
    if registry.cache_info().currsize and registry().files:
        registry.cache_clear()


@pytest.fixture(scope="session")
def ta84m():
    return rosterx.load("TA84M")


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Runs the command line in an empty folder, 80 columns wide. A traceback fails the test."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")
    # Or what a command says would hang on how busy the machine is.
    monkeypatch.setattr("rosterx.cli.progress._SECONDS_TO_LINE", float("inf"))
    return lambda *arguments: CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
