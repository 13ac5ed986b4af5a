"""Sphinx extension: the course kit, one zip with the notebooks and the library.

A page links to it as ``[text](../course-kit.zip)``.
"""

import re
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, ZipFile

from sphinx.application import Sphinx

from ...notebooks import ROOT, book, chapters, notebook_of

KIT = "course-kit.zip"

_LINK = re.compile(rf"\[([^\]]+)\]\((\.\./{re.escape(KIT)})\)")
_INSTRUCTIONS = """\
{title}, version {version}: the course kit

You need Python 3.11 or later. To install nothing, use the link "Run this chapter
in your browser" on the book's site instead.

1. Unzip this folder, keep its files together, and open a terminal in it.
2. Make a virtual environment, and put JupyterLab in it:

       python3 -m venv .venv
       .venv/bin/python -m pip install jupyterlab

   On Debian or Ubuntu, the first line needs the package python3-venv.
   On Windows, type py for python3, and .venv\\Scripts\\python for .venv/bin/python.
3. Open the first notebook, now and whenever you come back:

       .venv/bin/python -m jupyterlab intro.ipynb

4. Choose Run, then Run All Cells. The first cell installs the book's library from
   the .whl file, or updates an older one. That happens once, takes a minute or two,
   and needs the internet if a package that the library uses is missing.

If you already have Jupyter or VS Code with an environment of your own, open
intro.ipynb there, and go to step 4.

On Colab, upload a notebook, then upload the .whl file in the Files pane, and run all.

To test a notebook against the published numbers and its stored results:

       .venv/bin/python -m pip install nbval
       .venv/bin/python -m pytest --nbval trend_demand.ipynb

If the first cell says "Cannot install stockcredit":

- Check that the .whl file is in the notebook's folder, restart the kernel, and run
  the cell again. The file must be as new as the notebook.
- A Python that belongs to your operating system lets nothing be added to it, and may
  have no pip. Make a virtual environment, as in step 2, and start Jupyter from that.
- To see the cause, or to install with another tool such as uv, use a terminal:

       .venv/bin/python -m pip install "./{wheel}[notebook]"

- In a browser, check your connection, and open the chapter again from the book's site.

The notebooks, in reading order:

{contents}

Pages with no code, such as chapter 2, are on the book's site and in its PDF.
"""


def build_wheel(folder: Path) -> Path:
    """Built by the backend that is already installed, and so with no network."""
    command = ["hatchling", "build", "--target", "wheel", "--directory", str(folder)]
    subprocess.run([sys.executable, "-m", *command], cwd=ROOT, check=True)
    return next(folder.glob("*.whl"))


def _instructions(wheel: Path) -> str:
    with_code = {chapter.stem for chapter in chapters()}
    lines = [
        f"{page + '.ipynb':<26}{number:>4} {book.title(page)}"
        for page, number in book.contents().items()
        if page in with_code
    ]
    title = book.settings("_config.yml")["title"]
    return _INSTRUCTIONS.format(
        title=title, version=book.version(), wheel=wheel.name, contents="\n".join(lines)
    )


def write_kit(path: Path) -> None:
    with TemporaryDirectory() as folder, ZipFile(path, "w", ZIP_DEFLATED) as kit:
        wheel = build_wheel(Path(folder))
        kit.writestr(f"{path.stem}/README.txt", _instructions(wheel))
        for file in (ROOT / "LICENSE", wheel, *map(notebook_of, chapters())):
            kit.writestr(f"{path.stem}/{file.name}", file.read_bytes())


def _link(app: Sphinx, docname: str, source: list[str]) -> None:
    """MyST would look for the zip among the sources. Print keeps only the words."""
    source[0] = _LINK.sub(r'<a href="\2" download>\1</a>', source[0])


def _publish(app: Sphinx, error: Exception | None) -> None:
    if not error and app.builder.format == "html":
        write_kit(Path(app.outdir) / KIT)


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("source-read", _link)
    app.connect("build-finished", _publish)
    return {"parallel_read_safe": True}
