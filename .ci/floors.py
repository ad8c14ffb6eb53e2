"""Prints the oldest version that pyproject.toml allows of each library, as pip's requirements."""

import re
import sys
import tomllib
from pathlib import Path

USERS_EXTRAS = ("cp-sat", "dask")

project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text("utf-8"))["project"]
extras = [each for extra in USERS_EXTRAS for each in project["optional-dependencies"][extra]]
for requirement in [*project["dependencies"], *extras]:
    floor = re.fullmatch(r"([^<>=;]+)>=([\w.]+)(,<[\w.]+)?", requirement)
    if not floor:
        sys.exit(f"pyproject.toml: write {requirement} as NAME>=VERSION, so that its floor can be tried.")
    print(f"{floor[1]}=={floor[2]}")
