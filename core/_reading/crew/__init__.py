"""From tables to the crew and their absences."""
