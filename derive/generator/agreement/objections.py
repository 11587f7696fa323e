"""What to tell an author about a figure that the key does not have: the cause, and the line to add."""

import math
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from derive.errors import InputError
from derive.generator.agreement.figure_names import (
    candidates,
    is_near_usual,
    label_words,
    likeliest,
    named_by,
    shares_words,
)
from derive.generator.agreement.implied_givens import is_changed_the_other_way
from derive.generator.agreement.key_facts import KeyFacts
from derive.generator.text.mentions import Mention
from derive.maths.numbers import plain
from derive.model import kinds
from derive.model.quantity import SIGNED, Quantity
from derive.model.units import WATER_WEIGHT, number_of
from derive.model.values import Value

_TEMPERATURE = Quantity("T", "", "temperature", kinds.TEMPERATURE, (273, 373), SIGNED, "degC", "degF")
_WEIGHT = Quantity("gamma", "", "specific weight", kinds.SPECIFIC_WEIGHT, (7000, 13000), SIGNED, "N/m^3", "lbf/ft^3")


def as_keyed(facts: KeyFacts, quantity: Quantity) -> str:
    """What the key takes, to follow "but"."""
    if facts.varies(quantity.name):
        return f"{quantity.name} differs from student to student"
    for amount, printed in facts.settled(quantity.name)[:1]:
        unit = quantity.book_unit("SI")
        value = printed or Value(plain(number_of(quantity.kind, amount, unit)), unit, amount)
        return f"the key takes {quantity.name} = {value}"
    return f"the key leaves out the {quantity.label}"


def line_for(mention: Mention, quantity: Quantity, times: float = 1) -> str:
    value = next(mention.readings(quantity))
    value = replace(value, number=plain(times * float(value.number), 9)) if times != 1 else value
    is_as_typed = mention.units and not mention.is_in_words and mention.numbers == (value.number,)
    return f'{quantity.name} = "{mention if is_as_typed else value}"'


def refuse_if_contradicting(mention: Mention, facts: KeyFacts, unstated: Sequence[str], met: Collection[str]) -> None:
    """`met` has the givens of this text and of those before it."""
    named = named_by(mention, facts)
    for name in (each for each in unstated if is_changed_the_other_way(each, mention, facts)):
        raise InputError(
            f'text: it says that something {"rises" if mention.change > 0 else "falls"} by "{mention}", but '
            f"{as_keyed(facts, facts.topic[name])}. Correct given. If the figure means something else, "
            f'add unused = ["{mention}"].'
        )
    if named:
        matters = named.name in facts.givens or facts.sets_aside(named.name)
        suspects = [named.name] * (matters and not facts.agrees(mention, named))
    elif mention.units and not (
        _repeats(mention, facts, unstated, met) or facts.relation_with(mention) or facts.has_difference(mention)
    ):
        constants = [
            name
            for name, each in facts.topic.by_name.items()
            if facts.sets_aside(name) and facts.settled(name) and each.kind.si != "1" and facts.settled(name)[0][0]
        ]
        suspects = [
            name
            for name in (*unstated, *constants)
            if is_near_usual(mention, facts.topic[name])
            and not facts.agrees(mention, facts.topic[name])
            and (facts.topic[name].kind.si != "1" or shares_words(mention, facts, name))
        ]
    else:
        suspects = []
    for name in likeliest(mention, facts, suspects)[:1]:
        quantity, line = facts.topic[name], line_for(mention, facts.topic[name], facts.sharers(mention, name))
        cure = f"Add {line} to given"
        if name in facts.givens:
            cure = f"Fix it with given = {{ {line}, … }}, or " + (
                f"write {{{{ {name} }}}} where the {quantity.label} belongs"
                if quantity.kind != kinds.COUNT and not mention.is_radius
                else "correct the text"
            )
        sense = " for a radius" * mention.is_radius + " each" * (facts.sharers(mention, name) != 1)
        sense += " as a change" * bool(mention.change)
        raise InputError(
            f'text: it says "{mention}"{sense}, but {as_keyed(facts, quantity)}. {cure}. If the figure means '
            f'something else, add unused = ["{mention}"].'
        )


