"""Spreads marks over parts and steps."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import chain, product
from math import ceil, dist, floor

_BY_DIFFICULTY = {"easy": (2, 4), "medium": (5, 8), "hard": (9, 12)}


def spread(total: float, weights: Sequence[float]) -> list[float]:
    """Shares that add up to the total exactly, in the largest fractions of a mark that do justice to the weights."""
    due = total / (sum(weights) or 1)
    # Several small steps at half a mark each would together outweigh a law.
    paid = tuple(0 if each < 1 <= max(weights) and each * due < 0.5 else each for each in weights)
    return list(_spread(total, paid)) if weights else []


@lru_cache(maxsize=1024)
def _spread(total: float, weights: tuple[float, ...]) -> list[float]:
    units = [unit for unit in (1, 0.5, 0.25) if total % unit == 0] or [0.25]
    dealt = [_dealt(total, weights, unit) for unit in units]
    tried = chain(*(chain([each], _by_equals(total, weights, unit)) for each, unit in zip(dealt, units, strict=True)))
    return next((each for each in tried if _is_just(weights, each)), dealt[min(1, len(dealt) - 1)])


def _by_equals(total: float, weights: Sequence[float], unit: float) -> Iterator[list[float]]:
    """The ways to give equal steps equal shares, each within half a mark of its due. The nearest come first."""
    due = {weight: total * weight / sum(weights) for weight in sorted(weights)}
    near = [
        [unit * count for count in range(max(0, ceil((each - 0.5) / unit)), floor((each + 0.5) / unit) + 1)]
        for each in due.values()
    ]
    rising = (dict(zip(due, each, strict=True)) for each in product(*near) if list(each) == sorted(each))
    exact = (shares for each in rising if sum(shares := [each[weight] for weight in weights]) == total)
    yield from sorted(exact, key=lambda shares: dist(shares, [due[weight] for weight in weights]))


def _is_just(weights: Sequence[float], shares: Sequence[float]) -> bool:
    """Equal steps earn alike, a real step earns something, and a far heavier step earns more."""
    pairs = set(zip(weights, shares, strict=True))
    is_graded = all(less < more for light, less in pairs for heavy, more in pairs if 2 * light <= heavy and heavy >= 1)
    return len(pairs) == len(set(weights)) and is_graded and all(share for weight, share in pairs if weight >= 1)


def _dealt(total: float, weights: Sequence[float], unit: float) -> list[float]:
    ideal = [total * weight / sum(weights) for weight in weights]
    shares = [0.0] * len(weights)
    for _ in range(int(total / unit)):
        # A real step gets something before any gets more; of equals, the later one, which is nearer the answer.
        index = max(range(len(weights)), key=lambda i: (not shares[i] and weights[i] >= 1, ideal[i] - shares[i], i))
        shares[index] += unit
    shares[-1] = round(shares[-1] + total - sum(shares), 6)
    return shares


def _between_parts(total: float, weights: Sequence[float]) -> list[float]:
    return _dealt(total, weights, 1) if total % 1 == 0 and total >= len(weights) else spread(total, weights)


def work_in(weights: Sequence[float]) -> float:
    """Light steps add nothing, so that a law earns the same in every question."""
    return sum(each for each in weights if each >= 1) or sum(weights)


def usual_total(steps: Sequence[Sequence[float]], difficulty: str) -> float | None:
    """The work of the parts decides, within the marks that go with a stated difficulty.

    A total close to that is preferred if it lets them be shared out justly in half marks.
    """
    if difficulty not in _BY_DIFFICULTY:
        return None
    (least, most), weights = _BY_DIFFICULTY[difficulty], list(map(work_in, steps))
    least = max(least, len(steps))
    due = max(min(round(sum(weights)), most), least)

    def is_fair(total: float) -> bool:
        parts = share_out(total, [None] * len(steps), weights)
        shares = [(own, spread(marks, own)) for marks, own in zip(parts, steps, strict=True)]
        return all(_is_just(own, each) and all(share % 0.5 == 0 for share in each) for own, each in shares)

    return next((each for each in (due, due + 1, due - 1, due - 2) if least <= each <= most and is_fair(each)), due)


def share_out(total: float | None, fixed: Sequence[float | None], weights: Sequence[float]) -> list[float]:
    """The marks of each part. Those that the author set are kept, unless the total makes that impossible."""
    usual = [mark or max(1, round(weight)) for mark, weight in zip(fixed, weights, strict=True)]
    if total is None or total == sum(usual):
        return usual
    left = total - sum(filter(None, fixed))
    if None not in fixed or left <= 0:
        return _between_parts(total, [max(1, each) for each in usual])
    rest = iter(_between_parts(left, [each for each, mark in zip(usual, fixed, strict=True) if mark is None]))
    return [mark or next(rest) for mark in fixed]
