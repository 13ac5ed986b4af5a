"""The notebook writer, on a book of three short pages."""

import shutil
import subprocess
import sys

import nbformat
import pytest

from tools.notebooks import ROOT, book
from tools.notebooks.cells import translated
from tools.notebooks.prose import myst_in, plain

HEADER = """---
jupytext:
  text_representation: {extension: .md, format_name: myst}
kernelspec: {display_name: Python 3, language: python, name: python3}
---
"""
CONTENTS = """root: book/history
parts:
  - {numbered: 2, chapters: [file: book/first]}
  - {numbered: 2, chapters: [file: book/second]}
"""
FIRST = """# First

$$
a = 1
$$ (one)

```{exercise} Easy
:label: easy
Draw it.
```

```{solution} easy
:class: dropdown
See {eq}`one`.
```

```{code-cell} ipython3
:tags: [solution]

from stockcredit.teaching import canvas, show_figure

answer = 6 * 7
print(answer)
show_figure(canvas("x", "y")[0], caption="Nothing.", alt="Bare axes.")
```

```{code-cell} ipython3
:tags: [solution, check]

# Check: the answer, and that no progress bar can show
import os

assert answer == 42 and os.environ["TQDM_DISABLE"] == "1"
```
"""
SECOND = """# Second

## A part

```{admonition} Note
:class: tip
Recall

$$
b =
2
$$ (two)
```

```{code-cell} ipython3
1
```
"""


@pytest.fixture
def root(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "tools", tmp_path / "tools")
    (tmp_path / "book").mkdir()
    for name, text in {
        "_config.yml": "repository: {url: 'file:///a book/', branch: trunk}",
        "pyproject.toml": "project.version = '1.1'",
        "_toc.yml": CONTENTS,
        "book/history.md": "# The past\n",
        "book/first.md": HEADER + FIRST,
        "book/second.md": HEADER + SECOND,
    }.items():
        (tmp_path / name).write_text(text, "utf-8")
    monkeypatch.setattr(book, "ROOT", tmp_path)
    monkeypatch.setattr("tools.chapters.ROOT", tmp_path)
    book.contents.cache_clear(), book.targets.cache_clear()
    yield tmp_path
    book.contents.cache_clear(), book.targets.cache_clear()


@pytest.mark.parametrize(
    ("myst", "markdown"),
    [
        ("{eq}`two`", "(2.1)"),
        ("{eq}`one`", "[(1.1)](first.ipynb)"),
        ("{numref}`easy`", "[Exercise 1.1](first.ipynb)"),
        ("[it](../book/first.md)", "[it](first.ipynb)"),
        ("[it](../book/history.md)", "it (the book's page “The past”)"),
        ("[The past](../book/history.md)", "“The past” (a page of the book)"),
        ("[it](#a-part)", "[it](#2.1.-A-part)"),
        ("[kit](../course-kit.zip)", "kit (on the book's site)"),
        ('<a href="../slides/index.html">slides</a>', "slides"),
        ("[Goyal (1985)](../book/references.bib#goyal1985)", "Goyal (1985)"),
        ("[$T$](https://example.org/a)", "[$T$](https://example.org/a)"),
        ("$[a](b)$ and `f[0](x)`", "$[a](b)$ and `f[0](x)`"),
    ],
)
def test_references_and_links(root, myst, markdown):
    assert plain(myst, "second") == markdown


def test_headings_notes_and_the_repository(root):
    headings, note, first, _ = translated(root / "book" / "second.md")
    assert '@ git+file://localhost/a%20book@trunk"]' in first.source
    assert ">= [1, 1]" in first.source
    assert headings.source == "# 2. Second\n\n## 2.1. A part"
    assert note.source == "> **Note**\n>\n> Recall\n>\n> $$b = 2 \\tag{2.1}$$"


@pytest.mark.parametrize(
    ("myst", "named"),
    [
        ("{eq}`three`", "three"),
        ("{term}`stock`", "term"),
        ("```{margin}\nText.\n```", "margin"),
        (":::{note}\nText.\n:::", "note"),
        ("(here)=\n## Here", "here"),
        ("[it](third.ipynb)", "third"),
        ("[it](#no-part)", "no-part"),
    ],
)
def test_what_a_notebook_cannot_show_is_refused_by_name(root, myst, named):
    assert myst_in(myst) or myst.startswith("[it]")
    chapter = root / "book" / "second.md"
    chapter.write_text(f"{HEADER}{SECOND}\n{myst}\n", "utf-8")
    with pytest.raises(ValueError, match=named):
        translated(chapter)


def test_a_solution_is_text_and_its_check_runs_but_is_not_written(root, monkeypatch):
    def write():
        command = [sys.executable, "-m", "tools.notebooks", "first"]
        return subprocess.run(command, cwd=root, capture_output=True, text=True)

    monkeypatch.delenv("TQDM_DISABLE", raising=False)
    assert write().returncode == 0
    path = root / "notebooks" / "first.ipynb"
    written = path.read_text("utf-8")
    *_, work, solution = nbformat.reads(written, as_version=4).cells
    assert work.source.startswith("# Your work on Exercise 1.1")
    for part in ("See (1.1).", "6 * 7", "```text\n42\n", "![Bare axes.]", "Nothing."):
        assert part in solution.source
    assert "assert" not in written and written.count("6 * 7") == 1

    spoiled = HEADER + FIRST.replace("6 * 7", "6 * 8")
    (root / "book" / "first.md").write_text(spoiled, "utf-8")
    line = spoiled[: spoiled.index("assert")].count("\n") + 1
    assert f"book/first.md:{line}: " in write().stderr
    assert path.read_text("utf-8") == written
