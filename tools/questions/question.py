"""What a question is: its words, the ranges of its data, and how it is worked."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any, Literal, NamedTuple

YEAR = 365
IN_YEARS = "That is the time in years. Multiply it by 365 to get days."
Z_ERROR = 0.0125  # of a z from a printed table: one entry, and that entry's rounding
PLACE = re.compile(r"@(\w+)")

Data = SimpleNamespace
Range = tuple[float, float, float]  # lowest, highest, step


class Step(NamedTuple):
    """A line of a worked solution, shown as the words and then "formula = value unit".

    ``words`` may hold maths between dollar signs, and ``formula`` is bare LaTeX. A step
    that only chooses between cases has words alone. In the last step, ``slack`` is how
    far a printed table of the normal distribution can move the answer.
    """

    words: str
    formula: str = ""
    value: float | None = None
    unit: str = ""
    slack: float = 0


# The answer, each mistake under its hint, and the steps, which end at the answer.
Worked = tuple[float, dict[str, float], list[Step]]


class Written(NamedTuple):
    """An exam question with no numbers to draw. Its scheme has a point for each step."""

    kind: Literal["derivation", "judgement"]
    title: str
    ask: str
    scheme: list[str]


class Unsuitable(Exception):
    """These numbers would make a poor question, so others must be drawn."""


def need(condition: object) -> None:
    if not condition:
        raise Unsuitable


def apart(time: float, boundary: float) -> bool:
    """Whether a time is clearly to one side of the boundary between two cases."""
    return abs(time - boundary) >= 0.08 * boundary


@dataclass(frozen=True)
class Question:
    """A question for any numbers in its ranges.

    ``story`` and ``ask`` may hold maths between dollar signs. In ``story``, outside
    the maths, ``@name`` stands for a number drawn from ``ranges[name]``. ``method``
    and the hints are plain text, since a screen reader must be able to announce them.
    ``by_hand`` says that a calculator, tables and the formula sheet are enough, as in an
    exam. An ``extra`` question is not in its chapter's practice or usual assignment.
    """

    name: str
    title: str
    story: str
    ask: str
    ranges: Mapping[str, Range]
    work: Callable[[Data], Worked]
    unit: str
    decimals: int
    method: str
    signed: bool = False
    by_hand: bool = False
    extra: bool = False

    @property
    def chapter(self) -> str:
        return self.name.partition(".")[0]

    @property
    def kind(self) -> str:
        return "by hand" if self.by_hand else "computer"

    @property
    def tolerance(self) -> float:
        """One in the last place asked for, so that rounding either way is right."""
        return 10.0**-self.decimals

    @property
    def places(self) -> str:
        few = {0: "the nearest whole number", 1: "1 decimal place"}
        return few.get(self.decimals, f"{self.decimals} decimal places")

    @property
    def precision(self) -> str:
        return f"Answer in {self.unit}, to {self.places}."


def question(
    title: str, story: str, ask: str, **given: Any
) -> Callable[[Callable[[Data], Worked]], Question]:
    """Make a `Question` of the function that works it. A tuple is a number's range."""
    ranges = {name: x for name, x in given.items() if isinstance(x, tuple)}
    rest = {name: x for name, x in given.items() if name not in ranges}
    story, ask = " ".join(story.split()), " ".join(ask.split())

    def make(work: Callable[[Data], Worked]) -> Question:
        name = f"{work.__module__.rpartition('.')[2]}.{work.__name__}"
        if odd := set(PLACE.findall(story)) ^ set(ranges):
            raise ValueError(
                f"{name}: {min(odd)} must be in the story and have a range"
            )
        return Question(name, title, story, ask, ranges, work, **rest)

    return make
