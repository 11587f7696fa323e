"""An author's own text, with `{{ D2 }}` for a given's value and `$maths$`. It is split up, and never executed."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

from derive.document.blocks import Block, Blocks, Bullets, Paragraph, Picture, Table
from derive.document.tex_maths import read_tex_maths, read_text_with_maths
from derive.document.text import Inline, Strong, TexMaths, Text, Typed, joined_by
from derive.errors import InputError
from derive.files.pictures import PictureFolder
from derive.generator.text.markdown import Image, Passage, passages
from derive.generator.text.marks import ANY_MARK, BOLD, FORMULA, ITALIC, QUESTION
from derive.generator.text.pasted_latex import without_latex
from derive.generator.text.tables import in_words
from derive.maths.printers.latex import to_latex
from derive.maths.printers.tex_symbols import SIGN_OF
from derive.maths.tree import Expr
from derive.model.quantity import Quantity
from derive.model.topic import Topic
from derive.model.units import read_unit

_GAP = re.compile(r"\{\{\s*([^{}]*?)\s*\}\}(?=\s*([^\s,;:]*))")
_MARK = re.compile(r"zqzq(\d+)zqzq")
_MATHS = re.compile(r"\$[^$]*\$")
_ASKS = re.compile(
    r"\?|___|(?:^(?:\w{1,3}\. )?|[,;:)]\s+|\b(?:and|then|hence|also)\s+)[\ue001\ue002]*"
    r"(?:find|calculate|determine|compute|estimate|evaluate"
    r"|work out|get|obtain|show|state|give|predict|deduce|report|express|specify|verify|repeat|what|how)\b",
    re.IGNORECASE,
)
"""A wrong guess only misplaces an added sentence or repeats the request: the answer lines ask all the same."""


@dataclass(frozen=True)
class AuthorText:
    passages: tuple[Passage, ...] = ()
    formulas: tuple[TexMaths, ...] = ()
    names: tuple[str, ...] = ()
    """Of the gaps, in order."""
    unset: tuple[str, ...] = ()
    """What has been left out, and why."""
    is_typed: bool = True
    """Whether the words are a user's, and not the bank's."""

    def __bool__(self) -> bool:
        return bool(self.passages)

    @property
    def asks(self) -> bool:
        return any(QUESTION in each.words for each in self.passages)

    @property
    def leads_on(self) -> bool:
        """Whether it ends in "Determine:", which its parts complete."""
        return self.asks and not self.plain().rstrip().endswith((".", "?"))

    @property
    def pictures(self) -> list[Picture]:
        return [each.picture for each in self.passages if isinstance(each.picture, Picture)]

    @property
    def blocks(self) -> Blocks:
        return self.around((), lambda _: ())

    @property
    def paragraphs(self) -> list[Text]:
        return paragraphs_in(self.blocks)

    def plain(self, question_only: bool = False) -> str:
        """As it would be typed without markup, with each gap as `⟦name⟧`."""
        formulas = iter(self.formulas)
        lines = []
        for passage in self.passages:
            line = re.sub(FORMULA, lambda _: _as_typed(next(formulas)), passage.words)
            if passage.is_table:
                lines.append(in_words([[ANY_MARK.sub("", cell) for cell in row] for row in Passage(line).rows]))
            else:
                lines.append(re.sub(rf"^({QUESTION}?)\d+[.)] ", r"\1", line))
        words = "\n".join(lines)
        words = _MARK.sub(lambda gap: f"⟦{self.names[int(gap[1])]}⟧", words) if self.names else words
        return ANY_MARK.sub("", words.partition(QUESTION)[2] if question_only else words)

    def around(self, addition: Text, value: Callable[[str], Text], request: Text = ()) -> Blocks:
        """The text with the givens filled in, the addition before the author's question, and the request last."""
        formulas = iter(self.formulas)
        blocks: list[Block] = []

        def text(words: str) -> Text:
            return tuple(self._pieces(words, formulas, value, addition))

        def block(passage: Passage) -> Block:
            if isinstance(passage.picture, Picture):
                return replace(passage.picture, caption=text(passage.words))
            if passage.is_table:
                head, *rows = (tuple(map(text, row)) for row in passage.rows)
                return Table(tuple(rows), head * any(head))
            return Paragraph(text(passage.words))

        for is_item, group in groupby(self.passages, lambda each: each.is_item):
            run = list(group)
            blocks += [Bullets(tuple(text(each.words) for each in run))] if is_item else map(block, run)
        blocks = [each for each in blocks if each != Paragraph(())]
        last = blocks[-1] if blocks and not self.passages[-1].is_listed else None
        if ending := _run_together([() if self.asks else addition, request]):
            if isinstance(last, Paragraph):
                blocks[-1] = Paragraph(_run_together([last.text, ending]))
            else:
                blocks.append(Paragraph(ending))
        return tuple(blocks)

    def _pieces(
        self, words: str, formulas: Iterator[TexMaths], value: Callable[[str], Text], addition: Text
    ) -> Iterator[Inline]:
        def in_latex(gap: re.Match[str]) -> str:
            return (
                "{" + "".join(to_latex(each) for each in value(self.names[int(gap[1])]) if isinstance(each, Expr)) + "}"
            )

        emphasis: set[str] = set()
        for piece in filter(None, re.split(r"([\ue000-\ue005]|zqzq\d+zqzq)", words)):
            if piece in (BOLD, ITALIC):
                emphasis ^= {piece}
            elif piece == QUESTION:
                yield from (*_run_together([addition]), " ") if addition else ()
            elif piece == FORMULA:
                formula = next(formulas)
                yield read_tex_maths(_MARK.sub(in_latex, formula.source)) if self.names else formula
            elif self.names and (gap := _MARK.fullmatch(piece)):
                yield from value(self.names[int(gap[1])])
            else:
                own = Typed(piece) if self.is_typed else piece
                yield Strong(own, is_italic=BOLD not in emphasis) if emphasis else own


