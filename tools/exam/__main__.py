"""Write a specimen exam with a formula sheet, and its mark scheme."""

import shutil
from collections.abc import Sequence

from ..notebooks import book
from ..outputs import Outputs
from ..questions import settings
from . import latex, paper

FOLDER = book.ROOT / "_build" / "exam"
NAMES = "exam", "scheme"


def main(argv: Sequence[str] | None = None) -> None:
    parser = settings.parser("exam", __doc__)
    given = parser.parse_args(argv)
    kind = "pdf" if shutil.which("pdflatex") else "tex"
    with settings.refusals(parser):
        seed, chapters = settings.seed(given.seed), settings.chapters(given.chapters)
        outputs = Outputs(FOLDER, *(f"{x}.{y}" for x in NAMES for y in ("tex", "pdf")))
        drawn = paper.draw(seed, chapters)
        files: dict[str, str | bytes] = {}
        for name in NAMES:
            files[f"{name}.tex"] = source = latex.source(name, drawn)
            if kind == "pdf":
                files[f"{name}.pdf"], _ = latex.pdf(source)
        outputs.replace(files.items())
    size = f"{drawn.marks} marks in {drawn.minutes} minutes"
    print(f"The exam, of {size}, is {FOLDER / f'exam.{kind}'}")
    print(f"Keep to yourself the seed, and {FOLDER / f'scheme.{kind}'}")
    if kind == "tex":
        print(
            "There is no pdflatex here. Compile the two files with any LaTeX, to print."
        )
    settings.warn_if_short(seed)


if __name__ == "__main__":
    main()
