"""Solve pump and turbine problems for any unknown, with the working."""
