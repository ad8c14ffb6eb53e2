"""The search engine: flat state, one loop, and the means to compile it."""
