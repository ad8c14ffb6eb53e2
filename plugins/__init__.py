"""The built-in plugins. They use only the names that `rosterx` offers to everyone."""