def paragraphs_in(blocks: Blocks) -> list[Text]:
    """Where only running text can stand, each item of a list and each row of a table is a paragraph."""
    found: list[Text] = []
    for block in blocks:
        if isinstance(block, Table):
            found += [joined_by(" | ", row) for row in (block.titles, *block.rows) if row]
        else:
            found += block.items if isinstance(block, Bullets) else [block.text] if isinstance(block, Paragraph) else []
    return found


def _as_typed(formula: TexMaths) -> str:
    text = re.sub(r"\^\s*\{?\\circ\}?", "°", formula.source.replace("{,}", ","))
    # A figure in a subscript is part of a name.
    text = re.sub(r"_\{(?:[^{}]|\{[^{}]*\})*\}", lambda index: re.sub(r"\\[,;: %]|\s", "", index[0]), text)
    text = re.sub(r"\\[dt]?frac\s*(?:\{([^{}]*)\}|(\d))\s*(?:\{([^{}]*)\}|(\d))", r"\1\2/\3\4", text)
    text = re.sub(
        r"\\([A-Za-z]+) *",
        lambda command: SIGN_OF.get(command[1], " " * ("quad" in command[1]) or " √" * (command[1] == "sqrt")),
        text,
    )
    return " ".join(re.sub(r"[{}\\]", "", re.sub(r"\\[,;:! ]|~", " ", text)).split())


def _run_together(texts: Iterable[Text]) -> Text:
    def trimmed(last: Inline) -> Inline:
        return type(last)(last.rstrip()) if isinstance(last, str) else last

    return joined_by(" ", [(*text[:-1], trimmed(text[-1])) for text in texts if text])


