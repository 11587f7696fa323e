"""Chooses the wrong options of a multiple-choice question, so that nothing but the working tells the key."""

import math
import random
import statistics
from bisect import bisect
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate

from derive.document.paper import Option, Slip
from derive.errors import UnsolvableError
from derive.generator.scheme.sharpness import Mark
from derive.generator.scheme.tricks import Balance, Candidate, Clues, balanced, wins
from derive.generator.scheme.wrong_answers import Wrong, wrong_answers
from derive.maths.numbers import plain
from derive.maths.tree import Measure, Number
from derive.model.kinds import ACCELERATION, FRACTION
from derive.model.units import number_of
from derive.solver import Outcome

OPTIONS = 4
BALANCED_OVER = 48
"""How many draws of a problem show which tricks would pay."""
_MOST_SLIPS = 6
_TOLERANCES_APART, _SHARE_APART = 2.5, 0.04
"""No honest rounding may lead from one option to another."""
_SETS_OF_A_RANK = 16
_PER_RARITY = 0.3
"""How strongly common mistakes are preferred."""
_GIVES_AWAY = 20
"""Of two shares that add up to 100 %, the larger would be the key."""
_IN_SIGHT = 10.5
"""An option is within this factor of the key, which leaves room for a forgotten g."""


def _apart(wrongs: Iterable[Wrong], mark: Mark, most: int, kept: Sequence[Wrong] = ()) -> list[Wrong]:
    """The first few that stand clear of the key and of one another."""
    kept, gap = list(kept), _TOLERANCES_APART * mark.tolerance
    for wrong in wrongs:
        if len(kept) >= most:
            break
        amounts = (mark.amount, *(each.amount for each in kept))
        if all(abs(wrong.amount - each) > max(gap, _SHARE_APART * abs(each)) for each in amounts):
            kept.append(wrong)
    return kept


def _wrongs(outcome: Outcome, name: str, mark: Mark, in_pairs: bool = False, only_near: bool = False) -> list[Wrong]:
    found = wrong_answers(outcome, name, in_pairs, only_near)
    return [replace(each, amount=mark.as_written(each.amount)) for each in found] if mark.is_whole else found


def _believable(wrongs: Iterable[Wrong], mark: Mark) -> list[Wrong]:
    """One for each value, that of the likeliest mistake."""
    found: dict[str, Wrong] = {}
    for each in wrongs:
        is_in_sight = not mark.amount or 1 / _IN_SIGHT < abs(each.amount / mark.amount) < _IN_SIGHT
        if each.is_plausible and is_in_sight and _apart([each], mark, 1):
            found.setdefault(f"{each.amount:.3g}", each)
    return list(found.values())


def has_options(outcome: Outcome, name: str, mark: Mark) -> bool:
    wrongs: list[Wrong] = []
    for in_pairs in (False, True):
        wrongs += _believable(_wrongs(outcome, name, mark, in_pairs), mark)
        if len(_apart(wrongs, mark, OPTIONS - 1)) == OPTIONS - 1:
            return True
    return False


def known_slips(outcome: Outcome, name: str, unit: str, mark: Mark) -> tuple[Slip, ...]:
    """For feedback on a typed answer."""
    kind, wrongs = (
        outcome.question.quantity(name).kind,
        _apart(_wrongs(outcome, name, mark, only_near=True), mark, _MOST_SLIPS),
    )
    return tuple(Slip(float(plain(number_of(kind, each.amount, unit), 6)), each.why) for each in wrongs)


