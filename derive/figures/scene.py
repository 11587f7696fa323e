"""What a figure is drawn from."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from derive.document.drawing import Wording
from derive.maths.tree import Measure, Symbol, equation

Symbols = Mapping[str, Symbol]
Values = Mapping[str, float]


@dataclass(frozen=True)
class Scene:
    topic: str
    symbols: Symbols
    """Every quantity of the topic, in the sheet's notation."""
    values: Values
    """All that the givens and defaults determine, in SI working units (rpm, degrees)."""
    given: frozenset[str]
    shown: frozenset[str]
    """Given, or worked out in the printed solution."""
    assumptions: frozenset[str]
    measure: Callable[[str], Measure]
    """One of `values` as the solution prints it."""

    def knows(self, *names: str) -> bool:
        return all(name in self.values for name in names)

    def shows(self, *names: str) -> bool:
        """Whether it shows any of them."""
        return not self.shown.isdisjoint(names)

    def stated(self, name: str) -> Wording:
        """The symbol, with its value if the solution prints one."""
        symbol = self.symbols[name]
        return (equation(symbol, self.measure(name)),) if name in self.shown and name in self.values else (symbol,)

    def legend(self, *names: str) -> list[Wording]:
        """Those of the quantities whose values the solution prints."""
        return [self.stated(name) for name in names if name in self.shown and name in self.values]
