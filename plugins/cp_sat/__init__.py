"""The same problem handed to OR-Tools' CP-SAT: the exact method for small cases."""

from importlib.util import find_spec

from rosterx import InputError, Solver, Task, hookimpl


class CpSat(Solver):
    """CP-SAT: proves small cases optimal, and solves larger ones in pieces. Needs the cp-sat extra."""

    def solve(self, task: Task) -> bool:
        if find_spec("ortools") is None:
            raise InputError("cp-sat needs OR-Tools. In the rosterx folder, run: pip install '.[cp-sat]'")
        from rosterx.plugins.cp_sat.phases import solve

        return solve(task)


@hookimpl
def rosterx_techniques() -> list[type[Solver]]:
    return [CpSat]
