"""Build the slides from book/ and the outputs in notebooks/, running no chapter."""

import argparse
import sys
from pathlib import Path

from ..chapters import ROOT
from .build import build
from .deck import DeckError, sources


def main() -> None:
    decks = {path.stem: path for path in sources(ROOT)}
    parser = argparse.ArgumentParser(prog="python -m tools.slides", description=__doc__)
    parser.add_argument("names", nargs="*", help=f"by default all: {', '.join(decks)}")
    parser.add_argument(
        "--to",
        type=Path,
        default=ROOT / "_build" / "html" / "slides",
        help="the folder to write, by default _build/html/slides",
    )
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(decks):
        parser.error(f"book/slides has no deck named {min(unknown)}")
    chosen = [decks[name] for name in arguments.names or decks]
    try:
        build(ROOT, chosen, ROOT / "notebooks", arguments.to)
    except (DeckError, OSError) as error:
        sys.exit(str(error))
    print(arguments.to / "index.html")


if __name__ == "__main__":
    main()
