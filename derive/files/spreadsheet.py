"""CSV that Excel opens correctly."""

import csv
import io
import math
from collections.abc import Iterable, Sequence


def excel_csv(rows: Iterable[Sequence[str | float]]) -> bytes:
    """UTF-8 with the mark that Excel needs. Text that starts with a sign gets an apostrophe, so pass floats."""
    text = io.StringIO(newline="")
    csv.writer(text, lineterminator="\r\n").writerows([_cell(value) for value in row] for row in rows)
    return text.getvalue().encode("utf-8-sig", "replace")


def _cell(value: str | float) -> str:
    if not isinstance(value, str):
        return f"{value + 0:.15g}" if math.isfinite(value) else ""
    is_formula = value.startswith(("\t", "\r")) or value.lstrip().startswith(tuple("=+-@＝＋－＠"))
    return f"'{value}" if is_formula else value
