"""Goes through all of a problem's texts, and the sheet's instructions, against its key."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from weakref import WeakKeyDictionary

from derive.errors import InputError, did_you_mean, within
from derive.generator.agreement.answer_form import unmet_requests
from derive.generator.agreement.asked_names import mistaken
from derive.generator.agreement.cues import cued, unconfirmed
from derive.generator.agreement.figure_names import is_near_usual, label_words, named_by
from derive.generator.agreement.figures_check import Account, FiguresCheck
from derive.generator.agreement.given_names import GivenNames
from derive.generator.agreement.key_facts import KeyFacts
from derive.generator.agreement.later_parts import carried_over, changes_the_other_duty, not_as_before, not_restored
from derive.generator.agreement.models import duties_named, larger_model, of_the_other_machine
from derive.generator.agreement.objections import as_keyed, line_for
from derive.generator.agreement.proportions import misdirected
from derive.generator.agreement.unanswered import miscounted, unanswered, unmarked
from derive.generator.agreement.wording import (
    another_machine,
    from_the_radius,
    given_as_changes,
    neglected_though_named,
    out_of_place,
    pasted_twice,
    unexplained_signs,
    upside_down,
)
from derive.generator.authoring.problem import Conditions, Problem
from derive.generator.text.glossary import is_english
from derive.generator.text.mentions import Mention, mentions_in
from derive.generator.text.phrases import phrases_of
from derive.generator.text.requests import without_roundings
from derive.generator.variants.posing import Posing
from derive.generator.variants.variant import Variant
from derive.model.numerals import plain_signs
from derive.model.topic import assumption_name


@dataclass(frozen=True)
class Audit:
    stated: Mapping[Conditions, frozenset[str]]
    """What each text states: givens, constants, defaults, relations and assumptions."""
    vouched: frozenset[str]
    warnings: tuple[str, ...]
    marks: tuple[Mention, ...]


_DONE: WeakKeyDictionary[Posing, Audit] = WeakKeyDictionary()


def audit_of(variant: Variant) -> Audit:
    """It is the same for every variant of one posing. Raises InputError where a text contradicts the key."""
    if variant.posing not in _DONE:
        _DONE[variant.posing] = _audit(variant)
    return _DONE[variant.posing]


def _audit(variant: Variant) -> Audit:
    problem, tasks = variant.posing.problem, variant.posing.tasks
    vouched = _vouched(problem)
    stated: dict[Conditions, frozenset[str]] = {}
    warnings = []
    marks: list[Mention] = []
    duties: dict[str, str] = {}
    for conditions, covered in ((problem.base, tasks), *((task.part.adds, (task,)) for task in tasks)):
        is_part = conditions is not problem.base and problem.table.part
        place = f"part {chr(97 + problem.parts.index(covered[0].part))}" if is_part else ""
        facts, found = KeyFacts(variant, covered), set(conditions.text.names)
        earlier = {name for each in stated for name in each.given}
        with within(place):
            said = list(unmet_requests(problem, conditions, [task.find for task in covered]))
            if conditions.text and not problem.has_bank_text:
                account = FiguresCheck(problem, conditions, facts).run()
                in_words, differences = cued(account.text, facts, account.places)
                found, marks = account.stated | in_words, marks + account.marks
                said += [*account.warnings, *differences]
                said += given_as_changes(account.text, account.places, facts, earlier)
                duties = duties or duties_named(account.text, account.places, facts)
                said += changes_the_other_duty(conditions, facts, earlier)
                if not differences:
                    is_whole = conditions is problem.base and is_english(account.text)
                    said += another_machine(account.text, facts, vouched) if is_whole else ()
                    said += unexplained_signs(account, facts, in_words | vouched)
                    said += larger_model(duties, facts, vouched)
                    said += of_the_other_machine(conditions.text.plain(question_only=True), duties, facts, vouched)
                    said += _misnamed(account, facts, vouched)
                    said += carried_over(conditions, facts, earlier - problem.base.given.keys(), found | vouched)
                    said += not_restored(conditions, facts, found | vouched)
                # A part without words may answer what another's text asks.
                answering = KeyFacts(variant, [each for each in tasks if each in covered or not each.part.adds.text])
                said += _misasked(problem, conditions, facts, answering, vouched, account.unstated)
                said += neglected_though_named(account.text, facts, found | vouched) if not differences else ()
                in_any = found | vouched | stated.get(problem.base, set()) | _cued_in_parts(conditions, problem, facts)
                said += [
                    *pasted_twice(conditions, facts, found),
                    *out_of_place(conditions, facts),
                    *upside_down(conditions, facts),
                ]
                said += unconfirmed(conditions, facts, in_any)
            elif conditions.text:
                found |= {
                    count.name
                    for each in mentions_in(conditions.text.plain())
                    if (count := named_by(each, facts)) and facts.agrees(each, count)
                }
            # No words can state a value that differs from paper to paper.
            stated[conditions] = frozenset(
                found | {name for name in vouched if name not in facts.givens or not facts.varies(name)}
            )
            if problem.is_verbatim:
                _require_givens(conditions, stated[conditions])
        warnings += [f"{place}{': ' * bool(place)}{each}" for each in said]
    warnings += _against_instructions(problem, KeyFacts(variant, tasks))
    return Audit(stated, frozenset(vouched), tuple(warnings), tuple(marks))


def _misnamed(account: Account, facts: KeyFacts, vouched: Collection[str]) -> Iterator[str]:
    # "Single" in "the stroke of a single-acting pump is" does not end the words that lead to the next figure.
    figures = [each.span for each in account.figures if not each.is_an_adjective or each in account.relations.values()]
    phrases = phrases_of(account.text, [*figures, *account.places.values()])
    names = GivenNames(account, phrases, facts)
    if not is_english(account.text):
        yield from names.exchanged(vouched, by_company_only=True)
        return
    yield from list(names.exchanged(vouched)) or names.misnamed(vouched)
    yield from from_the_radius(account, facts, vouched)
    yield from misdirected(
        {key: each for key, each in account.relations.items() if key.text not in vouched}, phrases, facts
    )


def _misasked(
    problem: Problem,
    conditions: Conditions,
    facts: KeyFacts,
    answering: KeyFacts,
    vouched: Collection[str],
    unstated: Collection[str],
) -> Iterator[str]:
    text, lead = conditions.text, problem.base.text
    question = plain_signs(text.plain(question_only=True))
    if conditions is not problem.base and lead.leads_on and not text.asks:
        question = plain_signs(f"{lead.plain(question_only=True)} {text.plain()}")  # It completes "Determine:".
    is_own = conditions is not problem.base or not problem.table.part
    doubts = (
        list(mistaken(question, facts, vouched, unstated))
        if is_own and is_english(f"{lead.plain()} {text.plain()}")
        else []
    )
    checks = (
        not_as_before(question, facts, vouched),
        unmarked(question, answering),
        miscounted(question, facts),
        unanswered(question, answering),
    )
    yield from doubts or next(filter(None, map(list, checks)), [])


def _cued_in_parts(conditions: Conditions, problem: Problem, facts: KeyFacts) -> set[str]:
    parts = problem.calculations if conditions is problem.base else ()
    return {name for part in parts for name in cued(plain_signs(part.adds.text.plain()), facts, {})[0]}


def _vouched(problem: Problem) -> set[str]:
    """What the author says that the text states, in words that no program can check."""
    assert problem.topic
    topic, names = problem.topic, set()
    conditions = (problem.base, *(part.adds for part in problem.calculations))
    relations = {"".join(each.text.split()): each.text for own in conditions for each in own.relations}
    known = {each.name for each in topic.assumptions} | {law.key for law in topic.laws}
    for typed in problem.table.stated if problem.has_text else ():
        found = {typed, assumption_name(typed)} & known | (
            {topic.quantity(typed).name} if topic.knows(typed) else set()
        )
        found |= {text for squeezed, text in relations.items() if squeezed == "".join(typed.split())}
        if not found:
            raise InputError(
                f'stated: "{typed[:60]}" is no assumption, relation, law or quantity of this problem.'
                f"{did_you_mean(typed, (*known, *topic.by_name))}"
            )
        names |= found
    return names


def _require_givens(conditions: Conditions, stated: frozenset[str]) -> None:
    for name, source in conditions.given.items():
        if name not in stated:
            in_words = f', or stated = ["{name}"] if it is there in words' * bool(source.fixed)
            raise InputError(f"text: with verbatim = true it must state every given. Add {{{{ {name} }}}}{in_words}.")


def _against_instructions(problem: Problem, facts: KeyFacts) -> Iterator[str]:
    """They hold for every problem, so only a figure that this key has a value for concerns it."""
    for mention in mentions_in(without_roundings(problem.sheet_wide.instructions)):
        named = named_by(mention, facts)
        measured = [
            each
            for each in facts.topic.quantities
            if mention.units and each.kind.si != "1" and is_near_usual(mention, each)
        ]
        concerned = [
            each
            for each in ([named] if named else measured)
            if each.name in facts.rests_on or facts.sets_aside(each.name)
        ]
        if any(facts.agrees(mention, each) for each in concerned):
            continue
        for quantity in concerned:
            said, line = (
                f'the instructions say "{mention}", but {as_keyed(facts, quantity)}.',
                line_for(mention, quantity),
            )
            if any(each.name == quantity.name and each.stated for each in facts.defaults):
                raise InputError(f"{said} Add constants = {{ {line} }} above the first [[problem]].")
            words = {
                each.removesuffix("s")
                for each in re.findall(r"\w+", f"{mention.before[-60:]} {mention.after[:20]}".lower())
            }
            if (
                named
                or label_words(quantity) & words
                or (
                    facts.sets_aside(quantity.name)
                    and facts.settled(quantity.name)[:1]
                    and facts.settled(quantity.name)[0][0]
                )
            ):
                yield f"{said} If that is the {quantity.label}, add {line} to given."
                break
