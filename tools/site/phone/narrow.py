"""Rearrange a finished figure for a phone: one column of panels, text at full size."""

import copy
import re
from itertools import pairwise
from typing import Any

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text

WIDTH = 4.0  # inches, which a phone shows in about 340 pixels
SMALLEST = 9  # points

_PANEL = 2.4  # inches of height for each panel of a stack
_WORD = re.compile(r"(?:\$[^$]*\$|\S)+")  # a formula is never broken

# Panels that share a place, as twin axes do, under that place's row and column.
Places = dict[tuple[int, int], list[Any]]


def is_restacked(figure: Figure) -> bool:
    """Whether panels that stand side by side will be put one above another."""
    return len({column for _, column in _places(figure)}) > 1


def narrowed(original: Figure) -> Figure:
    """A copy, ``WIDTH`` wide, of a figure that has been drawn."""
    # An axis of names has a counter that cannot be copied, so the two share their units.
    axes: list[Any] = [x for ax in original.axes for x in (ax.xaxis, ax.yaxis)]
    figure: Any = copy.deepcopy(original, {id(x.units): x.units for x in axes})
    FigureCanvasAgg(figure)
    inside = [(ax, text) for ax in figure.axes for text in _labels_inside(ax)]
    for text in figure.findobj(Text):
        text.set_fontsize(max(text.get_fontsize(), SMALLEST))
    height = figure.get_figheight()
    if is_restacked(figure):
        height = _stack(figure)
    else:
        height -= sum(_inches(x).height for x in figure.legends)
        height += sum(_move_legend_below(ax) for ax in figure.axes)
    for legend in list(figure.legends):
        figure.legends.remove(legend)  # its own remove() is still bound to the original
        height += _rewrap(legend, figure, WIDTH - 0.1, loc="outside upper center")
    for text in figure.texts:
        _wrap(text, height - 0.5 if text.get_rotation() else WIDTH - 0.2)
    for ax in figure.axes:
        _wrap_panel(ax, _PANEL - 0.6 if len(_places(figure)) > 1 else 2.8)
    for _, text in inside:
        text.set_in_layout(False)
        _wrap(text, 0.55 * WIDTH)
    figure.set_size_inches(WIDTH, height)
    _lay_out(figure)
    slanted = [_slant_crowded_ticks(ax) for ax in figure.axes]
    if any(slanted) or any(hasattr(ax, "_colorbar") for ax in figure.axes):
        _lay_out(figure)
    figure.set_layout_engine("none")
    for ax in figure.axes:
        _separate(ax, [text for owner, text in inside if owner is ax])
    return figure


def _lay_out(figure: Any) -> None:
    if figure.get_layout_engine() is None:
        figure.set_layout_engine("constrained")
    figure.get_layout_engine().execute(figure)


def _inches(artist: Any) -> Any:
    return artist.get_window_extent().transformed(
        artist.figure.dpi_scale_trans.inverted()
    )


def _letters(text: Any) -> Any:
    """The box around a label's letters, without its arrow."""
    text.get_window_extent()  # an annotation finds its place only when asked
    return Text.get_window_extent(text)


def _places(figure: Figure) -> Places:
    places: Places = {}
    grids = set()
    for ax in figure.axes:
        if (spec := ax.get_subplotspec()) and not hasattr(ax, "_colorbar"):
            places.setdefault((spec.rowspan.start, spec.colspan.start), []).append(ax)
            grids.add(id(spec.get_gridspec()))
    return dict(sorted(places.items())) if len(grids) == 1 else {}


def _labels_inside(ax: Any) -> list[Any]:
    """A panel's own labels, but for those in its margin, for which room must be kept."""
    boxes = {x: _letters(x) for x in ax.texts if x.get_text()}
    return [x for x, box in boxes.items() if ax.bbox.contains(*box.corners().mean(0))]


def _stack(figure: Any) -> float:
    """Put the panels in one column, each with its own labels. Return the height."""
    places = _places(figure)
    panels = {place: axes[0] for place, axes in places.items()}
    x_labels = {place: ax.get_xlabel() for place, ax in panels.items()}
    y_labels = {place: ax.get_ylabel() for place, ax in panels.items()}
    heights = [
        max(_PANEL, 0.8 + 0.18 * len(ax.get_yticks())) if ax.axison else _PANEL / 2
        for ax in panels.values()
    ]
    grid = figure.add_gridspec(len(places), 1, height_ratios=heights, hspace=0.05)
    for number, ((row, column), axes) in enumerate(places.items()):
        for ax in axes:
            ax.set_subplotspec(grid[number])
        below = [x for (r, c), x in x_labels.items() if c == column and r >= row]
        beside = [y for (r, c), y in y_labels.items() if r == row and c <= column]
        ax = axes[0]
        ax.set_xlabel(next(filter(None, [*below, *x_labels.values()]), ""))
        ax.set_ylabel(next(filter(None, reversed(beside)), ""))
        if len(ax.get_shared_y_axes().get_siblings(ax)) > len(axes):
            ax.tick_params(labelleft=True)
        if len(ax.get_shared_x_axes().get_siblings(ax)) > len(axes):
            ax.tick_params(labelbottom=True)
    wide = [x for x in figure.axes if x.get_legend() and _inches(x.legend_).width > 3]
    return sum(heights) + sum(_move_legend_below(ax) for ax in wide)


