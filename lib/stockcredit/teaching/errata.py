"""A paper's errata, from ``published/<paper>.toml``."""

from typing import Any

from .. import ledger
from ..ledger import _verdicts
from .figures import show_markdown

_PARTS = {
    "printed": "Printed:",
    "correct": "Should be:",
    "evidence": "Evidence:",
    "decision": "Does the decision change?",
    "standing": "Standing:",
}


def _entry(erratum: dict[str, Any]) -> str:
    title = f"**E{erratum['number']}. {erratum['title']}**\n"
    parts = (
        f"- *{name}* {' '.join(erratum[key].split())}"
        for key, name in _PARTS.items()
        if key in erratum
    )
    return "\n".join([title, *parts])


def show_errata(paper: str) -> None:
    """Show the errata of a paper, from ``published/<paper>.toml``."""
    ledger.check(paper)
    entries = map(_entry, _verdicts.errata(paper))
    show_markdown("\n\n".join(entries) or "No errata are recorded.")
