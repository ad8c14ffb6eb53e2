"""All that touches numba: compiling, its cache, and calls through addresses."""
