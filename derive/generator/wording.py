"""An author's own text, with `{{ D2 }}` for a given's value and `$maths$`. It is split up, and never executed."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from derive.document.tex_maths import read_tex_maths, read_text_with_maths
from derive.document.text import Inline, TexMaths, Text
from derive.errors import InputError
from derive.maths.latex import to_latex
from derive.maths.tree import Expr
from derive.model.topic import Topic

_GAP = re.compile(r"\{\{\s*([^{}]*?)\s*\}\}")
_MARK = re.compile(r"zqzq(\d+)zqzq")
_ASKS = re.compile(
    r"\?|(?:^|[.,;:)]\s+)(?:find|calculate|determine|compute|estimate|evaluate|work out|obtain|show|state|give)\b", re.I
)


@dataclass(frozen=True)
class Wording:
    source: str = ""
    paragraphs: tuple[Text, ...] = ()
    names: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.paragraphs)

    @property
    def asks(self) -> bool:
        """Whether the text puts the question itself."""
        return bool(_ASKS.search(self.source))

    def filled(self, values: Mapping[str, Expr]) -> list[Text]:
        return [tuple(piece for item in text for piece in self._filled(item, values)) for text in self.paragraphs]

    def _filled(self, item: Inline, values: Mapping[str, Expr]) -> Iterator[Inline]:
        if self.names and isinstance(item, str):
            pieces = enumerate(_MARK.split(item))
            yield from (values[self.names[int(piece)]] if index % 2 else piece for index, piece in pieces if piece)
        elif self.names and isinstance(item, TexMaths):
            yield read_tex_maths(
                _MARK.sub(lambda found: f"{{{to_latex(values[self.names[int(found[1])]])}}}", item.source)
            )
        else:
            yield item


def read_wording(source: str, topic: Topic | None = None) -> Wording:
    """Without a topic, double braces are just text. A blank line starts a new paragraph."""
    names: list[str] = []

    def mark(found: re.Match[str]) -> str:
        assert topic
        if not topic.knows(found[1]) and not found[1].isidentifier():
            raise InputError(
                f"{found[0][:60]} is not the name of a given. Between double braces write just a name, as in {{{{ D2 }}}}."
            )
        names.append(topic.quantity(found[1]).name)
        return f"zqzq{len(names) - 1}zqzq"

    marked = _GAP.sub(mark, source.replace("zqzq", "zq\N{WORD JOINER}zq")) if topic else source
    paragraphs = (" ".join(each.split()) for each in re.split(r"\n\s*\n", marked))
    return Wording(source, tuple(read_text_with_maths(each) for each in paragraphs if each), tuple(names))
