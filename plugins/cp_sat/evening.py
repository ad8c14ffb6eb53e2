"""Pieces that make the roster fairer."""

import math
from collections import defaultdict
from collections.abc import Sequence
from operator import mul

from ortools.sat.python import cp_model

import rosterx
from rosterx import Assignment, Member
from rosterx.plugins.cp_sat.incumbent import Incumbent
from rosterx.plugins.cp_sat.model import Model, Piece
from rosterx.plugins.cp_sat.pieces import PieceSearch

_STEPS = 10_000
"""Whole numbers in the unevenness that a piece starts with."""
_FURTHEST = 1e100
"""In largest pairings. Any excess beyond it counts as this, so that its square stays finite."""


class Evening(PieceSearch):
    """Evens out members of one pool. That leaves the pool's totals, and so every fair share, as they are."""

    member_counts, shortlist = (2, 2, 3), 16

    def __init__(self, best: Incumbent) -> None:
        super().__init__(best)
        self.largest = self.instance.largest_workload or 1.0, self.instance.largest_perdiem or 1.0
        loads = rosterx.check(self.instance, best.assignments).fairness.members
        self.excess = {
            crew: self._scaled(load.workload - load.workload_share, load.perdiem - load.perdiem_share)
            for crew, load in loads.items()
        }
        self.load = {each.id: self._scaled(each.workload, each.perdiem) for each in self.instance.pairings}
        self.slopes = [0.0, 0.0]
        """What a unit of each measure's sum of squares adds to the objective now, the greater being 1."""

    def _scaled(self, workload: float, perdiem: float) -> list[float]:
        scaled = workload / self.largest[0], perdiem / self.largest[1]
        return [min(max(each, -_FURTHEST), _FURTHEST) for each in scaled]

    def propose(self, busy: Sequence[Piece]) -> Piece | None:
        roots = [math.hypot(*column) for column in zip(*self.excess.values(), strict=True)]
        emphasis = self.task.objective.emphasis
        slopes = [weight / max(root, 1e-4) for weight, root in zip(emphasis, roots, strict=True)]
        self.slopes = [slope / max(slopes) for slope in slopes]
        pools = defaultdict(list)
        for member in self.idle(busy):
            pools[member.base, member.rank].append(member)
        members = [member for pool in pools.values() if len(pool) > 1 for member in pool]
        costs = [sum(s * e * e for s, e in zip(self.slopes, self.excess[m.id], strict=True)) for m in members]
        if sum(costs) < 1e-14 or not self.load:
            return None
        [first] = self.random.choices(members, costs)
        others = [member for member in pools[first.base, first.rank] if member is not first]
        # Half of the time, take the partner who lies furthest the other way. Always to do so would stall.
        pull = [slope * excess for slope, excess in zip(self.slopes, self.excess[first.id], strict=True)]
        few = self.random.choice((1, self.shortlist))
        others[:few] = sorted(others[:few], key=lambda m: sum(map(mul, pull, self.excess[m.id])))
        return self.cut([first, *others], self.random.choice(self.instance.pairings).start)

    def aim(self, model: Model) -> None:
        """The objective's tangent in the sums of squares. Roots are concave, so a gain here is a gain."""
        offered = {each.pairing for each in model.flies}
        spans = [sum(self.load[name][measure] for name in sorted(offered)) for measure in range(2)]
        offsets: dict[tuple[Member, int], tuple[float, float]] = {}
        for measure, slope in enumerate(self.slopes):
            mean = sum(self.excess[member.id][measure] for member in model.choices) / len(model.choices)
            for member in model.choices if slope else ():
                # What lies beyond the piece's reach is a linear term: its square would dwarf any gain.
                offset = self.excess[member.id][measure] - mean
                near = min(max(offset, -spans[measure]), spans[measure])
                offsets[member, measure] = near, offset - near
        unevenness = math.sqrt(
            sum(
                self.slopes[at] * (near**2 + 2 * abs(far) * spans[at])
                for (_, at), (near, far) in offsets.items()
            )
        )
        costs: list[cp_model.LinearExpr] = []
        at_start = 0.0
        for (member, measure), (near, far) in offsets.items():
            scale = _STEPS * math.sqrt(self.slopes[measure]) / max(unevenness, 1e-7)
            excess, square = model.cp.new_int_var(-_STEPS, _STEPS, ""), model.cp.new_int_var(0, _STEPS**2, "")
            model.cp.add(excess == self._gained(model, member, measure, scale) + round(scale * near))
            model.cp.add_multiplication_equality(square, [excess, excess])
            costs.append(square + self._gained(model, member, measure, 2 * far * scale**2) if far else square)
            at_start += (scale * near) ** 2
        # Ask for a gain that rounding cannot explain.
        model.cp.add(sum(costs) <= round(at_start - 0.005 * _STEPS**2 * min(unevenness / 1e-7, 1) ** 2) - 1)
        model.cp.minimize(sum(costs))

    def _gained(self, model: Model, member: Member, measure: int, scale: float) -> cp_model.LinearExpr:
        """How much more the member flies than at the start, in whole numbers."""
        options = [Assignment(pairing.id, member.id) for pairing, _ in model.choices[member]]
        loads = [round(scale * self.load[each.pairing][measure]) for each in options]
        held = sum(load for each, load in zip(options, loads, strict=True) if each in model.start)
        return cp_model.LinearExpr.weighted_sum([model.flies[each] for each in options], loads) - held

    def take(self, piece: Piece, chosen: Sequence[Assignment]) -> None:
        super().take(piece, chosen)
        for sign, assignments in (-1, piece.start), (1, chosen):
            for pairing, crew in assignments:
                for measure, load in enumerate(self.load[pairing]):
                    self.excess[crew][measure] += sign * load
