"""Settings that the notebooks and the tests share."""

import os

import pytest

os.environ.setdefault("MPLBACKEND", "Agg")


def pytest_collectstart(collector: pytest.Collector) -> None:
    # A slider's thousands of numbers can round differently on another processor.
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("application/vnd.plotly.v1+json",)
