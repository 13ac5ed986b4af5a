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
_INSTRUCTIONS = Path(__file__).with_suffix(".txt").read_text("utf-8")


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
