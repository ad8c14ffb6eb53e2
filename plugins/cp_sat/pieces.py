"""Large neighborhood search: CP-SAT shares out anew what a few members fly in a stretch of time."""

import math
import random
from collections import Counter, deque
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor

from ortools.sat.python import cp_model

from rosterx import Assignment, Member
from rosterx.plugins.cp_sat.incumbent import Incumbent, solver_until
from rosterx.plugins.cp_sat.model import Model, Piece, Seat

_EFFORT = 0.0015
"""CP-SAT's deterministic seconds for one piece."""
_SIZE_STEP = 1.05
_SIZE_RANGE = 8, 400


class PieceSearch:
    """Solves pieces with no member in common side by side, and takes the answers in a fixed order."""

    member_counts: tuple[int, ...]
    """A piece has at least one of these, drawn at random."""
    shortlist: int
    """How many random members compete for a place in a piece."""

    def __init__(self, best: Incumbent) -> None:
        self.best, self.task, self.instance = best, best.task, best.task.instance
        self.random, self.pins = random.Random(best.task.seed), set(self.instance.pins)
        self.size = 20.0
        """Booleans in a piece. It settles where CP-SAT finishes half of the pieces."""

    def propose(self, busy: Sequence[Piece]) -> Piece | None:
        raise NotImplementedError

    def aim(self, model: Model) -> None:
        raise NotImplementedError

    def take(self, piece: Piece, chosen: Sequence[Assignment]) -> None:
        self.best.replace(piece.start, chosen)

    def run(self, time_share: float, iterations: int | None) -> None:
        """An iteration is one piece for each member."""
        deadline = self.best.deadline(time_share)
        left = iterations * len(self.instance.crew) if iterations else math.inf
        queue: deque[tuple[Piece, Model, cp_model.CpSolver, Future[cp_model.CpSolverStatus]]] = deque()
        with ThreadPoolExecutor(self.task.workers) as threads:
            while True:
                has_room = left and len(queue) < 2 * self.task.workers and not self.best.must_stop(deadline)
                if has_room and (piece := self.propose([each[0] for each in queue])):
                    model, solver, left = Model(self.task, piece), self._solver(deadline), left - 1
                    model.keep_cover()
                    self.aim(model)
                    queue.append((piece, model, solver, threads.submit(solver.solve, model.cp)))
                elif queue:
                    piece, model, solver, answer = queue.popleft()
                    self._learn(piece, model, solver, answer.result())
                    self.best.report_if_due()
                else:
                    return

    def _solver(self, deadline: float) -> cp_model.CpSolver:
        solver = solver_until(deadline, self.random.getrandbits(31), workers=1)
        settings = solver.parameters
        settings.max_deterministic_time, settings.linearization_level = _EFFORT, 0
        # On models this small, preparing and linear relaxations cost more than they save.
        settings.cp_model_presolve, settings.cp_model_probing_level, settings.symmetry_level = False, 0, 0
        return solver

    def _learn(
        self, piece: Piece, model: Model, solver: cp_model.CpSolver, status: cp_model.CpSolverStatus
    ) -> None:
        if status == cp_model.MODEL_INVALID:
            raise RuntimeError(f"CP-SAT rejects a model: {model.cp.validate()}")
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            self.take(piece, model.chosen(solver))
        self.size *= _SIZE_STEP if status in (cp_model.OPTIMAL, cp_model.INFEASIBLE) else 1 / _SIZE_STEP
        self.size = min(max(self.size, _SIZE_RANGE[0]), _SIZE_RANGE[1])

    def idle(self, busy: Sequence[Piece]) -> list[Member]:
        """Those in none of the pieces, shuffled."""
        taken = {member.id for piece in busy for member in piece.kept}
        members = [member for member in self.instance.crew if member.id not in taken]
        self.random.shuffle(members)
        return members

    def cut(self, candidates: Sequence[Member], minute: int, vacant: Sequence[Seat] = ()) -> Piece:
        """The first few candidates, with as many of their pairings nearest to `minute` as the size allows."""
        pairings, lines = self.instance.pairing_by_id, self.best.lines
        wanted, members = self.random.choice(self.member_counts), []
        held: list[Assignment] = []
        for member in candidates:
            members.append(member)
            held += (Assignment(pairing, member.id) for pairing in lines[member.id])
            if len(members) >= wanted and len(members) * max(len(held), len(members)) >= self.size:
                break
        held = [each for each in held if each not in self.pins]
        held.sort(key=lambda each: abs(pairings[each.pairing].start - minute))
        freed = held[: round(self.size / len(members))]
        kept = {
            member: [pairings[name] for name in lines[member.id] if (name, member.id) not in freed]
            for member in members
        }
        return Piece(kept, Counter([*((name, lines[crew][name]) for name, crew in freed), *vacant]), freed)
