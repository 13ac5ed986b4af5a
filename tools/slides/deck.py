"""Read a deck's source: its slides, their notes and their timings."""

import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ..dropped import dropped

HEADER = re.compile(r"\A---\nchapter: (\w+)\n(?:lecture: (\d+)\n)?---\n+(?=# )")
HEADING = re.compile(r"^##? (.+)\n", re.MULTILINE)
NOTES = re.compile(r"^Notes \((\d+(?:\.5)?) min\):", re.MULTILINE)


class DeckError(ValueError):
    """A deck is malformed, or names something that its chapter does not have."""


@dataclass(frozen=True)
class Slide:
    title: str
    body: str
    notes: str
    minutes: float


@dataclass(frozen=True)
class Deck:
    name: str
    lecture: int
    chapter: str
    slides: tuple[Slide, ...]

    @property
    def minutes(self) -> float:
        return sum(slide.minutes for slide in self.slides)


def sources(root: Path) -> list[Path]:
    return sorted({*(root / "book" / "slides").glob("*.md")} - {*dropped(root)})


def read(path: Path) -> Deck:
    text = path.read_text("utf-8")
    if not (number := re.match(r"\d+(?=-)", path.stem)):
        raise DeckError(f"{path.name}: name it by its lecture, like 01-eoq.md")
    if not (header := HEADER.match(text)):
        raise DeckError(
            f"{path.name}: begin with the lines ---, chapter: NAME, --- and # Title"
        )
    _, *parts = HEADING.split(text[header.end() :])
    slides = []
    for title, content in zip(parts[::2], parts[1::2], strict=True):
        match NOTES.split(content):
            case [body, minutes, notes]:
                slides.append(Slide(title, body.strip(), notes.strip(), float(minutes)))
            case _:
                raise DeckError(f'{path.name}, "{title}": needs one "Notes (N min):"')
    # A deck that moves in the course keeps its name, which is its address.
    return Deck(path.stem, int(header[2] or number[0]), header[1], tuple(slides))


def course(root: Path) -> list[Deck]:
    """The decks in teaching order. One that cannot be read is reported when built."""
    decks = []
    for path in sources(root):
        with suppress(DeckError):
            decks.append(read(path))
    return sorted(decks, key=lambda deck: deck.lecture)
