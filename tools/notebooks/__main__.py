"""Write the executed notebooks, or the students' handouts, from the chapters in book/."""

import argparse
import os
import sys
from concurrent.futures import ProcessPoolExecutor

from .book import ROOT, chapters
from .writing import write, write_handouts


def _main() -> int:
    parser = argparse.ArgumentParser("python -m tools.notebooks", description=__doc__)
    pages = {chapter.stem: chapter for chapter in chapters()}
    parser.add_argument("names", nargs="*", help=f"by default all: {', '.join(pages)}")
    parser.add_argument("--handouts", action="store_true", help="write _build/handouts")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(pages):
        parser.error(f"book/ has no chapter with code named {min(unknown)}")
    chosen = [pages[name] for name in dict.fromkeys(arguments.names or pages)]
    if arguments.handouts:
        write_handouts(chosen, ROOT / "_build" / "handouts")
        return 0
    with ProcessPoolExecutor(min(len(chosen), os.cpu_count() or 1)) as pool:
        written = list(pool.map(write, chosen))
    return 0 if all(written) else 1


if __name__ == "__main__":
    sys.exit(_main())
