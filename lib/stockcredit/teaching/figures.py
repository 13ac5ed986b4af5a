"""The book's one style of figure: no meaning rests on colour alone."""

import os
import pkgutil
from typing import Any

import matplotlib
from IPython import display as ipython
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

from .._common.types import Values
from ._pictures import WIDTH, png

# From Okabe and Ito's palette for colour-blind readers.
BLUE, ORANGE, GREEN, PINK, GREY = "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#555555"

# Each has one meaning in the whole book. A curve that means none of these is neutral.
STOCK = BLUE  # goods on the shelf, and the cost of holding them
SPOILED = ORANGE  # decay, and what it destroys
BACKLOG = PINK  # customers who wait or leave
EARNED = GREEN  # sales, takings and the interest on them
CHARGED = "#b8860b"  # bills, and the interest on them
PUBLISHED = "#6a3d9a"  # a paper's own number or curve, beside ours
INK = "#111111"
COLOURS = (INK, GREY, "#808080", INK, GREY)
CAPTION = "**Figure.** "
# The site's build names here a function of its own, which makes a figure into HTML.
HTML_VARIABLE = "STOCKCREDIT_FIGURE_HTML"

_DASHES = ("-", "--", "-.", ":", (0, (6, 1, 1, 1, 1, 1)))
_STYLE: dict[Any, Any] = {
    "axes.prop_cycle": cycler(color=COLOURS, linestyle=_DASHES),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 10.5,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-5, 8),
    "font.size": 10.5,
    "legend.fontsize": 9.5,
    "legend.frameon": False,
    "lines.linewidth": 2,
    "hatch.linewidth": 0.7,
}
_HATCHES = {SPOILED: "\\\\\\", EARNED: "///", BACKLOG: "|||", CHARGED: "xxx"}


def canvas(
    x: str, y: str, columns: int = 1, rows: int = 1, share: bool = True
) -> tuple[Figure, Any]:
    """A figure with labelled axes: one, or a flat array of them."""
    matplotlib.rcParams.update(_STYLE)
    height = 3.5 if columns * rows == 1 else 0.6 + 2.5 * rows
    figure = Figure(figsize=(6.8, height), layout="constrained", facecolor="white")
    axes = figure.subplots(rows, columns, sharey=share, squeeze=False)
    if columns > 1:
        for ax in axes.flat:
            ax.locator_params(axis="x", nbins=4)
    for ax in axes[-1]:
        ax.set_xlabel(x)
    for ax in axes[:, 0]:
        ax.set_ylabel(y)
    return figure, axes.ravel() if axes.size > 1 else axes[0, 0]


def mark(ax: Axes, x: float, label: str) -> None:
    """Name a time, such as the end of the credit period, with a vertical line."""
    ax.axvline(x, color=GREY, linewidth=0.9, linestyle=":")
    ax.annotate(
        label,
        (x, 1),
        xycoords=("data", "axes fraction"),
        xytext=(2, 0),
        textcoords="offset points",
        va="top",
    )


def dot(
    ax: Axes,
    x: float,
    y: float,
    label: str = "",
    offset: tuple[float, float] = (0, 9),
    marker: str = "o",
) -> None:
    """Mark a point, with a label that is ``offset`` from it, in printer's points."""
    ax.plot([x], [y], marker=marker, color="black", linestyle="none", zorder=5)
    side = "center" if offset[0] == 0 else "left" if offset[0] > 0 else "right"
    ax.annotate(
        label,
        (x, y),
        xytext=offset,
        textcoords="offset points",
        ha=side,
        fontsize=9.5,
        bbox={"facecolor": "white", "edgecolor": "none", "pad": 0.5, "alpha": 0.85},
    )


def shade(
    ax: Axes, x: Values, y: Values, label: str, colour: str = STOCK, base: Values = 0
) -> None:
    """Fill the area under a curve. Each colour has a hatching of its own."""
    ax.fill_between(
        x,
        base,
        y,
        facecolor=colour + "30",
        edgecolor=colour,
        hatch=_HATCHES.get(colour, ""),
        linewidth=0,
        label=label,
    )


def show_markdown(text: str) -> None:
    ipython.display({"text/markdown": text}, raw=True)  # type: ignore[no-untyped-call]


def publish(picture: str, caption: str, alt: str, richer: dict[str, str]) -> None:
    """Send a PNG, any richer forms of it, and its caption to the notebook."""
    ipython.display(  # type: ignore[no-untyped-call]
        {"image/png": picture, "text/plain": alt} | richer,
        raw=True,
        metadata={"image/png": {"width": WIDTH, "alt": alt}},
    )
    show_markdown(CAPTION + caption)


def show_figure(figure: Figure, caption: str, alt: str) -> None:
    """Show a figure, with a caption and a description for those who cannot see it."""
    picture, richer = png(figure), {}
    if name := os.environ.get(HTML_VARIABLE):
        richer["text/html"] = pkgutil.resolve_name(name)(figure, picture, alt)
    publish(picture, caption, alt, richer)
