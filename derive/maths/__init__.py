"""Expressions in their written order: reading, rearranging, evaluating and printing them."""
