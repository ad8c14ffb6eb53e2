"""Results as JSON, and saving them through the format plugins."""
