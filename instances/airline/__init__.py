"""Makes up airlines with clock times, bases and ranks."""
