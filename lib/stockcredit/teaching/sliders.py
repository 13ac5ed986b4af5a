"""Figures with a slider, over frames computed beforehand so that no kernel is needed."""

import html
import os
import zlib
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import plotly.io
from matplotlib.figure import Figure

from .._types import Values
from .figures import COLOURS, GREY, canvas, publish

# The site's build sets this to the address of its copy of Plotly's script.
SCRIPT_VARIABLE = "STOCKCREDIT_PLOTLY_SCRIPT"

Series = Mapping[str, tuple[Values, Values]]
Axis = tuple[str, float, float]  # label, lowest and highest value

_DASHES = ("solid", "dash", "dashdot", "dot")
_MARKERS = (("circle", "o", "black"), ("circle-open", "o", "none"), ("x", "X", "black"))


class Frame(NamedTuple):
    """One position of a slider. Every frame must name the same curves and points."""

    title: str
    curves: Series
    points: Series
    boundary: float | None = None  # drawn as a vertical line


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
) -> None:
    """Show ``frame(value)`` under a slider, and three ``stills`` where it cannot run.

    The slider starts at the middle still.
    """
    frames = [frame(value) for value in values]
    start = int(np.abs(np.subtract(values, stills[1])).argmin())
    figure = _plotly(frames, values, start, label, x, y)
    richer: dict[str, Any] = {"application/vnd.plotly.v1+json": figure}
    if script := os.environ.get(SCRIPT_VARIABLE):
        page = plotly.io.to_html(
            figure,
            config=figure["config"],
            include_plotlyjs=script,
            full_html=False,
            validate=False,
            div_id=f"slider-{zlib.crc32(caption.encode()):08x}",
        )
        box = (
            f'<div class="slider-figure" role="group" aria-label="{html.escape(alt)}">'
        )
        richer = {"text/html": f"{box}{page}</div>"}
    # Given a PNG, Plotly's viewer in JupyterLab shows that in place of the slider.
    form = "png" if script else "jpeg"
    publish(_stills(frame, stills, label, x, y), caption, alt, richer, form)


def _short(numbers: Values) -> list[float | None]:
    return [float(f"{x:.6g}") if np.isfinite(x) else None for x in np.ravel(numbers)]


def _data(frame: Frame, y: Axis) -> dict[str, list[list[float | None]]]:
    line = ([], []) if frame.boundary is None else ([frame.boundary] * 2, y[1:])
    series = [*frame.curves.values(), *frame.points.values(), line]
    return {"x": [_short(s[0]) for s in series], "y": [_short(s[1]) for s in series]}


def _plotly(
    frames: list[Frame],
    values: Sequence[float],
    start: int,
    label: str,
    x: Axis,
    y: Axis,
) -> dict[str, Any]:
    first = frames[start]
    styles: list[dict[str, Any]] = [
        {
            "name": name,
            "mode": "lines",
            "line": {"color": c, "dash": dash, "width": 2.5},
        }
        for name, c, dash in zip(first.curves, COLOURS, _DASHES, strict=False)
    ]
    styles += [
        {
            "name": name,
            "mode": "markers",
            "marker": {"symbol": s, "size": 11, "color": "#000"},
        }
        for name, (s, _, _) in zip(first.points, _MARKERS, strict=False)
    ]
    line = {"color": GREY, "dash": "dot", "width": 1}
    styles.append(
        {"mode": "lines", "line": line, "showlegend": False, "hoverinfo": "skip"}
    )
    data = _data(first, y)
    steps = [
        {
            "label": f"{value:g}",
            "method": "update",
            "args": [_data(f, y), {"title.text": f.title}],
        }
        for value, f in zip(values, frames, strict=True)
    ]
    axes = {
        name: {
            "title": {"text": text, "standoff": 8},
            "range": limits,
            "fixedrange": True,
            "automargin": True,
        }
        for name, (text, *limits) in (("xaxis", x), ("yaxis", y))
    }
    slider = {
        "active": start,
        "steps": steps,
        "currentvalue": {"prefix": f"{label}: "},
        "pad": {"t": 60},
    }
    return {
        "data": [
            style | {"type": "scatter", "x": xs, "y": ys}
            for style, xs, ys in zip(styles, data["x"], data["y"], strict=True)
        ],
        "layout": axes
        | {
            "title": {"text": first.title, "font": {"size": 14}, "y": 0.97},
            "legend": {"orientation": "h", "y": 1.01, "yanchor": "bottom"},
            "sliders": [slider],
            "height": 500,
            "margin": {"l": 55, "r": 20, "t": 95, "b": 20},
            "font": {"color": "#222"},
            "paper_bgcolor": "white",
        },
        "config": {"displayModeBar": False, "responsive": True},
    }


def _stills(
    frame: Callable[[float], Frame],
    values: Sequence[float],
    label: str,
    x: Axis,
    y: Axis,
) -> Figure:
    figure, axes = canvas("", y[0], columns=len(values))
    figure.set_figheight(3.7)
    for ax, value in zip(axes, values, strict=True):
        still = frame(value)
        for name, curve in still.curves.items():
            ax.plot(*curve, label=name)
        for (name, points), (_, shape, fill) in zip(
            still.points.items(), _MARKERS, strict=False
        ):
            ax.plot(
                *points, shape, color="black", mfc=fill, linestyle="none", label=name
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
