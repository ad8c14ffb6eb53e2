"""The sizes beyond which input is refused. Each is well above a large airline's year."""

MAX_FILE_BYTES = 2_000_000_000
MAX_ROWS = 10_000_000
MAX_SHEET_CELLS = 50_000_000
MAX_CREW = 200_000
MAX_SEATS = 100
MAX_PERIOD_DAYS = 1_100
MAX_PAIRING_DAYS = 100
MAX_HISTORY_DAYS = 3_660
# Sums of squares of anything smaller stay finite.
MAX_NUMBER = 1e15
