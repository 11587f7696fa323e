"""The statement of a variant and the prompts of its parts. Whatever the solution uses, these state."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from derive.document.blocks import Blocks, Paragraph
from derive.document.text import Inline, Text, joined, listed
from derive.generator.authoring.problem import Conditions
from derive.generator.statements.answer_lines import count_remark
from derive.generator.statements.curves import curve_blocks
from derive.generator.statements.relations import relation_in_words
from derive.generator.statements.sentences import Composer, sentence
from derive.generator.statements.unsaid import Unsaid
from derive.generator.text.author_text import AuthorText
from derive.generator.variants.posing import Task
from derive.generator.variants.variant import Variant
from derive.maths.numbers import rounded
from derive.maths.tree import Expr, Measure, Number, equation
from derive.model.relations import Relation
from derive.model.teaching import Convention
from derive.model.units import number_of
from derive.solver import Outcome
from derive.solver.rule import Step
from derive.working import Solution, explain
from derive.working.answer_units import answer_unit
from derive.working.precision import USUAL_FIGURES
from derive.working.premises import premise_sentences


@dataclass(frozen=True)
class Statement:
    opening: Blocks
    prompts: list[Blocks]
    carried: list[Blocks]
    """For each calculation, the givens of earlier parts that it still needs and does not repeat."""
    left_to_author: list[Text]
    """What the key relies on, and the paper does not print because the author's text is to state it."""


def compose(variant: Variant, currency: str) -> Statement:
    return _Writer(variant, currency).statement()


def in_composed_words(variant: Variant) -> Variant:
    """The same question without its author's text."""
    posing, problem = variant.posing, variant.posing.problem
    tasks = tuple(
        replace(
            task,
            part=replace(task.part, adds=replace(task.part.adds, text=AuthorText())),
            find={name: answer_unit(outcome, name) for name in task.find},
        )
        for task, outcome in zip(posing.tasks, variant.outcomes, strict=True)
    )
    table = problem.table.model_copy(update={"stated": [], "state_assumptions": True})
    bare = replace(
        problem, table=table, base=replace(problem.base, text=AuthorText()), parts=tuple(t.part for t in tasks)
    )
    return Variant(replace(posing, problem=bare, tasks=tasks), variant.outcomes)


