"""What to add to a question that has too few givens."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

from derive.document.text import listed
from derive.errors import UnsolvableError
from derive.maths.tree import names as names_in
from derive.model.law import Assumption
from derive.model.relations import Relation
from derive.model.topic import Topic
from derive.solver.laws_in_force import system_for
from derive.solver.planning.planner import Plan
from derive.solver.question import Question
from derive.solver.rule import Rule
from derive.solver.sampling.machines import Machine, typical_machine

_MOST_NAMES = 4
_UNNATURAL = 2.5
"""How many common givens one uncommon given is worth."""


def describe_shortfall(question: Question, plan: Plan) -> str:
    if not plan.wanted:
        return "Nothing follows from these givens. Name an unknown with --find to learn what it needs."
    amounts = {name: value.amount for name, value in question.given.items()}
    tables = "".join(f"\nThe table {name} has only {listed(each.columns)}." for name, each in question.curves.items())
    return advise(question.topic, question.assumptions, question.relations, amounts, plan) + tables


def advise(
    topic: Topic,
    assumed: tuple[str, ...],
    relations: tuple[Relation, ...],
    given: Mapping[str, float | None],
    plan: Plan,
    woken: tuple[str, ...] = (),
) -> str:
    """Further givens alone are one cure; an assumption is offered if it makes the cure easier."""
    labels = plan.system.labels
    missing = listed(f"{name} (the {labels[name]})" for name in plan.undetermined)
    if unmade := _unmade_choices(topic, assumed):
        return f"Too few assumptions to find {missing}. {' '.join(unmade)}"
    cures: dict[tuple[Assumption, ...], tuple[float, str]] = {}
    for extra in ((), *_further_assumptions(topic, assumed, {each.name for each in plan.system.extras})):
        names = tuple(each.name for each in topic.assumptions if each.name in assumed or each in extra)
        try:
            machine = typical_machine(system_for(topic, names, relations, given, (*plan.wanted, *woken)))
        except UnsolvableError:
            continue
        if options := _Additions(machine, list(given), plan).smallest(all(each.common for each in extra)):
            effort = min(sum(1 if name in topic.natural else _UNNATURAL for name in option) for option in options)
            if all(effort < other for fewer, (other, _) in cures.items() if set(fewer) < set(extra)):
                actions = [f"assume {listed(each.name for each in extra)}"] * bool(extra)
                actions += [f"give {_spelled(options, labels)}"] if options[0] else []
                cures[extra] = (effort, " and ".join(actions))
    if () in cures and not cures[()][1]:
        return (
            f"The givens settle {missing}, but only through coupled equations for which no route was found. "
            "Give one of the quantities in between as well."
        )
    best = [cures.pop(())] if () in cures else []
    best = sorted(best + sorted(cures.values())[:2])
    if not best and not woken and (beside := _dormant_beside(plan)):
        return advise(topic, assumed, relations, given, plan, beside)
    if not best:
        return f"No law ties {missing} to the other quantities under these assumptions. Drop one, or add a relation."
    if len(best) == 1:
        return f"Too few givens to find {missing}: {best[0][1]}."
    lines = "".join(f"\n  - {cure}" for _, cure in best)
    return f"Too few givens to find {missing}. Any one of these would settle it:{lines}"


def _unmade_choices(topic: Topic, assumed: Sequence[str]) -> list[str]:
    barred = {name for each in assumed for name in (each, *topic.assumption(each).excludes)}
    choices: dict[str, list[str]] = {}
    for each in topic.assumptions:
        if each.choice and each.name not in barred and set(each.excludes).isdisjoint(assumed):
            choices.setdefault(each.choice, []).append(each.name)
    return [f"Say {choice}: assume {listed(names, 'or')}." for choice, names in choices.items()]


def _dormant_beside(plan: Plan) -> tuple[str, ...]:
    """Dormant quantities that share a law with an unknown, and have no default."""
    topic = plan.system.topic
    asleep = plan.system.dormant - topic.rows - {each.name for each in topic.defaults}
    laws = (names_in(topic.written(law)) for law in topic.listed_laws if not law.when)
    beside = (set(each) & asleep for each in laws if set(each) & set(plan.undetermined))
    return tuple(sorted(name for each in beside if len(each) == 1 for name in each))


def _further_assumptions(topic: Topic, assumed: Sequence[str], tables: set[str]) -> Iterator[tuple[Assumption, ...]]:
    open_ones = [
        each
        for each in topic.assumptions
        if {each.name, *each.excludes}.isdisjoint(assumed) and not each.condition and set(each.needs) <= tables
    ]
    yield from ((each,) for each in open_ones)
    yield from combinations([each for each in open_ones if each.common], 2)


def _spelled(options: list[tuple[str, ...]], labels: dict[str, str]) -> str:
    if len(options[-1]) == 1:
        names = [name for (name,) in options]
        return f"{listed(names, 'or')} ({listed((f'the {labels[name]}' for name in names), 'or')})"
    return ", or ".join(listed(option) for option in options[:2])


class _Additions:
    """Sets of further givens that determine the unknowns, found by rank."""

    def __init__(self, machine: Machine, given: Sequence[str], plan: Plan) -> None:
        self.machine, self.given, self.unknowns = machine, given, plan.undetermined
        self.span = machine.span()
        known = (*machine.system.constants, *(name for name in given if name not in machine.system.fixed))
        redundant = sum(not self.span.add(name, machine.tangents[name]) for name in known)
        self.over_determined = redundant > len(plan.redundant)
        topic = machine.system.topic
        ordered = [name for name in dict.fromkeys((*topic.natural, *topic.by_name)) if name in machine.system.usual]
        barred = {
            *self.unknowns,
            *topic.rows,
            *(
                rule.defines
                for rule in machine.system.rules
                if rule.is_merger and set(rule.names).isdisjoint(self.unknowns)
            ),
        }
        self.open = [name for name in ordered if name not in barred and self.span.remainder(machine.tangents[name])]
        self.natural = [name for name in self.open if name in topic.natural]

    def smallest(self, with_givens: bool) -> list[tuple[str, ...]] | None:
        """The best few of the smallest size. None if an assumption only gets in the way."""
        if self.over_determined:
            return None
        if self._used(()) is not None:
            return [()]
        if not with_givens:
            return None
        if found := self._best(self.natural, 1):
            return found[:_MOST_NAMES]
        if found := self._best(self.open, 1)[:1] * bool(self.given) + self._best(self.natural, 2) or self._best(
            self.natural[:16], 3
        ):
            return found
        span = self.span.copy()
        for name in self.open:
            span.add(name, self.machine.tangents[name])
        supports = [span.support(self.machine.tangents[name]) for name in self.unknowns]
        if None in supports:
            return None
        return [tuple(name for name in self.open if any(name in (support or ()) for support in supports))]

    def _best(self, pool: Sequence[str], size: int) -> list[tuple[str, ...]]:
        """Those that put the givens to use come first. One that needs none of them is only the answer in disguise."""
        scores = {option: self._used(option) for option in combinations(pool, size)}
        settling = {option: used for option, used in scores.items() if used or (used == 0 and not self.given)}
        most = max(settling.values(), default=0)
        return sorted((option for option in settling if 2 * settling[option] >= most), key=lambda each: -settling[each])

    def _used(self, added: Sequence[str]) -> int | None:
        """How many of the givens the unknowns then rest on, or None if they are still open."""
        span = self.span.copy()
        if not all(span.add(name, self.machine.tangents[name]) for name in added):
            return None
        used: set[str | Rule] = set()
        for name in self.unknowns:
            if (support := span.support(self.machine.tangents[name])) is None:
                return None
            used.update(support)
        return sum(name in used for name in self.given)
