"""The physics of a topic file: laws, and the assumptions, defaults and limits that go with them."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from derive.errors import InputError, within
from derive.maths.numbers import figures_in, rounded
from derive.maths.printers.unicode import to_unicode
from derive.maths.tree import Equation, Measure, Number, Symbol, names, occurrences
from derive.model import kinds
from derive.model.conditions import Condition, read_condition
from derive.model.formula_text import read_equation, tidy_law
from derive.model.law import RANKS, Assumption, Default, Draw, Extra, Law, Limit
from derive.model.numerals import RANGE, shown
from derive.model.quantity import SHARE, SIGNED, Quantity
from derive.model.topic import Topic, assumption_name
from derive.model.units import number_of
from derive.model.values import Value, read_value, value_in
from derive.topic_files.curves import expanded
from derive.topic_files.habits import dimension_cure, refuse_conversions
from derive.topic_files.quantities import is_us, one_of, read_range, read_series
from derive.topic_files.schema import AssumptionTable, DefaultTable, ExtraTable, LawTable, LimitTable

_MEASURED_CONSTANT = re.compile(r"\[(?!1 |[^\]]*(?:deg|°)\])[^\]]*[\d ][^\W\de]")
_SHARE = Quantity("read_to", "", "error of reading", kinds.FRACTION, (0.001, 0.2), SHARE)
_PLAIN_NUMBER = Quantity("the multiple", "", "multiple", kinds.NUMBER, (0, 0), SIGNED)


def check_gaps(template: str, check: Callable[[str], object]) -> str:
    """So that a sentence cannot fail later, on a paper."""
    pieces = re.split(r"\{([^{}]*)\}", template)
    for gap in pieces[1::2]:
        check(gap)
    for words in pieces[::2]:
        if "{" in words or "}" in words:
            raise InputError("a brace has no partner. Write a quantity as {name}, in single braces.")
    return template


def condition_of(topic: Topic, typed: str) -> Condition:
    return read_condition(typed, topic.by_name, topic.declared)


def _conditions(typed: Iterable[str], known: Mapping[str, object]) -> tuple[str, ...]:
    return tuple(
        one_of(each if each in known else assumption_name(each), known, "an assumption, an extra or a default")
        for each in typed
    )


def _names(topic: Topic, typed: Iterable[str]) -> tuple[str, ...]:
    return tuple(topic.declared(each).name for each in typed)


def _merges(topic: Topic, typed: list[str]) -> tuple[str, str] | None:
    if not typed:
        return None
    kept, other = topic.declared(typed[0]), topic.declared(typed[-1])
    if len(typed) != 2 or kept is other or kept.kind.si != other.kind.si:
        raise InputError(f"{kept.name} and {other.name} cannot be one quantity. Name two that have the same unit.")
    return kept.name, other.name


def _named_by_key(key: str) -> str:
    """A law that defines a quantity goes by that quantity's label. Any other needs a name."""
    words = re.sub("[-_ ]+", " ", key)
    return f"the {words}" if words.endswith(("law", "equation", "formula", "balance")) else f"the {words} equation"


def _empirical_units(topic: Topic, equation: Equation, typed: str) -> kinds.Units | None:
    if typed == "true" and any(is_us(topic[name].unit) for name in names(equation)):
        raise InputError('its ranges are in US units. Say for which units it is written: empirical = "US" or "SI".')
    return None if typed == "false" else "US" if typed == "us" else "SI"


def _groups(typed: Iterable[str], known: Mapping[str, object]) -> tuple[frozenset[str], ...]:
    return tuple(frozenset(_conditions(group.split(), known)) for group in typed if group.strip())


def _trial(topic: Topic, equation: Equation, typed: str) -> tuple[str, float]:
    name, _, guess = map(str.strip, typed.partition("="))
    if not guess or occurrences(equation.sides[0]) != [name]:
        raise InputError('trial is the quantity on the left of the law with a first guess, as in "f_darcy = 0.02".')
    return name, read_value(topic[name], guess).amount


def _reason(topic: Topic, typed: str) -> tuple[Condition | None, str]:
    """A sentence, which may open with a condition: `[stages > 1] The heads add.`"""
    opening = re.match(r"\[([^]]*[<>][^]]*)\] ", typed)
    with within("because"):
        sentence = check_gaps(typed[opening.end() if opening else 0 :], topic.expression)
        return condition_of(topic, opening[1]) if opening else None, sentence


def read_law(topic: Topic, key: str, table: LawTable, conditions: Mapping[str, object], is_own: bool) -> Law:
    try:
        text, reading = expanded(topic, table.equation)
        text = tidy_law(text, topic.by_name)
        typed = read_equation(text, topic.declared)
        refuse_conversions(topic, typed)
    except InputError as error:
        raise InputError(f"in {shown(table.equation)}, {error}") from None
    law = Law(
        key,
        text,
        " ".join(table.name.split()) or ("" if isinstance(typed.sides[0], Symbol) else _named_by_key(key)),
        _conditions(table.when, conditions),
        _conditions(table.unless, conditions),
        table.follows,
        RANKS[one_of(table.rank, RANKS, "a rank")],
        _empirical_units(topic, typed, table.empirical),
        # A student cannot be expected to know a constant that only this law holds.
        is_own and not table.looked_up and bool(_MEASURED_CONSTANT.search(text))
        if table.state is None
        else table.state,
        table.source,
        condition_of(topic, table.valid) if table.valid else None,
        _groups(table.unless_given, topic.by_name),
        _trial(topic, typed, table.trial) if table.trial else None,
        table.looked_up,
        read_value(_SHARE, table.read_to).amount if table.read_to else 0,
        reading and replace(reading, line=tidy_law(reading.line, topic.by_name)),
        _names(topic, table.after),
        table.worth or ("principle" if table.name.strip() else ""),
        tuple(_reason(topic, each) for each in table.because),
    )
    try:
        written = topic.written(law)
    except InputError as error:
        raise InputError(f"in {shown(table.equation)}, {error} {dimension_cure(topic, typed)}") from None
    if not names(written) or written.sides[0] == written.sides[1]:
        raise InputError(f"{shown(table.equation)} says nothing about any quantity. Correct it, or remove it.")
    return law


