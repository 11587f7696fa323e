"""Which conventions, premises and requests an author's text leaves for derive to add."""

import re
from collections.abc import Collection

from derive.generator.agreement.audit import audit_of
from derive.generator.agreement.key_facts import KeyFacts
from derive.generator.agreement.rivals import name_of
from derive.generator.authoring.problem import Conditions
from derive.generator.text.author_text import AuthorText
from derive.generator.text.glossary import senses_in
from derive.generator.text.paraphrases import is_said
from derive.generator.text.phrases import sentences_of
from derive.generator.variants.posing import Task
from derive.generator.variants.variant import Variant
from derive.model import kinds
from derive.model.teaching import Convention
from derive.solver import Outcome


class Unsaid:
    def __init__(self, variant: Variant) -> None:
        self.variant, self.audit = variant, audit_of(variant)
        self.problem, self.topic = variant.posing.problem, variant.posing.topic

    def stated(self, conditions: Conditions) -> frozenset[str]:
        return self.audit.stated[conditions] | (self.audit.stated[self.problem.base] - conditions.given.keys())

    def _is_said(self, sentence: str, conditions: Conditions) -> bool:
        """By the opening, or by the part. What holds for all parts may be said by the only one."""
        base, tasks = self.problem.base, self.variant.posing.tasks
        own = tasks[0].part.adds if conditions is base and len(self.problem.parts) == 1 else conditions
        return any(is_said(sentence, each.text.plain()) for each in {base, own})

    def conventions(
        self, outcome: Outcome, conditions: Conditions, asked: set[str], shown: Collection[str] = ()
    ) -> list[Convention]:
        """Those that the givens of these conditions call for, and the unknowns, laws and quantities named."""
        used = {name for name in conditions.given if any(name in each.plan.rests_on for each in self.variant.outcomes)}
        # A composed phrase says how an angle is measured, and which friction factor it gives. An author may not.
        in_own_words = set() if self.problem.has_bank_text else used & self.audit.stated[conditions]
        # A right angle is the same from either side, and is mostly stated in words.
        in_own_words -= {name for name in used if str(outcome.question.given.get(name)) == "90 deg"}
        words = conditions.text.plain().lower()
        shown = used if conditions is self.problem.base else shown
        due = asked | in_own_words | {name for name in shown if self.topic[name].kind != kinds.ANGLE}

        def is_due(convention: Convention) -> bool:
            if not convention.when <= outcome.plan.system.held:
                return False
            if convention.condition:
                needed = in_own_words if convention.only_in_own_text else used
                return needed.issuperset(convention.names) and bool(convention.condition.holds(outcome.best.values))
            if convention.only_in_own_text:
                return any(
                    name in in_own_words and self.topic[name].label.lower() not in words for name in convention.names
                )
            return not (asked | used if convention.only_if_named else due).isdisjoint(convention.names)

        cued = [each.condition for each in self.topic.prose.cues if each.means in self.stated(conditions)]
        return [
            each
            for each in self.topic.prose.conventions
            if is_due(each) and self.audit.vouched.isdisjoint(each.names)
            if not (each.condition and each.condition in cued) and not self._is_said(each.says, conditions)
        ]

    def premises(self, outcome: Outcome, conditions: Conditions, names: set[str]) -> set[str]:
        system = outcome.plan.system
        sentences = {each.name: each.says for each in system.assumptions if not each.choice}
        sentences |= {each.name: f"neglect {each.neglects}" if each.neglects else each.says for each in system.defaults}
        words = f"{self.problem.base.text.plain()} {conditions.text.plain()}".lower()
        quoted = {each.name for each in system.assumptions if each.says.lower() in words}
        return {name for name in names - quoted if not self._is_said(sentences.get(name, ""), conditions)}

    def is_asked(self, task: Task, wording: AuthorText) -> bool:
        """By a request, or by a last sentence that names the unknowns, as "Size the jets" does."""
        if wording.asks or (wording and self.problem.base.text.leads_on) or self.problem.is_verbatim:
            return True
        if not wording or self.problem.has_bank_text or task.judgements:
            return False
        words, facts = wording.plain(), KeyFacts(self.variant, [task])
        last = words[slice(*sentences_of(words)[-1])]
        return not re.search(r"\d|⟦", last) and all(name_of(name, facts).is_in(senses_in(last)) for name in task.find)
