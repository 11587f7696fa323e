"""Moves a machine's free choices as little as possible, until it obeys the left-over rules and has some set values."""

import math
from collections.abc import Iterator, Mapping

from derive.maths.evaluate import UNDEFINED, gradient
from derive.maths.linear import Vector, combine, dot, solve_linear
from derive.solver.rule import Values
from derive.solver.sampling.design_space import DesignSpace, Settings

_MOST_STEPS = 40


def fitted(
    space: DesignSpace,
    start: Settings,
    pins: Mapping[str, float],
    held: frozenset[str],
    within: float,
    loosened: bool = False,
) -> Settings | None:
    """`held` choices do not move. If `loosened`, the others all move alike. None if the search fails."""
    direct = {name: value for name, value in pins.items() if name in space.choices and not space.choices[name].draw.of}
    targets = {name: value for name, value in pins.items() if name not in direct and name not in space.system.fixed}
    try:
        return _Fit(space, start | direct, targets, held | direct.keys(), loosened).run(within)
    except UNDEFINED:
        return None


class _Fit:
    """Levenberg-Marquardt steps of least length, in which a choice with a wide range moves most."""

    def __init__(
        self, space: DesignSpace, settings: Settings, targets: Values, held: frozenset[str], loosened: bool
    ) -> None:
        self.space, self.settings, self.targets = space, settings, targets
        self.order = space.order_for(
            frozenset((*targets, *(name for rule in space.constraints for name in rule.names)))
        )
        self.weights = {name: 0 if name in held else choice.freedom**2 for name, choice in space.choices.items()}
        if loosened:
            self.weights = {name: float(bool(each)) for name, each in self.weights.items()}
        self.values = space.build(settings, self.order)
        self.knees = [_knee(*sides) for sides in self._sides(self.values)]

    def run(self, within: float) -> Settings | None:
        for _ in range(_MOST_STEPS):
            gaps = self._gaps(self.values)
            if (error := math.hypot(*gaps)) < within:
                return self.settings
            rows = list(self._gap_slopes())
            weighted = [{name: entry * self.weights[name] for name, entry in row.items()} for row in rows]
            damping = 1e-14 + 1e-4 * min(error, 1) ** 2
            normal = [[dot(a, b) + damping * (a is own) for a in rows] for own, b in zip(rows, weighted, strict=True)]
            if not self._improved(combine(zip(solve_linear(normal, gaps), weighted, strict=True)), error):
                return self.settings if error < 1e3 * within else None
        return None

    def _improved(self, move: Vector, error: float) -> bool:
        """Takes the move, halved until it helps."""
        longest = min(1, 1.5 / max(map(abs, move.values()), default=1))
        for share in (longest / 2**halvings for halvings in range(12)):
            moved = {
                name: self.space.choices[name].moved(self.settings[name], -share * by) for name, by in move.items()
            }
            try:
                values = self.space.build(self.settings | moved, self.order)
                if math.hypot(*self._gaps(values)) < error:
                    self.settings, self.values = self.settings | moved, values
                    return True
            except UNDEFINED:
                continue
        return False

    def _sides(self, values: Values) -> list[tuple[float, float]]:
        of_rules = [(rule.sides[0](values), rule.sides[1](values)) for rule in self.space.constraints]
        return of_rules + [(values[name], value) for name, value in self.targets.items()]

    def _gaps(self, values: Values) -> list[float]:
        pairs = zip(self._sides(values), self.knees, strict=True)
        return [math.asinh(left / knee) - math.asinh(right / knee) for (left, right), knee in pairs]

    def _gap_slopes(self) -> Iterator[Vector]:
        tangents = self.space.tangents(self.settings, self.values, self.order)
        slopes = [[gradient(side, rule.names, self.values) for side in rule.sides] for rule in self.space.constraints]
        slopes += [[{name: 1.0}, {}] for name in self.targets]
        for (left, right), both, knee in zip(self._sides(self.values), slopes, self.knees, strict=True):
            sides = zip((1 / math.hypot(left, knee), -1 / math.hypot(right, knee)), both, strict=True)
            yield combine((scale * slope, tangents[name]) for scale, side in sides for name, slope in side.items())


def _knee(left: float, right: float) -> float:
    """Gaps are measured as ratios above this size, which makes power laws linear, and as differences below it."""
    return 0.3 * min(abs(left), abs(right)) if left * right > 0 else abs(left - right) or 1
