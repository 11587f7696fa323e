"""Running text: plain strings, which every writer escapes, with maths between them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from derive.maths.tree import Expr


@dataclass(frozen=True, slots=True)
class TexMaths:
    """What an author wrote between dollar signs, once `tex_maths.read_tex_maths` has vetted it."""

    source: str


@dataclass(frozen=True, slots=True)
class Strong:
    text: str


Inline = str | Expr | TexMaths | Strong
Text = tuple[Inline, ...]


def listed(items: Iterable[str], last: str = "and") -> str:
    """`a, b and c`."""
    return "".join(map(str, joined([(item,) for item in items], last)))


def joined(items: Sequence[Text], last: str = "and") -> Text:
    result: list[Inline] = []
    for index, item in enumerate(items):
        if index:
            result.append(f" {last} " if index == len(items) - 1 else ", ")
        result += item
    return tuple(result)


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]
