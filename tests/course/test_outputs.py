"""A command writes all of its files, or changes nothing."""

from pathlib import Path

import pytest

from tools import assignments, quizzes
from tools.chapters import ROOT
from tools.exam import __main__ as exam
from tools.notebooks.writing import write_handouts
from tools.outputs import write_whole
from tools.slides.build import build
from tools.slides.deck import sources

from ..helpers.disks import contents, full_disk


@pytest.mark.parametrize("failing", range(6))
@pytest.mark.parametrize("fault", [PermissionError, KeyboardInterrupt])
def test_a_stop_at_any_move_puts_all_back(tmp_path, monkeypatch, failing, fault):
    a, b, new, stale = (tmp_path / x for x in ("a", "b", "deep/er/c", "stale"))
    write_whole({a: b"1", b: b"2", stale: b"3"})
    before, moves, move = contents(tmp_path), iter(range(99)), Path.replace

    def replace(path, target):
        if next(moves) == failing:
            raise fault
        return move(path, target)

    monkeypatch.setattr(Path, "replace", replace)
    files = {a: b"4", new: b"5", b: b"6"}
    with pytest.raises((OSError, KeyboardInterrupt)):
        write_whole(files, [stale])
    assert contents(tmp_path) == before and not (tmp_path / "deep").exists()
    write_whole(files, [stale])
    assert contents(tmp_path) == {"a": b"4", "b": b"6", "deep/er/c": b"5"}


@pytest.mark.parametrize("command", [assignments, quizzes, exam])
def test_a_full_disk_leaves_the_last_set(tmp_path, monkeypatch, command):
    monkeypatch.setattr(command, "FOLDER", tmp_path)
    monkeypatch.setenv("PATH", "")
    given = ["--chapters=primer", *["--count=2"] * (command is assignments)]
    command.main([*given, "--seed=one"])
    before = contents(tmp_path)
    with full_disk(2000), pytest.raises(SystemExit, match="Nothing has been changed"):
        command.main([*given, "--seed=two"])
    assert contents(tmp_path) == before


def test_a_full_disk_leaves_the_last_slides_and_handouts(tmp_path):
    before = {"index.html": b"old", "primer.ipynb": b"old"}
    write_whole({tmp_path / name: x for name, x in before.items()})
    with full_disk(20_000):
        with pytest.raises(OSError, match="Nothing has been changed"):
            build(ROOT, sources(ROOT)[:1], ROOT / "notebooks", tmp_path)
        with pytest.raises(SystemExit, match="Nothing has been changed"):
            write_handouts([ROOT / "book" / "primer.md"], tmp_path)
    assert contents(tmp_path) == before
