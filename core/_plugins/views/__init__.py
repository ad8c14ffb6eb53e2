"""What a plugin sees of a search: objects in flat memory, whose methods run as Python or compiled."""
