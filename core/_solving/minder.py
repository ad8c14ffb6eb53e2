"""Names a plugin that keeps a run from ending."""

import logging

from rosterx._engine.watch import Watch, complaint, give_up
from rosterx._plugins.queries import is_built_in
from rosterx._solving.stages import Stages

WARN_AFTER_SECONDS = 3.0
GIVE_UP_AFTER_SECONDS = 5.0

log = logging.getLogger("rosterx.plugins")


class Minder:
    """A slow plugin may be meant to be, so a run ends only once one call has taken thrice its time limit."""

    def __init__(self, stages: Stages) -> None:
        self.stages, self.watch, self.warned = stages, Watch(stages.run), False

    def look(self) -> None:
        stages, limit = self.stages, self.stages.time_limit
        if not self.warned and (walk := self.watch.stuck(WARN_AFTER_SECONDS)):
            self._warn(f"{complaint(walk, WARN_AFTER_SECONDS)}.")
        if limit is None:
            return
        patience = max(GIVE_UP_AFTER_SECONDS, 3 * limit)
        if walk := self.watch.stuck(patience):
            raise give_up(walk, patience)
        solver = stages.choice.technique
        if (
            stages.solver_began
            and stages.seconds > limit + patience
            and not (self.warned or is_built_in(solver))
        ):
            self._warn(f"The solver '{solver.name}' is past its time limit. It must end when task.stopped().")

    def _warn(self, message: str) -> None:
        self.warned = True
        log.warning("%s Ctrl-C ends the run.", message)
