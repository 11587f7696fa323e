"""The units and the rounding in which a text asks for its answers."""

import re
from dataclasses import dataclass

from derive.generator.text.mentions import CARDINALS
from derive.model.numerals import plain_signs
from derive.model.units import is_unit

_COUNT = rf"(\d{{1,2}}|{'|'.join(CARDINALS)})[ -]?"
_DIGITS = re.compile(
    rf"(?i)\b{_COUNT}(?:(?P<figures>(?:significant|sig\.?) ?(?:figures?|digits?|figs?\b)|s\.? ?f\b|figures\b|digits\b)"
    r"|decimals?\b(?: places?)?|d\.? ?p\b|places? (?:of|after the) decimals?)"
)
_STEPS = {"whole": "1", "integer": "1", "ten": "10", "hundred": "100", "thousand": "1000", "five": "5", "half": "0.5"}
_STEPS |= {"tenth": "0.1", "hundredth": "0.01", "thousandth": "0.001"}
_NEAREST = re.compile(
    rf"(?i)\b(?:nearest|(?:correct|accurate|rounded) to(?= [\d.]))\s+(?:(?P<digits>\d*\.?\d+)"
    rf"|(?:one[ -])?(?P<word>{'|'.join(_STEPS)})\b(?: of)?(?: an?\b)?)?"
    r"(?P<rest>[^.,;:?()]*)"
)
_ONE_WAY = re.compile(r"(?i)\b(?:up|down) to the next [^.,;:?()]*")
_WHOLE = re.compile(r"(?i)\b(?:(?P<way>up|down) )?(?:as|to) a whole number|whole number will do")
_IN_A_UNIT = re.compile(
    r"(?i)(?<![\d⟧])(?<![\d⟧] )\b(?:in|into|en|em)\s+(?:units of )?(?=([^,;:?()]{1,40}))"
    r"|[(\[](?=([^()\[\]\d⟦][^()\[\]⟦]{0,19})[)\]])|_{3} ?(?=([^,;:?()_]{1,20}))"
)
_IMPLIED_UNITS = {
    r"(?i)\bas an? percent": "%",
    r"(?i)\bas an? (?:fraction|decimal)\b(?! of)": "1",
    r"(?i)(?<!metric )(?<![\d⟧] )(?<![\d⟧] brake )\b(?:horse[ -]?power|[bwsi]hp|(?:[bwsi]\. ?)?h\. ?p)\b": "hp",
}
_NOT_UNITS = re.compile(r"(?i)turn|(?:an? )?(?:days?|years?|weeks?)|cycles?|rotation|the|second|atmosphere|t|[a-l]|i+")
"""Words that follow "in", or stand in brackets, without asking for a unit."""


@dataclass(frozen=True)
class Requests:
    units: tuple[str, ...] = ()
    roundings: tuple[str, ...] = ()
    """As `round_to` would be written."""
    unread: tuple[str, ...] = ()
    """Roundings that are asked for in words that are not understood."""


def _unit_at_start(text: str) -> str:
    if re.match(r"\S+ units\b", text):
        return ""  # Those in which a specific speed is reckoned.
    words = re.split(r"(?<=\w{2})\. | (?:in|at|an?|and)\b", f"{text} ")[0].split()[:5]
    starts = (" ".join(words[:count]).rstrip(".") for count in range(len(words), 0, -1))
    return next((each for each in starts if is_unit(each) and not _NOT_UNITS.fullmatch(each)), "")


def _how_many(words: str) -> str:
    """`gallons does it deliver each minute`."""
    unit, rate = _unit_at_start(words), re.search(r"\b(?:each|every|an?|per) (second|minute|hour|day)\b", words)
    return f"{unit} per {rate[1]}" if unit and rate and rate[1] not in unit else unit


def requests_in(plain: str, has_a_count: bool = False) -> Requests:
    """Where a count is asked for, "a whole number" speaks of that, which is rounded up as it is."""
    text = plain_signs(plain)
    roundings = [
        f"{CARDINALS.get(each[1].lower(), each[1])} {'figures' if each['figures'] else 'decimals'}"
        for each in _DIGITS.finditer(text)
    ]
    unread = [each[0] for each in _ONE_WAY.finditer(text)]
    for each in _NEAREST.finditer(_DIGITS.sub("", text)):
        size, unit = each["digits"] or _STEPS.get((each["word"] or "").lower(), ""), _unit_at_start(each["rest"])
        if size or unit:
            roundings.append(f"{size or 1} {unit}".strip())
        else:
            unread.append(each[0].strip())
    if whole := _WHOLE.search(text):
        way = (whole["way"] or "").lower()
        unread += [whole[0]] * (way == "down" or (way == "up" and not has_a_count))
        roundings += ["1"] * (not roundings and not way and not has_a_count)
    units = [each[2] or _unit_at_start(each[1] or each[3]) for each in _IN_A_UNIT.finditer(text)]
    units += [_how_many(each) for each in re.findall(r"(?i)\bhow many ([^.?]*)", text)]
    units = [each for each in units if is_unit(each) and not _NOT_UNITS.fullmatch(each)]
    units += [unit for words, unit in _IMPLIED_UNITS.items() if re.search(words, text)]
    return Requests(tuple(dict.fromkeys(units)), tuple(dict.fromkeys(roundings)), tuple(unread))


def without_roundings(plain: str) -> str:
    """Their figures are no data."""
    return _NEAREST.sub(lambda found: found["rest"], _ONE_WAY.sub("", _DIGITS.sub("", plain_signs(plain))))


def choices_by_section(plain: str) -> dict[str, int]:
    """From "any two from Part B"."""
    found = re.findall(
        rf"(?i)\b{_COUNT}\b(?:\(\d+\) )?(?:\w+ ){{0,2}}?(?:from|of|in) (?:section|part|group)[ –-]*(\w+)", plain
    )
    return {name.casefold(): int(CARDINALS.get(count.lower(), count)) for count, name in found}


def choice_asked(plain: str) -> int | None:
    """How many questions are to be answered, where the instructions offer a choice."""
    found = re.search(
        rf"(?i)\b(?:answer|attempt|solve|choose|do)\s+(?:(?:any|only|exactly)\s+{_COUNT}"
        rf"|{_COUNT}(?=\s*(?:\(\d+\) )?(?:full )?"
        r"(?:questions?|problems?|(?:out )?of)\b))\b",
        plain,
    )
    word = (found[1] or found[2]).lower() if found else ""
    return int(CARDINALS.get(word, word)) if word else None
