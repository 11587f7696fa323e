"""Draws a problem many times, so that its author can see what students will get."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from derive.document.text import listed
from derive.errors import InputError, UnsolvableError
from derive.generator.dealer import Dealer
from derive.generator.drawing import REPEAT
from derive.generator.setting import Setter
from derive.generator.sheet import Sheet
from derive.maths.numbers import plain
from derive.maths.unicode import unit_text
from derive.model.units import factor

DRAWS = 200


@dataclass(frozen=True)
class Report:
    place: str
    lines: list[str]
    warnings: list[str]


def stress_sheet(sheet: Sheet) -> Iterator[Report | InputError | UnsolvableError]:
    """A problem that cannot be set does not keep the others from being tried."""
    for problem in sheet.problems:
        try:
            yield stress(Setter(Dealer(problem, sheet.units), sheet, online=False), sheet.table.seed)
        except (InputError, UnsolvableError) as error:
            yield error


def stress(setter: Setter, seed: int, draws: int = DRAWS) -> Report:
    dealer, topic = setter.dealer, setter.dealer.problem.topic
    marks = f"{sum(setter.marks):g} marks"
    if not dealer.drawers or not topic:
        setter.set(None, dealer.chance(seed, ""))
        return Report(dealer.problem.place, [f"{marks}, the same for every student"], [])
    answers: dict[tuple[str, str], list[tuple[float, float]]] = {}
    units: dict[tuple[str, str], str] = {}
    for index in range(1 if dealer.is_fixed else draws):
        _, record = setter.set(dealer.deal(seed, str(index)), dealer.chance(seed, str(index), "options"))
        for part in record["parts"]:
            for name, answer in part["answers"].items():
                unit = units.setdefault((part["label"], name), answer["unit"])
                value = answer["value"] * factor(topic[name].kind, answer["unit"]) / factor(topic[name].kind, unit)
                answers.setdefault((part["label"], name), []).append(
                    (value, answer["tolerance"] / abs(answer["value"] or 1))
                )

    made = index + 1
    lines = [f"{marks}; {made} draw{'s' * (made > 1)}, {made - dealer.repeats} different"]
    for (label, name), found in answers.items():
        values, shares = zip(*found, strict=True)
        span = " to ".join(dict.fromkeys(plain(each(values), 4) for each in (min, max)))
        shown = f"{span} {unit_text(units[label, name])}".strip().replace(" °", "°")
        lines.append(f"{f'({label}) ' * bool(label)}{name}: {shown}, tolerance up to {100 * max(shares):.1f} %")
    rejections = sum((drawer.rejections for drawer in dealer.drawers), Counter[str]())
    rejections.pop(REPEAT, None)
    tried = made + rejections.total()
    reasons = listed(f"{why} ({100 * count / tried:.0f} %)" for why, count in rejections.most_common(4))
    lines.append(f"{100 * rejections.total() / tried:.0f} % of tries rejected{': ' * bool(reasons)}{reasons}")
    return Report(dealer.problem.place, lines, dealer.warnings())