class _Writer:
    def __init__(self, variant: Variant, currency: str) -> None:
        self.variant, self.currency, self.unsaid = variant, currency, Unsaid(variant)
        self.problem, self.topic, self.tasks = variant.posing.problem, variant.posing.topic, variant.posing.tasks
        self.parts = list(zip(self.tasks, variant.outcomes, strict=True))
        # A default belongs in the opening only if no part sets it aside.
        everywhere = [each for each in self.topic.defaults if all(each in task.system.defaults for task in self.tasks)]
        somewhere = {each for task in self.tasks for each in task.system.defaults}
        ended = {each.says for each in somewhere if each.says and each not in everywhere}
        self.shared = {each.name for each in everywhere if each.says not in ended}
        self.conventions = [self._conventions_of(*part) for part in self.parts]
        self.told: set[str] = set()
        """The assumptions and defaults that the opening's own phrases state."""
        self.explained: set[Text] = set()
        self.left_to_author: list[Text] = []

    def _composer(self, task: Task, outcome: Outcome) -> Composer:
        return Composer(
            outcome.plan.system if outcome.question.regimes else task.system,
            _printed(outcome),
            self.currency,
            self.variant.posing.units,
        )

    def _added(self, text: Text, is_condition: bool = False) -> Text:
        if text and (self.problem.is_verbatim or (is_condition and not self.problem.table.state_assumptions)):
            self.left_to_author.append(text)
            return ()
        return text

    def statement(self) -> Statement:
        base = self.problem.base
        composer = self._composer(*self.parts[0])
        for task, outcome in reversed(self.parts):
            composer.values |= {name: each for name, each in _printed(outcome).items() if name not in task.changed}
        opening = self._opening(composer)
        tables = tuple(curve_blocks(self.topic, self.variant.curves, with_words=not base.text))
        if len(self.problem.parts) == 1 and not self.tasks[0].part.adds.text:
            addition, request = self._part(*self.parts[0], base.text)
            if tables and not base.text:
                whole = (
                    *_blocks(base.text.around(opening, composer.value)),
                    *tables,
                    *_blocks(AuthorText().around(addition, composer.value, request)),
                )
            else:
                whole = _blocks(base.text.around(opening + addition, composer.value, request)) + tables
            return Statement(whole, [()], [()], self.left_to_author)
        prompts, carried = [], []
        for task, outcome in self.parts:
            text, own = task.part.adds.text, self._composer(task, outcome)
            addition, request = self._part(task, outcome, text)
            prompts.append(_blocks(text.around(addition, own.value, request)))
            held = [] if self._repeats_held(task, outcome) else self._held(task, outcome)
            held += self._inherited(task, outcome)
            carried.append(_blocks(AuthorText().around(self._recalled(own, held), own.value)))
        return Statement(
            _blocks(base.text.around(opening, composer.value)) + tables, prompts, carried, self.left_to_author
        )

    def _recalled(self, composer: Composer, held: list[str]) -> Text:
        """For a part that stands alone online. Symbols are in every language."""
        if self.problem.is_verbatim:
            return tuple(
                piece for name in held for piece in (equation(self.topic[name].symbol, composer.values[name]), ". ")
            )
        return composer.changes(held, self.problem.base.given)

    def _opening(self, composer: Composer) -> Text:
        base = self.problem.base
        premises = {name for _, outcome in self.parts for name in outcome.plan.footing[1] if name in self.shared}
        machine, counts = ("", set()) if base.text else self._machine(premises)
        asked = [name for task in self.tasks for name in task.find]
        stated = self.unsaid.stated(base) | counts
        composer.holding = frozenset.intersection(*(outcome.plan.system.held for _, outcome in self.parts))
        text = composer.givens([name for name in base.given if name not in stated], machine, asked, self._shown)
        self.told = composer.told
        stated |= self.told
        if not base.text and not machine and self.topic.title:
            text = (f"{self.topic.title.rstrip('.')}. ", *text)
        conditions = self._said(composer, self.unsaid.conventions(self.parts[0][1], base, set()))
        # What several parts rely on is said for all, since online each part may stand alone.
        uses = Counter(each for own in self.conventions for each in own)
        conditions += self._said(composer, [each for each, count in uses.items() if count > 1 and not each.condition])
        conditions += self._conditions(self.parts[0][1], base, {*base.assumptions, *premises} - stated)
        return (() if self.problem.is_verbatim else text) + self._added(
            conditions + self._constants(), is_condition=True
        )

    def _part(self, task: Task, outcome: Outcome, wording: AuthorText) -> tuple[Text, Text]:
        """What the part adds, and what it asks if the author's own words ask nothing."""
        adds, base, composer = task.part.adds, self.problem.base, self._composer(task, outcome)
        earlier = {*base.given, *(name for each in self.tasks[: self.tasks.index(task)] for name in each.given)}
        stated = self.unsaid.stated(adds)
        text = composer.changes([name for name in adds.given if name not in stated], earlier)
        stated |= composer.told
        # Where a part changes something, the student cannot know what else still holds.
        if self._repeats_held(task, outcome):
            text += composer.as_before(self._held(task, outcome))
        if adds.given.keys() & base.given.keys():
            kept = [name for name in base.given if name not in task.changed and name in outcome.plan.rests_on]
            text += composer.as_they_were(kept) if kept else ()
        if inherited := self._inherited(task, outcome):
            labels = listed(outcome.plan.system.labels[name] for name in inherited)
            text += sentence((f"use the {labels} that you have found, as a whole number",))
        conditions = self._looked_up(task, outcome) + self._stated_laws(outcome, stated)
        conventions = self.conventions[self.tasks.index(task)]
        conditions += self._said(composer, [each for each in conventions if task.find.keys().isdisjoint(each.names)])
        meanings = self._said(composer, conventions)
        meanings += self._once([composer.bounds(each) for each in task.judgements if each.is_stated])
        is_asked = self.unsaid.is_asked(task, wording)
        # What is meant by an unknown is best said once it has been asked for.
        conditions, meanings = (conditions + meanings, ()) if is_asked else (conditions, meanings)
        own = (
            {*adds.assumptions, *outcome.plan.footing[1]}
            - {*self.told, *task.inherited}
            - self.shared
            - set(base.assumptions)
        )
        conditions += self._conditions(outcome, adds, own - stated)
        text = self._added(text) + self._added(conditions, is_condition=True)
        notes = {name: count_remark(self.variant, self.tasks.index(task), name) for name in task.find}
        request = () if is_asked else composer.request(task.find, notes, task.judgements, task.part.is_choice)
        return text, request + self._added(meanings, is_condition=True) + self._added(_which_root(outcome))

    @cached_property
    def _solutions(self) -> list[Solution]:
        return explain(self.variant.outcomes)

    @property
    def _shown(self) -> set[str]:
        return {name for _, outcome in self.parts for name in outcome.plan.shown_names}

    def _held(self, task: Task, outcome: Outcome) -> list[str]:
        return [name for name in task.changed if name not in task.part.adds.given and name in outcome.plan.rests_on]

    def _inherited(self, task: Task, outcome: Outcome) -> list[str]:
        return [name for name in task.inherited if name in outcome.plan.rests_on]

    def _repeats_held(self, task: Task, outcome: Outcome) -> bool:
        """A value that has had two different values must be said again, even in a part that changes nothing."""
        held = self._held(task, outcome)
        before = self.tasks[: self.tasks.index(task)]
        counts = [
            sum(name in each.given for each in (self.problem.base, *(t.part.adds for t in before))) for name in held
        ]
        return bool(held) and (bool(task.part.adds.given) or max(counts) > 1)

    def _machine(self, premises: Collection[str]) -> tuple[str, set[str]]:
        """What to call the machine, and the counts which that name states."""
        prose, values = self.topic.prose, self.variant.outcomes[0].best.values
        counts = {name: int(values[name]) for name in prose.counted if name in (*self.problem.base.given, *premises)}
        largest = max(counts, key=counts.__getitem__, default=None)
        is_renamed = self.parts[0][1].plan.system.machine != prose.machine
        if (
            largest is None
            or is_renamed
            or counts[largest] > len(prose.counted[largest])
            or largest in self.tasks[0].changed
        ):
            return self.parts[0][1].plan.system.machine, {name for name in counts if is_renamed and counts[name] == 1}
        return prose.counted[largest][counts[largest] - 1], {largest, *(name for name in counts if counts[name] == 1)}

    def _said(self, composer: Composer, conventions: list[Convention]) -> Text:
        return self._once(list(map(composer.convention, conventions)))

    def _conventions_of(self, task: Task, outcome: Outcome) -> list[Convention]:
        asked = {*task.wanted, *(law.key for law in outcome.plan.shown_laws)}
        return self.unsaid.conventions(outcome, task.part.adds, asked, outcome.plan.shown_names)

    def _stated_laws(self, outcome: Outcome, stated: Collection[str]) -> Text:
        laws = [law for law in outcome.plan.shown_laws if law.is_stated and law.key not in stated]
        general = {rule.law: rule.general for stage in outcome.plan.shown for rule in stage.rules}
        relations = [Relation(law.text, general[law]) for law in laws]
        return self._once([relation_in_words(outcome.plan.system, each, outcome.question.units) for each in relations])

    def _once(self, sentences: list[Text]) -> Text:
        new = [each for each in dict.fromkeys(sentences) if each not in self.explained]
        self.explained.update(new)
        return tuple(piece for each in new for piece in each)

    def _conditions(self, outcome: Outcome, conditions: Conditions, premises: set[str]) -> Text:
        system, units, stated = outcome.plan.system, outcome.question.units, self.unsaid.stated(conditions)
        relations = [each for each in conditions.relations if each.text not in stated]
        related = tuple(piece for each in relations for piece in relation_in_words(system, each, units))
        assumed = premise_sentences(system, self.unsaid.premises(outcome, conditions, premises), units)
        return (*related, *assumed, *(" ",) * bool(assumed))

    def _constants(self) -> Text:
        by_value: dict[Expr, dict[Expr, None]] = {}
        for task, outcome in self.parts:
            for name, value in task.system.stated_constants.items():
                if name in outcome.rests_on and name not in self.unsaid.stated(task.part.adds):
                    printed = _printed(outcome).get(name) or Measure(Number(value.number), value.unit)
                    by_value.setdefault(printed, {})[self.topic[name].symbol] = None
        stated = joined([(equation(*symbols, value),) for value, symbols in by_value.items()])
        return sentence(("take ", *stated)) if stated else ()

    def _looked_up(self, task: Task, outcome: Outcome) -> Text:
        """The values that the key takes from a handbook, unless they are asked for, or the student must search."""
        asked, values, sources = {name for each in self.tasks for name in each.find}, [], []
        for stage in outcome.plan.shown:
            for rule in (each for each in stage.rules if each.law.is_looked_up):
                if isinstance(stage, Step) and stage.name not in asked and set(stage.inputs) <= set(task.given):
                    # The working takes it over as it stands, so only the decimal point may differ.
                    quantity = self.topic[stage.name]
                    unit = quantity.kind.us if outcome.question.units == "US" else quantity.book_unit("SI")
                    worked = self._solutions[self.tasks.index(task)].measure(stage.name).number.text
                    figures = max(len(Decimal(worked).as_tuple().digits), USUAL_FIGURES)
                    number = rounded(number_of(quantity.kind, outcome.amount(stage.name), unit), figures)
                    values.append((equation(self.topic[stage.name].symbol, Measure(number, unit)),))
                else:
                    sources.append(sentence((f"use {rule.law.name or 'tables'}",)))
        new = [each for each in values if each not in self.explained]
        self.explained.update(new)
        return (*(sentence(("from tables, ", *joined(new))) if new else ()), *self._once(list(dict.fromkeys(sources))))


def _which_root(outcome: Outcome) -> Text:
    for name in outcome.question.find:
        if others := [other for run in outcome.alternatives if (other := run.values[name] - outcome.amount(name))]:
            size = "smallest" if min(others) > 0 else "largest" if max(others) < 0 else "middle"
            return (f"Of the possible solutions, take the one with the {size} {outcome.plan.system.labels[name]}. ",)
    return ()


def _printed(outcome: Outcome) -> dict[str, Measure]:
    return {name: Measure(Number(value.number), value.unit) for name, value in outcome.question.given.items()}


def _blocks(blocks: Blocks) -> Blocks:
    return tuple(
        Paragraph(tuple(map(_after, ("", *each.text), each.text))) if isinstance(each, Paragraph) else each
        for each in blocks
    )


def _after(before: Inline, piece: Inline) -> Inline:
    """`4 in. in diameter`."""
    stutters = isinstance(before, Measure) and before.unit == "in" and str(piece).startswith(" in ")
    return type(piece)(f".{piece}") if stutters and isinstance(piece, str) else piece
