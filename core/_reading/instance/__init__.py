"""From pairings, crew, history, pins and saved results to one instance."""
