"""Write a specimen exam with a formula sheet, and its mark scheme."""

import shutil
from collections.abc import Sequence

from ..notebooks import book
from ..outputs import Outputs
from ..questions import NAMED, settings
from . import latex, paper

FOLDER = book.ROOT / "_build" / "exam"
NAMES = "exam", "scheme"


def main(argv: Sequence[str] | None = None) -> None:
    kind = "pdf" if shutil.which("pdflatex") else "tex"
    with settings.command("exam", __doc__, argv, avoid="questions not to set") as given:
        names = settings.chosen(given, *paper.WANTED)
        avoid = settings.names("AVOID", given.avoid, NAMED)
        outputs = Outputs(FOLDER, *(f"{x}.{y}" for x in NAMES for y in ("tex", "pdf")))
        drawn = paper.draw(given.seed, names, avoid)
        files: dict[str, str | bytes] = {}
        for name in NAMES:
            files[f"{name}.tex"] = source = latex.source(name, drawn)
            if kind == "pdf":
                files[f"{name}.pdf"], _ = latex.pdf(source)
        outputs.replace(files.items())
    size = f"{paper.MARKS} marks in {drawn.minutes} minutes"
    print(f"The exam, of {size}, is {FOLDER / f'exam.{kind}'}")
    print(f"Keep to yourself the seed, and {FOLDER / f'scheme.{kind}'}")
    print(f"For a resit, give a new seed and AVOID={','.join(drawn.names)}")
    if kind == "tex":
        print(
            "There is no pdflatex here. Compile the two files with any LaTeX, to print."
        )


if __name__ == "__main__":
    main()
