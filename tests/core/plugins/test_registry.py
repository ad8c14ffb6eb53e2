import sys

import pytest

import rosterx
from rosterx import InputError, PluginError
from rosterx._plugins.registry import registry

GOOD = """
import rosterx

class {name}(rosterx.Neighborhood):
    def propose(self, roster, move, random):
        move.give(0, {member})

@rosterx.hookimpl
def rosterx_neighborhoods():
    return [{name}]
"""


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Lays a package out as pip would."""
    site, modules = tmp_path / "site", []
    site.mkdir()
    monkeypatch.syspath_prepend(site)

    def installed(package, source):
        info = site / f"{package}-1.2.dist-info"
        info.mkdir()
        (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {package}\nVersion: 1.2\n")
        (info / "entry_points.txt").write_text(f"[rosterx]\n{package}_point = {package}\n")
        (site / f"{package}.py").write_text(source)
        modules.append(package)
        registry.cache_clear()

    yield installed
    registry.cache_clear()
    for module in modules:
        sys.modules.pop(module, None)


def test_an_installed_plugin_is_listed_and_runs(install, cli):
    install("extra", GOOD.format(name="Nudge", member=9))
    assert ["neighborhood", "nudge", "extra", "1.2", "no"] in map(
        str.split, cli("plugins").stdout.splitlines()
    )
    assert cli("run", "--plugin", "nudge", "--iterations", 1).exit_code == 0


@pytest.mark.parametrize(
    "source",
    [
        "import no_such_library",
        "raise SystemExit(5)",
        "def broken(:",
        "import rosterx\n@rosterx.hookimpl\ndef rosterx_neighbourhoods():\n    return []",
        "import rosterx\n@rosterx.hookimpl\ndef rosterx_neighborhoods():\n    return [len]",
        "import rosterx\n@rosterx.hookimpl\ndef rosterx_rules():\n    raise OSError",
    ],
)
def test_a_plugin_that_fails_to_load_is_named_and_the_others_work(install, cli, source):
    install("broken", source)
    install("extra", GOOD.format(name="Nudge", member=9))
    listing = cli("plugins")
    assert "nudge" in listing.stdout
    assert "Plugin 'broken_point' of broken failed to load" in listing.stderr
    assert "broken_point" in cli("run", "--plugin", "what-broken-offers").stderr
    assert cli("run", "--plugin", "direct").exit_code == 0


def test_two_plugins_of_one_name_are_an_error_that_names_both(install, cli, ta84m):
    install("first", GOOD.format(name="Swap", member=1))
    with pytest.raises(PluginError, match=r"'swap' is offered by both first \(first.Swap\) and rosterx \("):
        rosterx.solve(ta84m, "swap")
    assert cli("plugins").exit_code == 2
    assert cli("run", "--plugin", "direct").exit_code == 0


def test_outside_plugins_can_be_switched_off(install, cli, monkeypatch):
    monkeypatch.setenv("ROSTERX_NO_PLUGINS", "0")
    install("extra", GOOD.format(name="Nudge", member=9))
    listing = cli("--no-plugins", "plugins").stdout
    assert ("nudge" in listing, "anneal" in listing, "extra" in sys.modules) == (False, True, False)


def test_a_file_is_loaded_only_when_named(cli, tmp_path):
    (tmp_path / "nudge.py").write_text(GOOD.format(name="Nudge", member=9))
    assert cli("run", "--plugin", "nudge").exit_code == 2
    assert cli("run", "--load", "nudge.py", "--plugin", "nudge", "--iterations", 1).exit_code == 0


def test_loading_a_file_again_picks_up_an_edit(tmp_path):
    from builders import instance, trip

    for member in (1, 2):
        (tmp_path / "nudge.py").write_text(GOOD.format(name="Nudge", member=member))
        rosterx.load_plugins(tmp_path / "nudge.py")
        result = rosterx.solve(instance([trip("a", 0)], 3), "nudge", iterations=1)
        assert result.assignments == (("a", str(member + 1)),)


def test_a_bad_plugin_file_is_explained(tmp_path):
    with pytest.raises(InputError, match="Cannot read the plugin file"):
        rosterx.load_plugins(tmp_path / "missing.py")
    for source, message in (("x = 1", "defines no plugin"), ("\n1 / 0", r"ZeroDivisionError.*line 2")):
        (tmp_path / "bad.py").write_text(source)
        with pytest.raises(PluginError, match=message):
            rosterx.load_plugins(tmp_path / "bad.py")
