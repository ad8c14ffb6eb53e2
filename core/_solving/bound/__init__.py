"""A lower bound on how fair any roster can be, and a ceiling on its points."""
