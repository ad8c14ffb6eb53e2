"""The one reader: files → tables → values → pairings and crew → instance."""
