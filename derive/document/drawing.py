"""A figure as geometry, which each writer draws in its own format."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Drawing:
    width: float
    height: float
    """In millimetres."""
    description: str
    """What the figure shows, for a reader who cannot see it."""
