"""Run one page afresh, and put it on the built site. The rest stays as it was."""

import argparse
import os
import sys

from jupyter_book.sphinx import build_sphinx

from .chapters import ROOT, listed
from .site.extensions.preview import VARIABLE


def _main() -> int:
    parser = argparse.ArgumentParser("python -m tools.preview", description=__doc__)
    parser.add_argument("page", choices=listed(), metavar="PAGE", help="such as primer")
    page = parser.parse_args().page
    folder = ROOT / "_build"
    if not (folder / "html" / "index.html").is_file():
        folder /= "preview"  # with no site to join, the page stands alone
    os.environ[VARIABLE] = f"book/{page}"
    status = build_sphinx(
        ROOT,
        folder / "html",
        doctreedir=folder / ".doctrees",
        path_config=ROOT / "_config.yml",
        confoverrides={
            "external_toc_path": (ROOT / "_toc.yml").as_posix(),
            "latex_individualpages": False,
        },
        noconfig=True,
        warningiserror=True,
        quiet=True,
    )
    if not status:
        print((folder / "html" / "book" / f"{page}.html").as_uri())
    return 1 if status else 0


if __name__ == "__main__":
    sys.exit(_main())
