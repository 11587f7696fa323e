"""manifest.json, the record of what was issued: reading the last one, and telling what a rebuild changes."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from derive.document.text import listed
from derive.errors import InputError
from derive.files.folder import MANIFEST
from derive.files.reading import decode, read_bytes
from derive.generator.sheet import Sheet

FORMAT = 1
_LARGEST = 500_000_000
Record = dict[str, Any]


@dataclass(frozen=True)
class Issued:
    seed: int | None = None
    papers: Mapping[str, Record] = field(default_factory=dict)
    files: Sequence[str] = ()
    content: bytes = b""

    def parts_of(self, paper: str, definition: str) -> list[Record]:
        problems = self.papers.get(paper, {}).get("problems", ())
        return next((each["parts"] for each in problems if each.get("definition") == definition), [])


def read_issued(folder: Path) -> Issued:
    path = folder / MANIFEST
    if not path.is_file():
        return Issued()
    content = read_bytes(path, _LARGEST)
    try:
        data = json.loads(decode(content, MANIFEST))
        version, files = int(data["format"]), [str(name) for name in data.get("files", ())]
        papers = {str(paper["id"]): paper for paper in data["papers"]}
        for paper in papers.values():
            _as_sat(paper)
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise InputError(
            f"{path} is damaged, or derive did not write it, so the papers issued before cannot be kept. "
            "Restore it, move it away to start afresh, or choose another folder with --out."
        ) from None
    if version > FORMAT:
        raise InputError(f"{path} was written by a newer derive. Upgrade derive, or choose another folder with --out.")
    return Issued(data.get("seed"), papers, files or [MANIFEST], content)


def manifest_text(sheet: Sheet, seed: int, papers: Sequence[Record], files: Sequence[str]) -> str:
    """One line for each paper, so that a class's manifest stays small and can be compared line by line."""
    digest = hashlib.sha256(repr(sheet.table).encode()).hexdigest()[:12]
    about = {"format": FORMAT, "title": sheet.style.title, "seed": seed, "units": sheet.units, "sheet": digest}
    head = json.dumps(about | {"files": files}, ensure_ascii=False, indent=1)
    lines = ",\n  ".join(json.dumps(paper, ensure_ascii=False) for paper in papers)
    return f'{head[:-2]},\n "papers": [\n  {lines}\n ]\n}}\n'


def _as_sat(paper: Record) -> list[Any]:
    """What a student saw, and what counts as right."""
    return [
        (
            problem.get("text"),
            [
                (
                    [part.get(key) for key in ("given", "assume", "where", "marks", "text", "key")],
                    [(name, f"{each['value']:.6g}", each["unit"]) for name, each in part["answers"].items()],
                    [f"{each['value']:.6g}" for each in part.get("options", ())],
                )
                for part in problem["parts"]
            ],
        )
        for problem in paper["problems"]
    ]


def changes(issued: Issued, papers: Sequence[Record]) -> list[str]:
    """How the new papers differ from those that were issued. Added papers change nothing."""
    new = {paper["id"]: paper for paper in papers}
    altered, questions, renumbered = [], set(), False
    for paper_id, old in issued.papers.items():
        if paper_id in new and (before := _as_sat(old)) != (after := _as_sat(new[paper_id])):
            altered.append(paper_id)
            questions |= {
                index + 1
                for index in range(max(len(before), len(after)))
                if before[index : index + 1] != after[index : index + 1]
            }
            kept = [[part["given"] for part in problem["parts"]] for problem in new[paper_id]["problems"]]
            renumbered |= any([part["given"] for part in problem["parts"]] not in kept for problem in old["problems"])
    found = []
    if altered:
        which = f"question{'s' * (len(questions) > 1)} {listed(map(str, sorted(questions)))}"
        found.append(
            f"This build has changed {_papers(altered)}, in {which}; "
            f"{'numbers have changed' if renumbered else 'the numbers are as they were'}."
        )
    if dropped := [paper_id for paper_id in issued.papers if paper_id not in new]:
        found.append(f"This build no longer holds {_papers(dropped)}.")
    return found


def _papers(ids: Sequence[str]) -> str:
    return f"{len(ids)} issued paper{'s' * (len(ids) > 1)} ({', '.join(ids[:5])}{', …' * (len(ids) > 5)})"


def spare_name(folder: Path) -> str:
    """A free name under which to keep an outdated manifest."""
    number = 1
    while (folder / f"manifest-{number}.json").exists():
        number += 1
    return f"manifest-{number}.json"
