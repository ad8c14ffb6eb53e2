"""What "legal" has to be read with."""

from collections.abc import Iterator, Sequence

from rosterx._base.errors import blame
from rosterx._model.instance import Instance, Pairing

_NAMED = 5


def verdict_of(instance: Instance, legal: bool) -> str:
    """Such as "legal under easa"."""
    rules = {"": "its rules", "custom": "the rules given"}.get(instance.rules_name, instance.rules_name)
    waived = ", with the checks inside pairings waived" if instance.waived_rules else ""
    return f"{'legal' if legal else 'not legal'} under {rules if instance.rules else 'no rules'}{waived}"


def cautions_of(instance: Instance) -> Iterator[str]:
    if astray := [each for each in instance.pairings if _ends_elsewhere(each)]:
        yield (
            f"{_counted(astray, 'does', 'do')} not return to where {'it' if len(astray) == 1 else 'they'} "
            f"began: {_named(astray)}. rosterx does not build pairings, or get crew to the next one."
        )
    if instance.waived_rules:
        yield from _waivers(instance)
    if instance.rules_name == "thai":
        yield "The thai figures are from 2015. For today's law, give --rules easa or --rules faa-117."


def _ends_elsewhere(pairing: Pairing) -> bool:
    origin, destination = (pairing.legs[0].origin, pairing.legs[-1].destination) if pairing.legs else ("", "")
    return bool(origin and destination) and origin.casefold() != destination.casefold()


def _waivers(instance: Instance) -> Iterator[str]:
    failing: dict[str, Pairing] = {}
    counts = []
    for rule in instance.waived_rules:
        with blame(rule):
            own = {each.id: each for each in instance.pairings if any(rule.pairing_faults(each))}
        failing |= own
        counts += [f"{len(own):,} under {rule.label}"] * bool(own)
    if failing:
        found = _counted(list(failing.values()), "fails", "fail")
        yield f"{found} the checks that --trust-pairings waives: {'; '.join(counts)}."
    else:
        yield "No pairing fails the checks that --trust-pairings waives."


def _counted(pairings: Sequence[Pairing], one_does: str, many_do: str) -> str:
    return f"1 pairing {one_does}" if len(pairings) == 1 else f"{len(pairings):,} pairings {many_do}"


def _named(pairings: Sequence[Pairing]) -> str:
    more = f" and {len(pairings) - _NAMED:,} more" if len(pairings) > _NAMED else ""
    return ", ".join(each.id for each in pairings[:_NAMED]) + more
