"""The settings that the commands for assignments, quizzes and exams share."""

import re
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager

from ..mark.tables import Refusal
from . import BANK, offered

SAFE_SEED = 16  # characters
_SHARED = {
    "seed": "a secret phrase that fixes the set",
    "chapters": f"any of {','.join(BANK)}",
    "questions": "questions to set, by name",
}


class BadSetting(ValueError):
    """Its message begins with the setting's name, as it is given to make."""


@contextmanager
def command(
    name: str, description: str | None, argv: Sequence[str] | None, **options: str
) -> Iterator[Namespace]:
    """The settings as given. What the user can put right ends with no traceback."""
    parser = ArgumentParser(f"python -m tools.{name}", description=description)
    for option, words in (_SHARED | options).items():
        parser.add_argument(f"--{option}", default="", help=words)
    parser.add_argument("--list", action="store_true", help="list the questions' names")
    given = parser.parse_args(argv)
    if given.list:
        print("\n".join(f"{n:36}{x.kind:12}{x.title}" for n, x in offered().items()))
        parser.exit()
    if not any(map(str.isalnum, given.seed)):
        parser.error(
            "SEED must be a secret phrase of your own, with letters or digits in it. "
            "There is no default, since anyone who knows the seed can make the key"
        )
    given.seed = given.seed.strip()
    try:
        yield given
    except BadSetting as error:
        parser.error(str(error))
    except (Refusal, OSError) as error:
        sys.exit(str(error))
    if len(given.seed) < SAFE_SEED:
        advice = f"For marked work, use {SAFE_SEED} characters or more."
        print(f"So short a seed could be guessed. {advice}", file=sys.stderr)


def count(name: str, things: str, given: str, most: int) -> int:
    if not re.fullmatch("[0-9]{1,9}", given) or not 1 <= int(given) <= most:
        raise BadSetting(
            f"{name} must be a number of {things} from 1 to {most}, not {given!r}"
        )
    return int(given)


def names(setting: str, given: str, known: Collection[str]) -> list[str]:
    found = given.replace(",", " ").split()
    if unknown := [name for name in found if name not in known]:
        raise BadSetting(
            f"{setting} may name {', '.join(known)}; but not {unknown[0]!r}"
        )
    return found


def chosen(given: Namespace, *kinds: str) -> list[str]:
    """The names of the chapters, and of the questions, which must be of these kinds."""
    known = [name for name, x in offered().items() if x.kind in kinds]
    questions = names("QUESTIONS", given.questions, known)
    return names("CHAPTERS", given.chapters, BANK) + questions
