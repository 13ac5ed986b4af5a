"""Mark the returned notebooks, and write the marks and each student's feedback."""

import argparse
import sys
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path

from . import key, people, returns
from .folder import ANOTHER_KEY, Folder
from .review import Review
from .roster import Roster
from .scripts import Problem, Script, Whose, choose_all, mark_all, standing
from .tables import Refusal

MOST_PRINTED = 20  # problems; review.csv has them all


def _list(problems: list[Problem]) -> None:
    for problem in problems[:MOST_PRINTED]:
        print("".join(x if x.isprintable() else "?" for x in problem.words))
    if len(problems) > MOST_PRINTED:
        print(f"There are {len(problems) - MOST_PRINTED} more, in review.csv.")


def _report(scripts: list[Script], kept: int, review: Review, out: Path) -> None:
    noted = [y for x in scripts for y in x.marks if y.note and not y.decided]
    undecided = sum(x.undecided for x in scripts)
    counts = {
        f"Students marked, in {out / 'marks.csv'} and {out / 'feedback'}": len(scripts),
        f"Notebooks from earlier runs, in {out / 'scripts'}": kept,
        f"Answers that need your_mark in {out / 'review.csv'}": undecided,
        "Answers marked, but worth a look": sum(x.mark is not None for x in noted),
        "Your marks, kept but not used": sum(
            x["your_mark"] != "" for x in review.unused()
        ),
    }
    print("\n".join(f"{words}: {count}" for words, count in counts.items() if count))


def mark(source: Path, key_file: Path, out: Path, roster: Roster | None = None) -> None:
    if out.resolve().is_relative_to(source.resolve()):
        raise Refusal(f"OUT must be outside {source}, which is never changed")
    if out.exists() and not out.is_dir():
        raise Refusal(f"OUT must be a folder, but {out} is a file")
    folder, files, rows = Folder(out), returns.find(source), key.read(key_file)
    review = Review(folder.review, rows)
    whose: Whose = roster.whose if roster else lambda file, *_: people.sender(file)
    files = [x for x in files if not (x.path and x.path.samefile(key_file))]
    found, problems = mark_all(files, rows, whose)
    again = {(x.student, x.file, x.source.size) for x in found if x.source}
    others = [x for n, x in folder.copies.items() if (n, x.name, x.size) not in again]
    earlier, misfits = mark_all(others, rows, whose)
    kept = standing(earlier, found)
    chosen, doubts = choose_all(found + kept, rows)
    scripts = [
        x if x.source else replace(x, person=whose(x.file, "", x.marks[0].row.given))
        for x in filter(None, map(review.applied, chosen))
    ]
    if not found and all(x.source for x in scripts):
        _list(problems)
        raise Refusal(f"Nothing in {source} could be marked with the key {key_file}")
    if any(x.file for x in misfits):
        raise Refusal(f"{out} {ANOTHER_KEY}")
    folder.check(rows, scripts)
    problems += doubts
    problems += list(roster.graded(scripts, found + kept, problems)) if roster else []
    written = [("review.csv", review.written(problems))]
    folder.replace(chain(written, folder.files(rows, scripts, kept, roster)))
    _list(problems)
    _report(scripts, len(kept), review, out)
    if roster:
        print(f"To return: {out / 'upload.csv'} and {out / 'feedback.zip'}")


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m tools.mark", description=__doc__)
    parser.add_argument("folder", help="a folder or a zip of what was handed in")
    parser.add_argument("--key", default="", help="the key.csv of these assignments")
    parser.add_argument("--out", default="", help="a folder for the marks and feedback")
    parser.add_argument("--roster", default="", help="a class list, for the grades")
    parser.add_argument("--column", default="", help="the assignment's title in Canvas")
    given = vars(parser.parse_args(argv))
    wanted = {
        "folder": "the folder or zip that was handed in",
        "key": "the key.csv of these assignments",
        "out": "a folder for the marks",
    }
    for name, what in wanted.items():
        if not given[name]:
            parser.error(f"{name.upper()} must name {what}")
    try:
        source, key_file, out = (Path(given[name]).expanduser() for name in wanted)
        roster = Roster(Path(given["roster"]).expanduser()) if given["roster"] else None
        if roster:
            roster.choose(given["column"])
        mark(source, key_file, out, roster)
    except (Refusal, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
