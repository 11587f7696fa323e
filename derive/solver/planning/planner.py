"""Plans a question from the names in it. The plan is then good for any numbers."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from derive.maths.linear import Span
from derive.model.law import Law
from derive.solver.laws_in_force import System
from derive.solver.planning.loop_search import LoopSearch
from derive.solver.planning.routes import KNOWN, Routes, explore, joint_steps
from derive.solver.rule import Loop, Rule, Stage, Step, leading_to
from derive.solver.sampling.machines import Machine


@dataclass(frozen=True, eq=False)
class Plan:
    machine: Machine
    sources: tuple[str, ...]
    """Givens and constants that are independent of one another."""
    redundant: tuple[str, ...]
    """Givens that the others determine. They are worked out like unknowns, and compared."""
    wanted: tuple[str, ...]
    undetermined: tuple[str, ...]
    stages: tuple[Stage, ...]
    """Everything that the givens determine, so that all of it can be checked; the wanted quantities come first."""
    span: Span[str | Rule]

    @property
    def system(self) -> System:
        return self.machine.system

    @cached_property
    def shown(self) -> tuple[Stage, ...]:
        """The stages that the answers need."""
        return leading_to([name for name in self.wanted if name not in self.redundant], self.stages)

    @cached_property
    def shown_names(self) -> frozenset[str]:
        worked = (name for stage in self.shown for rule in stage.rules for name in (*rule.names, *rule.specials))
        return frozenset((*worked, *self.wanted))

    @cached_property
    def shown_outputs(self) -> tuple[str, ...]:
        return tuple(name for stage in self.shown for name in stage.outputs)

    @cached_property
    def shown_laws(self) -> list[Law]:
        return list(dict.fromkeys(rule.law for stage in self.shown for rule in stage.rules))

    @cached_property
    def cross_checks(self) -> list[Rule]:
        """The rules that no step uses, although all their quantities are determined."""
        known = {*self.sources, *self.system.fixed, *(name for stage in self.stages for name in stage.outputs)}
        used = {stage.rule for stage in self.stages if isinstance(stage, Step)}
        return [
            rule
            for rule in self.system.rules
            if rule not in used and known.issuperset(rule.names) and self.machine.slopes(rule)
        ]

    @cached_property
    def footing(self) -> tuple[list[str], set[str]]:
        """The grounds of the answers."""
        return self.grounds(name for name in self.wanted if name not in self.redundant)

    @cached_property
    def rests_on(self) -> frozenset[str]:
        """The names in the footing, of either sort."""
        return frozenset().union(*self.footing)

    def grounds(self, names: Iterable[str]) -> tuple[list[str], set[str]]:
        """The givens and constants on which these quantities rest, and the assumptions and neutral values."""
        names = list(names)
        stages = leading_to(names, self.stages)
        used = {*names, *(name for stage in stages for name in stage.inputs)}
        premises = {premise for stage in stages for rule in stage.rules for premise in rule.premises}
        return [name for name in (*self.sources, *self.system.fixed) if name in used], premises


@lru_cache(maxsize=256)
def make_plan(
    machine: Machine, given: tuple[str, ...], wanted: tuple[str, ...], earlier: frozenset[str] = frozenset()
) -> Plan:
    """Of redundant givens, those listed first are used. No `wanted` means all that follows.

    `earlier` holds the keys of the laws that an earlier part has used: what they give is reused at no cost.
    """
    system = machine.system
    settled = {*system.fixed, *system.constants}
    span, sources, redundant = _independent(machine, [name for name in given if name not in system.fixed])
    if redundant and wanted:
        # Keep the givens that lead most directly to the answer, and let the others be the check.
        routes = explore(machine, dict.fromkeys((*settled, *given), KNOWN), system.rules)
        direct = {name for step in joint_steps(filter(routes.get, wanted), routes) for name in step.inputs}
        ranked = sorted((name for name in given if name not in system.fixed), key=lambda name: name not in direct)
        span, sources, redundant = _independent(machine, ranked)

    known = {*system.fixed, *sources}
    determined = [name for name in system.usual if name not in known and not span.remainder(machine.tangents[name])]
    undetermined = tuple(name for name in wanted if name not in known and name not in determined)
    planner = _Planner(machine, known, determined, earlier)
    if not undetermined:
        planner.reach([name for name in wanted if name not in redundant], one_by_one=True)
        planner.stages = _in_teaching_order(planner.stages, planner.rank)
        planner.reach(redundant, one_by_one=True)
        planner.reach(determined, one_by_one=False)
        undetermined = tuple(name for name in wanted if name not in planner.known)
    plan = Plan(machine, tuple(sources), tuple(redundant), wanted, undetermined, tuple(planner.stages), span)
    return plan if wanted else _for_all_that_follows(plan)


@lru_cache(maxsize=256)
def plan_of_a_trial(plan: Plan, loop: Loop, updates: tuple[Step, ...]) -> Plan | None:
    """How the loop's other rules lead from guesses of what the `updates` find to all that those need."""
    sources = (*loop.inputs, *(each.name for each in updates))
    own = [name for name in (*loop.solved, *(step.name for step in loop.inner)) if name not in sources]
    wanted = [name for name in own if name in loop.solved or any(name in each.inputs for each in updates)]
    rules = [rule for rule in loop.rules if all(rule is not each.rule for each in updates)]
    stages = stages_between(plan, sources, wanted, rules, own)
    return None if stages is None else Plan(plan.machine, sources, (), tuple(wanted), (), stages, plan.span)


