"""Tools for plugin authors: a scaffold to start from, and a tester."""
