"""Studies: plan → runs → summary and statistics → tables, figures and report."""
