"""What to say of a number that is given as an answer, on the site and in feedback."""

from collections.abc import Sequence
from typing import NamedTuple

from .question import YEAR, Question
from .variants import Variant

CLOSE = 0.05
SLIPS_OF_UNIT = 7, 12, 52, 100, YEAR, 1000
OTHERWISE = "is not right. Check each step of your working."


class Verdict(NamedTuple):
    """``words`` follow any number that is within a tolerance of a value, in ``spans``."""

    right: bool
    words: str
    spans: list[tuple[float, float]]


def within(number: float, value: float, tolerance: float) -> bool:
    return abs(number - value) <= tolerance + 1e-9


def known(question: Question, variant: Variant) -> list[Verdict]:
    """The first that fits is the one to give."""
    answer, tolerance = variant.answer, variant.tolerance
    # A share that is near 100 per cent is judged by what it lacks.
    is_share = question.unit == "per cent"
    size = min(answer, 100 - answer) if is_share else abs(answer)
    close = "Keep more digits as you work, and look for a small missing term."
    if tolerance < question.tolerance:
        close = "The answer needs no rounding, so look for a small slip."
    rounded = {round(answer, question.decimals - n) for n in range(1, 5)}
    scaled = [x for n in SLIPS_OF_UNIT for x in (answer * n, answer / n)]
    wrong: dict[str, list[tuple[float, float]]] = {
        f"is not right. {x.hint}": [(x.value, x.tolerance)] for x in variant.mistakes
    } | {
        f"is rounded too far. The answer is wanted to {question.places}.": [
            (x, 0.0) for x in sorted(rounded) if within(x, answer, 0.15 * abs(answer))
        ],
        f"is close, but not close enough. {close}": [(answer, CLOSE * size)],
        "has the right size, but the wrong sign.": [(-answer, tolerance)],
        f"is not right. Check your units: the answer is wanted in {question.unit}.": [
            (x, 0.01 * abs(x)) for x in scaled
        ],
    }
    if is_share:
        wrong["cannot be right, since it is more than the whole."] = [(200.001, 100)]
    right = Verdict(True, "is right.", [(answer, tolerance)])
    return [right, *(Verdict(False, words, spans) for words, spans in wrong.items())]


def judge(
    numbers: Sequence[float], verdicts: Sequence[Verdict]
) -> tuple[float, Verdict]:
    """The kindest reading of an answer, and the verdict on it."""
    for verdict in verdicts:
        for number in numbers:
            if any(within(number, *span) for span in verdict.spans):
                return number, verdict
    ((answer, _),) = verdicts[0].spans
    return min(numbers, key=lambda x: abs(x - answer)), Verdict(False, OTHERWISE, [])