def read_draw(topic: Topic, name: str, typed: list[str]) -> Draw:
    """`16..38 m/s`, `0.09..0.19 times u2`, a list of values, or a standard series."""
    quantity = topic.declared(name)
    if not typed:
        raise InputError('write a range, such as "16..38 m/s" or "0.1..0.2 times u2", or a list of values.')
    span, _, base = typed[0].partition(" times ")
    if len(typed) > 1 or not RANGE.fullmatch(span):
        choices, us_choices = read_series(quantity, typed)
        return Draw(name, choices=choices, us_choices=us_choices)
    topic.expression(base or "1")
    return Draw(name, *read_range(_PLAIN_NUMBER if base else quantity, span), of=base.strip())


def _claim(topic: Topic, says: str, laws: Mapping[str, object]) -> str:
    return check_gaps(says.strip().removesuffix("."), lambda gap: gap in laws or topic.declared(gap))


def read_assumption(
    topic: Topic, name: str, table: AssumptionTable, conditions: Mapping[str, object], laws: Mapping[str, object]
) -> Assumption:
    if not table.says.strip():
        raise InputError('it says nothing. Complete "Assume that …", as in ideal = "no power is lost".')
    if name in topic.by_name or "," in name:
        raise InputError("an assumption cannot have a quantity's name, or a comma in its name. Choose another.")
    return Assumption(
        name,
        _claim(topic, table.says, laws),
        table.common,
        _conditions(table.excludes, conditions),
        _merges(topic, table.merges),
        tuple(read_draw(topic, *each) for each in table.draws.items()),
        {name: read_range(topic.declared(name), typed) for name, typed in table.usual.items()},
        dict(zip(_names(topic, table.labels), table.labels.values(), strict=True)),
        condition_of(topic, table.holds_if) if table.holds_if else None,
        tuple(one_of(each, topic.curves, "a table") for each in table.needs),
        table.machine,
        table.choice,
    )


def read_extra(topic: Topic, name: str, table: ExtraTable, conditions: Mapping[str, object], is_own: bool) -> Extra:
    if name in topic.by_name:
        raise InputError("an extra cannot have a quantity's name. Choose another.")
    known = {**conditions, **topic.by_name}
    # A bundled extra may name a quantity of an addition that has given way.
    unless = [each for each in table.unless if is_own or each in known]
    return Extra(
        name,
        frozenset(_names(topic, (*table.quantities, *table.also))),
        _groups((name, *table.quantities, *table.when), known),
        tuple(read_draw(topic, *each) for each in table.draws.items()),
        {name: read_range(topic.declared(name), typed) for name, typed in table.usual.items()},
        dict(zip(_names(topic, table.labels), table.labels.values(), strict=True)),
        frozenset(_conditions(unless, known)),
        table.machine,
    )


def read_default(
    topic: Topic, name: str, table: DefaultTable, conditions: Mapping[str, object], laws: Mapping[str, object]
) -> Default:
    """Zero, one, a right angle and another quantity leave the formulas. Any other value is a constant, which stays."""
    quantity, merges, stated = topic.declared(name), _merges(topic, table.merges), None
    value: float | str
    if table.value in topic.by_name:
        value, merges, words = (
            table.value,
            _merges(topic, [table.value, name]),
            f"equals the {topic[table.value].label}",
        )
    else:
        typed = read_value(replace(quantity, domain=SIGNED), table.value)
        if typed.amount not in quantity.domain:
            raise InputError(
                f'the {quantity.label} {quantity.domain.rule}. Correct it, or allow it with possible = "…".'
            )
        value, words = typed.amount, f"is {to_unicode(Measure(Number(typed.number), typed.unit))}"
        is_neutral = value in (0, {"1": 1, "deg": 90}.get(quantity.kind.si))
        stated = None if is_neutral else typed
    # A paper must say what it takes for granted, unless the topic expressly has nothing to say.
    is_said = stated or table.neglects
    says = table.says if table.says is not None else "" if is_said else f"the {quantity.label} {words}"
    return Default(
        name,
        value,
        _conditions(table.unless, {**conditions, **topic.by_name}),
        table.neglects,
        _claim(topic, says, laws),
        _claim(topic, table.alone, laws),
        stated,
        stated and (read_value(quantity, table.us) if table.us else _in_us_units(quantity, stated)),
        _names(topic, table.excludes),
        merges,
        dict(zip(_names(topic, table.labels_otherwise), table.labels_otherwise.values(), strict=True)),
        _groups(table.unless_given, topic.by_name),
    )


def _in_us_units(quantity: Quantity, value: Value) -> Value:
    unit = quantity.book_unit("US")
    number = rounded(number_of(quantity.kind, value.amount, unit), max(3, figures_in(float(value.number))))
    return value if unit == value.unit else value_in(quantity, number.text, unit)


def read_limit(topic: Topic, condition: str, table: LimitTable, conditions: Mapping[str, object]) -> Limit:
    unless = _conditions(table.unless, conditions)
    return Limit(condition_of(topic, condition), table.why, table.strict, table.only_if_shown, unless)
