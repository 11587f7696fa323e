"""Cuts a text into the words that belong to each of its figures."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

Span = tuple[int, int]

_END_OF_SENTENCE = re.compile(r"(?<!\bdia)(?<!\bsp)(?<!\bgr)(?<!\bRs)[.?!] (?=[A-Z(⟦])|\n")
_BREAK = re.compile(r"[,;] |\b(?:and|or|but|while|whereas|when|if|then|so|respectively|strikes|hits|impinges)\b")
_LEADS_ON = re.compile(r"\b(?:with|under|against|through|from|into|for|(?:at|on|to|by) an?|whose|which|where)\b")
_JOINS_A_LIST = re.compile(r"\.?,? ?(?:and )?")


@dataclass(frozen=True)
class Phrase:
    before: str
    after: str
    sentence: Span
    figures: tuple[Span, ...]
    """More than one where they share their words, as in "the inner and outer diameters are 200 mm and 400 mm"."""

    @property
    def words(self) -> str:
        is_a_length = self.after.strip() == "of"  # Another figure follows, as in "650 m of 200 mm pipe".
        is_a_bore = self.before.strip() == "of" and re.match(r"\.? ?(?:pipe|main|duct)", self.after)
        return f"{self.before} # {'long' if is_a_length else self.after}{' bore' * bool(is_a_bore)}"

    @property
    def is_a_term(self) -> bool:
        """Whether the figure is part of a formula, whose words describe the whole."""
        return bool(re.search(r"[-+*/] ?$", self.before) or re.match(r" ?[-+*/] ?\d| ?[-+] $|[^\W\d]", self.after))


def sentences_of(text: str) -> list[Span]:
    return list(pairwise((0, *(each.end() for each in _END_OF_SENTENCE.finditer(text)), len(text))))


def phrases_of(text: str, figures: Iterable[Span]) -> dict[Span, Phrase]:
    found: dict[Span, Phrase] = {}
    for start, end in sentences_of(text):
        lists = list(_lists(text, sorted(each for each in set(figures) if start <= each[0] < end)))
        edges = [start, *(edge for each in lists for edge in (each[0][0], each[-1][1])), end]
        gaps = [text[one:other] for one, other in zip(edges[::2], edges[1::2], strict=True)]
        for place, spans in enumerate(lists):
            lead = _shared_out(gaps[place])[1] if place else gaps[place]
            after = _shared_out(gaps[place + 1])[0] if place + 1 < len(lists) else _BREAK.split(gaps[place + 1])[0]
            # "18° and 28° at inlet and outlet respectively".
            if len(spans) > 1 and (both := re.match(r"[^,;]*? and [^,;]*?,? respectively", gaps[place + 1])):
                after = both[0]
            before = lead if len(spans) > 1 else _BREAK.split(lead)[-1]
            found |= dict.fromkeys(spans, Phrase(before, after, (start, end), spans))
    return found


def _lists(text: str, spans: Sequence[Span]) -> Iterator[tuple[Span, ...]]:
    """In "5 m long and 80 mm wide" each has words of its own, and they make no list."""
    run: list[Span] = []
    for span in spans:
        if run and not _JOINS_A_LIST.fullmatch(text[run[-1][1] : span[0]].lstrip()):
            yield tuple(run)
            run = []
        run.append(span)
    yield from [tuple(run)] if run else []


def _shared_out(between: str) -> tuple[str, str]:
    """The words that follow one figure, and those that lead to the next."""
    if cut := _BREAK.search(between):
        return between[: cut.start()], between[cut.start() :]
    # In "from the mains through a motor of", the words in the middle may belong to either.
    cuts = [each.start() for each in _LEADS_ON.finditer(between)]
    return (between[: cuts[-1]], between[cuts[0] :]) if cuts else (between, between)
