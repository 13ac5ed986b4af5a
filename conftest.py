"""Settings that the notebooks and the tests share."""

import os
from collections import Counter

import pytest

os.environ.setdefault("MPLBACKEND", "Agg")
# The arrays are small, and NumPy's idle threads would take time from the other worker.
os.environ.setdefault("OMP_NUM_THREADS", "1")


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail a test that skips")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    """On a machine that should have every tool, a skip would hide a test for ever."""
    report = yield
    if report.skipped and item.config.getoption("--no-skips"):
        report.outcome, report.longrepr = "failed", report.longrepr[-1]
    return report


def pytest_terminal_summary(terminalreporter):
    """Add up what the tests of the text have counted."""
    totals = Counter()
    for report in terminalreporter.stats.get("passed", []):
        for name, count in report.user_properties:
            totals[name] += count
    for name, total in sorted(totals.items()):
        terminalreporter.write_line(f"{total:6} {name}")
