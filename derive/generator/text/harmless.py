"""Figures that are no data: labels, years, marks and the numbers of items."""

import math
import re
from contextlib import suppress
from itertools import pairwise

from derive.errors import InputError
from derive.generator.text.mentions import Mention, mentions_in
from derive.model.numerals import tidy
from derive.model.spelling import parse, spell
from derive.model.units import factor, kind_of_unit

_LABEL = re.compile(
    r"(?i:\b(?:fig(?:ure)?s?|tables?|questions?|problems?|examples?|exercises?|chapters?|sections?|points?|stations?"
    r"|states?|cases?|parts?|steps?|pages?|eqn?|equations?|no|sets?|units?|pumps?|pipes?|tanks?|machines?|turbines?"
    r"|lectures?|sheets?)\.? ?\(?(?:\d[\d.]*\)?(?:,| and| to| or|-) ?\(?)*|#)$"
)
_NAMED = re.compile(r"(?<![.?!:] )(?<!^)\b(?:[A-Z][^\W\d]+|[A-Z]{2,})[ -]$|\b[A-Z]{2,}[ -]$|\w-$")
"""What precedes the number in ISO 9906, Model 7 or XL-200."""
_NO_DATA = re.compile(
    r"[ -]?(?:(?i:phase|pole|dimensional|volts?|amp(?:ere)?s?)|[kKM]?VA?|D)\b(?!\))| ?A\b(?! [a-z]|\))"
)
_COUNTED = re.compile(
    r"(?i) (?:\w+ )?(?:reservoirs|tanks|gauges|pipes|ends|points|puntos|punkte|cases|ways|levels|surfaces"
    r"|sheets|streams|halves|parts|strokes|edges|faces)\b| (?:geometrically similar|homologous)\b"
)
_PER = re.compile(r" (?:turn|revolution|stroke|second|minute)\b")
_YEARS = range(1950, 2050)
_MOST_IN_A_LABEL = 20
_AS_BOOKS_ROUND = 0.003


def is_no_data(mention: Mention) -> bool:
    before, after = mention.before, mention.after
    if re.match(r"[56]0 ?Hz", str(mention)):
        return True  # The mains.
    if before.endswith("[") and re.match(r" ?M?\]", after):
        return True  # Marks.
    if _defines_a_unit(mention) or (mention.typed == "one" and _PER.match(after)):
        return True
    if mention.units or mention.symbol or mention.is_ratio:
        return False
    if _NO_DATA.match(after) or (_COUNTED.match(after) and all(each.is_integer() for each in mention.values)):
        return True
    if mention.is_in_words:
        return mention.values == [1] or bool(re.search(r"(?i)\b(?:the|these|those|its|all) $", before))
    # In "pumps 50 litros" the noun is a verb.
    is_counting = max(mention.values, default=0) > _MOST_IN_A_LABEL and re.search(r"(?i)\bpumps $", before)
    return bool((_LABEL.search(before) and not is_counting) or _is_a_whole_label(mention))


def _defines_a_unit(mention: Mention) -> bool:
    """Either side of "1 hp = 746 W", if it is what derive takes the unit to be."""
    for one, other in pairwise(mentions_in(mention.text) if "=" in mention.before + mention.after else ()):
        is_equation = one.values == [1] and mention.text[one.span[1] : other.start].strip() == "="
        if is_equation and mention in (one, other) and one.units and other.units:
            with suppress(InputError):
                kind = kind_of_unit(tidy(other.units[0]))
                unit, size = (factor(kind, spell(parse(tidy(each.units[0])))) for each in (one, other))
                return any(math.isclose(unit, size * each, rel_tol=_AS_BOOKS_ROUND) for each in other.values)
    return False


def _is_a_whole_label(mention: Mention) -> bool:
    before, after, (typed, _, year_after) = mention.before, mention.after, mention.typed.partition("/")
    if not typed.isdigit() or (year_after and int(typed) not in _YEARS):
        return False
    leads_to_a_noun = re.match(r" [a-z]", after)
    return bool(
        (int(typed) in _YEARS and (not leads_to_a_noun or re.search(r"(?i)\b(?:in|since|from|by|[A-Z]\w+) $", before)))
        or (re.search(r"(?:^|[.:;?] |\()$", before) and re.match(r"[.)] ", after))
        or (re.fullmatch(r"[^\W\d]+ ", before) and re.match(r"[.:]| \(", after))
        or (re.search(r"(?:^|\s)[(\[][\d+ ]*$", before) and re.match(r"[\d+ ]*[)\]](?!\S)", after))
        or (_NAMED.search(before) and not (leads_to_a_noun and len(typed) < 3))
    )
