import itertools
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from derive.errors import InputError
from derive.files.folder import staged, write_atomically

FIRST = {"manifest.json": "1", "papers.pdf": "1", "gone/a.pdf": "1", "papers/b.pdf": "1"}
SECOND = {"manifest.json": "2", "papers.pdf": "2", "added/c.pdf": "2", "papers/b.pdf": "2"}
MINE = {"notes.txt": "mine", "papers/mine.pdf": "mine"}
MOVES = 8  # the journal, three files aside and four into place

KILLED_BUILD = f"""
import os, sys
from pathlib import Path
from tests.files.test_folder import build
left, replace = int(sys.argv[2]), Path.replace
def replace_then_die(source, target):
    global left
    replace(source, target)
    left -= 1
    if not left:
        os._exit(9)
Path.replace = replace_then_die
build(Path(sys.argv[1]), {SECOND}, {FIRST})
"""


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")


def build(out, files, previous):
    with staged(out, previous) as stage:
        write(stage, files)


def contents(out):
    assert all(any(path.iterdir()) for path in out.rglob("*") if path.is_dir())
    return {path.relative_to(out).as_posix(): path.read_text("utf-8") for path in out.rglob("*") if path.is_file()}


@pytest.fixture
def out(tmp_path):
    build(tmp_path / "out", FIRST, [])
    write(tmp_path / "out", MINE)
    return tmp_path / "out"


def test_rebuild_replaces_only_its_own_files(out):
    build(out, SECOND, set(FIRST) - {"manifest.json"})
    assert contents(out) == SECOND | MINE


@pytest.mark.parametrize("name", ["notes.txt", "notes.txt/a.pdf", "gone"])
def test_foreign_file_is_never_overwritten(out, name):
    with pytest.raises(InputError, match=f"{name.partition('/')[0]} .*--out"):
        build(out, SECOND | {name: "2"}, FIRST)
    assert contents(out) == FIRST | MINE


def test_previous_cannot_reach_outside(out, tmp_path):
    write(tmp_path, {"other/a.txt": "kept"})
    if sys.platform != "win32":
        (out / "link").symlink_to(tmp_path / "other")
    outside = ["../other/a.txt", str(tmp_path / "other/a.txt"), "link/a.txt", "..\\other\\a.txt", "", ".", "papers"]
    build(out, SECOND, [*FIRST, *outside])
    assert contents(tmp_path / "other") == {"a.txt": "kept"}
    assert (out / "papers/mine.pdf").exists()


def test_failed_first_build_leaves_no_folder(tmp_path):
    with pytest.raises(ZeroDivisionError), staged(tmp_path / "a" / "b", []) as stage:
        write(stage, FIRST)
        raise ZeroDivisionError
    assert list(tmp_path.iterdir()) == []


def locked():
    raise PermissionError(13, "Access is denied")


@pytest.mark.parametrize("move", range(MOVES))
@pytest.mark.parametrize(
    ("mishap", "raised", "words"),
    [
        (locked, InputError, "PDF viewer"),
        (lambda: signal.raise_signal(signal.SIGINT), KeyboardInterrupt, None),
        (lambda: signal.raise_signal(signal.SIGTERM), SystemExit, "143"),
    ],
)
def test_mishap_at_any_move_is_undone(out, monkeypatch, move, mishap, raised, words):
    count, replace = itertools.count(), Path.replace
    monkeypatch.setattr(Path, "replace", lambda *paths: mishap() if next(count) == move else replace(*paths))
    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job starts with it ignored.
    with pytest.raises(raised, match=words):
        build(out, SECOND, FIRST)
    signal.signal(signal.SIGINT, before)
    assert contents(out) == FIRST | MINE


@pytest.mark.parametrize("moves", range(1, MOVES + 1))
def test_killed_build_is_settled_to_match_its_manifest(out, moves):
    command = [sys.executable, "-c", KILLED_BUILD, str(out), str(moves)]
    assert subprocess.run(command, cwd=Path(__file__).parents[2], check=False).returncode == 9
    expected = SECOND if moves == MOVES else FIRST
    assert (out / "manifest.json").read_text("utf-8") == expected["manifest.json"]
    with pytest.raises(ZeroDivisionError), staged(out, expected):
        raise ZeroDivisionError
    assert contents(out) == expected | MINE


def test_second_build_at_once_is_refused(out):
    with staged(out, FIRST) as stage:
        write(stage, SECOND)
        with pytest.raises(InputError, match="Another build"):
            build(out, FIRST, FIRST)
    assert contents(out) == SECOND | MINE


def test_out_is_a_file(out):
    with pytest.raises(InputError, match="Cannot write"):
        build(out / "notes.txt", FIRST, [])


def test_write_atomically(out, monkeypatch):
    write_atomically(out / "papers.pdf", b"2")
    monkeypatch.setattr(Path, "replace", lambda *_: locked())
    with pytest.raises(InputError, match=r"papers\.pdf"):
        write_atomically(out / "papers.pdf", b"3")
    assert contents(out) == FIRST | MINE | {"papers.pdf": "2"}
