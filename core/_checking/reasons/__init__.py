"""Why each request got what it did, shown from the roster alone."""
