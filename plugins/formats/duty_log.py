"""The `duty_log` column, from which the next period reads a pairing's duties to the minute."""

from collections.abc import Sequence

from rosterx import Duty, Instance, Leg, Pairing


def log_headers(instance: Instance) -> list[str]:
    """None for a plain day table without dates."""
    if any(member.ground_duties for member in instance.crew):
        # A row is a seat, so these have none. The reader passes the warning on.
        return ["duty_log (without ground duties)"]
    plain = instance.start is None and all(log_of(each, instance) == "flight" for each in instance.pairings)
    return [] if plain else ["duty_log"]


def log_of(pairing: Pairing, instance: Instance) -> str:
    """Such as `flight: 0-330 (60-150 210-300); deadhead 900-1100`, in minutes from the pairing's start."""
    head = pairing.activity
    if instance.start is None and pairing.last_day >= instance.days:
        # Without dates, nothing else shows where the period ended.
        head += f" days_past={pairing.last_day + 1 - instance.days}"
    for column, factor in () if instance.read_with.get("hours") == "decimal" else pairing.doubtful_hours:
        head += f" if_minutes_{column}={factor:.12f}"
    flights = [leg for leg in pairing.legs if not leg.deadhead and leg.arrival <= pairing.end]
    if abs(sum(leg.arrival - leg.departure for leg in flights) / 60 - pairing.block_hours) > 1e-6:
        flights = []
    parts = [
        _duty(pairing, duty, [leg for leg in flights if duty.report <= leg.departure < duty.release])
        for duty in pairing.duties
    ]
    body = "; ".join(parts) or _flights(pairing, flights)
    return f"{head}: {body}" if body else head


def _duty(pairing: Pairing, duty: Duty, flights: Sequence[Leg]) -> str:
    words = [duty.activity] if duty.activity != pairing.activity else []
    words.append(f"{duty.report - pairing.start}-{duty.release - pairing.start}")
    if flights:
        words.append(_flights(pairing, flights))
    if duty.fdp_end is not None and duty.fdp_end != (flights[-1].arrival if flights else None):
        words.append(f"fdp_end={duty.fdp_end - pairing.start}")
    if duty.sectors != len(flights):
        words.append(f"sectors={duty.sectors}")
    if duty.pilots != 2:
        words.append(f"pilots={duty.pilots}")
    if duty.rest_class:
        words.append(f"rest_class={duty.rest_class}")
    if duty.time_difference is not None:
        words.append(f"ahead={duty.time_difference}")
    if duty.longitude_difference is not None:
        words.append(f"east={duty.longitude_difference:.6f}".rstrip("0").rstrip("."))
    return " ".join(words)


def _flights(pairing: Pairing, flights: Sequence[Leg]) -> str:
    spans = [f"{leg.departure - pairing.start}-{leg.arrival - pairing.start}" for leg in flights]
    return f"({' '.join(spans)})" if flights else ""