def stages_between(
    plan: Plan, known: Collection[str], wanted: Sequence[str], rules: Sequence[Rule], determined: Collection[str] = ()
) -> tuple[Stage, ...] | None:
    """Another way through part of a plan. None if these rules do not lead there."""
    determined = determined or [name for stage in plan.stages for name in stage.outputs if name not in known]
    planner = _Planner(plan.machine, {*known, *plan.system.fixed}, determined, frozenset())
    planner.rules = rules
    planner.reach(wanted, one_by_one=True)
    return tuple(planner.stages) if planner.known.issuperset(wanted) else None


def _independent(machine: Machine, given: Sequence[str]) -> tuple[Span[str | Rule], list[str], list[str]]:
    span = machine.span()
    candidates = [*machine.system.constants, *given]
    # A table is never the one to be checked against the other givens.
    candidates.sort(key=lambda name: name not in (*machine.system.constants, *machine.system.topic.rows))
    sources = [name for name in candidates if span.add(name, machine.tangents[name])]
    return span, sources, [name for name in candidates if name not in sources]


def _for_all_that_follows(plan: Plan) -> Plan:
    """Everything but what the defaults alone would give."""
    defaults = {default.name for default in plan.system.defaults}
    grounded = {name for name in (*plan.sources, *plan.system.fixed) if name not in defaults}
    grounded -= plan.system.dormant
    wanted: list[str] = []
    for stage in plan.stages:
        assumed = any(rule.is_relation or rule.premises - defaults for rule in stage.rules)
        if assumed or not grounded.isdisjoint(stage.inputs):
            grounded.update(stage.outputs)
            wanted += [name for name in stage.outputs if name not in (*plan.redundant, *plan.system.topic.rows)]
    return replace(plan, wanted=tuple(wanted))


class _Planner:
    def __init__(self, machine: Machine, known: set[str], determined: Collection[str], earlier: frozenset[str]) -> None:
        self.machine, self.known, self.determined = machine, known, determined
        self.familiar = [rule for rule in machine.system.rules if rule.law.key in earlier]
        self.rules: Sequence[Rule] = machine.system.rules
        self.stages: list[Stage] = []
        self.rank = {name: index for index, name in enumerate(machine.system.topic.by_name)}

    def reach(self, wanted: Sequence[str], one_by_one: bool) -> None:
        while missing := [name for name in wanted if name not in self.known]:
            repeated = self._routes(self.familiar)
            if steps := joint_steps(repeated, repeated):
                self._take(steps)
                continue
            routes = self._routes(self.rules)
            if reached := [name for name in missing if name in routes]:
                if one_by_one:
                    reached = [min(reached, key=self.rank.__getitem__)]
                self._take(joint_steps(reached, routes))
            elif loop := LoopSearch(self.machine, self.rules, routes, self.determined, missing).best():
                self._take(joint_steps(loop.inputs, routes))
                self.stages.append(loop)
                self.known.update(loop.outputs)
            else:
                return

    def _routes(self, rules: Sequence[Rule]) -> Routes:
        return explore(self.machine, dict.fromkeys(self.known, KNOWN), rules)

    def _take(self, steps: Collection[Step]) -> None:
        self.stages += _in_teaching_order(steps, self.rank)
        self.known.update(step.name for step in steps)


def _in_teaching_order(stages: Collection[Stage], rank: Mapping[str, int]) -> list[Stage]:
    """In the topic's own order of quantities, with each stage preceded by those that it needs."""
    makers = {name: stage for stage in stages for name in stage.outputs}
    ordered: dict[Stage, None] = {}

    def visit(names: Iterable[str]) -> None:
        for name in sorted(filter(makers.__contains__, names), key=rank.__getitem__):
            if makers[name] not in ordered:
                visit(makers[name].inputs)
                ordered[makers[name]] = None

    visit(makers)
    return list(ordered)
