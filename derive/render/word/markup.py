"""Text and blocks as pandoc's document tree, in the styles that templates/word/styles.xml defines."""

import math
import re
from base64 import b64encode
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from derive.document.blocks import (
    Block,
    Boxed,
    Bullets,
    Display,
    Figure,
    Formulas,
    Heading,
    Numbered,
    Paragraph,
    Picture,
    Table,
)
from derive.document.drawing import Drawing
from derive.document.tex_maths import parse_tex_maths
from derive.document.text import Inline, Strong, TexMaths, Text
from derive.maths.printers.latex import to_latex
from derive.maths.printers.unicode import to_unicode
from derive.maths.tree import Equation, Measure
from derive.render.html.markup import legal
from derive.render.latex.markup import LatexMarkup
from derive.render.page import widths
from derive.render.page.author_maths import authored_latex, signs_outside_words
from derive.render.page.markup import marks_text

Node = dict[str, Any]
_NO_ATTRIBUTES: list[Any] = ["", [], []]
_UNBROKEN_ROWS = 12
_ROOM, _ROOM_IN_A_STEP = 41, 32
"""In ems. Word's maths is wider than the estimates."""
_UPRIGHT = re.compile(r"\\mathrm\{(?:(?!\\text)[^{}]|\{[^{}]*\})*\}")
_NOTHING = "\\text{\N{ZERO WIDTH SPACE}}"
"""LibreOffice shows an error where a sign has nothing before it."""


def node(kind: str, content: Any) -> Node:
    return {"t": kind, "c": content}


TAB = node("RawInline", ["openxml", "<w:r><w:tab/></w:r>"])


def words(text: str) -> Node:
    return node("Str", re.sub(r"[^\S\xa0\u2009\u202f]+", " ", legal(text)))


def strong(text: str) -> Node:
    return node("Strong", [words(text)])


def styled(style: str, *inlines: Node) -> Node:
    return node("Div", [["", [], [["custom-style", style]]], [node("Para", list(inlines))]])


def raw(xml: str) -> Node:
    return node("RawBlock", ["openxml", xml])


def image(content: bytes, media_type: str, size: Mapping[str, float], description: str) -> Node:
    address = f"data:{media_type};base64,{b64encode(content).decode('ascii')}"
    attributes = [[name, f"{millimetres}mm"] for name, millimetres in size.items()]
    return node("Image", [["", [], attributes], [words(description)], [address, ""]])


def _maths(latex: str, kind: str = "InlineMath") -> Node:
    # Word sets a decimal comma close only within one run of digits.
    latex = re.sub(r"(\d+)\{,\}(\d+)", r"\\text{\1,\2}", latex)
    # LibreOffice sets only text upright, takes a lone bar for "or", and shows a box where a script has no base.
    latex = re.sub(r"(?:^|(?<![}\w])\{\})(?=[_^])", lambda _: _NOTHING, latex)
    latex = re.sub(r"(?<!\\left)(?<!\\right)(?<!\\)\|", r"\\text{|}", latex)
    latex = _UPRIGHT.sub(lambda found: re.sub(r"(?<![\\A-Za-z])[A-Za-z]+", r"\\text{\g<0>}", found[0]), latex)
    return node("Math", [{"t": kind}, re.sub(r"\\(?:display|text)style\b", "", latex)])


