"""A user's own relation between quantities, such as `D2 = D1 + 200 mm`."""

import re
import unicodedata
from dataclasses import dataclass

from derive.errors import InputError
from derive.maths.parser import MAX_LENGTH, NUMBER, parse_equation
from derive.maths.tree import (
    ZERO,
    Call,
    Constant,
    Equation,
    Expr,
    Neg,
    Number,
    Product,
    Quotient,
    Sum,
    mul,
    names,
    neg,
    transform,
    walk,
)
from derive.model import kinds
from derive.model.dimensions import dimension_of
from derive.model.numerals import read_number, shown
from derive.model.topic import Topic
from derive.model.units import is_unit, read_constant

_SIGNS = str.maketrans(
    {"−": "-", "–": "-", "×": "*", "·": "*", "⋅": "*", "÷": "/", "²": "^2", "³": "^3", "√": "sqrt", "º": "°"}
    | {"½": "(1/2)", "¼": "(1/4)", "¾": "(3/4)", "[": "(", "]": ")", "{": "", "}": ""}
)
_NUMBER_THEN_WORDS = re.compile(rf"(?<![\w.^])({NUMBER})(?=\s*([%°]|[^\W\d][\w/^ ()]{{0,30}}))")


@dataclass(frozen=True)
class Relation:
    text: str
    equation: Equation


def read_relation(topic: Topic, typed: str) -> Relation:
    if not isinstance(typed, str) or len(typed) > MAX_LENGTH:
        raise InputError(
            f'{shown(typed)} is no relation. Write one like "D2 = 2*D1", in at most {MAX_LENGTH} characters.'
        )
    text = unicodedata.normalize("NFKC", typed.translate(_SIGNS)).replace("==", "=")
    try:
        text = re.sub(r"(?<![\w.])\d[\d.]*,[\d,.]*\d", lambda found: read_number(found[0]), text)
        text = _bracket_constants(re.sub(r"%\s*of\b", "% *", text), topic)
        written = names(parse_equation(text, lambda name: topic.quantity(name).symbol, read_constant))
        near = [topic[name].kind for name in written]
        parsed = parse_equation(text, lambda name: topic.quantity(name).symbol, lambda each: read_constant(each, near))
        if not written:
            raise InputError("it names no quantity.")
        equation = _checked(parsed, topic)
    except InputError as error:
        raise InputError(f"In the relation {shown(typed)}: {error}") from None
    return Relation(" ".join(typed.split()), equation)


def _checked(parsed: Equation, topic: Topic) -> Equation:
    try:
        equation = transform(parsed, lambda node: _with_implied_units(node, topic))
        dimension_of(equation, topic.by_name)
    except InputError as error:
        raise InputError(f"{error} Give each constant its unit, as in D2 = D1 + 200 mm.") from None
    return Equation(equation.children)


def _bracket_constants(text: str, topic: Topic) -> str:
    """Puts each number with a unit in square brackets. In `2 g` or `2 L` the letter stays a quantity."""
    result, done = "", 0
    for found in _NUMBER_THEN_WORDS.finditer(text):
        if found.start() < done:
            continue
        words = found[2]
        for end in reversed([word.end() for word in re.finditer(r"[%°)]|\w+", words)]):
            unit = words[:end]
            if is_unit(unit) and not set(re.findall(r"[%°]|[^\W\d]\w*", unit)) <= set(topic.by_name):
                result += f"{text[done : found.start()]}[{found[1]} {unit}]"
                done = found.start(2) + end
                break
    return result + text[done:]


def _with_implied_units(node: Expr, topic: Topic) -> Expr:
    """A bare number beside an angle is in degrees, beside a speed in rpm, and beside a running time in hours."""
    if isinstance(node, Call) and not node.function.startswith("a"):
        return Call(node.function, _in_units(node.argument, kinds.ANGLE))
    if isinstance(node, Sum | Equation):
        beside = {topic[name].kind for name in names(node)}
        found = {dimension_of(child, topic.by_name) for child in node.children if names(child)}
        for kind in kinds.TAKEN_BARE:
            if kind in beside and found == {kind.dimension}:
                return node.rebuilt(*(_in_units(child, kind) for child in node.children))
    return node


def _in_units(expr: Expr, kind: kinds.Kind) -> Expr:
    if isinstance(expr, Neg):
        return neg(_in_units(expr.operand, kind))
    if isinstance(expr, Number) and expr != ZERO:
        return Constant(float(expr.text), float(expr.text), kind.dimension)
    if expr.children and all(isinstance(node, Number | Sum | Product | Quotient | Neg) for node in walk(expr)):
        return mul(expr, Constant(1, 1, kind.dimension)) if kind != kinds.ANGLE else expr
    return expr