def read_author_text(source: str, topic: Topic | None = None, pictures: PictureFolder | None = None) -> AuthorText:
    """Without a topic, double braces are just text. A blank line starts a new paragraph."""
    source = ANY_MARK.sub("", source)
    # The gaps go first, since their braces would end a LaTeX command's argument.
    marked, names = _marked(source, topic) if topic else (source, [])
    marked, unset = without_latex(re.sub(r"(?m)^ *\$\$([^$]+)\$\$ *$", r"\\[\1\\]", marked))
    if topic:
        _refuse_single_braces(marked, topic)
    pieces = [piece for each in re.split(r"\n\s*\n", marked) for piece in (*read_text_with_maths(each), "\n\n")]
    found = list(passages("".join(each if isinstance(each, str) else FORMULA for each in pieces)))
    for index, passage in enumerate(found):
        if isinstance(passage.picture, Image):
            if not pictures:
                raise InputError("a picture cannot stand here. Put it into the text or the answer of a problem.")
            found[index] = passage._replace(picture=pictures.read(*passage.picture))
    formulas = tuple(each for each in pieces if isinstance(each, TexMaths))
    if any(f"zqzq{place}zqzq" not in marked for place in range(len(names))):
        raise InputError(f"{unset[0]} It holds a given, which must be printed.")
    return AuthorText(tuple(_with_the_question_marked(found)), formulas, tuple(names), unset)


def _sentences(words: str) -> list[tuple[int, int]]:
    starts = [0, *(end.end() for end in re.finditer(r"(?<!^\w)(?<!^\w\w)[.?!] (?=[A-Z(\ue001\ue002])", words))]
    return list(pairwise((*starts, len(words))))


def _with_the_question_marked(found: list[Passage]) -> list[Passage]:
    """A question within a list begins with the words that lead into the list."""
    places = (
        (index, start)
        for index, each in enumerate(found)
        for start, end in _sentences(each.words)
        if not (each.is_table or each.picture) and _ASKS.search(each.words[start:end])
    )
    index, start = next(places, (-1, 0))
    if index < 0:
        return found
    if found[index].is_listed and not start:
        while index and found[index - 1].is_listed and not re.search(r"\d|zqzq", found[index - 1].words[4:]):
            index -= 1
        lead = found[index - 1] if index else None
        if not lead or lead.is_listed or lead.is_table or lead.picture or lead.words.endswith("."):
            return [*found[:index], Passage(QUESTION), *found[index:]]
        index, start = index - 1, _sentences(lead.words)[-1][0]
    words = found[index].words
    return [*found[:index], found[index]._replace(words=words[:start] + QUESTION + words[start:]), *found[index + 1 :]]


def gaps_in(source: str, topic: Topic) -> list[str]:
    return _marked(source, topic)[1]


def _marked(source: str, topic: Topic) -> tuple[str, list[str]]:
    """Each gap becomes a word that passes through the reading of maths unharmed."""
    names: list[str] = []

    def mark(found: re.Match[str]) -> str:
        if not topic.knows(found[1]) and not found[1].isidentifier():
            raise InputError(
                f"{found[0][:60]} is not a given. Between double braces write just a name, as in {{{{ D2 }}}}."
            )
        quantity, following = topic.quantity(found[1]), re.sub(r"^(?:\\[,; ]|~)|\\", "", found[2]).rstrip(".?)}")
        if following not in ("", "in", "a") and _is_unit_of(quantity, following):
            raise InputError(f'{found[0]} prints its own unit. Remove the "{following}" after it.')
        names.append(quantity.name)
        return f"zqzq{len(names) - 1}zqzq"

    marked = _GAP.sub(mark, source.replace("zqzq", "zq\N{WORD JOINER}zq"))
    return marked, names


def _refuse_single_braces(marked: str, topic: Topic) -> None:
    for name in re.findall(r"\{\s*(\w+)\s*\}", _MATHS.sub("", marked)):
        if topic.knows(name):
            raise InputError(f"{{{name}}} needs double braces to print the value: {{{{ {name} }}}}.")


def _is_unit_of(quantity: Quantity, word: str) -> bool:
    with suppress(InputError):
        return read_unit(quantity, word) != "1"
    return False
