"""Order goods that decay, bought on trade credit.

>>> from stockcredit import Item, solve
>>> policy = solve(Item(demand=1300, order_cost=8, unit_cost=1, holding_cost=0.225))
>>> round(policy.quantity, 3)
304.047
"""

from ._solver.horizon.plan import plan
from ._solver.model.item import Item
from ._solver.model.periods import periods
from ._solver.model.pitfalls import InputWarning
from ._solver.model.rates import linear, step, weibull
from ._solver.model.results import Plan, Policy
from ._solver.repeat.evaluate import evaluate
from ._solver.repeat.solve import solve
from ._solver.repeat.sweep import sweep
from ._solver.sensitivity import sensitivity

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