def _sets(outcome: Outcome, name: str, mark: Mark, chance: random.Random) -> list[tuple[Wrong, ...]]:
    """Sets of wrong options, some for each rank of the key. Only `random()` is the same in every Python."""
    wrongs = _wrongs(outcome, name, mark) + _wrongs(outcome, name, mark, in_pairs=True)
    believable = _believable(wrongs, mark)
    found: dict[tuple[Wrong, ...], None] = {}
    for rank in list(range(OPTIONS)) * _SETS_OF_A_RANK:
        # Chance outweighs rarity here, since the values that blunt a trick are often those of two mistakes.
        shuffled = sorted(believable, key=lambda each: (1 + each.rarity) * chance.random())
        below = _apart((each for each in shuffled if each.amount < mark.amount), mark, rank)
        chosen = _apart((each for each in shuffled if each.amount > mark.amount), mark, OPTIONS - 1, below)
        if len(chosen := _apart(shuffled, mark, OPTIONS - 1, chosen)) == OPTIONS - 1:
            found[tuple(sorted(chosen, key=lambda each: each.amount))] = None
    # Only where an author's numbers leave too few believable ones.
    return list(found) or [
        tuple(_apart([*believable, *sorted(wrongs, key=lambda each: not each.is_plausible)], mark, OPTIONS - 1))
    ]


def clues_for(outcome: Outcome, name: str, balance: Balance) -> Clues:
    topic, values = outcome.question.topic, outcome.best.values
    factors = [values[each] for each in outcome.plan.sources if topic[each].kind in (FRACTION, ACCELERATION)]
    factors += [2 * values[each] for each in outcome.plan.sources if topic[each].kind == ACCELERATION]
    typical = values[name] if balance.typical is None else balance.typical
    return Clues(typical, outcome.plan.system.usual[name], tuple(each for each in factors if 0 < each != 1))


def _candidates(
    outcome: Outcome, name: str, mark: Mark, sets: Sequence[Sequence[Wrong]], balance: Balance
) -> list[Candidate]:
    topic, clues = outcome.question.topic, clues_for(outcome, name, balance)
    candidates = []
    for wrongs in sets:
        amounts = [mark.amount, *(each.amount for each in wrongs)]
        has_complement = topic[name].kind == FRACTION and any(
            math.isclose(a + b, 1, rel_tol=0.005) for a in amounts for b in amounts if a != b
        )
        merit = -_PER_RARITY * sum(each.rarity for each in wrongs) - _GIVES_AWAY * has_complement
        candidates.append(Candidate(wins(amounts, clues), merit))
    return candidates


def balance_for(draws: Sequence[tuple[Outcome, str, Mark]]) -> Balance:
    if not draws:
        return Balance()
    chance, typical = random.Random(0), statistics.median(mark.amount for _, _, mark in draws)
    sets = [_sets(*draw, chance) for draw in draws]
    questions = [_candidates(*draw, own, Balance(typical)) for draw, own in zip(draws, sets, strict=True) if own[0]]
    return balanced(questions, typical) if questions else Balance()


def options_for(
    outcome: Outcome, name: str, unit: str, mark: Mark, chance: random.Random, balance: Balance
) -> list[tuple[Option, float]]:
    """The options in printed order, each with its value in `unit`."""
    sets = _sets(outcome, name, mark, chance)
    if len(sets[0]) < 2:
        raise UnsolvableError(
            f'the working for {name} is too short to go wrong in several ways. Remove kind = "choice", '
            f"or ask for another unknown."
        )
    candidates = _candidates(outcome, name, mark, sets, balance)
    chosen = sets[min(bisect(list(accumulate(balance.weights(candidates))), chance.random()), len(sets) - 1)]
    entries = [(mark.amount, ""), *((each.amount, each.why) for each in chosen)]
    entries.sort(key=lambda _: chance.random())
    kind = outcome.question.quantity(name).kind
    return as_options([(number_of(kind, amount, unit), why) for amount, why in entries], unit)


def as_options(entries: Sequence[tuple[float, str]], unit: str) -> list[tuple[Option, float]]:
    """From each value and the mistake behind it, which the right one lacks."""
    are_whole = unit == "1" and not any(value % 1 for value, _ in entries)
    return [
        (Option((Measure(Number(f"{value:.0f}" if are_whole else _printed(value)), unit),), not why, why), value)
        for value, why in entries
    ]


def _printed(value: float) -> str:
    """Three figures for all, trailing zeros too, so that a round key does not stand out."""
    return plain(value * (1 + 1e-9), 3)
