"""The physics. Each public module here defines one `TOPIC`, and is found by its name."""

import pkgutil
from importlib import import_module

from derive.errors import InputError, did_you_mean
from derive.model.topic import Topic


def topic_names() -> list[str]:
    return [module.name for module in pkgutil.iter_modules(__path__) if not module.name.startswith("_")]


def get_topic(typed: str) -> Topic:
    name, known = typed.strip().lower(), topic_names()
    if name not in known:
        raise InputError(
            f'"{typed[:60]}" is not a topic.{did_you_mean(name, known)} The topics are: {", ".join(known)}.'
        )
    topic: Topic = import_module(f"{__name__}.{name}").TOPIC
    return topic
