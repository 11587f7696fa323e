"""Finds each topic's chapter by the topic's name."""

import math
from collections.abc import Iterable
from importlib import import_module
from importlib.util import find_spec

from derive.derivations.model import Chapter, Derivation
from derive.errors import InputError, did_you_mean
from derive.model.topic import Topic
from derive.topics import topic_names


def _written_chapter(topic: str) -> Chapter | None:
    module = f"{__package__}.topics.{topic.replace('-', '_')}"
    return import_module(module).CHAPTER if find_spec(module) else None


def chapter(topic: Topic) -> Chapter:
    """A topic without a module of its own gets a formula sheet of its independent laws."""
    basic = {law.key: law.key.replace("-", " ") for law in topic.laws_under(()) if not law.follows}
    return _written_chapter(topic.name) or Chapter(topic.title, math.inf, basic)


def in_teaching_order(topics: Iterable[Topic]) -> list[Topic]:
    return sorted(dict.fromkeys(topics), key=lambda topic: chapter(topic).place)


def _derivations() -> dict[str, Derivation]:
    chapters = sorted(filter(None, map(_written_chapter, topic_names())), key=lambda each: each.place)
    return {derivation.id: derivation for each in chapters for derivation in each.derivations}


def derivation_ids() -> dict[str, str]:
    """The id of every derivation, with the name of its topic."""
    return {name: derivation.topic for name, derivation in _derivations().items()}


def get_derivation(typed: str) -> Derivation:
    name, known = "-".join(typed.lower().replace("_", " ").split()), _derivations()
    if name not in known:
        raise InputError(
            f'"{typed[:60]}" is not a derivation.{did_you_mean(name, known)} The derivations are: {", ".join(known)}.'
        )
    return known[name]
