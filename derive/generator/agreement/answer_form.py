"""The unit and the rounding of each answer: the key takes them from the author's words, or else from the keys."""

import math
import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress

from derive.document.text import listed
from derive.errors import InputError, within
from derive.generator.authoring.accuracy import Accuracy, RoundTo, read_round_to, unit_for
from derive.generator.authoring.problem import Calculation, Conditions, Problem
from derive.generator.text.requests import Requests, requests_in
from derive.model.numerals import plain_signs
from derive.model.quantity import Quantity
from derive.model.units import amount_of, factor

_ASIDE = r"\b(?:where|which|with|specific speed) [^.?]{0,60}?\bin "
"""It gives the unit of a symbol, as in "where ω is in rad/s"."""


def _requests(problem: Problem, conditions: Conditions, asked: Iterable[Quantity]) -> Requests:
    """What stands before the question describes the data, as in "where Q is in L/s"."""
    text = conditions.text
    whole = requests_in(text.plain(), any(each.is_open_count for each in asked))
    units = requests_in(text.plain(question_only=True)).units if text.asks else whole.units * problem.is_verbatim
    return Requests(units, whole.roundings, whole.unread)


def _units_for(quantity: Quantity, requests: Requests) -> list[str]:
    return list(dict.fromkeys(filter(None, (unit_for(quantity, each) for each in requests.units))))


def _is_same(quantity: Quantity, unit: str, other: str) -> bool:
    """As gpm and gal/min are."""
    if not (unit and other) or unit == other:
        return bool(unit and other)
    with suppress(InputError):
        sizes = [(amount_of(quantity.kind, each, unit), amount_of(quantity.kind, each, other)) for each in (0, 1)]
        return all(math.isclose(*each) for each in sizes)
    return False


def as_asked(
    problem: Problem, part: Calculation, find: Mapping[str, str]
) -> tuple[dict[str, str], Accuracy, tuple[RoundTo, ...]]:
    """The unknowns with their units, their accuracy, and those of its roundings that the paper already asks for."""
    assert problem.topic
    quantities = [problem.topic[name] for name in find]
    asked = (
        _requests(problem, part.adds, quantities),
        _requests(problem, problem.base, quantities),
        requests_in(problem.sheet_wide.instructions),
    )
    accuracy = Accuracy()
    told: list[RoundTo] = []
    for requests, keys in zip(
        asked, (part.adds.accuracy, problem.base.accuracy, problem.sheet_wide.accuracy), strict=True
    ):
        with within("text"):
            in_words = Accuracy(roundings=tuple(map(read_round_to, requests.roundings)))
        for quantity in quantities:
            said, keyed = in_words.round_to(quantity), keys.round_to(quantity)
            if said and keyed and _step(said, quantity) != _step(keyed, quantity):
                raise InputError(
                    f"the words ask for {quantity.name} {said}, but round_to says {keyed}. Remove one of them."
                )
        accuracy = accuracy.over(in_words).over(keys)
        told += in_words.roundings

    units = {}
    for quantity in quantities:
        own = _units_for(quantity, asked[0]) or _units_for(quantity, asked[1])
        stated = find[quantity.name]
        if stated and own and not any(_is_same(quantity, stated, each) for each in own):
            raise InputError(
                f'text: it asks for an answer in {listed(own, "or")}, but find has "{quantity.name}:{stated}". Make '
                "them agree."
            )
        rounding = accuracy.round_to(quantity)
        by_rounding = unit_for(quantity, rounding.unit) if rounding and rounding.unit else ""
        units[quantity.name] = stated or next(iter(own or _units_for(quantity, asked[2])), by_rounding)
    return units, accuracy, tuple(told)


def _step(rounding: RoundTo, quantity: Quantity) -> tuple[str, str]:
    size = factor(quantity.kind, unit_for(quantity, rounding.unit)) if rounding.unit else 1
    return rounding.digits, f"{float(rounding.number) * size:.9g}"


def unmet_requests(problem: Problem, conditions: Conditions, finds: Collection[Mapping[str, str]]) -> Iterator[str]:
    """What this text, or its keys, ask of answers that the key does not have."""
    assert problem.topic
    topic = problem.topic
    keyed = [(topic[name], unit) for find in finds for name, unit in find.items()]
    requests = _requests(problem, conditions, (quantity for quantity, _ in keyed))
    words = plain_signs(conditions.text.plain(question_only=True))
    names = listed(dict.fromkeys(quantity.name for quantity, _ in keyed))
    for typed in requests.units:
        suited = [each.name for each in topic.quantities if unit_for(each, typed)]
        is_aside = re.search(_ASIDE + re.escape(typed), words) and not any(unit_for(each, typed) for each, _ in keyed)
        if (
            suited
            and not is_aside
            and not any(_is_same(quantity, unit_for(quantity, typed), unit) for quantity, unit in keyed)
        ):
            likely = next((quantity.name for quantity, _ in keyed if quantity.name in suited), suited[0])
            yield (
                f"text: it asks for an answer in {typed}, but none is keyed in that unit. Name each unknown that it "
                "asks "
                f'for with its unit, as in find = ["{likely}:{typed}"].'
            )
    for unread in requests.unread:
        if not conditions.accuracy.roundings:
            yield f'text: the key does not follow "{unread}". If that is a rounding, add it, as in round_to = "10 mm".'
    for each in (
        *conditions.accuracy.tolerances,
        *conditions.accuracy.roundings,
        *map(read_round_to, requests.roundings),
    ):
        if not any(each.suits(quantity) for quantity, _ in keyed):
            yield f"a tolerance or rounding in {each.unit} does not suit {names}. Correct its unit, or the unknown."
