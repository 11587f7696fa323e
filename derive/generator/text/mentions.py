"""Every figure in a text, in digits or in words, with what stands around it."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from derive.errors import InputError
from derive.maths.numbers import plain
from derive.model import kinds
from derive.model.numerals import plain_signs, read_number
from derive.model.quantity import SIGNED, Quantity
from derive.model.units import is_unit
from derive.model.values import Value, read_value, value_in

_SMALL = (
    "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen "
    "seventeen eighteen nineteen"
)
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
CARDINALS = {word: value for value, word in enumerate(_SMALL.split())}
CARDINALS |= {word: 10 * value for value, word in enumerate(_TENS.split(), 2)}
_SCALES = {"dozen": 12, "hundred": 100, "thousand": 1000, "million": 10**6}
_MULTIPLES = {"single": 1, "twin": 2, "twice": 2, "double": 2, "doubled": 2, "thrice": 3, "triple": 3, "tripled": 3}
_MULTIPLES |= {"duplex": 2, "triplex": 3, "pair": 2}
_PARTS = {
    "half": 2,
    "halved": 2,
    "third": 3,
    "quarter": 4,
    "fourth": 4,
    "fifth": 5,
    "sixth": 6,
    "eighth": 8,
    "tenth": 10,
}
_CARDINAL, _SCALE = "|".join(CARDINALS), "|".join(_SCALES)
_FIGURE = re.compile(
    r"(?:(?<![\w)⟧])-)?(?<![\w.^/⟦])(?<!\^-)"
    r"(?P<digits>1 ?: ?\d+(?=\b)|10\^-?\d+|(?:\d{1,3}(?:[ ,]\d{3})+(?!\d)|\d+|(?=\.\d))(?:[.,]\d+)?"
    r"(?: ?[*x] ?10\^\(?-?\d+\)?|e[-+]?\d+| (?:million|thousand)\b"
    r"|(?: \d+)?/\d+(?![\d.]\d)|° ?\d+')?)(?!\d|st\b|nd\b|rd\b|th\b)"
    rf"|\b(?:(?P<mixed>{_CARDINAL})[ -]and[ -]a[ -](?P<rest>half|quarter)"
    rf"|(?P<parts>(?:(?:an?|{_CARDINAL})[ -](?=(?:third|fourth|fifth|sixth|eighth|tenth)s?"
    r" (?:of|the|full|scale|size|power|root)\b)"
    rf"|(?<=by )(?:an?|{_CARDINAL})[ -]|(?:{_CARDINAL})-"
    rf"|(?:(?:an?|{_CARDINAL})[ -])?(?=half|halved|quarter))(?:{'|'.join(_PARTS)}))s?"
    rf"|(?P<words>(?:{_CARDINAL}|{_SCALE})(?:(?:[ -]|(?<=[dn]) and )(?:{_CARDINAL}|{_SCALE}))*)"
    rf"|(?P<multiple>{'|'.join(_MULTIPLES)}))\b",
    re.IGNORECASE,
)
_WORD = r"[%°'\"]+[CF]?|[^\W\d][\w/^.*-]*|\(\w+\)"
_SHARES_A_UNIT = re.compile(r"(?:,| and| to| or| by| ?[x*-]) ?\d[\d.,]*")
_OF_WHAT = re.compile(r" (?:of|is|are) (?:[a-z]+ ){1,3}?(?=(?:per|an?|each|every) (?:sec|min|hour|day))")
_CHANGE = re.compile(
    r"(?i)\b(?:(?P<up>increas|rais|ris|enlarg|up\b)|reduc|decreas|lower|fall|drop|cut|trimm|slow|down\b)"
    r"[^.,\d]{0,50}\bby (?:a further |another )?$"
)
_LOWER_LEVEL = re.compile(
    r"(?i)\b(?:(?:sump|well|suction tank|tail ?(?:race|water))(?: water)? (?:level|surface)|tail ?water|water table"
    r"|(?:level|surface) (?:in|of) the (?:sump|well|suction tank|tail ?race)) (?:(?:is|has|then|now) )*$"
)
_COMPARED = re.compile(
    r"(?i) ?(?:%|per ?cent)? (?:(?P<up>more|greater|higher|larger|faster|above)|less|lower|smaller|slower|below)\b"
)
_ADDED = re.compile(r" (?:more|further|additional|extra)\b(?! than)")
_RADIUS = re.compile(r"(?i)radius\b|\b(?:radii|rayon|radio|raio)\b")
_PER_CENT = (("%",), ("percent",), ("per cent",))
_RELATIVE_DENSITY = re.compile(r"(?i)\b(?:specific gravity|relative density|sp\.? ?gr|s\.? ?g)\b[^,;\d]{0,30}$")
_DATUM = re.compile(r"(?i) ?\(?(?:abs|absolute|gauge|gage|vacuum)\)?$|(?<=psi|bar)[ag]$")
_SEEN = 80
"""How many characters on each side of a figure are read."""
_MOST_UNIT_WORDS = 5
_SMALL_SHARE = 0.2


@dataclass(frozen=True)
class Mention:
    typed: str
    numbers: tuple[str, ...]
    """More than one where a comma or a point could be either a decimal sign or a separator."""
    text: str
    start: int
    is_in_words: bool = False
    is_ratio: bool = False

    @cached_property
    def before(self) -> str:
        return self.text[max(self.start - _SEEN, 0) : self.start]

    @cached_property
    def after(self) -> str:
        return self.text[self.start + len(self.typed) :][:_SEEN]

    @cached_property
    def next_words(self) -> list[str]:
        return re.findall(r"[^\W\d]+", re.split(r"[.,;:(\d⟦\n]", self.after)[0].lower())[:4]

    @cached_property
    def units(self) -> tuple[str, ...]:
        """What the following words may mean as a unit, the longest first. In `200 and 400 mm` both have the unit."""
        rest = re.sub(r"^(?: of)? an?(?= )", "", self.after) if self.is_ratio else self.after
        rest = _OF_WHAT.sub(" ", re.sub(r"\.?-(?=diam|long|wide|head|high|bore)", " ", rest), count=1)
        rest = re.sub(r"\b(?:each|every) (?=sec|min|hour|day)", "per ", rest, count=1)
        rest = re.sub(r"\bin\.(?= of | Hg)", "in", rest, count=1)
        while shared := _SHARES_A_UNIT.match(rest):
            rest = rest[shared.end() :]
        found: list[str] = []
        if re.search(r"/ ?\(?$", self.before) and re.match(r" ?g\b", rest):
            return ()  # The 2g of a velocity head.
        for count in range(1, _MOST_UNIT_WORDS + 1):
            words = re.match(rf"[ -]?((?:(?:{_WORD}) ?){{{count}}})(?<![^\W\d](?=[^\W\d]))", rest)
            unit = words[1].strip() if words else ""
            if (
                not unit
                or re.search(r". in$|\w{3}\. ", unit)
                or re.match(r"in (?:series|parallel|the|each|all)\b", rest.strip())
            ):
                break
            found += [each for each in (unit.rstrip(".-"),) if is_unit(_DATUM.sub("", each))]
        # "6 in of mercury" is never a plain length.
        return tuple(dict.fromkeys(reversed([each for each in found if re.search("mercury|Hg", each)] or found)))

    @property
    def span(self) -> tuple[int, int]:
        """With its unit, if that follows at once."""
        unit = next((found for each in self.units if (found := re.match(f"[ -]?{re.escape(each)}", self.after))), None)
        return self.start, self.start + len(self.typed) + (unit.end() if unit else 0)

    @cached_property
    def symbol(self) -> str:
        """The name that it is set equal to, if the figure is all that follows the sign."""
        found = re.search(r"(?<![\w/^*+-])(?<![/^*+-] )([^\W\d][\w,]*)\)? ?[=≈] ?$", self.before)
        is_alone = self.units or not re.match(r" ?[-+*/^(]|[^\W\d]| [A-Za-z](?:\b|[_\d])", self.after)
        return found[1] if found and is_alone else ""

    @cached_property
    def values(self) -> list[float]:
        found = []
        for number in self.numbers:
            with suppress(InputError):
                found.append(float(read_number(number)))
        return found

    @cached_property
    def nearby_words(self) -> set[str]:
        before = re.findall(r"\w+", re.split(r"[\d⟧.;]", self.before)[-1].lower())[-7:]
        return {word.removesuffix("s") for word in (*before, *self.next_words)}

    @cached_property
    def is_of_each(self) -> bool:
        before = re.split(r"[,;]|\. | and ", self.before)[-1]
        return bool(
            re.search(r"(?i)\beach\b", before)
            or re.match(r" ?\S+ (?:each|per (?:jet|nozzle|pump|stage))\b", self.after)
        )

    @cached_property
    def is_radius(self) -> bool:
        clause = re.split(r"[,;\d⟧]|\. ", self.before)[-1] + " ".join(("", *self.next_words[:3]))
        is_named = _RADIUS.search(clause) and not re.search("(?i)di[aáâ]m|durchmesser", clause)
        is_from_the_axis = re.match(r" ?(?!deg)\w+ from (?:the|its) (?:axis|shaft)\b", self.after)
        return bool(self.units and (is_named or is_from_the_axis or re.fullmatch(r"[rR]_?\w?", self.symbol)))

    @cached_property
    def is_from_the_radius(self) -> bool:
        """Or from the axis, or a normal: the complement of what most books give."""
        return bool(
            re.match(r"\S* (?:\w+ )?(?:to|with|from) (?:the|a|its) (?:radi|axial|normal|perpendicular)", self.after)
        )

    @cached_property
    def change(self) -> int:
        if not (self.units or self.is_ratio) and _ADDED.match(self.after):
            return 1
        compared = _COMPARED.match(self.after) if self.is_ratio or self.units[:1] in _PER_CENT else None
        return (1 if compared["up"] else -1) if compared else change_after(self.before)

    @property
    def is_an_adjective(self) -> bool:
        return self.is_in_words and not self.units and bool(re.match(r"-| (?:acting|stage|jet)\b", self.after))

    @property
    def is_in_points(self) -> bool:
        """A rise of 12 percentage points is none of 12 per cent."""
        return bool(re.match(r" ?(?:%|per ?cent(?:age)?)? ?points\b", self.after))

    @cached_property
    def _is_a_loss(self) -> bool:
        return bool(
            re.search(r"(?i)(?:\bby|loses|\bloss[^.,\d]{0,40}) $", self.before)
            or re.match(r"(?i)[^.,;\d]{0,50}\b(?:is|are|being) (?:lost|wasted)\b", self.after)
        )

    def readings(self, quantity: Quantity) -> Iterator[Value]:
        """What it comes to as this quantity. A bare number is one only where it could be typed so."""
        free = replace(quantity, domain=SIGNED, twin=None)
        for number in self.numbers:
            if quantity.kind == kinds.DENSITY and not self.units and _RELATIVE_DENSITY.search(self.before):
                yield from (value_in(quantity, plain(1000 * each, 9), "kg/m^3") for each in self.values[:1])
            for unit in (*self.units, *[""] * (self.units[-1:] in ((), ("in",)))):
                with suppress(InputError):
                    yield from self._meanings(quantity, read_value(free, f"{number} {unit}".strip()))
                    break

    def _meanings(self, quantity: Quantity, value: Value) -> Iterator[Value]:
        if self.is_radius and "diameter" in quantity.label:
            yield value_in(quantity, plain(2 * float(value.number), 9), value.unit)
            return
        if (
            (value.unit == "%" or (self.is_ratio and value.amount < 1))
            and quantity.kind == kinds.NUMBER
            and self.change
        ):
            yield value_in(quantity, plain(1 + self.change * value.amount, 9), "1")
            return
        if value.unit == "%" and quantity.domain.high == 1:
            low, high = quantity.usual
            if self._is_a_loss and low >= 0.5 > value.amount:
                yield value_in(quantity, plain(1 - value.amount, 9), "1")
                return
            # "Bearings take 6 %" of the power, and "94 % of the area is open".
            if (
                self._is_a_loss
                or (low >= 0.5 and value.amount < _SMALL_SHARE)
                or high < _SMALL_SHARE < 0.5 < value.amount
            ):
                yield value_in(quantity, plain(1 - value.amount, 9), "1")
        if value.unit == "deg" and "from the" not in quantity.label and self.is_from_the_radius:
            yield value_in(quantity, plain(90 - value.amount, 9), "deg")
        yield value
        is_either_way = not self.nearby_words.isdisjoint(("scale", "size", "model"))
        # "A tenth of the wheel's diameter" states a ratio that is above 1 in every machine.
        if self.is_ratio and value.amount and (is_either_way or value.amount < 1 < quantity.usual[0]):
            yield value_in(quantity, plain(1 / value.amount, 9), "1")

    def __str__(self) -> str:
        if self.units:
            return self.typed + " " * (self.units[0][0] not in "°'\"") + self.units[0]
        return self.typed + (re.match(r"-\w+", self.after) or [""])[0]


def change_after(words: str) -> int:
    """1 or −1 if they end in "increased by" or "reduced by", and otherwise 0. A head grows as its lower level falls."""
    found = _CHANGE.search(words)
    if not found:
        return 0
    return 1 if bool(found["up"]) != bool(_LOWER_LEVEL.search(words[: found.start()])) else -1


def _from_words(words: str) -> int:
    total = group = 0
    for word in re.findall(r"\w+", words.lower()):
        if (scale := _SCALES.get(word, 1)) >= 1000:
            total, group = total + (group or 1) * scale, 0
        else:
            group = (group or 1) * scale if scale > 1 else group + CARDINALS.get(word, 0)
    return total + group


def mentions_in(words: str) -> list[Mention]:
    text, found = plain_signs(words), []
    for figure in _FIGURE.finditer(text):
        typed, word = figure[0], figure[0].lower()
        numbers: tuple[str, ...] = (typed,)
        if figure["mixed"]:
            numbers = (str(CARDINALS[figure["mixed"].lower()] + 1 / _PARTS[figure["rest"].lower()]),)
        elif figure["parts"]:
            top, _, bottom = figure["parts"].lower().replace("-", " ").rpartition(" ")
            numbers = (f"{CARDINALS.get(top, 1)}/{_PARTS[bottom]}",)
        elif scaled := re.fullmatch(r"([\d.]+) (million|thousand)", word):
            numbers = (plain(float(scaled[1]) * _SCALES[scaled[2]], 12),)
        elif ":" in typed:
            numbers = (typed.replace(" ", "").replace(":", "/"),)
        elif not figure["digits"]:
            numbers = (str(_MULTIPLES.get(word) or _from_words(word)),)
        elif re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", typed):
            numbers = (typed.replace(",", ""), typed.replace(",", "."))
        elif re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", typed) and re.search(r"\d,\d\d?(?!\d)", text):
            numbers = (typed.replace(".", ""), typed)
        is_ratio = bool(
            figure["parts"]
            or ":" in typed
            or re.match("twice|thrice|doubled?$|tripled?$", word)
            or text.startswith(" times", figure.end())
        )
        found.append(Mention(typed, numbers, text, figure.start(), not figure["digits"], is_ratio))
    return found
