"""A table for one student, rounded as a catalogue prints it."""

import math
import random
from collections.abc import Mapping, Sequence
from dataclasses import replace

from derive.generator.authoring.curve_sources import CurveSource
from derive.maths.evaluate import compiled
from derive.maths.numbers import plain, round_step
from derive.model import kinds
from derive.model.curves import Curve, CurveForm
from derive.model.kinds import Units
from derive.model.quantity import SIGNED, Quantity
from derive.model.units import WATER_WEIGHT, factor, pressure_unit
from derive.model.values import Value, read_value, value_in
from derive.solver.laws_in_force import System
from derive.working.answer_units import convenient_unit

_DUTY = 0.82, 1.12
"""Where the machine works, as a share of its design point."""
_LAST_ROW = 1.6
_ROUND_STEPS = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)
_SCALES = (0.75, 0.8, 0.9, 1, 1.1, 1.2, 1.25)
_STEPS_IN_A_COLUMN = 120
_FINER_FOR_A_CHART = 2
"""Its numbers are not printed. With more of them, the straight lines of the key keep close to the drawn curve."""


def _rounded(numbers: Sequence[float], fineness: int = 1) -> list[str]:
    step = round_step(max(map(abs, numbers)) / (_STEPS_IN_A_COLUMN * fineness**3))
    decimals = max(0, -math.floor(math.log10(step) + 1e-9))
    return [f"{round(each / step) * step:.{decimals}f}" for each in numbers]


def drawn_curve(
    source: CurveSource,
    form: CurveForm,
    system: System,
    machine: Mapping[str, float],
    chance: random.Random,
    units: Units,
) -> Curve:
    """It passes through the machine's duty, with a shape between those that the topic knows."""
    duty, entry = _DUTY[0] + (_DUTY[1] - _DUTY[0]) * chance.random(), system.entry(form.name, machine)
    assert entry
    design, first = entry / duty, form.columns[form.argument]
    unit = source.units[form.argument] or convenient_unit(first, 2 * design, units)
    size = factor(first.kind, unit)
    fineness = _FINER_FOR_A_CHART if source.is_chart else 1
    step = round_step(design / size / 4.4, _ROUND_STEPS) / fineness
    entries = [row * step for row in range(int(_LAST_ROW * design / size / step) + 1)]
    columns = {form.argument: tuple(value_in(first, plain(each, 6), unit) for each in entries)}
    lines = {
        law.reading.column: law.reading.line for law in system.laws if law.reading and law.reading.table == form.name
    }
    for name in list(source.units)[1:]:
        quantity, blend = form.columns[name], chance.random()
        one, other = compiled(form.shapes[name][0]), compiled(form.shapes[name][-1])
        shares = [
            (1 - blend) * one({"x": x}) + blend * other({"x": x})
            for x in (duty, *(each * size / design for each in entries))
        ]
        at_duty = compiled(system.topic.expression(lines[name]))(machine) if name in lines else machine[quantity.name]
        amounts = [at_duty * share / shares[0] for share in shares[1:]]
        weight = machine.get(quantity.density or "rho", 1000) * machine.get("g", WATER_WEIGHT / 1000)
        columns[name] = _column(
            quantity, amounts, source.units[name] or convenient_unit(quantity, at_duty, units), weight, fineness
        )
    as_pressures = {
        column: heading
        for heading, column in form.pressures.items()
        if column in columns and columns[column][0].pressure_unit == columns[column][0].unit
    }
    return Curve(columns, as_pressures, is_chart=source.is_chart)


def _column(quantity: Quantity, amounts: Sequence[float], unit: str, weight: float, fineness: int) -> tuple[Value, ...]:
    free = replace(quantity, takes_pressure=True, domain=SIGNED)
    size = factor(replace(quantity.kind, weight=weight) if pressure_unit(free, unit) else quantity.kind, unit)
    return tuple(read_value(free, f"{each} {unit}") for each in _rounded([each / size for each in amounts], fineness))


def authored_curve(source: CurveSource, form: CurveForm, chance: random.Random) -> Curve:
    """A scaled table is that of a similar machine: the same efficiencies, at other flows and heads."""
    assert source.authored
    curve = replace(source.authored, is_chart=source.is_chart)
    if not source.is_scaled:
        return curve
    across, up = _SCALES[int(chance.random() * len(_SCALES))], 0.8 + 0.45 * chance.random()
    columns = dict(curve.columns)
    for name, cells in curve.columns.items():
        kind = form.columns[name].kind
        if kind.si != "1" and any(each.amount for each in cells):
            by = across if name == form.argument else across * up if kind == kinds.POWER else up
            exact = [by * float(each.number) for each in cells]
            numbers = [plain(float(plain(each)), 6) for each in exact] if name == form.argument else _rounded(exact)
            size = next(each.amount / float(each.number) for each in cells if each.amount)
            columns[name] = tuple(replace(cells[0], number=each, amount=float(each) * size) for each in numbers)
    return replace(curve, columns=columns)
