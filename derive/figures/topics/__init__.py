"""A module for each topic that has figures, named after it."""
