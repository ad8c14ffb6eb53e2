"""The kinds of plugin, their parameters, and how they are found."""
