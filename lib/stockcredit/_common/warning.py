"""The library's one kind of warning."""

import sys
import warnings
from pathlib import Path
from types import FrameType

_LIBRARY = str(Path(__file__).parents[1])


class InputWarning(UserWarning):
    """The input is legal, and was used as given, but is probably not what was meant."""


InputWarning.__module__ = "stockcredit"


def warn(message: str) -> None:
    """Warn at the caller's own line."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and (
        frame.f_code.co_filename.startswith(_LIBRARY)
        or frame.f_globals.get("__name__", "").startswith(("numpy.", "contextlib"))
    ):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)
