"""Reads what the crew ask for."""
