"""Say why an item has no best cycle."""

import numpy as np

from ..model.prepare import how_it_ends
from ..model.rates import LONGEST, SHORTEST
from .allowed import why_it_ends
from .search import LADDER, MOST_KINKS, Search

_BEST = {
    "cost": "cost is lowest",
    "profit": "profit is highest",
    "value": "value is highest",
}


def no_optimum(search: Search) -> ValueError:
    """The error for a search of one item that found nothing, or ended on an edge."""
    batch, end, best = search.batch, search.end.item(), search.best
    stockout, wait = best.stockout.item(), best.wait.item()
    if batch.terms and best.loss.item() == np.inf:
        return _conflict(search)
    if not search.allowed.capped and best.loss >= search.floor(search.end, 0.0):
        stockout = end  # the edge may be no multiple of a step or a pack
    # A shortage that runs to the end of demand says nothing against demand's data.
    gives_up = batch.demand.cut_short and wait > 100 * stockout
    unknown = {
        "demand": search.demand_unknown(stockout + best.wait) and not gives_up,
        "decay": search.decay_unknown(np.array(stockout)),
    }
    for name, rate, shift, reached in (
        ("demand", batch.demand, 0.0, 0.0 if gives_up else stockout + wait),
        ("decay", batch.decay, batch.fresh_period, stockout),
    ):
        if unknown[name]:
            return ValueError(
                f"{name} must be known past the best cycle, but "
                f"{how_it_ends(name, rate)}"
            )
        if rate.end < LONGEST and reached > 0.999 * (rate.end + shift):
            return ValueError(
                f"no finite optimum: the {_BEST[search.objective]} for the longest cycle "
                f"that {name} allows; {how_it_ends(name, rate)}{_local_minimum(search)}"
            )
    stockout = best.stockout.item()
    if search.kinks_near(best.stockout, best.wait) > MOST_KINKS and not gives_up:
        return ValueError(
            f"demand or decay has too many jumps for a search with shortages: over "
            f"{MOST_KINKS} within two cycles; use its average, or use plan"
        )
    if batch.produces and wait > 0 and stockout + wait > 0.999 * search.allowed.horizon:
        if search.allowed.horizon < LONGEST:
            return ValueError(
                "no finite optimum: the best cycle would last until demand passes "
                "production_rate, after which no backlog can be cleared"
            )
    if batch.runs_short and (
        wait > 1e3 * stockout
        or gives_up
        or stockout <= 2 * SHORTEST < wait
        or batch.demand.integral(stockout) <= 0
        or best.loss
        >= search.floor(best.stockout, LONGEST)
        < search.floor(search.end, 0.0)
    ):
        return ValueError(
            "no finite optimum: never stocking is best, because going short costs "
            "less than serving the demand; check shortage_cost, backlog_fraction, "
            "lost_sale_cost and price"
        )
    if stockout <= 2 * SHORTEST:
        return ValueError(
            f"the best cycle is shorter than {2 * SHORTEST:.0e} units of time: "
            f"check {', '.join([*batch.terms, 'order_cost'])} and demand, or use a "
            "smaller unit of time"
        )
    if search.allowed.capped and batch.demand.integral(stockout) <= 0:
        return ValueError(
            "no policy sells anything: there is no demand within shelf_life of the "
            "start of the cycle; use plan, which can wait for it"
        )
    return ValueError(f"no finite optimum: {_endless(search)}{_local_minimum(search)}")


def _endless(search: Search) -> str:
    """Why a longer cycle is always better."""
    batch, end = search.batch, search.end.item()
    half, whole = search(np.array([[end / 2], [end]])).ravel()
    if search.loss.stock.runs_dry:
        return (
            f"the {_BEST[search.objective]} for the longest possible cycle, {end:g}, after "
            "which demand empties the shelf even at the full production_rate"
        )
    value = search.objective == "value"
    gains = "cost falls" if search.objective == "cost" else f"{search.objective} rises"
    if whole < 1.2 * half < 0 or search.earns_for_ever.all():
        return (
            f"the {gains} without limit as the cycle grows, because stock earns more "
            f"than it costs; check {'' if value else 'earn_rate, interest, '}price and "
            "stock_effect against holding_cost"
        )
    if batch.produces:
        return (
            "it is best never to stop production, because stopping saves less than "
            "the next order_cost; check production_rate against demand and decay"
        )
    return (
        f"nothing penalises a long cycle enough, so the {gains} as it grows; check that "
        f"holding_cost, decay or {'unit_cost' if value else 'charge_rate'} is above 0, "
        "and that demand does not die away"
    )


def _conflict(search: Search) -> ValueError:
    """Name a set of terms that cannot be met, and has none to spare."""
    batch = search.batch
    for term in search.batch.terms:
        freer = batch.without(term)
        if freer.terms and Search(freer, search.objective).best.loss.item() == np.inf:
            batch = freer
    terms = [f"{name}={getattr(batch, name):g}" for name in batch.terms]
    if len(terms) == 1:
        return ValueError(
            f"no policy meets {terms[0]}: {why_it_ends(search.loss.stock)}"
        )
    return ValueError(f"no policy meets {' and '.join(terms)} together")


def _local_minimum(search: Search) -> str:
    """Point to the first dip in the cost, which may be what the reader wanted."""
    if search.batch.runs_short or search.batch.terms:
        return ""
    ladder = LADDER[LADDER[:, 0] < search.end]
    values = search(ladder)[:, 0]
    rises = np.flatnonzero(np.diff(values) > 1e-6 * np.abs(values[1:]))
    if not len(rises) or ladder[rises[0]] > 1e-3 * LONGEST:
        return ""
    cycle = search.lowest(ladder[rises[0] + 1])[0].item()
    return f". The first local minimum is at cycle={cycle:.6g}; evaluate can price it"
