"""Questions on goods that begin to turn."""

from math import expm1, sqrt

from scipy.optimize import minimize_scalar

from .question import YEAR, Data, Range, Step, Worked, apart, need, question

GROCER = r"""A grocer's goods stay fresh for @td days, in a year of 365, and then decay at
the rate $\theta$ = @theta a year. Demand is $D_1$ = @D1 units a year while they are
fresh, and $D_2$ = @D2 after that. An order costs $k$ = @k dollars. A unit costs $c$ = @c
and sells for $s$ = @s, and a year's holding costs the share $h$ = @h of $c$. He never
runs short, and no interest is earned or charged."""
RANGES: dict[str, Range] = {
    "td": (26, 38, 1),
    "theta": (0.2, 0.5, 0.05),
    "D1": (1800, 2800, 100),
    "D2": (300, 600, 25),
    "k": (50, 110, 5),
    "c": (34, 42, 1),
    "s": (45, 50, 1),
    "h": (0.16, 0.26, 0.02),
}


def _cycle(x: Data, T: float) -> tuple[float, float, float]:
    """The units sold, the units lost, and the area under the stock."""
    fresh = min(T, x.td / YEAR)
    left = x.D2 / x.theta * expm1(x.theta * (T - fresh))
    lost = left - x.D2 * (T - fresh)
    area = lost / x.theta + fresh * left + x.D1 * fresh**2 / 2
    return x.D1 * fresh + x.D2 * (T - fresh), lost, area


def _cost(x: Data, T: float) -> float:
    _, lost, area = _cycle(x, T)
    return (x.k + x.c * (lost + x.h * area)) / T


def _profit(x: Data, T: float) -> float:
    return (x.s - x.c) * _cycle(x, T)[0] / T - _cost(x, T)


@question(
    "Count the units",
    r"""Goods stay fresh until $t_d$ = @td years. After that they decay at the rate
    $\theta$ = @theta a year, and demand is $D_2$ = @D2 units a year. The stock runs out
    at $t_1$ = @t1 years, and the next delivery comes at $T$ = @T years.""",
    "How many units really spoil in one cycle?",
    unit="units",
    decimals=1,
    by_hand=True,
    method="Find the stock when decay sets in, and take away the units that are sold "
    "from then until the stock runs out.",
    td=(0.05, 0.12, 0.01),
    theta=(0.3, 0.9, 0.05),
    D2=(300, 900, 25),
    t1=(0.3, 0.5, 0.01),
    T=(0.55, 0.62, 0.01),
)
def spoilage(x: Data) -> Worked:
    def stock(ageing: float) -> float:
        return x.D2 / x.theta * expm1(x.theta * ageing)

    left, sold = stock(x.t1 - x.td), x.D2 * (x.t1 - x.td)
    lost = left - sold
    mistakes = {
        "That is the paper's count. Customers who come after the stock has run out are "
        "not served from the shelf.": lost - x.D2 * (x.T - x.t1),
        "That is the stock when decay sets in. Most of it is sold.": left,
        "That lets the goods decay while they are fresh.": stock(x.t1) - x.D2 * x.t1,
    }
    steps = [
        Step(
            "Find the stock when decay sets in.",
            r"I_d = \frac{D_2}{\theta}(e^{\theta(t_1 - t_d)} - 1)",
            left,
            "units",
        ),
        Step(
            "Count what is sold from it. Customers who come after $t_1$ are served "
            "from the next delivery.",
            "D_2(t_1 - t_d)",
            sold,
            "units",
        ),
        Step("The rest spoil.", "L", lost, "units"),
    ]
    return lost, mistakes, steps


