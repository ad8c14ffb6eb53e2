"""The command line's door into core: all that it needs beyond the public names."""

from rosterx._authoring.scaffold import write_package
from rosterx._authoring.tester import CASES_BY_DEFAULT
from rosterx._base.aside import copies_allowed
from rosterx._base.errors import require_seconds
from rosterx._base.whole_files import write_whole
from rosterx._checking.reasons.grants import grants_of
from rosterx._checking.reasons.telling import reasons_of
from rosterx._checking.rulebook import PRESETS, preset_text
from rosterx._frontend.catalogue import PLUGIN_KINDS, describe_plugin
from rosterx._model.fairness import scale
from rosterx._model.requests import WAYS_TO_AWARD
from rosterx._plugins.registry import SWITCH_OFF_VARIABLE, registry
from rosterx._reading.instance.from_result import holds_instance
from rosterx._storing.awards_json import awards_to_dict
from rosterx._storing.bundle_copy import copy_bundle
from rosterx._storing.outputs import check_targets

__all__ = [
    "CASES_BY_DEFAULT",
    "PLUGIN_KINDS",
    "PRESETS",
    "SWITCH_OFF_VARIABLE",
    "WAYS_TO_AWARD",
    "awards_to_dict",
    "check_targets",
    "copies_allowed",
    "copy_bundle",
    "describe_plugin",
    "grants_of",
    "holds_instance",
    "preset_text",
    "reasons_of",
    "registry",
    "require_seconds",
    "scale",
    "write_package",
    "write_whole",
]
