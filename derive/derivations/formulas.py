"""The formula sheet, made from the laws that the solver uses."""

from collections.abc import Sequence

from derive.derivations.catalogue import chapter
from derive.derivations.reading import UNIT_CONSTANT, Reader
from derive.document.blocks import Block, Blocks, Formulas, Heading, Paragraph
from derive.maths.tree import Equation
from derive.maths.unicode import unit_text
from derive.model.topic import Topic

FORMULAS_ON_A_PAGE = 50


def _entries(topic: Topic) -> dict[Equation, str]:
    reader, entries = Reader(topic, chapter(topic).simplified), {}
    for key, name in chapter(topic).formulas.items():
        units = ", ".join(map(unit_text, UNIT_CONSTANT.findall(topic.law(key).text)))
        entries[reader.law(key)] = f"{name} ({units})" if units else name
    return entries


def formula_sheet(topics: Sequence[Topic]) -> Blocks:
    """A topic that would overfill the page starts another, and no page has a formula twice."""
    blocks: list[Block] = []
    on_page: set[Equation] = set()
    for topic in dict.fromkeys(topics):
        entries = _entries(topic)
        if not blocks or len(on_page | entries.keys()) > FORMULAS_ON_A_PAGE:
            blocks.append(Heading("Formula sheet, continued" if blocks else "Formula sheet", new_page=True))
            on_page.clear()
        if fresh := tuple((name, law) for law, name in entries.items() if law not in on_page):
            blocks.append(Heading(topic.title, level=2))
            if conditions := Reader(topic, chapter(topic).simplified).conditions_in_words():
                blocks.append(Paragraph((conditions,)))
            blocks.append(Formulas(fresh))
        on_page.update(entries)
    return tuple(blocks)
