"""The one reader of pairings, crew, history and rosters: bytes → grid → table → instance."""
