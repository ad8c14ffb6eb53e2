"""From a column to its numbers, dates and times."""
