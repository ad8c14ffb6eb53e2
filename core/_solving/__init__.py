"""A run from start to end: its stages, cover, replanning and lower bounds."""