def _move_legend_below(ax: Any) -> float:
    """In a narrower panel, a legend would cover the curves. Return the height it adds."""
    if (legend := ax.get_legend()) is None:
        return 0
    _wrap(ax.xaxis.label, WIDTH - 0.9)
    points = 21 + 15 * len(ax.get_xlabel().splitlines())
    drop = points / legend.prop.get_size()
    place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "borderaxespad": drop}
    return _rewrap(legend, ax, WIDTH - 1, **place)


def _rewrap(legend: Any, owner: Any, width: float, **place: Any) -> float:
    """Make a legend again, in as many columns as fit. Return its height."""
    for text in legend.get_texts():
        _wrap(text, width - 0.6)
    labels = [text.get_text() for text in legend.get_texts()]
    for columns in range(max(1, min(len(labels), 4)), 0, -1):
        new = owner.legend(
            legend.legend_handles,
            labels,
            title=legend.get_title().get_text(),
            ncols=columns,
            columnspacing=1.2,
            frameon=False,
            **place,
        )
        size = _inches(new)
        if size.width <= width or columns == 1:
            break
        new.remove()
    return size.height


def _wrap(text: Any, width: float) -> None:
    """Break lines that are longer than ``width`` inches."""

    def fits(line: str) -> bool:
        text.set_text(line)
        box = Text.get_window_extent(text)
        return max(box.width, box.height) <= width * text.figure.dpi

    lines = []
    for line in text.get_text().split("\n"):
        if len(line) < 8 * width or fits(line):
            lines.append(line)
            continue
        first, *words = _WORD.findall(line)
        lines.append(first)
        for word in words:
            if fits(f"{lines[-1]} {word}"):
                lines[-1] += f" {word}"
            else:
                lines.append(word)
    text.set_text("\n".join(lines))


def _wrap_panel(ax: Any, height: float) -> None:
    for text in (ax.title, ax._left_title, ax._right_title, ax.xaxis.label):
        _wrap(text, WIDTH - 0.9)
    _wrap(ax.yaxis.label, height)
    names = ax.get_yticklabels()
    if any(len(name.get_text()) > 20 and " " in name.get_text() for name in names):
        for name in names:
            _wrap(name, 1.5)
        ax.set_yticks(ax.get_yticks(), [name.get_text() for name in names])


def _slant_crowded_ticks(ax: Any) -> bool:
    low, high = sorted(ax.get_xlim())
    names = [x for x in ax.get_xticklabels() if low <= x.get_position()[0] <= high]
    boxes = [x.get_window_extent().padded(1) for x in names if x.get_text()]
    if crowded := any(a.overlaps(b) for a, b in pairwise(boxes)):
        for name in ax.get_xticklabels():
            name.set(rotation=40, ha="right", rotation_mode="anchor")
    return crowded


def _separate(ax: Any, labels: list[Any]) -> None:
    """Keep each label within its panel's width, and clear of those before it."""
    placed: list[Any] = []
    for text in labels:
        box = _letters(text)
        room = {"right": box.x1 - ax.bbox.x0, "left": ax.figure.bbox.x1 - box.x0}
        if ax.figure.dpi < room.get(text.get_ha(), 0) < box.width:
            _wrap(text, room[text.get_ha()] / ax.figure.dpi)
            box = _letters(text)
        across = max(ax.bbox.x0 + 2 - box.x0, 0) + min(
            ax.figure.bbox.x1 - 2 - box.x1, 0
        )
        steps = sorted(range(-40, 41, 2), key=abs)
        moves = [box.translated(across, step) for step in steps]
        top, bottom = max(ax.bbox.y1, box.y1), min(ax.bbox.y0, box.y0)
        free = (
            x
            for x in moves
            if bottom <= x.y0 and x.y1 <= top and not x.count_overlaps(placed)
        )
        placed.append(next(free, moves[0]))
        scale = text.get_transform()
        spot = scale.transform(text.get_unitless_position()) + placed[-1].p0 - box.p0
        text.set_position(scale.inverted().transform(spot))
