"""Rules about what lies inside one pairing."""

from collections.abc import Iterable, Iterator

from rosterx import Pairing
from rosterx.plugins.rules.base import CitedRule
from rosterx.plugins.rules.memory import remembered


class InsideRule(CitedRule):
    """The search, the audit and the reasons all ask about every pairing, so the answers are kept."""

    def faults(self, pairing: Pairing) -> Iterator[str]:
        raise NotImplementedError

    def pairing_faults(self, pairing: Pairing) -> Iterable[str]:
        return remembered(self._all_faults, [pairing])[0]

    def _all_faults(self, pairing: Pairing) -> tuple[str, ...]:
        return tuple(self.faults(pairing))
