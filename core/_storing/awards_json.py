"""What a roster gives of the requests, as it stands under the key `requests`."""

from collections.abc import Mapping, Sequence
from typing import Any

from rosterx._base.json_columns import plain_data, typed
from rosterx._model.audit import Audit
from rosterx._model.fairness import Spread
from rosterx._model.reason import Reason
from rosterx._model.result import Ceiling, Result


def awards_to_dict(audit: Audit, reasons: Sequence[Reason], result: Result | None = None) -> dict[str, Any]:
    awards, ceiling = audit.awards, result and result.ceiling
    figures = {
        "points": awards.points,
        "ceiling": ceiling and ceiling.value,
        "gap": ceiling and ceiling.gap,
        "ceiling_method": ceiling and ceiling.method,
        **{name: getattr(awards, name) for name in ("by_crew", "satisfaction", "overall", "pools")},
        "tolerance": result and result.tolerance,
        "without_requests": result and result.without_requests,
    }
    return {**plain_data(figures), "wishes": [each._asdict() for each in reasons]}


def run_from_awards(content: Mapping[str, Any]) -> dict[str, Any]:
    """The fields of a result that its roster does not give. The rest is worked out afresh."""
    fields = {
        "tolerance": typed(content, "tolerance", float | None),
        "without_requests": typed(content, "without_requests", Spread | None),
    }
    if (value := typed(content, "ceiling", float | None)) is not None:
        gap, method = typed(content, "gap", float), typed(content, "ceiling_method", str)
        fields["ceiling"] = Ceiling(value=value, gap=gap, method=method)
    return fields
