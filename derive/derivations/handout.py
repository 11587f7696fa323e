"""The notes: notation, the formula sheet, then the derivations, each checked before it is printed."""

from collections import Counter
from collections.abc import Iterator, Sequence

from derive.derivations.catalogue import chapter
from derive.derivations.formulas import formula_sheet
from derive.derivations.printing import worked
from derive.derivations.reading import Reader
from derive.document.blocks import Block, Handout, Heading, Paragraph, Table
from derive.document.text import Text
from derive.maths.tree import names
from derive.maths.unicode import unit_text
from derive.model.quantity import Quantity
from derive.model.topic import Topic


def notes(topics: Sequence[Topic]) -> Handout:
    topics = list(dict.fromkeys(topics))
    subject = topics[0].title if len(topics) == 1 else "Hydraulic machines"
    blocks = (*_notation(topics), *formula_sheet(topics), *_derivations(topics))
    return Handout(f"{subject}: formulas and derivations", blocks)


def _derivations(topics: Sequence[Topic]) -> Iterator[Block]:
    from derive.derivations.checking import check  # Only the notes wait for SymPy to load.

    for index, topic in enumerate(topic for topic in topics if chapter(topic).derivations):
        yield Heading(topic.title, new_page=not index)
        drawn = set()
        for derivation in chapter(topic).derivations:
            check(derivation, topic)
            yield Heading(derivation.title, level=2)
            yield from worked(derivation, topic, with_figure=derivation.figure not in drawn)
            drawn.add(derivation.figure)


def _used(topic: Topic) -> list[Quantity]:
    """The topic's quantities that the notes print. A derivation explains its own symbols where it brings them in."""
    written = chapter(topic)
    lines = [Reader(topic, written.simplified).law(key) for key in written.formulas]
    for derivation in written.derivations:
        reader = Reader(topic, derivation.conditions, derivation.symbols)
        lines += [reader.line(line) for step in derivation.steps for line in step.lines]
    used = {name for line in lines for name in names(line)}
    return [quantity for quantity in topic.quantities if quantity.name in used]


def _row(quantity: Quantity) -> tuple[Text, ...]:
    unit = "degree" if quantity.kind.si == "deg" else unit_text(quantity.kind.si)
    return (quantity.symbol,), (quantity.label,), (unit or "–",)


def _notation(topics: Sequence[Topic]) -> Iterator[Block]:
    head = ("Symbol", "Meaning", "Unit")
    rows = {topic: [_row(quantity) for quantity in _used(topic)] for topic in topics}
    uses = Counter(row for each in rows.values() for row in each)
    meanings = Counter(row[0] for row in uses)
    shared = [row for row, count in uses.items() if count > 1 and meanings[row[0]] == 1]
    yield Heading("Notation")
    if shared:
        yield Table(tuple(shared), head)
    for topic in topics:
        if len(topics) > 1:
            yield Heading(topic.title, level=2)
        if conventions := chapter(topic).conventions:
            yield Paragraph(Reader(topic).prose(conventions))
        if own := tuple(row for row in rows[topic] if row not in shared):
            yield Table(own, head)
