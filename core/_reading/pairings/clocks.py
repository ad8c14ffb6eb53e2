"""Which clock each base keeps."""

from rosterx._model.clock import Clock
from rosterx._model.instance import Instance


def clocks_by_base(instance: Instance) -> dict[str, Clock]:
    """Of the bases that have pairings. Any other keeps the instance's."""
    return {pairing.base: pairing.clock for pairing in instance.pairings if pairing.base}
