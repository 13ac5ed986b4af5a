"""Settings that the notebooks and the tests share."""

import os
from collections import Counter

os.environ.setdefault("MPLBACKEND", "Agg")


def pytest_terminal_summary(terminalreporter):
    """Add up what the tests of the text have counted."""
    totals = Counter()
    for report in terminalreporter.stats.get("passed", []):
        for name, count in report.user_properties:
            totals[name] += count
    for name, total in sorted(totals.items()):
        terminalreporter.write_line(f"{total:6} {name}")
