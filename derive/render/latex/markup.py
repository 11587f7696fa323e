"""Blocks as LaTeX, in the commands that templates/latex/commands.tex.j2 defines."""

from collections.abc import Sequence
from functools import lru_cache

from pylatex import LongTable, NoEscape, Tabular

from derive.document.blocks import Figure, Picture
from derive.document.tex_maths import Node
from derive.maths.printers.latex import to_latex
from derive.render.latex.environments import environment
from derive.render.latex.escaping import FOREIGN, latex_text
from derive.render.latex.tikz import to_tikz
from derive.render.page.author_maths import authored_latex
from derive.render.page.markup import Markup

_UNBROKEN_ROWS = 8
_picture = lru_cache(maxsize=64)(to_tikz)


class LatexMarkup(Markup):
    maths = to_latex
    row_end = " \\\\\n    "
    quad = r"\qquad"

    def escaped(self, words: str) -> str:
        written = latex_text(words)
        if FOREIGN in written:
            self.note_lacking(words)
        return written

    def authored(self, maths: Node) -> str:
        return authored_latex(maths, self.words) or "{}"

    def strong(self, markup: str) -> str:
        return rf"\textbf{{{markup}}}"

    def italic(self, markup: str) -> str:
        return rf"\emph{{{markup}}}"

    def boxed_in(self, markup: str) -> str:
        return rf"\mbox{{{markup}}}"

    def fitted(self, markup: str) -> str:
        return rf"\fit{{{markup}}}"

    def empty_operand(self) -> str:
        return "{}"

    def aligned(self, rows: str) -> str:
        return f"\\begin{{aligned}}[t]\n    {rows}\n  \\end{{aligned}}"

    def new_page(self) -> str:
        return "\\clearpage\n"

    def heading(self, title: str, level: int) -> str:
        return rf"\heading{{{level}}}{{{title}}}"

    def display(self, maths: str, wide: bool, boxed: bool) -> str:
        return rf"\display{{\boxed{{{maths}}}}}" if boxed else rf"\display{{{maths}}}"

    def bullets(self, items: Sequence[str]) -> str:
        return environment("bullets", [rf"  \item {item}" for item in items])

    def table(self, head: Sequence[str], rows: Sequence[Sequence[str]], columns: Sequence[float]) -> str:
        spec = NoEscape("@{}" + "".join(f"L{{{width - 0.005:.2f}em}}" for width in columns) + "@{}")
        long = len(rows) > _UNBROKEN_ROWS
        table = LongTable(spec, width=len(columns)) if long else Tabular(spec, pos="t", width=len(columns))
        table.escape, table.content_separator = False, "\n  "
        if head:
            table.append(r"\toprule")
            table.add_row(head, escape=False)
            table.append(r"\midrule" + r"\endhead" * long)
        for row in rows:
            table.add_row(row, escape=False)
        if head:
            table.append(r"\bottomrule")
        return environment("longlisting" if long else "listing", [table.dumps()], arguments="0em" if head else "1.5em")

    def formulas(self, entries: Sequence[tuple[str, str, bool]]) -> str:
        return environment("formulas", [rf"  \formula{{{name}}}{{{maths}}}" for name, maths, _ in entries])

    def figure(self, figure: Figure, caption: str, wide: bool) -> str:
        return f"\\illustration{{%\n{_picture(figure.drawing)}}}{{{caption}}}"

    def picture(self, picture: Picture, caption: str) -> str:
        return rf"\illustration{{\includegraphics[width={picture.width}mm]{{{picture.name}}}}}{{{caption}}}"

    def pairs(self, groups: Sequence[Sequence[Sequence[str]]]) -> str:
        rows = ["".join(f"  {{{label}}} & {value} \\\\\n" for label, value in group) for group in groups]
        indent = 0 if len(groups) > 1 else 1.5
        return f"\\givens{{{indent}em}}{{" + "\\beside".join(f"\\pairs{{%\n{each}}}" for each in rows) + "}"

    def answers(self, texts: Sequence[str]) -> str:
        return r"\answers{" + "\n  ".join(rf"\answer{{{text}}}" for text in texts) + "}"

    def kept(self, markup: str) -> str:
        return markup + r"\keepwhole"

    def step(
        self, number: int, title: str, law: str, marks: str, runs: Sequence[Sequence[str]], keep: bool, is_long: bool
    ) -> str:
        written = rf"\begin{{step}}{{{number}}} {title}"
        written += rf"\law{{{law}}}" if law else ""
        written += rf"\worth{{{marks}}}" if marks else ""
        written += "\\keep" * any(runs) + "\\par".join("\\keep".join(f"\n  {line}" for line in run) for run in runs)
        return written + "\\keepstep" * keep + "\n\\end{step}" + "\\keepwithnext" * keep