def _repeats(mention: Mention, facts: KeyFacts, unstated: Sequence[str], met: Collection[str]) -> bool:
    """A later part's given, or one that a gap prints, is no excuse where the text lacks a like one."""
    repeated = [name for name in facts.givens if facts.agrees(mention, facts.topic[name])]
    lacking = {facts.topic[name].kind for name in unstated if name not in repeated}
    return any(
        (name in met and f"⟦{name}⟧" not in mention.text) or facts.topic[name].kind not in lacking for name in repeated
    )


def is_specific_weight(mention: Mention, facts: KeyFacts) -> bool:
    """Whether it is ρg, in a topic that has no quantity for that. Raises InputError if the key has another."""
    read = next(mention.readings(_WEIGHT), None) if mention.units else None
    if not read or "rho" not in facts.rests_on or candidates(mention, facts):
        return False
    gravity = next((amount for amount, _ in facts.settled("g")), WATER_WEIGHT / 1000)
    if any(math.isclose(amount * gravity, read.amount, rel_tol=0.003) for amount, _ in facts.settled("rho")):
        return True
    raise InputError(
        f'text: it says "{mention}" for ρg, but {as_keyed(facts, facts.topic["rho"])}. Put '
        f'rho = "{plain(read.amount / gravity)} kg/m^3" in given, or change g there. If the figure means '
        f'something else, add unused = ["{mention}"].'
    )


def _is_remote(mention: Mention, facts: KeyFacts, name: str) -> bool:
    """One word in common is too little to bring in a quantity that the working leaves out altogether."""
    own = label_words(facts.topic[name])
    is_left_out = name in facts.topic.dormant(()) - facts.givens and bool(facts.settled(name))
    return is_left_out and len(mention.nearby_words & own) < min(2, len(own))


def unused_figure(mention: Mention, facts: KeyFacts, unstated: Sequence[str], stated: Collection[str]) -> Iterator[str]:
    named, possible = named_by(mention, facts), candidates(mention, facts)
    if not possible and mention.units and any(mention.readings(_TEMPERATURE)):
        return  # Books state it where nothing depends on it.
    open_ones = [name for name in possible if name not in stated and is_near_usual(mention, facts.topic[name])]
    # A guess that the words do not bear out would do harm if it were followed.
    is_only = len(open_ones) == 1
    supported = [
        name
        for name in open_ones
        if (is_only or shares_words(mention, facts, name)) and not _is_remote(mention, facts, name)
    ]
    likely = named.name if named else next(iter(likeliest(mention, facts, supported)), "")
    alike = [
        name
        for name in unstated
        for _, printed in facts.settled(name)
        if printed and float(printed.number) in mention.values
    ]
    if alike and not mention.units:
        quoted = " ".join((mention.typed, *re.findall(r"[^\W\d]+", mention.after)[: len(mention.next_words)]))
        yield (
            f'text: the unit in "{quoted}" cannot be read, and {as_keyed(facts, facts.topic[alike[0]])}. Write '
            f'{{{{ {alike[0]} }}}} there, or if they are the same add stated = ["{alike[0]}"].'
        )
        return
    if mention.is_ratio and not named:
        line = 'state it as a relation, in the way of where = ["D2 = 2*D1"]'
    elif likely and facts.varies(likely):
        line = (
            f"write {{{{ {likely} }}}} for it"
            if likely in facts.givens
            else f"fix the givens on which {likely} depends"
        )
    elif likely and facts.settled(likely) and not facts.is_default(likely):
        line = f"correct it, since {as_keyed(facts, facts.topic[likely])}"
    else:
        line = "add it to given" + (f", as in {line_for(mention, facts.topic[likely])}" if likely else "")
    yield (f'text: the key makes no use of "{mention}". If it should, {line}. If not, add unused = ["{mention}"].')
