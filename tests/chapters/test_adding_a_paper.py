"""Follow docs/adding-a-paper.md in a copy of the project, and test the result."""

import inspect
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from stockcredit.papers import PAPERS
from tools.chapters import ROOT, chapters

pytestmark = pytest.mark.skipif("sixth" in PAPERS, reason="the guide has been followed")
GUIDE = (ROOT / "docs" / "adding-a-paper.md").read_text("utf-8")
STEP = re.compile(
    r"^(?P<words>.*)\n\n(?P<fence>`{3,})(?P<kind>\w+)\n(?P<text>(?s:.*?))^(?P=fence)$",
    re.MULTILINE,
)
PLACE = re.compile(
    r"In `(.+?)`, (?:at the end|(before|after) the line (?:that starts )?(`+)(.+?)\3)"
)
SHOWS_EVERY_PAPER = re.compile(r"PAPERS|\b(?:show_scorecard|ledger|errata)\(\)")
TESTS_EVERY_PAPER = re.compile(
    rf"{SHOWS_EVERY_PAPER.pattern}|chapters\(\)|README|LABELS|modules\(\)"
)


def pytest_ignore_collect(collection_path):
    """In the copy, do not even load a file that has no test of every paper."""
    path = collection_path
    if path.suffix in (".py", ".ipynb") and path.stem != "sixth":
        is_test = path.name.startswith("test_")
        return not (is_test and TESTS_EVERY_PAPER.search(path.read_text("utf-8")))


def pytest_collection_modifyitems(items):
    """In the copy, keep the tests of the new paper, and those of the book as a whole."""

    def bears_on_it(item):
        if hasattr(item, "callspec") or not hasattr(item, "function"):
            return "sixth" in item.nodeid
        return TESTS_EVERY_PAPER.search(inspect.getsource(item.function))

    items[:] = filter(bears_on_it, items)


def run(copy, command):
    program, *arguments = shlex.split(command)
    if program == "cp":  # which Windows lacks
        _, source, target = arguments
        return shutil.copytree(copy / source, copy / target, dirs_exist_ok=True)
    assert program == "python"
    # With no browser on the path, the tests that would build the site are skipped.
    settings = dict(
        PATH=str(Path(sys.executable).parent),
        CHROMIUM="",
        PYTHONPATH=os.pathsep.join([str(copy / "lib"), str(copy)]),
        PYTHONUTF8="1",
    )
    result = subprocess.run(
        [sys.executable, *arguments],
        cwd=copy,
        env=os.environ | settings,
        capture_output=True,
        encoding="utf-8",
    )
    assert result.returncode == 0, f"{command}\n{result.stdout}{result.stderr}"
    return result.stdout


def insert(copy, words, text):
    name, side, _, line = PLACE.match(words).groups()
    lines = (copy / name).read_text("utf-8").splitlines(keepends=True)
    place = len(lines)
    if side:
        found = [x.strip().startswith(line.strip()) for x in lines]
        place = found.index(True) + (side == "after")
    lines.insert(place, text)
    (copy / name).write_text("".join(lines), "utf-8", newline="\n")


def paste_scorecard(readme, scorecard):
    text = readme.read_text("utf-8")
    (old,) = re.findall(r"(?ms)^ +printed +reproduced.*?^all .*?\n", text)
    readme.write_text(text.replace(old, scorecard), "utf-8", newline="\n")


def test_the_guide_rewrites_each_notebook_that_shows_every_paper():
    (named,) = re.findall(r"tools\.notebooks sixth (.+)", GUIDE)
    shown = [x for x in chapters() if SHOWS_EVERY_PAPER.search(x.read_text("utf-8"))]
    assert {x.stem for x in shown} == set(named.split())


def test_the_guide_and_its_files_need_no_private_name():
    files = [
        x for x in (ROOT / "docs" / "sixth").rglob("*") if x.suffix in (".py", ".md")
    ]
    for text in GUIDE, *(x.read_text("utf-8") for x in files):
        assert not re.findall(r"(?:\.|/|import )_(?!asdict)[a-z]\w+", text)


def test_the_guide_followed_to_the_letter_passes_the_tests(tmp_path):
    copy = tmp_path / "copy"
    unwanted = shutil.ignore_patterns(
        ".git", ".venv", "_build", ".*_cache", "__pycache__"
    )
    shutil.copytree(ROOT, copy, ignore=unwanted)
    for step in STEP.finditer(GUIDE):
        if step["kind"] == "sh":
            *_, printed = (run(copy, line) for line in step["text"].splitlines())
        else:
            insert(copy, step["words"], step["text"])
    paste_scorecard(copy / "README.md", printed)

    run(copy, "python -m ruff check lib tests notebooks/sixth.ipynb")
    run(copy, "python -m ruff format --check lib tests")
    report = run(copy, f"python -m pytest -rp -p {__name__}")
    for name in ("ledger", "tables", "equations", "numbers", "reruns", "style"):
        assert re.search(rf"PASSED tests/\w+/test_{name}\.py\S+sixth", report), name
    assert "PASSED tests/library/test_ledger.py::test_the_readme_shows" in report
    assert "PASSED notebooks/sixth.ipynb" in report
