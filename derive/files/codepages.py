"""The text in a file that is not Unicode, and so does not say which code page it is in."""

import re
from contextlib import suppress

# In order of preference.
_LATIN = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1254": "Turkish",
    "mac_roman": "Macintosh",
    "cp850": "MS-DOS",
    "cp1257": "Baltic",
}
_OTHER_SCRIPTS = {
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp874": "Thai",
    "cp932": "Japanese",
    "gb18030": "Simplified Chinese",
    "cp949": "Korean",
    "cp950": "Traditional Chinese",
}
# The accented letters of one language each. A word read in the wrong code page tends to fit none.
_WESTERN = ("àâçéèêëîïôùûüœ", "áéíóúüñ", "äöüßé", "áàâãçéêíóôõú", "àèéìòù", "æøåé", "åäöé", "àçèéíïòóúü")
_EASTERN = ("áčďéěíňóřšťúůýžäĺľô", "ąćęłńóśźż", "áéíóöőúüű", "čćđšž", "ăâîşţ", "çğıöşüâ", "ąčęėįšųūž", "āčēģīķļņšūž")
_SIGNS = "°±×÷µ²³½¼¾·–—‘’“”„«»…•€£§©®™ºª´\xa0"
_WORD = re.compile(r"[A-Za-z\x80-\xff]+")
_INSIDE_A_WORD = re.compile(r"[^\W\d_][±×÷²³½¼¾„«»•€£§©®™‘“][^\W\d_]|[£³][a-z]|[a-z]{2}[£§©‘]|iæ$|ñsk")
_MOST_WORDS = 2000


def guess(data: bytes) -> tuple[str, str | None]:
    """The text, and the name of the code page if it is a guess. Plainly Western text is no guess."""
    words = [w.encode("latin-1") for w in dict.fromkeys(_WORD.findall(data.decode("latin-1"))) if not w.isascii()]
    words = words[:_MOST_WORDS]
    oddities = {page: sum(not _is_plausible(word, page) for word in words) for page in _LATIN}
    if not oddities["cp1252"]:
        return data.decode("cp1252", "replace"), None
    best = min(_LATIN, key=oddities.__getitem__)
    if oddities[best] and any(re.search(rb"[\x80-\xff]{4}", word) for word in words):
        from charset_normalizer import from_bytes  # Slow to import, and seldom needed.

        # Without the ASCII columns, which would drown a few names.
        sample = b" ".join(re.findall(rb"(?:[\x80-\xff]+[A-Za-z@\[-`{-~]?)+", data)[:_MOST_WORDS])
        # Most Chinese bytes also decode as Korean, but then with Chinese characters among the Hangul.
        is_hangul = not re.search("[\u4e00-\u9fff]", sample.decode("cp949", "ignore"))
        pages = [page for page in _OTHER_SCRIPTS if page != "cp949" or is_hangul]
        if match := from_bytes(sample, cp_isolation=pages).best():
            with suppress(UnicodeDecodeError):
                return data.decode(match.encoding), _OTHER_SCRIPTS.get(match.encoding, match.encoding)
    return data.decode(best, "replace"), _LATIN[best]


def _is_plausible(raw: bytes, page: str) -> bool:
    text = raw.decode(page, "replace")
    if _INSIDE_A_WORD.search(text):
        return False
    for word in re.split(f"[{_SIGNS}]", text):
        accented = {c for c in word.replace("İ", "I").lower() if not c.isascii()}
        if not accented:
            continue
        if re.search(r"[^\x00-\x7f]{4}", word) or not (word.replace("ß", "").isupper() or word[-1] == word[-1].lower()):
            return False
        alphabets = _WESTERN if page in ("cp1252", "mac_roman", "cp850") else _WESTERN + _EASTERN
        if not any(accented <= set(alphabet) for alphabet in alphabets):
            return False
    return True
