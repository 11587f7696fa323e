"""File names for students' ids that are safe on Windows, macOS and Linux."""

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

_LONGEST_BYTES = 80
_DEVICE = re.compile(r"(?i)(?:con|prn|aux|nul|(?:com|lpt)[0-9¹²³]) *(?:\.|$)")


def file_stems(ids: Sequence[str]) -> dict[str, str]:
    """An id that is safe stays as it is. Any other gets a mark made from it alone, so the order does not matter."""
    stems = {id_: id_ if id_ == _safe(id_) else _marked(id_) for id_ in ids}
    while True:
        uses = Counter(map(_as_compared, stems.values()))
        clashing = [id_ for id_, stem in stems.items() if uses[_as_compared(stem)] > 1]
        if not clashing:
            return stems
        stems.update({id_: _marked(id_, stems[id_]) for id_ in clashing})


def _safe(text: str) -> str:
    text = unicodedata.normalize("NFC", text)
    text = "".join(c if unicodedata.category(c)[0] in "LMN" or c in " @._+-'" else "_" for c in text)
    text = text.encode()[:_LONGEST_BYTES].decode(errors="ignore").lstrip(" .-").rstrip(" .")
    return f"_{text}"[:20].rstrip(" .") if not text or _DEVICE.match(text) else text


def _marked(id_: str, taken: str = "") -> str:
    return f"{_safe(id_)}-{hashlib.sha256((id_ + taken).encode(errors='surrogatepass')).hexdigest()[:8]}"


def _as_compared(stem: str) -> str:
    """Windows compares capitals, and macOS also ignores how accents are composed."""
    return unicodedata.normalize("NFD", stem.upper().casefold())
