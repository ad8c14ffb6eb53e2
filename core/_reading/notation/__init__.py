"""How one cell or header is spelled, whatever table it stands in."""
