"""When the work on a large roster is shared with a second process."""

from rosterx._model.instance import Instance
from rosterx._plugins.queries import is_built_in

_FEWEST_REQUESTS = 20_000


def is_work_for_two(instance: Instance, workers: int) -> bool:
    """Never with a rule from outside, which may keep state or hold a connection."""
    return (
        workers > 1 and len(instance.requests) >= _FEWEST_REQUESTS and all(map(is_built_in, instance.rules))
    )
