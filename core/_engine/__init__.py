"""The one search loop, and the means to run it on the parts of an instance side by side."""
