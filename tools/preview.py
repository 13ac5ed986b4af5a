"""Run one page afresh, and put it on the built site. The rest stays as it was."""

import argparse
import os
import sys
from typing import Any

from jupyter_book.sphinx import build_sphinx
from sphinx.application import Sphinx

from .chapters import ROOT, listed

_PAGE = "STOCKCREDIT_PREVIEW"
_WHOLE_BOOK = "browser", "kit", "extension"  # JupyterLite, the course kit, the slides


def _read_one(app: Sphinx, env: Any, docnames: list[str]) -> None:
    docnames[:] = [os.environ[_PAGE]]


def _write_one(app: Sphinx) -> None:
    builder: Any = app.builder
    write = builder.write  # would take every page whose section numbers were set again
    builder.write = lambda *_: write([os.environ[_PAGE]], [], "specific")
    for listener in list(app.events.listeners["build-finished"]):
        module = listener.handler.__module__
        if module.startswith("tools.") and module.endswith(_WHOLE_BOOK):
            app.disconnect(listener.id)


def setup(app: Sphinx) -> dict[str, bool]:
    """As a Sphinx extension, this acts only in the build that the command starts."""
    if _PAGE in os.environ:
        app.connect("builder-inited", _write_one)
        app.connect("env-before-read-docs", _read_one)
    return {"parallel_read_safe": True}


def _main() -> None:
    parser = argparse.ArgumentParser("python -m tools.preview", description=__doc__)
    parser.add_argument("page", choices=listed(), metavar="PAGE", help="such as primer")
    os.environ[_PAGE] = page = f"book/{parser.parse_args().page}"
    site = ROOT / "_build" / "html"
    if not (site / f"{page}.html").is_file():
        sys.exit("The site does not have that page yet: run make book first.")
    toc = (ROOT / "_toc.yml").as_posix()
    if build_sphinx(
        ROOT,
        site,
        path_config=ROOT / "_config.yml",
        confoverrides={"external_toc_path": toc, "latex_individualpages": False},
        noconfig=True,
        warningiserror=True,
        quiet=True,
    ):
        sys.exit(1)
    print((site / f"{page}.html").as_uri())


if __name__ == "__main__":
    _main()