class WordMarkup:
    def __init__(self, drawings: Mapping[Drawing, bytes], decimal: str) -> None:
        self.drawings, self.decimal = drawings, decimal

    def text(self, text: Text) -> list[Node]:
        return list(map(self._inline, text))

    def _inline(self, piece: Inline) -> Node:
        if isinstance(piece, str):
            return words(piece)
        if isinstance(piece, Strong):
            return node("Emph" if piece.is_italic else "Strong", [words(piece.text)])
        if isinstance(piece, Measure):
            return words(to_unicode(piece).replace(" ", "\xa0"))
        if isinstance(piece, TexMaths):
            return _maths(authored_latex(signs_outside_words(parse_tex_maths(piece.source)), legal) or _NOTHING)
        return _maths(LatexMarkup.maths.in_line(piece))

    def marks(self, marks: float) -> list[Node]:
        """At the right margin."""
        return [TAB, words(f"[{marks_text(marks, self.decimal)}]")] if marks else []

    def blocks(self, blocks: Iterable[Block], style: str = "Body Text") -> Iterator[Node]:
        for block in blocks:
            yield from self._block(block, style)

    def _block(self, block: Block, style: str) -> Iterator[Node]:
        match block:
            case Heading(text, level, new_page):
                yield styled("New Page Heading" if new_page else f"heading {min(level + 1, 3)}", words(text))
            case Paragraph(text):
                yield styled(style, *self.text(text))
            case Boxed(text):
                yield styled("Answer", *self.text(text))
            case Display(equation, boxed):
                yield from self._display(equation, "Answer" if boxed else "Working")
            case Bullets(items):
                yield node("BulletList", [[node("Plain", self.text(item))] for item in items])
            case Table() if block.head or any(block.rows):
                yield from (self._table(block), styled("Gap", words("\xa0")))
            case Formulas(entries):
                for name, equation in entries:
                    yield from (styled("Formula Name", words(name)), *self._display(equation, "Working"))
            case Figure(drawing, caption):
                shown = image(self.drawings[drawing], "image/png", {"width": drawing.width}, drawing.description)
                yield from self._captioned(shown, caption)
            case Picture():
                shown = image(block.content, block.media_type, {"width": block.width}, block.description)
                yield from self._captioned(shown, block.caption)
            case Numbered(number, title, body, marks):
                head = (strong(f"{number}."), TAB, *self.text(title), *self.marks(marks))
                yield from (styled("Step" if body else "Point", *head), *self.blocks(body, "Working"))

    def _captioned(self, shown: Node, caption: Text) -> list[Node]:
        return (
            [styled("Figure", shown), styled("Caption", *self.text(caption))] if caption else [styled("Centred", shown)]
        )

    def _display(self, equation: Equation, style: str) -> Iterator[Node]:
        lead, rows, _ = widths.broken(equation, _ROOM_IN_A_STEP)
        for place, row in enumerate(rows):
            start = to_latex(lead) if lead and not place else _NOTHING * bool(row[0].sign)
            latex = start + "".join(widths.printed(piece, to_latex) for piece in row)
            yield styled("Working On" if place and style == "Working" else style, _maths(latex, "DisplayMath"))

    def _table(self, table: Table) -> Node:
        columns = [(width + widths.COLUMN_GAP) / _ROOM for width in widths.column_widths(table, 0.95 * _ROOM)]
        scale = min(1.1, 1 / math.fsum(columns))

        def row(cells: Sequence[Text], keeps: bool = True) -> list[Any]:
            filled = (*cells, *[()] * (len(columns) - len(cells)))
            plain = ([styled("Kept Cell" if keeps else "Compact", *self.text(cell) or [words("")])] for cell in filled)
            return [_NO_ATTRIBUTES, [[_NO_ATTRIBUTES, {"t": "AlignDefault"}, 1, 1, each] for each in plain]]

        return node(
            "Table",
            [
                ["", [], [["custom-style", "Ruled" if table.head else "Table"]]],
                [None, []],
                [[{"t": "AlignLeft"}, node("ColWidth", scale * width)] for width in columns],
                [_NO_ATTRIBUTES, [row(table.titles)] if table.head else []],
                [
                    [
                        _NO_ATTRIBUTES,
                        0,
                        [],
                        [
                            row(each, place < len(table.rows) <= _UNBROKEN_ROWS)
                            for place, each in enumerate(table.rows, 1)
                        ],
                    ]
                ],
                [_NO_ATTRIBUTES, []],
            ],
        )
