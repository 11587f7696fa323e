"""What to add to a question that has too few givens."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

from derive.document.text import listed
from derive.errors import UnsolvableError
from derive.maths.linear import Span
from derive.model.law import Assumption
from derive.model.relations import Relation
from derive.model.topic import Topic
from derive.solver.machine import Machine, typical_machine
from derive.solver.planner import Plan
from derive.solver.question import Question
from derive.solver.rule import Rule
from derive.solver.system import system_for

_MOST_NAMES = 4


def describe_shortfall(question: Question, plan: Plan) -> str:
    if not plan.wanted:
        return "Nothing follows from these givens. Name an unknown with --find to learn what it needs."
    amounts = {name: value.amount for name, value in question.given.items()}
    return advise(question.topic, question.assumptions, question.relations, amounts, plan)


def advise(
    topic: Topic,
    assumed: tuple[str, ...],
    relations: tuple[Relation, ...],
    given: Mapping[str, float | None],
    plan: Plan,
) -> str:
    labels = plan.system.labels
    missing = listed(f"{name} (the {labels[name]})" for name in plan.undetermined)
    cures: list[tuple[int, str]] = []
    for extra in _further_assumptions(topic, assumed):
        names = tuple(each.name for each in topic.assumptions if each.name in assumed or each in extra)
        try:
            machine = typical_machine(system_for(topic, names, relations, given, plan.wanted))
        except UnsolvableError:
            continue
        options = _Additions(machine, list(given), plan.undetermined, len(plan.redundant)).smallest(
            all(each.common for each in extra)
        )
        if options is not None:
            actions = [f"assume {listed(each.name for each in extra)}"] * bool(extra)
            actions += [f"give {_spelled(options, labels)}"] * bool(options[0])
            cures.append((len(options[0]), " and ".join(actions)))
            if extra and not any(len(options[0]) < size for size, _ in cures[:1]):
                cures.pop()
    best = [cure for _, cure in sorted(cures[1:], key=lambda cure: (cure[0], len(cure[1])))[:2]]
    cure_lines = "".join(f"\n  - {cure}" for cure in [cure for _, cure in cures[:1]] + best)
    return f"Too few givens to find {missing}. Any one of these would settle it:{cure_lines}"


def _further_assumptions(topic: Topic, assumed: Sequence[str]) -> Iterator[tuple[Assumption, ...]]:
    open_ones = [
        each for each in topic.assumptions if each.name not in assumed and not set(each.excludes) & set(assumed)
    ]
    yield ()
    yield from ((each,) for each in open_ones)
    yield from combinations([each for each in open_ones if each.common], 2)


def _spelled(options: list[tuple[str, ...]], labels: dict[str, str]) -> str:
    if len(options[0]) == 1:
        names = [name for (name,) in options]
        return f"{listed(names, 'or')} ({listed((f'the {labels[name]}' for name in names), 'or')})"
    return ", or ".join(listed(option) for option in options[:2])


class _Additions:
    """Sets of further givens that determine the unknowns, found by rank."""

    def __init__(self, machine: Machine, given: Sequence[str], unknowns: Sequence[str], redundant_before: int) -> None:
        self.machine, self.given, self.unknowns = machine, given, unknowns
        self.span = machine.span()
        known = (*machine.system.constants, *(name for name in given if name not in machine.system.fixed))
        redundant = sum(not self.span.add(name, machine.tangents[name]) for name in known)
        self.over_determined = redundant > redundant_before
        topic = machine.system.topic
        ordered = dict.fromkeys((*topic.natural, *topic.by_name))
        self.open = [name for name in ordered if name not in unknowns and self.span.remainder(machine.tangents[name])]
        self.natural = [name for name in self.open if name in topic.natural]

    def smallest(self, with_givens: bool) -> list[tuple[str, ...]] | None:
        """The best few of the smallest size. None if an assumption only gets in the way."""
        if self.over_determined:
            return None
        if self._used(self.span, ()) is not None:
            return [()]
        if not with_givens:
            return None
        # An addition that settles the unknown without any of the givens is only the answer in disguise.
        for pool, size in ((self.natural, 1), (self.open, 1), (self.natural, 2), (self.natural[:16], 3)):
            scored = [
                (used, option)
                for option in combinations(pool, size)
                if (used := self._used(self.span, option)) is not None
            ]
            most = max((used for used, _ in scored), default=0)
            if scored and (most or (not self.given and pool is not self.open)):
                return [option for used, option in scored if used == most][:_MOST_NAMES]
        span = self.span.copy()
        for name in self.open:
            span.add(name, self.machine.tangents[name])
        supports = [span.support(self.machine.tangents[name]) for name in self.unknowns]
        if None in supports:
            return [tuple(self.unknowns)]
        return [tuple(name for name in self.open if any(name in (support or ()) for support in supports))]

    def _used(self, span: Span[str | Rule], added: Sequence[str]) -> int | None:
        """How many of the givens the unknowns then rest on, or None if they are still open."""
        span = span.copy()
        if not all(span.add(name, self.machine.tangents[name]) for name in added):
            return None
        used: set[str | Rule] = set()
        for name in self.unknowns:
            if (support := span.support(self.machine.tangents[name])) is None:
                return None
            used.update(support)
        return sum(name in used for name in self.given)
