"""Follow "Make your own copy" in a copy of the project, as a lecturer would."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import textwrap
from zipfile import ZipFile

import pytest
import yaml

from tools.chapters import ROOT, chapters

GUIDE = (ROOT / "book" / "your_copy.md").read_text("utf-8")
UPDATE, WRITE, PREVIEW, WRITE_ALL, PUBLISH = re.findall(
    r"(?m)^ *((?:python|jupyter-book) .*)", GUIDE
)
KEPT = "primer", "your_item"


def run(copy, command, status=0):
    program, *arguments = shlex.split(command)
    result = subprocess.run(
        [shutil.which(program, path=os.path.dirname(sys.executable)), *arguments],
        cwd=copy,
        env=os.environ | {"PYTHONUTF8": "1", "PYODIDE": ""},
        capture_output=True,
        encoding="utf-8",
    )
    assert result.returncode == status, f"{command}\n{result.stdout}{result.stderr}"
    return result.stdout + result.stderr


def edit(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), "utf-8")


@pytest.fixture(scope="module")
def copy(tmp_path_factory):
    """Published with nearly every chapter dropped, which also makes it quick."""
    copy = tmp_path_factory.mktemp("lecturer") / "my book"
    unwanted = shutil.ignore_patterns(".*", "_build", "__pycache__", "tests")
    shutil.copytree(ROOT, copy, ignore=unwanted)
    toc = yaml.safe_load((copy / "_toc.yml").read_text("utf-8"))
    gone = {f"book/{x.stem}" for x in chapters() if x.stem not in KEPT}
    for part in toc["parts"]:
        part["chapters"] = [x for x in part["chapters"] if x["file"] not in gone]
    toc["parts"] = [part for part in toc["parts"] if part["chapters"]]
    (copy / "_toc.yml").write_text(yaml.safe_dump(toc), "utf-8")
    run(copy, WRITE_ALL)
    run(copy, PUBLISH)
    return copy


def test_a_dropped_chapter_leaves_the_site_the_kit_and_the_slides(copy):
    site = copy / "_build" / "html"
    decks = {x.stem for x in (site / "slides").glob("*.html")}
    assert decks == {"index", "01-eoq", "02-decay-and-credit"}
    with ZipFile(site / "course-kit.zip") as kit:
        notebooks = re.findall(r"(\w+)\.ipynb", " ".join(kit.namelist()))
    assert sorted(notebooks) == ["intro", *KEPT]
    for page in (site / "book").glob("*.html"):
        for link in re.findall(r'href="([\w./-]+\.html)', page.read_text("utf-8")):
            assert (page.parent / link).exists(), (page.name, link)


def test_a_dropped_chapter_leaves_the_assignments_and_the_exam(copy):
    run(copy, "python -m tools.assignments --count 1 --seed a-phrase-of-my-own")
    key = (copy / "_build" / "assignments" / "key.csv").read_text("utf-8")
    assert "primer" in key and "trend_demand" not in key
    run(copy, "python -m tools.exam --seed a-phrase-of-my-own")
    papers = [x.read_text("utf-8") for x in (copy / "_build" / "exam").glob("*.tex")]
    assert papers and not [x for x in papers if "Demand that grows" in x]


def test_a_datum_is_changed_and_an_exercise_added(copy):
    primer = copy / "book" / "primer.md"
    old, new = re.search(r"change the line `(.+?)` to `(.+?)`", GUIDE).groups()
    edit(primer, f"\n{old}\n", f"\n{new}\n")
    told = run(copy, WRITE, status=1)
    assert "says 18, but the value is 24" in told and "last quarter" in told
    told = run(copy, UPDATE, status=1)
    assert "$b = 24$" in primer.read_text("utf-8") and "01-eoq.md" in told
    assert "last quarter" in told.partition("These need you")[2]

    edit(primer, "the last quarter of", "the last fifth of")
    edit(primer, "shares, 3 / 4", "shares, 4 / 5")
    exercise = textwrap.dedent(re.search(r"(?s)````text\n(.*?) *````", GUIDE)[1])
    edit(primer, "## What to remember", f"{exercise}\n## What to remember")
    run(copy, WRITE)
    assert "primer.html" in run(copy, PREVIEW)
    index = (copy / "_build" / "html" / "searchindex.js").read_text("utf-8")
    assert "dearer" in index and "Where these models come from" in index
    for path in ("notebooks/primer.ipynb", "_build/html/book/primer.html"):
        shown = (copy / path).read_text("utf-8")
        assert all(x in shown for x in ("643.99", "last fifth", "A dearer cold room"))
