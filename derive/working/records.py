"""A step of a solution as data: what marks are shared by, before any words are put to it."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import lru_cache

from derive.maths.tree import Expr, Product, Symbol, names, substitute, walk
from derive.model import kinds
from derive.model.law import Worth
from derive.solver.rule import Loop, Rule, Step, Values


class StepKind(Enum):
    SUBSTITUTION = auto()
    """Numbers go into one law."""
    RESTATEMENT = auto()
    """A value is only taken over."""
    INSIGHT = auto()
    """A term is seen to vanish."""
    ALGEBRA = auto()
    """The step is in symbols."""
    TABULATION = auto()
    """The same working is repeated for several values."""
    SKETCH = auto()
    """The student draws the figure."""
    VERDICT = auto()
    """A conclusion that was asked for is drawn."""
    SOLVED_BY_FORMULA = auto()
    SOLVED_NUMERICALLY = auto()
    """The two ways of closing coupled equations."""


_WEIGHTS = {
    StepKind.RESTATEMENT: 0.1,
    StepKind.INSIGHT: 1,
    StepKind.SKETCH: 1.5,
    StepKind.VERDICT: 1,
    StepKind.SOLVED_BY_FORMULA: 3,
    StepKind.SOLVED_NUMERICALLY: 3,
    StepKind.TABULATION: 3,
}
_BY_WORTH = {"conversion": 0.25, "definition": 1, "principle": 2, "argument": 3}
_REPEATED = 0.2


@dataclass(frozen=True, slots=True)
class StepRecord:
    kind: StepKind
    laws: tuple[str, ...]
    inputs: tuple[str, ...]
    finds: tuple[str, ...]
    results: Mapping[str, float] = field(default_factory=dict)
    """In SI working units. Empty while the step is in symbols."""
    worth: Worth = "definition"
    is_repeat: bool = False
    """Whether the solution has found the same quantity from the same law before."""
    is_answer: bool = False
    is_copy: bool = False
    """Whether it only takes a value over, so that it needs no step of its own on the page."""
    own_weight: float = 0
    """If not that of its kind."""
    form: Hashable = None
    """Equal for twin laws, such as the loss in the suction pipe and that in the delivery pipe."""
    ideas: frozenset[Hashable] = frozenset()
    """What other forms of its law share: the name, and any product of two velocities, as in Euler's equation."""
    is_finish: bool = False
    """Whether it only puts the result of a law into the terms of the answer."""

    @classmethod
    def of_step(cls, step: Step, kind: StepKind = StepKind.ALGEBRA, result: float | None = None) -> StepRecord:
        results = {} if result is None else {step.name: result}
        worth = _worth(step.rule)
        is_copy = kind is StepKind.RESTATEMENT or (worth == "conversion" and isinstance(_formula(step), Symbol))
        laws, form, ideas = (step.rule.law.key,), _form(step), _ideas(step)
        return cls(kind, laws, step.inputs, step.outputs, results, worth, is_copy=is_copy, form=form, ideas=ideas)

    @classmethod
    def of_closing(cls, loop: Loop, kind: StepKind, values: Values) -> StepRecord:
        laws = tuple(rule.law.key for rule in loop.closers)
        return cls(kind, laws, loop.inputs, loop.solved, {name: values[name] for name in loop.solved})

    @property
    def weight(self) -> float:
        """Its share of the marks, against 1 for applying a definition."""
        weight = _REPEATED if self.is_repeat else self.own_weight or _WEIGHTS.get(self.kind) or _BY_WORTH[self.worth]
        return max(weight, 1) if self.is_answer and not self.is_finish else weight


def _formula(step: Step) -> Expr:
    """The law itself, where it cannot be rearranged."""
    return step.branches[0] if step.branches else step.rule.equation


@lru_cache(maxsize=1024)
def _form(step: Step) -> Hashable:
    topic, formula = step.rule.topic, _formula(step)
    return step.rule.law.name, substitute(formula, {name: Symbol(topic[name].kind.si, "") for name in names(formula)})


@lru_cache(maxsize=1024)
def _ideas(step: Step) -> frozenset[Hashable]:
    topic, found = step.rule.topic, set[Hashable](filter(None, [step.rule.law.name]))
    for product in (each for each in walk(step.rule.equation) if isinstance(each, Product)):
        factors = (each.name for each in product.children if isinstance(each, Symbol))
        speeds = frozenset(name for name in factors if topic[name].kind == kinds.VELOCITY)
        found.update([speeds] * (len(speeds) == 2))
    return frozenset(found)


def _worth(rule: Rule) -> Worth:
    """Choosing between results takes a little thought, and so does using a printed formula.

    A law that is not named only converts, if it ties two quantities or holds nothing but sizes.
    """
    constants = {each.name for each in rule.topic.defaults if each.stated}
    own = [rule.topic[name] for name in names(rule.general) if name not in constants]
    is_geometry = all(each.kind in (kinds.LENGTH, kinds.AREA) for each in own)
    if rule.law.after:
        return "definition"
    if all(isinstance(side, Symbol) for side in rule.equation.sides):
        return "definition" if rule.specials else "conversion"  # As in seeing that radial vanes make Vw1 = u1.
    is_quoted = any(f"{{{rule.law.key}}}" in each.says for each in rule.topic.assumptions)
    if (rule.law.is_stated or is_quoted) and not rule.law.trial:
        return "definition"
    return rule.law.worth or ("conversion" if len(own) < 3 or is_geometry else "definition")
