"""What the chapters use to check, tabulate and draw. Needs the ``notebook`` extra."""

from .checks import agree, prove, stated
from .figures import BLUE, GREEN, GREY, ORANGE, canvas, dot, mark, shade, show_figure
from .sliders import Frame, show_slider
from .tables import regenerate, show_errata, show_ledger, show_scorecard, show_table

__all__ = [
    "BLUE",
    "GREEN",
    "GREY",
    "ORANGE",
    "Frame",
    "agree",
    "canvas",
    "dot",
    "mark",
    "prove",
    "regenerate",
    "shade",
    "show_errata",
    "show_figure",
    "show_ledger",
    "show_scorecard",
    "show_slider",
    "show_table",
    "stated",
]
