"""Blocks as Typst markup, in the functions that templates/typst/commands.typ.j2 defines."""

import re
from collections.abc import Sequence
from functools import lru_cache

from derive.document.blocks import Figure
from derive.document.tex_maths import Node
from derive.maths.tex_symbols import LOWERED, RAISED, SCRIPTS
from derive.maths.typst import to_typst, typst_string
from derive.render.author_maths import authored_typst
from derive.render.drawing_typst import to_typst_drawing
from derive.render.markup import SOFT_BREAK, Markup, tidied
from derive.render.typst_engine import is_printable

PLACEHOLDER = "□"
# A full stop is syntax at the start (after a call), in an ellipsis, and after the number of a list.
_SYNTAX = re.compile(r"""[\\#$*_`<>@\[\]~'"/+=(;-]|^\.|\.(?=\.)|(?<=\d)\.(?!\d)""")
_LIGATURE = re.compile(r"[-–](?=\\-)|,(?=,)|[!?](?=\\`|‘)|\\(['`])(?=\\\1)")
"""Pairs, once escaped, that the font would join into another character."""
_picture = lru_cache(maxsize=64)(to_typst_drawing)


def _script(run: re.Match[str]) -> str:
    function, plain = ("super", RAISED) if run[0][0] in RAISED else ("sub", LOWERED)
    return f'#{function}("{"".join(plain[each] for each in run[0])}");'


def _cells(cells: Sequence[str]) -> str:
    return "".join(f"[{cell}], " for cell in cells)


class TypstMarkup(Markup):
    maths = to_typst
    row_end = " \\ "
    quad = "wide"

    def warnings(self) -> list[str]:
        return [
            f'No installed font has every character of "{text[:80]}", so {PLACEHOLDER} stands in. '
            "Install a font for that script, such as Noto, and build again."
            for text in self.lacking
        ]

    def escaped(self, words: str) -> str:
        written = _LIGATURE.sub(r"\g<0>#box();", _SYNTAX.sub(r"\\\g<0>", self._printable(words)))
        # An empty box allows a break as well, and leaves nothing in the PDF's text to hinder a search.
        return re.sub(SCRIPTS, _script, written).replace(SOFT_BREAK, "#box();")

    def _printable(self, words: str) -> str:
        missing = "".join(each for each in dict.fromkeys(words) if not is_printable(each))
        if missing:
            self.note_lacking(words)
        return words.translate(dict.fromkeys(map(ord, missing), PLACEHOLDER))

    def authored(self, maths: Node) -> str:
        return authored_typst(maths, lambda words: typst_string(self._printable(tidied(words))))

    def strong(self, markup: str) -> str:
        return f"#strong[{markup}];"

    def unbroken(self, markup: str) -> str:
        return f"#box[{markup}];"

    def fitted(self, markup: str) -> str:
        return f"#box(fit[{markup}]);"

    def empty_operand(self) -> str:
        return '""'

    def aligned(self, rows: str) -> str:
        return rows

    def new_page(self) -> str:
        return "#pagebreak(weak: true)\n"

    def heading(self, title: str, level: int) -> str:
        return f"#heading(level: {level})[{title}]"

    def display(self, maths: str, wide: bool, boxed: bool) -> str:
        shown = f"frame($ {maths} $)" if boxed else f"$ {maths} $"
        return f"#shown(fit({shown}))" if wide else f"#shown({shown})"

    def bullets(self, items: Sequence[str]) -> str:
        return f"#list({_cells(items)})"

    def table(self, head: Sequence[str], rows: Sequence[Sequence[str]], columns: Sequence[float]) -> str:
        sizes = "".join(f"{width:.2f}em, " for width in columns)
        return f"#listing(({sizes}), ({_cells(head)}),\n" + "".join(f"  {_cells(row)}\n" for row in rows) + ")"

    def formulas(self, entries: Sequence[tuple[str, str, bool]]) -> str:
        cells = [f"  formula([{name}], {'fit' * wide}($ {maths} $)),\n" for name, maths, wide in entries]
        return f"#formulas(\n{''.join(cells)})"

    def figure(self, figure: Figure, caption: str, wide: bool) -> str:
        return f"#illustration({'fit' * wide}[{_picture(figure.drawing)}], {f'[{caption}]' if caption else 'none'})"

    def answer(self, text: str) -> str:
        return f"#answer[{text}]"

    def step(self, number: int, title: str, law: str, marks: str, lines: Sequence[str], kept: int) -> str:
        title += f"#law($display({law})$)" if law else ""
        title += f"#worth[{marks}]" if marks else ""
        rest = "\n\n".join(lines[kept:])
        options = f", rest: [{rest}], sticky: {str(not kept).lower()}" if rest else ""
        return f"#step({number}, [{title}], [{''.join(lines[:kept])}]{options})"
