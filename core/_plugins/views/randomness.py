"""Random numbers that are the same in plain Python and compiled."""

import numpy as np

from rosterx._plugins.views.state import Listing
from rosterx._plugins.views.struct import Struct

# Marsaglia's multiply-with-carry generator. Its state stays below 2**63, so Python's integers and
# the machine's give the same numbers.
_MULTIPLIER = 2083801278
_LOW_BITS = 0xFFFFFFFF


class Random(Struct):
    """The search's random numbers. Drawing from anywhere else makes runs unrepeatable."""

    _state: int

    def _bits(self) -> int:
        state = self._state
        low, carry = state & _LOW_BITS, state >> 32
        self._state = _MULTIPLIER * low + carry
        return low ^ carry

    def below(self, limit: int) -> int:
        """A whole number from 0 to `limit` - 1."""
        if not 0 < limit < 2**31:
            raise ValueError("random.below needs a limit from 1 to 2**31 - 1")
        return (self._bits() * int(limit)) >> 32

    def uniform(self) -> float:
        """A number between 0 and 1, and never either."""
        return (self._bits() + 0.5) * 2.0**-32

    def choice(self, numbers: Listing[int]) -> int:
        """One of the numbers, such as a seat of a line."""
        if len(numbers) == 0:
            raise IndexError("random.choice: nothing to choose from")
        return int(numbers[self.below(len(numbers))])


def seeded(*entropy: int) -> Random:
    low, carry = map(int, np.random.SeedSequence(entropy).generate_state(2))
    return Random(_state=(1 + carry % (_MULTIPLIER - 2)) << 32 | low)
