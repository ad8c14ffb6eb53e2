import pytest
from typer.testing import CliRunner

import rosterx
from rosterx._storing.bundle_copy import copy_bundle
from rosterx.cli.app import app

ARGUMENTS = {
    "source": [
        {
            "pairing": "A",
            "from": "QQQ",
            "to": "QQQ",
            "departure": "2027-03-01 08:00",
            "arrival": "2027-03-01 10:00",
        }
    ],
    "crew": [{"crew": name} for name in "abc"],
    "airports": [{"airport": "QQQ", "zone": "Asia/Bangkok"}],
    "leave": [{"crew": "a", "from": "2027-03-01", "to": "2027-03-01"}],
    "duties": [{"crew": "b", "activity": "SIM", "start": "2027-03-01 09:00", "end": "2027-03-01 17:00"}],
    "local_times": True,
    "trust_pairings": False,
}


@pytest.mark.parametrize("target", ["copy", "copy.xlsx"])
def test_every_table_and_switch_is_copied(tmp_path, target):
    bundle = rosterx.BundledInstance(name="x", description="", credit="", arguments=ARGUMENTS)
    words = [*copy_bundle(bundle, tmp_path / target), "--iterations", "0", "--out", str(tmp_path / "x.json")]
    assert CliRunner().invoke(app, ["run", *words]).exit_code == 0
    copy, original = rosterx.read_result(tmp_path / "x.json").instance, rosterx.load(**ARGUMENTS)
    assert (copy.pairings, copy.crew, copy.clock) == (original.pairings, original.crew, original.clock)
