"""What the search for each member's best line is given, gives back, and works in."""

import numpy as np

from rosterx._plugins.views.roster import Roster
from rosterx._plugins.views.search import Line
from rosterx._plugins.views.state import State
from rosterx._plugins.views.struct import Flags, Floats, FloatTable, Ints, IntTable, Struct


class Pricing(Struct):
    """One part. A row is the seats of one rank on one pairing, and rows are in order of report."""

    state: State
    roster: Roster
    line: Line
    line_seats: Ints
    limits: IntTable
    """For each rule that is asked, the addresses of its `allows` and of itself."""

    seat: Ints
    place: Ints
    """Of its pairing in the instance."""
    next_row: Ints
    """The first that can follow."""
    first_row_from: Ints
    """By day: no earlier row begins on that day or later."""
    uses: FloatTable
    rooms: FloatTable
    least_charge: Floats

    first_wish: Ints
    wish_matches: IntTable
    """Where the pairings of a wish to fly or avoid begin and end in `matches`."""
    wish_points: Floats
    matches: np.ndarray[tuple[int], np.dtype[np.int32]]
    first_run: Ints
    runs: IntTable
    """The first and last day of each run of days in a span to be off, by last day, and the span's number."""
    run_points: Floats
    """The span's points, shared among its runs."""
    first_pin: Ints
    pins: Ints
    """Places."""

    price: Floats
    bidding: bool
    """While true, a price is raised to what the seat is worth to each member in turn."""
    step: float
    """If it is not 0, each member's line raises its prices by so much, and `total` is no bound."""
    fall: Floats
    """By how much each price then falls."""
    effort: int
    first_member: int
    end_of_members: int
    total: float
    unsettled: float
    """How much of `total` is hope that no line was found for."""
    taken: Floats
    """How many best lines have each row."""
    charge: FloatTable
    kept: IntTable
    kept_length: Ints
    """Each member's last best line, as rows."""

    worth: Floats
    gain: Floats
    spoilt: Flags
    options: Ints
    """The rows that would gain the member anything."""
    first_option: Ints
    """By row."""
    with_option: FloatTable
    """The most that an option and all after it can gain, less charges, for each budget and level."""
    from_option: FloatTable
    """The same, if it may also be passed over."""
    charges: Floats
    trial: Ints
    parent: Ints
    added: Ints
    gained: Floats
    left: FloatTable
