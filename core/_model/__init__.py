"""The problem and its answer as data: instance, fairness figures, audit and result."""
