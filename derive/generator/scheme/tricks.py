"""Rules by which a student can pick an option with no working, and weights under which none of them pays."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from operator import mul
from typing import NamedTuple

_CHANCE = 0.25
_SIMPLE_RATIOS = (2, 4, math.pi, 2 * math.pi)
_SAME = 0.005
_ROUNDS, _PACE, _RESTRAINT = 60, 1.2, 0.004
"""Of the fitting. The restraint keeps a rule that cannot be evened out from overriding all the others."""
RULES = (
    *(f"that is {each}" for each in ("smallest", "second smallest", "second largest", "largest")),
    *(
        f"{end} {what}"
        for what in (
            "the usual answer, by ratio", "the usual answer", "the middle of the usual range", "their mean",
            "their geometric mean", "another",
        )
        for end in ("nearest", "furthest from")
    ),
    *(f"with {end} simple ratios{what} to the others" for what in ("", " and squares") for end in ("fewest", "most")),
    "outside the usual range",
    "within the usual range",
)  # fmt: skip
"""In the order of `wins`."""
_AIMS = [0.15 if rule.startswith("nearest the usual") else _CHANCE for rule in RULES]
"""Where answers vary little, no mistake lands nearer the usual one than the key. Other problems make up for that."""
Wins = tuple[float, ...]


class Clues(NamedTuple):
    """What a student knows beside the options."""

    typical: float
    usual: tuple[float, float]
    factors: tuple[float, ...]
    """Given efficiencies, and g."""


class Candidate(NamedTuple):
    wins: Wins
    """For each rule, the chance that it picks the key of this set of options."""
    merit: float
    """The logarithm of its weight before any rule is considered."""


def wins(amounts: Sequence[float], clues: Clues) -> Wins:
    """The key comes first. Each scale serves twice: for a student who picks its top, and for one who picks its foot."""
    logs = [math.log(abs(each) or 1e-12) for each in amounts]
    mean, log_mean, typical = sum(amounts) / len(amounts), sum(logs) / len(logs), math.log(abs(clues.typical) or 1e-12)
    gaps = [[abs(one - other) for place, other in enumerate(logs) if place != index] for index, one in enumerate(logs)]
    simple = [abs(math.log(each)) for each in (*_SIMPLE_RATIOS, *clues.factors)]
    squares = [2 * each for each in simple[len(_SIMPLE_RATIOS) :]]
    low, high = clues.usual

    def ties(ratios: Sequence[float]) -> list[float]:
        return [sum(abs(gap - ratio) < _SAME for gap in own for ratio in ratios) for own in gaps]

    tied = ties(simple)
    scales = [
        [abs(each - typical) for each in logs],
        [abs(each - clues.typical) for each in amounts],
        [abs(each - (low + high) / 2) for each in amounts],
        [abs(each - mean) for each in amounts],
        [abs(each - log_mean) for each in logs],
        [round(min(own), 9) for own in gaps],
        tied,
        [one + other for one, other in zip(tied, ties(squares), strict=True)],
        [float(low <= each <= high) for each in amounts],
    ]
    rank = sum(each < amounts[0] for each in amounts)
    picks = ((scale[0] == end) / scale.count(end) for scale in scales for end in (min(scale), max(scale)))
    return (*(float(rank == each) for each in range(4)), *picks)


@dataclass(frozen=True)
class Balance:
    typical: float | None = None
    """The middle answer of the problem's draws."""
    penalties: Sequence[float] = ()

    def weights(self, candidates: Sequence[Candidate]) -> list[float]:
        scores = [each.merit - sum(map(mul, self.penalties, each.wins)) for each in candidates]
        top = max(scores)
        weights = [math.exp(each - top) for each in scores]
        total = sum(weights)
        return [each / total for each in weights]


def balanced(questions: Sequence[Sequence[Candidate]], typical: float) -> Balance:
    """Over these questions, each rule is penalised until it wins no more and no less often than chance."""
    penalties = [0.0] * len(questions[0][0].wins)
    columns = [list(zip(*(each.wins for each in candidates), strict=True)) for candidates in questions]
    for _ in range(_ROUNDS):
        weights = list(map(Balance(typical, penalties).weights, questions))
        for rule in range(len(penalties)):
            won = sum(sum(map(mul, own, wins[rule])) for own, wins in zip(weights, columns, strict=True))
            penalties[rule] += _PACE * (won / len(questions) - _AIMS[rule] - _RESTRAINT * penalties[rule])
    # Sums differ in their last bits between versions of Python.
    return Balance(typical, [round(each, 3) for each in penalties])
