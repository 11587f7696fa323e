import re

from derive.files.names import file_stems


def test_ordinary_ids_are_unchanged():
    ids = ["0041207", "A", "ab.c+1@example.edu", "ME-21_007", "Zoë O'Neill", "प्रिया"]
    assert file_stems(ids) == {id_: id_ for id_ in ids}


def test_awkward_ids_are_safe_distinct_and_stable():
    ids = ["21/ME/7", "21\\ME\\7", "21_ME_7", "..", "", "CON", "nul.x", "a.", "a", "A", "-x", "é" * 300, "é", "e\u0301"]
    ids.append(file_stems(["21/ME/7"])["21/ME/7"])
    stems = file_stems(ids)
    assert len({stem.casefold() for stem in stems.values()}) == len(ids)
    for stem in stems.values():
        assert re.fullmatch(r"(?i)(?!(con|nul)(\.|$))\w([\w.-]*\w)?", stem)
        assert len(stem.encode()) < 100
    assert file_stems(ids[::-1]) == stems
    assert file_stems(["21\\ME\\7"]).items() <= stems.items()
