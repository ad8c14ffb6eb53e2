"""The plain audit of a roster, apart from any search, and the sets of rules that it applies."""
