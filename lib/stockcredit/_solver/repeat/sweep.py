"""The best policy at every point of a grid of field values."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any, Literal

import numpy as np
import pandas as pd

from ..._common.progress import progress
from ..._common.types import Array
from ..model import pitfalls
from ..model.combinations import check_together, go_together
from ..model.item import Item, check_item
from ..model.objective import UNCHOSEN, Objective, check_objective
from ..model.prepare import TERMS, Batch, as_rate, prepare
from ..model.rates import LONGEST
from .grid import Grid
from .search import Search
from .solve import settle, warn_of_restarts, warn_of_surplus

# While these stay fixed, every row shares one solution of the stock equation.
PHYSICAL = ("demand", "decay", "fresh_period", "stock_effect", "discount_rate")
SHAPING = (*PHYSICAL, *TERMS, "production_rate", "backlog_fraction")
MOST_TABLES = 128  # in one chunk


@np.errstate(all="ignore")
def sweep(
    item: Item,
    *,
    objective: Objective = UNCHOSEN,
    errors: Literal["raise", "note"] = "raise",
    **grid: Iterable[Any],
) -> pd.DataFrame:
    """Solve an item for every combination of the values given to some fields.

    In a terminal or a notebook, a run of over two seconds shows a progress bar.

    Parameters
    ----------
    item : Item
        Supplies the fields that are not swept.
    objective : {"cost", "profit", "value"}
        As for `solve`.
    errors : {"raise", "note"}
        What to do with a combination that has no optimum. ``"note"`` leaves its
        results empty, and gives the reason in a column ``note``.
    **grid : sequence
        Values for any fields, up to 5,000,000 combinations in all. Those for
        ``demand`` and ``decay`` may be rates, and those for ``interest`` are rules.

    Returns
    -------
    pandas.DataFrame
        A row for each combination, the last field changing fastest: the swept
        fields, ``cycle``, ``stockout``, ``quantity`` and ``cost``; ``profit`` unless
        the objective is cost; ``value`` if that is the objective;
        ``reorder_point`` if there is a ``lead_time``; and ``surplus`` if there is a
        ``min_order`` or a ``pack_size``.

    Raises
    ------
    ValueError
        If a value is not allowed or a combination has no optimum; it is named.

    Examples
    --------
    >>> item = Item(demand=1000, order_cost=250, unit_cost=100, holding_cost=20)
    >>> sweep(item, order_cost=[100, 400]).round(3)
       order_cost  cycle  stockout  quantity    cost
    0       100.0    0.1       0.1     100.0  2000.0
    1       400.0    0.2       0.2     200.0  4000.0
    """
    check_item(item)
    if not (isinstance(errors, str) and errors in ("raise", "note")):
        raise ValueError(f"errors must be 'raise' or 'note', not {errors!r}")
    points = Grid(grid)
    rates = points.axes.get("discount_rate", item.discount_rate)
    noted = errors == "note" and "discount_rate" in points.axes
    check_objective(objective, 1.0 if noted else rates)
    if errors == "raise":
        for chosen, rows in points.groups():
            check_together(vars(item) | chosen | points.numbers(rows))
    warn_of_restarts(*points.axes.get("demand", [item.demand]))
    return _Sweep(item, objective, points, errors == "note").run()


class _Sweep:
    def __init__(
        self, item: Item, objective: Objective, grid: Grid, note: bool
    ) -> None:
        self.item, self.objective, self.grid, self.note = item, objective, grid, note
        names = ["cycle", "stockout", "quantity", "cost"]
        names += ["profit"] * (objective != "cost") + ["value"] * (objective == "value")
        names += ["reorder_point"] * (item.lead_time > 0 or "lead_time" in grid.axes)
        if (
            item.min_order
            or item.pack_size
            or {"min_order", "pack_size"} & {*grid.axes}
        ):
            names.append("surplus")
        self.results = {name: np.full(grid.size, np.nan) for name in names}
        self.notes: dict[int, str] = {}
        self.compare_profit = objective is UNCHOSEN
        self.warned_of_surplus = False

    def run(self) -> pd.DataFrame:
        # glibc hands freed memory back to the system after every chunk, which costs a
        # third of the run, unless it has once seen a block as large as this one freed.
        np.empty(4_000_000)
        batches: list[Batch] = []
        with progress(self.grid.size, "points") as bar:
            for chosen, rows in self.grid.groups():
                for done in self._solve_group(chosen, rows, batches):
                    bar.update(done)
        if batches:
            pitfalls.check_fields(*batches)
        table = pd.DataFrame(self.grid.columns | self.results, copy=False)
        if self.note:
            table["note"] = [self.notes.get(row, "") for row in range(len(table))]
        return table

    def _solve_group(
        self, chosen: dict[str, Any], rows: Array, batches: list[Batch]
    ) -> Iterator[int]:
        """Solve rows that differ only in numbers, and yield how many more are done."""
        fields = vars(self.item) | chosen | self.grid.numbers(rows)
        sound = np.broadcast_to(go_together(fields), rows.shape)
        if self.objective == "value":
            sound = sound & (fields["discount_rate"] > 0)
        try:
            # A reader's own functions are tabulated here, once for all these rows.
            for name in ("demand", "decay"):
                if callable(fields[name]):
                    chosen[name] = as_rate(name, fields[name], LONGEST, patient=False)
            if callable(fields["demand"]):
                sound = sound & (fields["production_rate"] > chosen["demand"](0.0))
            batch = prepare(self.item, changes=chosen | self.grid.numbers(rows[sound]))
        except ValueError:
            sound = np.zeros(rows.shape, bool)
        for row in rows[~sound]:
            self._solve_alone(int(row))
            yield 1
        if sound.any():
            batches.append(batch)
            for chunk in _chunks(batch, self.grid, rows[sound]):
                self._solve_chunk(chosen, chunk)
                yield len(chunk)

    def _solve_chunk(self, chosen: dict[str, Any], rows: Array) -> None:
        batch = prepare(self.item, changes=chosen | self.grid.numbers(rows))
        search = Search(batch, self.objective)
        found = np.broadcast_to(search.best.found & search.confirmed, rows.shape)
        if found.any():
            self._record(search, rows)
        # Whether terms conflict does not depend on money, so such rows share a note.
        conflicts = np.broadcast_to(search.best.loss == np.inf, rows.shape)
        noted: dict[tuple[Any, ...], int] = {}
        for row, conflict in zip(rows[~found].tolist(), conflicts[~found], strict=True):
            key = tuple(
                x for name, x in self.grid.numbers(row).items() if name in SHAPING
            )
            like = noted.setdefault(key, row) if conflict else row
            if like in self.notes:
                self._leave_empty(row, self.notes[like])
            else:
                self._solve_alone(row)

    def _leave_empty(self, row: int, note: str) -> None:
        self.notes[row] = note
        for column in self.results.values():
            column[row] = np.nan

    def _solve_alone(self, row: int) -> None:
        changes = self.grid.row(row)
        try:
            item = replace(self.item, **changes)
            check_objective(self.objective, item.discount_rate)
            self._record(
                settle(item, Search(prepare(item), self.objective)), np.array([row])
            )
        except ValueError as error:
            if not self.note:
                where = ", ".join(
                    f"{name}={x:g}" if isinstance(x, float) else f"{name}={x!r}"
                    for name, x in changes.items()
                )
                raise ValueError(f"at {where}: {error}") from None
            self._leave_empty(row, str(error))

    def _record(self, search: Search, rows: Array) -> None:
        batch, outcome, (_, _, loss, found) = search.batch, search.outcome, search.best
        profit = outcome.profit / outcome.cycle
        results = {
            "cycle": outcome.cycle,
            "stockout": outcome.sold_out,
            "quantity": outcome.quantity,
            "cost": outcome.cost / outcome.cycle,
            "profit": profit,
            "value": -loss,
            "surplus": outcome.surplus,
        }
        for name, column in self.results.items():
            column[rows] = results[name] if name in results else outcome.reorder_point
        self.warned_of_surplus = self.warned_of_surplus or warn_of_surplus(search)
        if self.compare_profit and pitfalls.sales_can_change(batch, repeats=True):
            most = np.where(found, -Search(batch, "profit").best.loss, np.nan)
            self.compare_profit = not pitfalls.check_forgone(profit, most)


def _chunks(batch: Batch, grid: Grid, rows: Array) -> Iterator[Array]:
    """Sets of rows that are of one kind, and few enough to stay in the cache."""
    kind = np.zeros(len(rows), dtype=np.int8)
    for choice in batch.kind():
        kind = 2 * kind + choice
    breaks = len(batch.demand.breaks) + len(batch.decay.breaks)
    length = 2048
    if np.isfinite(batch.shortage_cost).any():
        in_steps = np.any(batch.cycle_step > 0)
        direct = (
            batch.steady and not in_steps and np.all(batch.production_rate == np.inf)
        )
        length = 128 if direct else 8 // (1 + breaks // 32)
    length = max(length // (1 + breaks // 50), 1)
    most_tables = max(MOST_TABLES // (1 + breaks // 100), 1)
    physical = [x for name, x in grid.numbers(rows).items() if name in PHYSICAL]
    order = np.lexsort([*physical, kind])
    rows, kind = rows[order], kind[order]
    changed = np.zeros(len(rows), bool)
    for values in physical:
        changed[1:] |= np.diff(values[order]) != 0
    table, first = np.cumsum(changed), 0
    while first < len(rows):
        last = min(
            first + length,
            kind.searchsorted(kind[first], "right"),
            table.searchsorted(table[first] + most_tables),
        )
        yield rows[first:last]
        first = int(last)
