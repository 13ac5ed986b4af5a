"""Figures with a slider, over frames computed beforehand so that no kernel is needed.

A slider is one piece of HTML that fetches nothing. It holds three stills, which show
wherever its script may not run.
"""

import html
import json
from collections.abc import Callable, Mapping, Sequence
from importlib.resources import files
from itertools import cycle
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from .._common.types import Values
from ._pictures import image, png
from .figures import GREY, INK, canvas, publish

Series = Mapping[str, tuple[Values, Values]]
Axis = tuple[str, float, float]  # label, lowest and highest value

_DASHES = {
    "none": "-",
    "9 5": "--",
    "11 4 2 4": "-.",
    "2 4": ":",
}  # SVG's, Matplotlib's
_MARKERS = {"dot": "o", "ring": "o", "cross": "X"}


class Frame(NamedTuple):
    """One position of a slider. Every frame must name the same curves and points."""

    title: str
    curves: Series
    points: Series
    boundary: float | None = None  # drawn as a vertical line


class _Style(NamedTuple):
    name: str
    colour: str
    dash: str = ""  # of a curve
    marker: str = ""  # of points


def show_slider(
    frame: Callable[[float], Frame],
    values: Sequence[float],
    *,
    label: str,
    x: Axis,
    y: Axis,
    stills: Sequence[float],
    caption: str,
    alt: str,
    colours: Mapping[str, str] | None = None,
) -> None:
    """Show ``frame(value)`` under a slider, and three ``stills`` where it cannot run.

    The slider starts at the middle still. ``colours`` gives a curve or a point, by
    its name, one of the book's colours; the others are neutral.
    """
    frames = [frame(value) for value in values]
    if len({(*one.curves, *one.points) for one in frames}) != 1:
        raise ValueError("frame must name the same curves and points for all values")
    styles = _styles(frames[0], colours or {})
    neutral = {INK: "ink", GREY: "grey"}  # the script takes these from the page
    spec = {
        "label": label,
        "alt": alt,
        "x": _axis(*x),
        "y": _axis(*y),
        "start": int(np.abs(np.subtract(values, stills[len(stills) // 2])).argmin()),
        "series": [
            style._asdict() | {"colour": neutral.get(style.colour, style.colour)}
            for style in styles
        ],
        "frames": [_data(*pair) for pair in zip(frames, values, strict=True)],
    }
    data = html.escape(json.dumps(spec, separators=(",", ":")))
    script = (files(__package__) / "slider.js").read_text("utf-8")
    figure = _stills({value: frame(value) for value in stills}, styles, label, x, y)
    picture = png(figure)
    page = (
        f'<div class="slider-figure"><stockcredit-slider data-spec="{data}">'
        f"{image(figure, picture, alt)}</stockcredit-slider>"
        f"<script>{script}</script></div>"
    )
    publish(picture, caption, alt, {"text/html": page})


def _styles(frame: Frame, colours: Mapping[str, str]) -> list[_Style]:
    if unknown := set(colours) - {*frame.curves, *frame.points}:
        raise ValueError(f"colours names {min(unknown)!r}, which is not in the frame")
    curves = zip(frame.curves, cycle((INK, GREY, GREY)), cycle(_DASHES))
    return [
        *(_Style(name, colours.get(name, ink), dash) for name, ink, dash in curves),
        *(
            _Style(name, colours.get(name, INK), marker=marker)
            for name, marker in zip(frame.points, cycle(_MARKERS))
        ),
    ]


def _axis(label: str, low: float, high: float) -> dict[str, Any]:
    values = MaxNLocator(6, steps=[1, 2, 5, 10]).tick_values(low, high)
    ticks = [
        (value, f"{value:z.10g}".replace("-", "\N{MINUS SIGN}"))
        for value in np.round(values, 12).tolist()
        if min(low, high) <= value <= max(low, high)
    ]
    return {"label": label, "limits": (float(low), float(high)), "ticks": ticks}


def _short(numbers: Values) -> list[float | None]:
    return [float(f"{x:.6g}") if np.isfinite(x) else None for x in np.ravel(numbers)]


def _series(frame: Frame) -> list[tuple[Values, Values]]:
    return [*frame.curves.values(), *frame.points.values()]


def _data(frame: Frame, value: float) -> dict[str, Any]:
    return {
        "value": f"{value:g}",
        "title": frame.title,
        "boundary": None if frame.boundary is None else _short(frame.boundary)[0],
        "series": [(_short(xs), _short(ys)) for xs, ys in _series(frame)],
    }


def _stills(
    frames: Mapping[float, Frame], styles: list[_Style], label: str, x: Axis, y: Axis
) -> Figure:
    figure, _ = canvas("", y[0], columns=len(frames))
    figure.set_figheight(3.7)
    axes = figure.axes
    for ax, (value, still) in zip(axes, frames.items(), strict=True):
        for style, series in zip(styles, _series(still), strict=True):
            ax.plot(
                *series,
                label=style.name,
                color=style.colour,
                linestyle=_DASHES.get(style.dash, "none"),
                marker=_MARKERS.get(style.marker, "none"),
                markerfacecolor="none" if style.marker == "ring" else style.colour,
            )
        if still.boundary is not None:
            ax.axvline(still.boundary, color=GREY, linewidth=0.9, linestyle=":")
        ax.set(xlim=x[1:], ylim=y[1:])
        ax.set_title(f"{label}: {value:g}", fontsize=9)
    axes[len(axes) // 2].set_xlabel(x[0])
    figure.legend(
        *axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=4
    )
    return figure
