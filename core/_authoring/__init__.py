"""For the author of a plugin: the scaffold and the tester."""
