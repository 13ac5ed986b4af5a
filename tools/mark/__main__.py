"""Mark the returned notebooks, and write the marks and each student's feedback."""

import argparse
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from ..outputs import NUMBERED, Outputs
from ..questions import pages
from . import key, returns, review, tables
from .scripts import Problem, Script, mark_all
from .tables import Refusal

MOST_PRINTED = 20  # problems; review.csv has them all


def _marks(rows: key.Key, scripts: list[Script]) -> Iterator[Sequence[object]]:
    """A blank is not a nought: it is work that is missing, or still to be decided."""
    numbers = sorted({number for paper in rows.values() for number in paper})
    yield "student", "name", "total", "undecided", *(f"q{x}" for x in numbers), "file"
    marked = {script.student: script for script in scripts}
    for student in rows:
        if x := marked.get(student):
            marks = {mark.row.number: mark.mark for mark in x.marks}
            yield (
                student,
                x.name,
                x.total,
                x.undecided,
                *map(marks.get, numbers),
                x.file,
            )
        else:
            yield student, *[None] * (len(numbers) + 4)


def _report(
    students: int, scripts: list[Script], problems: list[Problem], out: Path
) -> None:
    for _, words in problems[:MOST_PRINTED]:
        print("".join(x if x.isprintable() else "?" for x in words))
    if len(problems) > MOST_PRINTED:
        print(
            f"{out / 'review.csv'} lists these, and {len(problems) - MOST_PRINTED} more."
        )
    print(f"Marked {len(scripts)} of {students} students: {out / 'marks.csv'}")
    if scripts:
        print(f"A page of feedback for each is in {out / 'feedback'}")
    marks = [x for script in scripts for x in script.marks]
    if undecided := sum(x.mark is None for x in marks):
        print(
            f"Answers that need your mark: {undecided}. Fill in your_mark in "
            f"{out / 'review.csv'}, and run this again."
        )
    if noted := sum(x.mark is not None and not x.decided for x in marks if x.note):
        print(f"Answers marked, but worth a look: {noted}. See {out / 'review.csv'}")


def mark(source: Path, key_file: Path, out: Path) -> None:
    if out.resolve().is_relative_to(source.resolve()):
        raise Refusal(f"OUT must be outside {source}, which is never changed")
    if out.exists() and not out.is_dir():
        raise Refusal(f"OUT must be a folder, but {out} is a file")
    outputs = Outputs(out, "marks.csv", f"feedback/{NUMBERED}.html", record=".marked")
    files = returns.find(source)
    rows = key.read(key_file)
    decisions = review.read(out / "review.csv", rows)
    files = [x for x in files if (source / x.name).absolute() != key_file.absolute()]
    scripts, problems = mark_all(files, rows)
    scripts = [review.applied(script, decisions) for script in scripts]
    written: dict[str, str | bytes] = {
        "review.csv": tables.written(review.rows(scripts, problems, decisions)),
        "marks.csv": tables.written(_marks(rows, scripts)),
    }
    for script in scripts:
        page = pages.render("feedback.html", script=script)
        written[f"feedback/student-{script.student:03}.html"] = page
    outputs.replace(written.items())
    _report(len(rows), scripts, problems, out)
    if not scripts:
        raise Refusal(f"Nothing in {source} could be marked with the key {key_file}")


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m tools.mark", description=__doc__)
    parser.add_argument("folder", help="a folder or a zip of what was handed in")
    parser.add_argument("--key", default="", help="the key.csv of these assignments")
    parser.add_argument("--out", default="", help="a folder for the marks and feedback")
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
        mark(*(Path(given[name]).expanduser() for name in wanted))
    except (Refusal, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
