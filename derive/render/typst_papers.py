"""A class's papers and solutions from the built-in engine. Each is typeset once, and then bound with the others."""

import os
import shutil
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

from derive.document.paper import Paper, Style
from derive.render.page_data import PAPER_POINTS, SOLUTION_POINTS, paper_data, sheet_data
from derive.render.page_templates import OwnTemplate, PageTemplate
from derive.render.pdf_pages import Binder
from derive.render.typst_confined import TypstFailure, typeset_confined
from derive.render.typst_engine import needs_system_fonts, typeset
from derive.render.typst_markup import TypstMarkup

_WORKERS = min(os.cpu_count() or 1, 4)
_CONFINED_BATCH = 8
"""Papers for each child process, which takes a while to start."""


class _Volume:
    """The question papers, or the solutions."""

    def __init__(self, style: Style, folder: Path, logo: str, *, solutions: bool) -> None:
        self.solutions, self.binder = solutions, Binder()
        self.folder = folder / ("solutions" if solutions else "papers")
        self.markup = TypstMarkup(SOLUTION_POINTS if solutions else PAPER_POINTS)
        self.shared = sheet_data(style, self.markup, solutions=solutions, logo=logo)

    def source(self, paper: Paper, template: PageTemplate) -> str:
        return template.filled(self.shared | {"paper": paper_data(paper, self.markup, solutions=self.solutions)})


def _typeset_all(sources: Sequence[str], template: PageTemplate, root: Path) -> list[bytes]:
    if not isinstance(template, OwnTemplate):
        return [typeset(source, root) for source in sources]
    try:
        # The template may name any installed font.
        return typeset_confined(sources, root, "font" in template.source or any(map(needs_system_fonts, sources)))
    except TypstFailure as failure:
        why = f"{failure.why}, in: {failure.line[:200]}" if failure.line else failure.why
        raise template.error(why, template.line_behind(failure.line)) from None


def write_typst_pdfs(
    style: Style,
    papers: Sequence[Paper],
    folder: Path,
    template: PageTemplate,
    logo: Path | None,
    stems: Mapping[str, str] | None,
    done: Callable[[Paper], None],
) -> list[str]:
    """`done` is called for each paper in turn, on this thread, while others are being typeset."""
    volumes = [_Volume(style, folder, logo.name if logo else "", solutions=each) for each in (False, True)]
    size = _CONFINED_BATCH if template.own else 1
    running: deque[tuple[Sequence[Paper], Future[list[bytes]]]] = deque()

    def collect() -> None:
        batch, future = running.popleft()
        pdfs = iter(future.result())
        for paper in batch:
            for volume, pdf in zip(volumes, pdfs, strict=False):
                volume.binder.add(pdf, whole_leaves=not volume.solutions)
                if stems is not None:
                    (volume.folder / f"{stems[paper.id]}.pdf").write_bytes(pdf)
            done(paper)

    with TemporaryDirectory() as root:
        if logo:
            shutil.copyfile(logo, Path(root, logo.name))
        pool = ThreadPoolExecutor(_WORKERS)
        try:
            for start in range(0, len(papers), size):
                batch = papers[start : start + size]
                sources = [volume.source(paper, template) for paper in batch for volume in volumes]
                running.append((batch, pool.submit(_typeset_all, sources, template, Path(root))))
                if len(running) > 2 * _WORKERS:
                    collect()
            while running:
                collect()
        finally:
            pool.shutdown(cancel_futures=True)
    for volume in volumes:
        volume.binder.save(volume.folder.with_suffix(".pdf"))
    return [warning for volume in volumes for warning in volume.markup.warnings()]
