"""The objectives, moves and technique that award requests."""
