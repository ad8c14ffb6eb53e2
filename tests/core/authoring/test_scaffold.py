import shlex
import tomllib

import pytest

import rosterx

KINDS = (
    "neighborhood",
    "acceptance",
    "selection",
    "construction",
    "objective",
    "line-objective",
    "rule",
    "crew-rule",
)


@pytest.mark.parametrize("is_compiled", [False, True])
@pytest.mark.parametrize("kind", KINDS)
def test_each_template_works_plain_and_with_one_decorator_more(cli, tmp_path, kind, is_compiled):
    made = cli("new-plugin", "zig-zag", "--kind", kind)
    module = tmp_path / "rosterx-zig-zag" / "rosterx_zig_zag.py"
    project = tomllib.loads(module.with_name("pyproject.toml").read_text())["project"]
    assert project["entry-points"]["rosterx"] == {"zig-zag": module.stem}
    if is_compiled:
        module.write_text(
            module.read_text().replace("\nclass ", "\nfrom rosterx import compiled\n@compiled\nclass ")
        )
    rosterx.load_plugins(module)
    assert rosterx.plugin_faults("zig-zag", cases=3 if is_compiled else 10) == []
    suggested = shlex.split(made.stdout.splitlines()[-1])[1:]
    budget = ["--iterations", 3, *(["--seeds", 1, "--jobs", 1] if suggested[0] == "compare" else [])]
    assert cli(*suggested, *budget).exit_code == 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["../up"], "cannot name a plugin"),
        (["swap"], "rosterx already has a neighborhood called 'swap'"),
        (["taken"], "Cannot make the folder rosterx-taken"),
        (["fine", "--kind", "neighbourhood"], "Did you mean neighborhood"),
    ],
)
def test_nothing_is_written_for_a_bad_request(cli, tmp_path, arguments, message):
    (tmp_path / "rosterx-taken").mkdir()
    done = cli("new-plugin", *arguments)
    assert (done.exit_code, message in done.stderr) == (2, True)
    assert [each.name for each in tmp_path.rglob("*")] == ["rosterx-taken"]


def test_a_name_cannot_shadow_what_the_template_imports(cli, tmp_path):
    cli("new-plugin", "random")
    assert "class MyRandom(" in (tmp_path / "rosterx-random" / "rosterx_random.py").read_text()
