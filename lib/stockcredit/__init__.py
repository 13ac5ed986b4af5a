"""Order goods that decay, bought on trade credit.

>>> from stockcredit import Item, solve
>>> policy = solve(Item(demand=1300, order_cost=8, unit_cost=1, holding_cost=0.225))
>>> round(policy.quantity, 3)
304.047
"""

import importlib
from typing import TYPE_CHECKING

from ._common.warning import InputWarning

__all__ = [
    "InputWarning",
    "Item",
    "Plan",
    "Policy",
    "evaluate",
    "linear",
    "periods",
    "plan",
    "sensitivity",
    "solve",
    "step",
    "sweep",
    "weibull",
]

# The papers and their ledger need none of the solver, so it is loaded on first use.
_HOMES = {
    "Item": "model.item",
    "Plan": "model.results",
    "Policy": "model.results",
    "evaluate": "repeat.evaluate",
    "linear": "model.rates",
    "periods": "model.periods",
    "plan": "horizon.plan",
    "sensitivity": "sensitivity",
    "solve": "repeat.solve",
    "step": "model.periods",
    "sweep": "repeat.sweep",
    "weibull": "model.rates",
}

if TYPE_CHECKING:
    from ._solver.horizon.plan import plan
    from ._solver.model.item import Item
    from ._solver.model.periods import periods, step
    from ._solver.model.rates import linear, weibull
    from ._solver.model.results import Plan, Policy
    from ._solver.repeat.evaluate import evaluate
    from ._solver.repeat.solve import solve
    from ._solver.repeat.sweep import sweep
    from ._solver.sensitivity import sensitivity
else:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        module = importlib.import_module(f"._solver.{_HOMES[name]}", __name__)
        return getattr(module, name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
