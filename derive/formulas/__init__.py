"""An unknown in symbols, in terms of chosen givens."""
