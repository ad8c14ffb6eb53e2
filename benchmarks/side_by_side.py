"""The time of a step of anneal in this rosterx, against that in others, in short runs taken in turn.

python benchmarks/side_by_side.py DATA PYTHON...    each PYTHON is that of another installation
"""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from common import parser, print_table

ROUNDS, STEPS = 60, 100_000
RUNNER = """
import sys, rosterx
instance = rosterx.load(sys.argv[1], crew=sys.argv[2] or None)
iterations = int(sys.argv[3]) // len(instance.pairings)
for line in sys.stdin:
    result = rosterx.solve(instance, "anneal", iterations=iterations, seed=int(line), workers=1)
    print(result.seconds, flush=True)
"""


def rows(data: Path, pythons: list[str]) -> Iterator[list[str]]:
    months = {
        f"gerad-{n}": [data / f"gerad-{n}" / f"{name}.csv" for name in ("legs", "crew")] for n in (1, 4, 7)
    }
    for name, inputs in ({"TA84M": ["TA84M", ""]} | months).items():
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        runners = [subprocess.Popen([each, "-c", RUNNER, *inputs, str(STEPS)], **pipes) for each in pythons]
        seconds = [[] for _ in runners]
        for seed in range(ROUNDS):
            for runner, own in zip(runners, seconds, strict=True):
                print(seed, file=runner.stdin, flush=True)
                own.append(float(runner.stdout.readline()))
        for runner in runners:
            runner.communicate()
        ours, *others = seconds
        yield [name, *(f"{median(a / b for a, b in zip(ours, each, strict=True)):.2f}" for each in others)]


if __name__ == "__main__":
    arguments = parser(__doc__)
    arguments.add_argument("python", nargs="+")
    options = arguments.parse_args()
    against = [f"Against installation {number}" for number in range(1, len(options.python) + 1)]
    print_table(["Instance", *against], rows(options.data, [sys.executable, *options.python]))
