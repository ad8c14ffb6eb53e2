import pytest
from sample_studies import hop_file

import rosterx
from rosterx._plugins.registry import registry


@pytest.fixture
def hop(tmp_path):
    """The path of a loaded plugin file, which is forgotten afterwards."""
    path = hop_file(tmp_path)
    rosterx.load_plugins(path)
    yield path
    registry.cache_clear()


@pytest.fixture
def no_report(monkeypatch):
    """Drawing takes longer than a small study's runs."""
    monkeypatch.setattr("rosterx._study.report._write_report", lambda study, folder: None)
