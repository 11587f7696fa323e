"""Assumptions and neutral defaults in words, for a solution and for a question alike."""

from collections.abc import Collection

from derive.document.text import Text, capital, composed, joined, joined_by, listed
from derive.maths.tree import Number, Symbol, equation
from derive.model.kinds import Units
from derive.model.law import Assumption, Default, Law
from derive.model.quoting import quoted_equation
from derive.model.topic import Topic
from derive.solver.laws_in_force import System


def claim(topic: Topic, says: str, units: Units) -> Text:
    """What an assumption says, with the symbols and laws that it mentions."""

    def mentioned(key: str) -> Text:
        return (topic.symbols.get(key) or quoted_equation(topic.written(topic.law(key)), units),)

    return composed(says, mentioned)


def premise_sentences(
    system: System, names: Collection[str], units: Units, explains: bool = False, worked: Collection[Law] = ()
) -> Text:
    """`Assume that … . Neglect … .` for those of the system's assumptions and defaults that are named.

    A solution `explains` what each assumption means in symbols, unless that law is `worked` in a step.
    A question leaves that to the student.
    """
    topic = system.topic

    defaults = [each for each in system.defaults if each.name in names]
    assumptions = [each for each in system.assumptions if each.name in names and not each.condition]
    meanings = {each.says: _meaning(system, each, worked) for each in assumptions if explains}
    # What a jet strikes is part of the description, and a solution only recalls it.
    facts = [each.says for each in assumptions if each.choice and explains]
    claims = [each.says for each in assumptions if each.says not in facts]
    claims += [system.reworded(_words(each, topic, system)) for each in defaults if not each.neglects]
    neglected = [_words(each, topic, system) for each in defaults if each.neglects]
    clauses = [("that ", *claim(topic, says, units), *meanings.get(says, ())) for says in dict.fromkeys(claims) if says]
    # Where a law chooses between the results of several assumptions, they cannot all hold at once.
    choosing = [law.when for law in system.laws if law.after]
    rivals = [each.says for each in assumptions if any(each.name in when for when in choosing)]
    if len(rivals) > 1:
        either = [("that ", *claim(topic, says, units)) for says in rivals]
        clauses = [each for each in clauses if each not in either]
        clauses.append((*joined(either, "or"), ", whichever comes first"))
    sentences: list[Text] = [(*claim(topic, capital(says), units), *meanings[says], ".") for says in facts]
    sentences += [("Assume ", *joined(clauses), ".")] * bool(clauses)
    sentences += [(f"Neglect {listed(dict.fromkeys(neglected))}.",)] * bool(neglected)
    return joined_by(" ", sentences)


def _meaning(system: System, assumption: Assumption, worked: Collection[Law]) -> Text:
    """Its own laws that only give a value or equate two quantities. A longer one is quoted where it is used."""
    topic = system.topic
    own = [law for law in system.laws if law.when[:1] == (assumption.name,) and not (law.follows or law.after)]
    laws = [topic.written(law) for law in own if f"{{{law.key}}}" not in assumption.says and law not in worked]
    if assumption.merges:
        laws = [equation(*(topic[name].symbol for name in reversed(assumption.merges)))]
    short = [(law,) for law in laws if all(isinstance(side, Symbol | Number) for side in law.sides)]
    return (" (so ", *joined(short), ")") if short else ()


def _words(default: Default, topic: Topic, system: System) -> str:
    words = default.neglects or default.says
    twins = [each for each in topic.defaults if (each.neglects or each.says) == words]
    return words if all(each in system.defaults or each.name in system.fixed for each in twins) else default.alone
