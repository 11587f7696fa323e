"""The `derive` command. Each subcommand imports what it needs when it runs, so that `--help` is instant."""

from __future__ import annotations

import atexit
import gc
import io
import json
import sys
import textwrap
import warnings
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import click

from derive.commands.arguments import SHEET_FORMATS, givens_in, read_formats, rejoined
from derive.errors import InputError, UnsolvableError
from derive.files import MOST_STUDENTS

if TYPE_CHECKING:
    from derive.document.blocks import Blocks

_MOST_WARNINGS = 20
_LISTS = ("topics", "quantities", "assumptions", "laws", "problems", "derivations")
Decorator = Callable[[Callable[..., None]], Callable[..., None]]


class Forgiving(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        return super().parse_args(ctx, rejoined(args))


def _warn(messages: Iterable[str]) -> None:
    distinct = list(dict.fromkeys(messages))
    for message in distinct[:_MOST_WARNINGS]:
        click.echo(f"Warning: {message}", err=True)
    if len(distinct) > _MOST_WARNINGS:
        click.echo(f"… and {len(distinct) - _MOST_WARNINGS} more warnings.", err=True)


def _print_json(data: Any) -> None:
    click.echo(json.dumps(data, indent=2, ensure_ascii=False))


def _show(title: str, blocks: Blocks, data: Callable[[], Any], as_json: bool, latex: bool, pdf: Path | None) -> None:
    from derive.document.blocks import Handout

    if as_json + latex + bool(pdf) > 1:
        raise InputError("Choose one of --json, --latex and --pdf.")
    if as_json:
        _print_json(data())
    elif latex:
        from derive.render.print_files import handout_tex

        click.echo(handout_tex(Handout(title, blocks)), nl=False)
    elif pdf:
        from derive.files.folder import write_atomically
        from derive.render.print_files import handout_pdf

        write_atomically(pdf, handout_pdf(Handout(title, blocks)))
        click.echo(f"Wrote {pdf}")
    else:
        from derive.render.terminal import to_terminal

        click.echo(to_terminal(blocks), nl=False)


def _formats(*known: str) -> Decorator:
    return click.option(
        "--format",
        "formats",
        multiple=True,
        callback=lambda _, __, typed: read_formats(typed, known),
        metavar=",".join(known),
        help="What to write. [default: pdf,tex]",
    )


_notation = click.option(
    "--notation", default="theta", metavar="theta|beta|us",
    help="Vane angles as θ and φ, or as β₁ and β₂; or the symbols, words and spelling of US books.",
)  # fmt: skip


def _shared(command: Callable[..., None]) -> Callable[..., None]:
    options: list[Decorator] = [
        click.option(
            "--assume", multiple=True, metavar="A,...", help='Assumptions; see "derive list assumptions TOPIC".'
        ),
        click.option("--where", multiple=True, metavar="RELATION", help='A relation of your own, such as "D2 = 2*D1".'),
        _notation,
        click.option("--json", "as_json", is_flag=True, help="Print JSON."),
        click.option("--latex", is_flag=True, help="Print a LaTeX document."),
        click.option("--pdf", type=click.Path(path_type=Path), metavar="FILE", help="Write a PDF."),
    ]
    for option in reversed(options):
        command = option(command)
    return command


_engine = click.option(
    "--engine", type=click.Choice(["builtin", "latex"]), default="builtin", show_default=True,
    help="What makes the PDFs. The built-in engine needs no TeX.",
)  # fmt: skip


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(package_name="pump-derive", prog_name="derive")
def derive() -> None:
    """Solve pump and turbine problems for any unknown, and print exam papers with worked solutions.

    \b
    derive solve centrifugal Q=50 L/s H_m=30 m eta_o=75% --find P_shaft
    derive list quantities centrifugal
    derive sheet
    derive studio

    Exit status: 0 done; 2 input that cannot be read; 3 too few, contradictory or impossible givens.
    """


@derive.command(cls=Forgiving, context_settings={"ignore_unknown_options": True})
@click.argument("topic")
@click.argument("givens", nargs=-1, metavar="NAME=VALUE...")
@click.option("--find", multiple=True, metavar="NAME[:UNIT],...", help="The unknowns. Without it, all that follows.")
@click.option("--units", default="SI", metavar="SI|US", help="The units of the working. [default: SI]")
@click.option(
    "--curve", metavar="FILE", help='A pump\'s table, in a CSV or Excel file with headings such as "Q (L/s)".'
)
@click.option("--curve2", metavar="FILE", help="That of a second, unlike pump.")
@_shared
def solve(
    topic: str,
    givens: Sequence[str],
    find: Sequence[str],
    units: str,
    curve: str | None,
    curve2: str | None,
    assume: Sequence[str],
    where: Sequence[str],
    notation: str,
    **output: Any,
) -> None:
    """Solve for any unknown, and show the working.

    \b
    derive solve centrifugal D1=30 cm D2=60 cm Vf2=2 m/s phi=45 eta_man=70% \\
        --assume radial-entry,minimum-speed --find N

    "derive list topics" shows the topics, and "derive list quantities TOPIC" the names.
    TOPIC may also be a topic file of your own, such as coupling.toml.
    """
    from derive.document.text import plain_text
    from derive.solver import read_question, work_out
    from derive.topics import get_topic
    from derive.topics.notation import read_notation
    from derive.working import explain, solution_blocks

    book = read_notation(notation)
    curves = {"curve": curve, "curve2": curve2}
    outcome = work_out(read_question(book.on(get_topic(topic)), givens_in(givens), find, assume, where, units, curves))
    solution = explain([outcome], coherent=output["as_json"])[0]
    figures: Blocks = ()
    if output["latex"] or output["pdf"]:
        from derive.figures import scene_of, solution_figures

        figures = solution_figures(scene_of(outcome, solution))
    solution, figures = book.restyled((solution, figures))
    _show(
        outcome.question.topic.title or "Solution",
        solution_blocks(solution, figures=figures),
        solution.as_dict,
        **output,
    )
    _warn(each for each in solution.warnings if any(output.values()) or each not in map(plain_text, solution.findings))


@derive.command(cls=Forgiving)
@click.argument("topic")
@click.option("--find", required=True, metavar="NAME", help="The unknown.")
@click.option(
    "--from",
    "sources",
    multiple=True,
    metavar="NAME,...",
    help="The givens. Without them, each law that holds the unknown.",
)
@_shared
def formula(
    topic: str,
    find: str,
    sources: Sequence[str],
    assume: Sequence[str],
    where: Sequence[str],
    notation: str,
    **output: Any,
) -> None:
    """Give an unknown in symbols, with the algebra.

    \b
    derive formula centrifugal --find N --from D1,D2,Vf2,phi,eta_man \\
        --assume radial-entry,minimum-speed
    """
    from derive.formulas.request import find_formulas
    from derive.topics import get_topic
    from derive.topics.notation import read_notation

    book = read_notation(notation)
    found = find_formulas(book.on(get_topic(topic)), find, sources, assume, where)
    _show(get_topic(topic).title, book.restyled(found.blocks()), found.as_dict, **output)
    _warn(found.warnings)


@derive.command()
@click.argument("file", default="example", metavar="[SHEET.toml]")
@click.option("--variants", type=click.IntRange(1, MOST_STUDENTS), metavar="N", help="Make N papers, lettered A, B, ….")
@click.option(
    "--roster", type=click.Path(path_type=Path), metavar="FILE", help="Make a paper for each student in a class list."
)
@click.option("--id-column", metavar="COLUMN", help="The roster's column of ids: its heading or number.")
@click.option(
    "--name-column",
    "name_columns",
    multiple=True,
    metavar="COLUMN",
    help="Its column of names; repeat for first and last.",
)
@click.option("--seed", type=int, metavar="S", help="Another seed gives other numbers.")
@click.option("--out", type=click.Path(path_type=Path), metavar="DIR", help="[default: output/<sheet name>]")
@_formats(*SHEET_FORMATS)
@_engine
def sheet(
    file: str, variants: int | None, roster: Path | None, id_column: str | None, name_columns: Sequence[str],
    seed: int | None, out: Path | None, formats: set[str], engine: Literal["builtin", "latex"],
) -> None:  # fmt: skip
    """Build question papers, worked solutions and a key.

    Without a file it builds the bundled example; tutorial, exam, quiz, sections, us-units and others are bundled too.
    Building into the same folder again keeps the numbers of every issued paper. A sheet file reads:

    \b
      title = "Tutorial 3"
      variants = 4                 # or: roster = "class.csv"
      [[problem]]
      use = "impeller-work"        # see "derive list problems"
      marks = 8
      [[problem]]                  # your own: derive supplies numbers, text and solution
      topic = "centrifugal"
      given = ["Q", "H_m", "eta_o"]
      find = ["P_shaft"]
    """
    from derive.commands.build import Request, build_file

    built = build_file(Request(file, out, variants, roster, id_column, name_columns, seed, formats, engine))
    if built.read_backs:
        click.echo("Check that your own words mean what the key takes them to (with sample numbers):")
        for each in built.read_backs:
            click.echo(textwrap.fill(each, 100, initial_indent="  ", subsequent_indent="    "))
    _warn(built.warnings)
    shown = dict.fromkeys("".join(name.partition("/")[:2]) for name in built.files)
    click.echo(f"Wrote {built.papers} paper{'s' * (built.papers > 1)} to {built.folder}: {', '.join(shown)}")


@derive.command()
@click.argument("folder", type=click.Path(path_type=Path), metavar="DIR")
@click.argument("answers", type=click.Path(path_type=Path), required=False, metavar="[ANSWERS]")
@click.option("--json", "as_json", is_flag=True, help="Print the marks as JSON.")
@click.option("--sheet", type=click.Path(path_type=Path), metavar="FILE", help="The sheet file, if derive asks for it.")
def mark(folder: Path, answers: Path | None, as_json: bool, sheet: Path | None) -> None:
    """Mark a class, with follow-through.

    \b
    derive mark output/exam                            # writes answers.xlsx to fill in, and crib.pdf
    derive mark output/exam output/exam/answers.xlsx   # writes the marks and each student's feedback

    ANSWERS may also be a table with the columns id, question, part, quantity, value and unit.
    """
    from derive.commands.mark import mark_file, messages_on, prepare
    from derive.marking.issued import IssuedPapers

    issued = IssuedPapers(folder, sheet)
    if not answers:
        if as_json:
            raise InputError("--json prints marks, so it needs a file of answers. Name one after the folder.")
        files, messages = prepare(issued)
        _warn(messages)
        click.echo(
            f"Wrote to {folder}: {', '.join(files)}. Fill in the workbook, then run: derive mark {folder} WORKBOOK"
        )
        return
    marks, messages = mark_file(issued, answers)
    _warn([*messages, *messages_on(marks)])
    if as_json:
        _print_json([each.as_dict() for each in marks.students])
    else:
        sat = sum(bool(each.questions) for each in marks.students)
        click.echo(
            f"Marked {sat} of {len(marks.students)} papers ({len(marks.students) - sat} absent). Wrote to {folder}: "
            "marks.csv, gradebook-moodle.csv, gradebook-canvas.csv, class.html, feedback/"
        )


@derive.command()
@click.argument("file", type=click.Path(path_type=Path), default="exam.toml", metavar="[SHEET.toml]")
@click.option("--port", type=click.IntRange(0, 65535), default=0, metavar="N", help="[default: any free one]")
@click.option("--no-browser", is_flag=True, help="Only print the address.")
def studio(file: Path, port: int, no_browser: bool) -> None:
    """Solve, compose, issue and mark in your browser.

    It edits the sheet file, exam.toml unless you name another, and makes it if need be.
    """
    import threading
    import webbrowser

    from derive.studio.server import open_studio

    server, address = open_studio(file, port)
    click.echo(f"The studio for {file} is at this address. Ctrl+C closes it.\n{address}")
    if not no_browser:
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    server.serve_forever()


@derive.command()
@click.argument("topics", nargs=-1, metavar="[TOPIC]...")
@click.option("--out", type=click.Path(path_type=Path), default="output/notes", metavar="DIR", show_default=True)
@_notation
@_formats("pdf", "tex", "html")
@_engine
def notes(
    topics: Sequence[str], out: Path, notation: str, formats: set[str], engine: Literal["builtin", "latex"]
) -> None:
    """Write a handout: notation, formula sheet and checked derivations."""
    from derive.commands.notes import write_notes
    from derive.topics.notation import read_notation

    files, messages = write_notes(topics, out, formats, engine, read_notation(notation))
    _warn(messages)
    click.echo(f"Wrote to {out}: {', '.join(files)}")


@derive.command()
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
def check(files: Sequence[str]) -> None:
    """Check topic files, and try problem or sheet files on 200 draws to see what students would get."""
    from derive.commands.check import check_file

    failures: list[InputError | UnsolvableError] = []
    for report in (each for file in files for each in check_file(file)):
        if isinstance(report, Exception):
            failures.append(report)
        else:
            click.echo("\n  ".join([report.place, *report.lines]))
            _warn(report.warnings)
    if failures:
        raise type(failures[0])("\nError: ".join(map(str, failures)))


@derive.command("list")
@click.argument("what", type=click.Choice(_LISTS), default="topics", metavar=f"[{'|'.join(_LISTS)}]")
@click.argument("topic", required=False)
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
def list_(what: str, topic: str | None, as_json: bool) -> None:
    """Show topics, quantities, assumptions, laws, problems or derivations."""
    from derive.commands.listing import listing_blocks, rows_of
    from derive.render.terminal import to_terminal

    if as_json:
        _print_json(rows_of(what, topic))
    else:
        click.echo(to_terminal(listing_blocks(what, topic)), nl=False)


def main(arguments: Sequence[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    # A build makes millions of small objects and next to no cycles; the usual threshold would scan them over and over.
    gc.set_threshold(200_000, 20, 100)
    atexit.register(gc.freeze)
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: _warn([str(message)])
        try:
            derive.main(arguments, prog_name="derive")
        except (InputError, UnsolvableError) as error:
            click.echo(f"Error: {error}", err=True)
            sys.exit(2 if isinstance(error, InputError) else 3)
        except OSError as error:
            click.echo(
                f"Error: cannot use {error.filename or 'a file'}: {error.strerror}. Check the path and try again.",
                err=True,
            )
            sys.exit(2)
