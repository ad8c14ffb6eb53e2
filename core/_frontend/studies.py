"""What `rosterx compare` needs. It is a door of its own, as it takes long to import."""

from rosterx._study import remarks, tables
from rosterx._study.comparison import findings_of
from rosterx._study.conduct import conduct, plan_study
from rosterx._study.findings import Findings

__all__ = ["Findings", "conduct", "findings_of", "plan_study", "remarks", "tables"]
