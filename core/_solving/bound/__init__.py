"""A lower bound on how fair any roster can be."""