@question(
    "From cost to profit",
    GROCER + " He orders every @T days.",
    "What is his profit? Keep every digit of each exponential.",
    unit="dollars a year",
    decimals=0,
    method="Take the margin on the U(T) units that a cycle sells. Subtract the cycle's "
    "ordering, holding and spoilage, and divide by T in years.",
    T=(50, 90, 1),
    **RANGES,
)
def profit(x: Data) -> Worked:
    T = x.T / YEAR
    (sold, lost, area), cost, gain = _cycle(x, T), _cost(x, T), _profit(x, T)
    mistakes = {
        "That is the cost. Take it from the margin on the units sold.": cost,
        "That sells at the brisk rate all year. Ageing goods sell more slowly.": x.D1
        * (x.s - x.c)
        - cost,
        "Here h is a share, so holding a unit for a year costs c times h.": gain
        + (x.c - 1) * x.h * area / T,
        "That is the profit of one cycle. Divide it by T.": gain * T,
    }
    steps = [
        Step(
            f"Put the times in years: $t_d$ = {x.td / YEAR:.6f} and $T$ = {T:.6f}. Find "
            "the stock when decay sets in.",
            r"I_d = \frac{D_2}{\theta}(e^{\theta(T - t_d)} - 1)",
            lost + sold - x.D1 * x.td / YEAR,
            "units",
        ),
        Step(
            "What is not sold from it spoils.", "L = I_d - D_2(T - t_d)", lost, "units"
        ),
        Step(
            "Add up the area under the stock.",
            r"W = \frac{L}{\theta} + t_dI_d + \frac{D_1t_d^2}{2}",
            area,
            "unit-years",
        ),
        Step(
            "Price the order, the spoilage and the holding.",
            r"TC = \frac{k + cL + chW}{T}",
            cost,
            "dollars a year",
        ),
        Step("Count the sales of a cycle.", "U = D_1t_d + D_2(T - t_d)", sold, "units"),
        Step(
            "Take the cost from the margin on them.",
            r"(s - c)\frac{U}{T} - TC",
            gain,
            "dollars a year",
        ),
    ]
    return gain, mistakes, steps


@question(
    "The price of least cost",
    GROCER,
    """How much profit does he give up by choosing the cycle of least cost, and not the
    cycle of most profit? You will need a numerical search.""",
    unit="dollars a year",
    decimals=0,
    method="Search on both sides of the end of the fresh period, once for least cost and "
    "once for most profit. Subtract the profits of the two cycles.",
    **RANGES,
)
def forgone(x: Data) -> Worked:
    td, fresh = x.td / YEAR, sqrt(2 * x.k / (x.c * x.h * x.D1))
    need(fresh < td and apart(fresh, td))
    late = minimize_scalar(
        lambda T: _cost(x, T), bounds=(td, 2), options={"xatol": 1e-8}
    ).x
    need(apart(late, td) and _cost(x, late) < 0.98 * _cost(x, fresh))
    gap, saving = _profit(x, fresh) - _profit(x, late), _cost(x, fresh) - _cost(x, late)
    mistakes = {
        "The two cycles are not the same. The cost has a second, deeper dip after the "
        "goods begin to turn.": 0,
        "That is the difference in cost. The two cycles also sell different "
        "amounts.": saving,
        "That is the margin lost. Set against it the cost that is saved.": gap + saving,
    }
    steps = [
        Step(
            "Within the fresh period, sales are steady, so the EOQ's cycle is best for "
            "both cost and profit.",
            r"T_1 = \sqrt{\frac{2k}{chD_1}}",
            fresh,
            "years",
        ),
        Step(
            "A search beyond the fresh period finds a second dip in the cost.",
            "T_2",
            late,
            "years",
        ),
        Step(
            f"It is the deeper dip: {_cost(x, late):.2f} dollars a year, against "
            f"{_cost(x, fresh):.2f}. Find the profit there.",
            r"(s - c)\frac{U(T_2)}{T_2} - TC(T_2)",
            _profit(x, late),
            "dollars a year",
        ),
        Step(
            "Sales slow down once the goods turn, and a search finds no later cycle "
            "that earns as much as $T_1$.",
            "(s - c)D_1 - TC(T_1)",
            _profit(x, fresh),
            "dollars a year",
        ),
        Step(
            "Take one profit from the other.",
            r"\text{profit given up}",
            gap,
            "dollars a year",
        ),
    ]
    return gap, mistakes, steps
