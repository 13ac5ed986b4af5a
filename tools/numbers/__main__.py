"""List the numbers of the prose that no cell states, or write in their new values."""

import argparse
import sys

from nbclient.exceptions import CellExecutionError

from ..chapters import chapters
from . import unknown_on_slides, untied
from .update import update


def _main() -> int:
    parser = argparse.ArgumentParser("python -m tools.numbers", description=__doc__)
    pages = {chapter.stem: chapter for chapter in chapters()}
    parser.add_argument("names", nargs="*", metavar="CHAPTER", help="by default all")
    parser.add_argument(
        "--update", action="store_true", help="run the chapter, and mend its numbers"
    )
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(pages):
        parser.error(f"book/ has no chapter with code named {min(unknown)}")
    if arguments.update and not arguments.names:
        parser.error("--update needs the name of a chapter, such as primer")
    chosen = [pages[name] for name in arguments.names or pages]
    if report := [
        x for page in chosen for x in (*untied(page), *unknown_on_slides(page))
    ]:
        print("\n".join(report))
        return 1
    if not arguments.update:
        print("Every number is tied.")
        return 0
    try:
        return 0 if all([update(page) for page in chosen]) else 1
    except (ValueError, OSError, CellExecutionError) as error:
        parser.exit(1, f"{error}\nThe chapter has not been changed.\n")


if __name__ == "__main__":
    sys.exit(_main())
