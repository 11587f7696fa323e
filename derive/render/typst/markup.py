"""Blocks as Typst markup, in the functions that templates/typst/commands.typ.j2 defines."""

import re
from collections.abc import Sequence
from functools import lru_cache

from derive.document.blocks import Figure, Picture
from derive.document.tex_maths import Node
from derive.maths.printers.tex_symbols import LOWERED, RAISED, SCRIPTS
from derive.maths.printers.typst import to_typst, typst_string
from derive.render.page.author_maths import authored_typst
from derive.render.page.markup import SOFT_BREAK, Markup, tidied
from derive.render.typst.curves import to_typst_drawing
from derive.render.typst.fonts import JOINED_WORDS, is_printable, joining_font

PLACEHOLDER = "□"
# A full stop is syntax at the start (after a call), in an ellipsis, and after the number of a list.
_SYNTAX = re.compile(r"""[\\#$*_`<>@\[\]~'"/+=(;-]|^\.|\.(?=\.)|(?<=\d)\.(?!\d)""")
_LIGATURE = re.compile(r"[-–](?=\\-)|,(?=,)|[!?](?=\\`|‘)|\\(['`])(?=\\\1)")
"""Pairs, once escaped, that the font would join into another character."""
_picture = lru_cache(maxsize=64)(to_typst_drawing)


def _script(run: re.Match[str]) -> str:
    function, plain = ("raised", RAISED) if run[0][0] in RAISED else ("lowered", LOWERED)
    return f'#{function}("{"".join(plain[each] for each in run[0])}");'


def _joined(words: re.Match[str]) -> str:
    font = joining_font(words)
    return f"#text(font: {typst_string(font)})[{words[0]}];" if font else words[0]


def _cells(cells: Sequence[str]) -> str:
    return "".join(f"[{cell}], " for cell in cells)


def _illustration(body: str, caption: str, description: str) -> str:
    return f"#illustration({body}, {f'[{caption}]' if caption else 'none'}, alt: {typst_string(tidied(description))})"


class TypstMarkup(Markup):
    maths = to_typst
    row_end = " \\ "
    quad = "wide"

    def warnings(self) -> list[str]:
        return [
            (
                f'No installed font joins the letters of "{text[:80]}", so they are printed apart. '
                if all(map(is_printable, text))
                else f'No installed font has every character of "{text[:80]}", so {PLACEHOLDER} stands in. '
            )
            + "Install a font for that script, such as Noto, and build again."
            for text in self.lacking
        ]

    def escaped(self, words: str) -> str:
        written = _LIGATURE.sub(r"\g<0>#box();", _SYNTAX.sub(r"\\\g<0>", self._printable(words)))
        # An empty box allows a break as well, and leaves nothing in the PDF's text to hinder a search.
        return JOINED_WORDS.sub(_joined, re.sub(SCRIPTS, _script, written)).replace(SOFT_BREAK, "#box();")

    def _printable(self, words: str) -> str:
        missing = "".join(each for each in dict.fromkeys(words) if not is_printable(each))
        if missing or not all(map(joining_font, JOINED_WORDS.finditer(words))):
            self.note_lacking(words)
        return words.translate(dict.fromkeys(map(ord, missing), PLACEHOLDER))

    def authored(self, maths: Node) -> str:
        return authored_typst(maths, self._in_maths)

    def _in_maths(self, words: str) -> str:
        words = self._printable(tidied(words))
        joined = JOINED_WORDS.search(words)
        if joined and (font := joining_font(joined)):
            return f"#box(text(font: {typst_string(font)}, {typst_string(words)}))"
        return typst_string(words)

    def strong(self, markup: str) -> str:
        return f"#strong[{markup}];"

    def unbroken(self, words: str) -> str:
        markup = self.words(words)
        # A box is slow, and needed only where a line could break after a slash or a sign.
        return markup.replace(" ", "~") if re.fullmatch(r"[\d.]+ ?[A-Za-z°]*", words) else self.boxed_in(markup)

    def italic(self, markup: str) -> str:
        return f"#emph[{markup}];"

    def boxed_in(self, markup: str) -> str:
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
        return f"#titled({level})[{title}]"

    def display(self, maths: str, wide: bool, boxed: bool) -> str:
        shown = f"frame($ {maths} $)" if boxed else f"$ {maths} $"
        return f"#shown(fit({shown}))" if wide else f"#shown({shown})"

    def bullets(self, items: Sequence[str]) -> str:
        return f"#bullets({_cells(items)})"

    def table(self, head: Sequence[str], rows: Sequence[Sequence[str]], columns: Sequence[float]) -> str:
        sizes = "".join(f"{width:.2f}em, " for width in columns)
        return f"#listing(({sizes}), ({_cells(head)}),\n" + "".join(f"  {_cells(row)}\n" for row in rows) + ")"

    def formulas(self, entries: Sequence[tuple[str, str, bool]]) -> str:
        cells = [f"  formula([{name}], {'fit' * wide}($ {maths} $)),\n" for name, maths, wide in entries]
        return f"#formulas(\n{''.join(cells)})"

    def figure(self, figure: Figure, caption: str, wide: bool) -> str:
        return _illustration(f"{'fit' * wide}[{_picture(figure.drawing)}]", caption, figure.drawing.description)

    def picture(self, picture: Picture, caption: str) -> str:
        return _illustration(f'image("{picture.name}", width: {picture.width}mm)', caption, picture.description)

    def pairs(self, groups: Sequence[Sequence[Sequence[str]]]) -> str:
        columns = [[self.row_end.join(cells) for cells in zip(*group, strict=True)] for group in groups]
        return "#givens(\n" + "".join(f"  pairs({_cells(each)}),\n" for each in columns) + ")"

    def answers(self, texts: Sequence[str]) -> str:
        return f"#answers({_cells(texts)})"

    def kept(self, markup: str) -> str:
        return f"#kept[{markup}]"

    def step(
        self, number: int, title: str, law: str, marks: str, runs: Sequence[Sequence[str]], keep: bool, is_long: bool
    ) -> str:
        title += f"#law($display({law})$)" if law else ""
        title += f"#worth[{marks}]" if marks else ""
        first, *rest = ("\n\n".join(run) for run in runs)
        if is_long:
            body = "\n\n".join([first, *rest])
            return f"#step({number}, [{title}], [], sticky: true)\n#step-goes-on(breakable: true)[{body}]"
        calls = [f"#step({number}, [{title}], [{first}]", *(f"#step-goes-on([{run}]" for run in rest)]
        return ")\n".join(calls) + ", sticky: true" * keep + ")"
