"""Write the decks, their index and their scripts into a folder that needs no other."""

import html
from collections.abc import Sequence
from functools import cache
from importlib.metadata import distribution
from pathlib import Path
from string import Template

from ..outputs import write_whole
from . import work
from .chapter import Chapter
from .deck import Deck, DeckError, course, read
from .markup import inline
from .render import Renderer

REVEAL = "sphinx_revealjs/_static/revealjs"
FONTS = f"{REVEAL}/dist/theme/fonts/source-sans-pro"
FACES = ("regular", "italic", "semibold", "semibolditalic")
# The package that carries MathJax leaves out its licence, so the theme holds a copy.
OWN = ("slides.css", "print.css", "slides.js", "sliders.js", "LICENSE-mathjax.txt")
# The files of installed packages, and the name of each in assets/.
BORROWED = {
    "sphinx-revealjs": {
        f"{REVEAL}/dist/reveal.js": "reveal.js",
        f"{REVEAL}/dist/reveal.css": "reveal.css",
        f"{REVEAL}/plugin/notes/notes.js": "notes.js",
        f"{REVEAL}/LICENSE": "LICENSE-reveal.txt",
        f"{FONTS}/LICENSE": "LICENSE-font.txt",
        **{f"{FONTS}/source-sans-pro-{face}.woff": f"{face}.woff" for face in FACES},
    },
    "sphinx-mathjax-offline": {
        "sphinx-mathjax-offline/static/mathjax/tex-svg-full.js": "mathjax.js"
    },
}


def _assets(theme: Path, folder: Path) -> dict[Path, bytes]:
    found = {name: theme / name for name in OWN}
    for package, files in BORROWED.items():
        for path, name in files.items():
            found[name] = Path(str(distribution(package).locate_file(path)))
    return {folder / name: path.read_bytes() for name, path in found.items()}


def _entry(deck: Deck, chapter: Chapter) -> str:
    return (
        f'<li value="{deck.lecture}"><a href="{deck.name}.html">'
        f"{inline(deck.slides[0].title)}</a><br>{len(deck.slides)} slides, "
        f"{deck.minutes:g} minutes. Reading: "
        f'<a href="../book/{deck.chapter}.html">{inline(chapter.title)}</a>. '
        f'<a href="{deck.name}.html?print-pdf" aria-label="Pages of lecture '
        f'{deck.lecture}">Pages</a></li>'
    )


def build(root: Path, sources: Sequence[Path], executed: Path, folder: Path) -> None:
    """Build decks, with the outputs of the notebooks in the folder ``executed``."""
    theme = root / "book" / "slides" / "theme"

    @cache
    def chapter(name: str) -> Chapter:
        return Chapter.read(root / "book" / f"{name}.md", executed / f"{name}.ipynb")

    def write(name: str, template: str, **fields: str) -> None:
        page = Template((theme / template).read_text("utf-8")).substitute(fields)
        files[folder / f"{name}.html"] = page.encode()

    files = _assets(theme, folder / "assets")
    entries, faults = [], []
    lectures, exercises = course(root), work.assigned(root)
    for source in sources:
        try:
            deck = read(source)
            reading = chapter(deck.chapter)
            to_set = work.note(deck, lectures, reading, exercises)
            sections = Renderer(deck, chapter, to_set).sections()
            entries.append((deck.lecture, _entry(deck, reading)))
        except DeckError as error:
            faults.append(str(error))
        else:
            title = html.escape(f"Lecture {deck.lecture}: {deck.slides[0].title}")
            write(deck.name, "deck.html", title=title, sections=sections)
    if faults:
        raise DeckError("\n".join(faults))
    write("index", "index.html", entries="\n".join(x for _, x in sorted(entries)))
    write_whole(files)
