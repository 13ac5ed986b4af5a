"""Questions on a season with an end."""

from itertools import count
from math import exp, expm1

from scipy.optimize import brentq

from stockcredit.papers import finite_horizon as paper

from .question import IN_YEARS, YEAR, Data, Step, Worked, apart, need, question


def _stockout(x: Data, T: float, interest: float = 0, M: float = 0) -> float:
    """The best k of case 1. ``interest`` is what financing a unit costs for a year."""
    td = x.td / YEAR

    def mu(k: float) -> float:
        lost = expm1(x.theta * (k - td))
        held = (1 + lost) * td + lost / x.theta
        financed = held - (1 + lost) * M
        return x.Ch * held + x.Cd * lost + interest * financed - x.Cs * (T - k)

    return td if mu(td) >= 0 else brentq(mu, td, T)


@question(
    "Filling the shelf",
    r"""A year of 365 days is cut into $n$ = @n equal cycles. Demand starts the year at
    $a$ = @a units a year, and grows by $b$ = @b over the year. Goods stay fresh for @td
    days, and then decay at the rate $\theta$ = @theta a year. In cycle $j$ = @j, the
    stock is to run out @k days after the delivery.""",
    """How many units must be on the shelf at the start of that cycle, once the earlier
    backlog has been served?""",
    unit="units",
    decimals=1,
    by_hand=True,
    method="Find the cycle's opening demand. Work back from k to the end of the fresh "
    "period, and add the units that are sold while fresh.",
    n=(5, 7, 1),
    a=(2000, 4000, 100),
    b=(1000, 2400, 100),
    td=(8, 18, 1),
    theta=(0.4, 1.2, 0.1),
    j=(2, 4, 1),
    k=(32, 46, 1),
)
def shelf(x: Data) -> Worked:
    k, td = x.k / YEAR, x.td / YEAR

    def phases(j: int, td: float) -> tuple[float, float]:
        """The stock when decay sets in, and the sales before then."""
        opening = x.a + x.b * (j - 1) / x.n
        kappa = opening - x.b / x.theta
        grown = (kappa + x.b * k) * exp(x.theta * (k - td))
        return (grown - kappa - x.b * td) / x.theta, opening * td + x.b * td**2 / 2

    def stock(j: int, td: float) -> float:
        return sum(phases(j, td))

    mistakes = {
        "That is the first cycle's stock. Demand has grown since then.": stock(1, td),
        "Cycle j starts at time (j − 1)T, and not at jT.": stock(x.j + 1, td),
        "That lets the goods decay from the day of delivery.": stock(x.j, 0),
        "That is only what is sold. Some units also spoil.": stock(x.j, k),
    }
    opening, (left, sold) = x.a + x.b * (x.j - 1) / x.n, phases(x.j, td)
    steps = [
        Step(
            f"Put the times in years: $t_d$ = {td:.6f}, $k$ = {k:.6f} and $T = 1/n$. "
            "Then find the cycle's opening demand.",
            "a_j = a + b(j - 1)T",
            opening,
            "units a year",
        ),
        Step(
            "Find the constant of the decaying curve.",
            r"\kappa = a_j - b/\theta",
            opening - x.b / x.theta,
        ),
        Step(
            "Work back along that curve from $k$ to the end of the fresh period.",
            "I_2(t_d)",
            left,
            "units",
        ),
        Step(
            "Count the units that are sold while fresh.",
            "U(t_d) = a_jt_d + bt_d^2/2",
            sold,
            "units",
        ),
        Step("The shelf must hold both.", "I_2(t_d) + U(t_d)", left + sold, "units"),
    ]
    return left + sold, mistakes, steps


@question(
    "One more sale",
    r"""A year of 365 days is cut into $n$ = @n equal cycles. Goods stay fresh for @td
    days, and then decay at the rate $\theta$ = @theta a year. Holding costs $C_h$ = @Ch
    and backlog $C_s$ = @Cs dollars a unit a year. A unit costs $C_p$ = @Cp dollars, and a
    spoiled one $C_d$ = @Cd. The bill is due after @M days, and stock is then financed at
    $I_c$ = @Ic a year.""",
    "At what age $k$ should the shelf empty? You will need a root finder.",
    unit="days",
    decimals=1,
    method="The bill is due while the goods are fresh, so this is case 1. Solve μ(k) = 0, "
    "with every time in years. The demand is not needed.",
    n=(4, 9, 1),
    td=(12, 18, 1),
    theta=(0.1, 0.4, 0.05),
    Ch=(2, 4, 0.25),
    Cs=(5, 10, 0.5),
    Cp=(8, 12, 1),
    Cd=(5, 8, 1),
    M=(4, 10, 1),
    Ic=(0.06, 0.14, 0.01),
)
def stockout(x: Data) -> Worked:
    T, td = 1 / x.n, x.td / YEAR
    k = _stockout(x, T, x.Cp * x.Ic, x.M / YEAR)
    need(apart(k, td) and apart(k, T))
    mistakes = {
        IN_YEARS: k,
        "The interest on one more sale is missing.": YEAR * _stockout(x, T),
        "That is the primer's rule, which weighs only holding against waiting. Add decay "
        "and interest.": YEAR / x.n * x.Cs / (x.Ch + x.Cs),
        "That is how long the shelf stands empty.": YEAR * (T - k),
    }
    steps = [
        Step(
            f"Put the times in years: $t_d$ = {td:.6f} and $M$ = {x.M / YEAR:.6f}.",
            "T = 1/n",
            T,
            "years",
        ),
        Step(
            r"One more sale at age $k$ needs $\lambda = e^{\theta(k - t_d)}$ units, and "
            "adds an area to the stock. Call it $w$.",
            r"w = \lambda t_d + (\lambda - 1)/\theta",
        ),
        Step(
            "The bill is due while the goods are fresh, so this is case 1, and the "
            r"area $w - \lambda M$ is financed. Set the cost of the sale against the "
            "wait that it saves.",
            r"\begin{aligned} \mu = {}& C_hw + C_d(\lambda - 1) \\ &+ C_pI_c(w - "
            r"\lambda M) \\ &- C_s(T - k) \end{aligned}",
        ),
        Step(r"Solve $\mu = 0$ between $t_d$ and $T$.", "k", k, "years"),
        Step("Turn years into days.", r"365\,k", YEAR * k, "days"),
    ]
    return YEAR * k, mistakes, steps


@question(
    "The whole season",
    r"""The horizon is one year of 365 days. Demand starts at $a$ = @a units a year, and
    grows by $b$ = @b over the year. Goods stay fresh for @td days, and then decay at the
    rate $\theta$ = @theta a year. An order costs $S$ = @S dollars, and a spoiled unit
    $C_d$ = @Cd. Holding costs $C_h$ = @Ch and backlog $C_s$ = @Cs dollars a unit a year.
    No interest is earned or charged.""",
    """What is the least total cost $TC$, with equal cycles of which the last may not run
    short? Adapt the chapter's code.""",
    unit="dollars",
    decimals=0,
    method="Set both rates of interest to 0. Find the best k for n = 1, 2, 3 and so on, "
    "and stop when the total no longer falls.",
    a=(2000, 4000, 100),
    b=(1000, 2400, 100),
    td=(8, 16, 1),
    theta=(0.1, 0.4, 0.05),
    S=(120, 300, 10),
    Cd=(5, 8, 1),
    Ch=(2, 4, 0.25),
    Cs=(5, 10, 0.5),
)
def season(x: Data) -> Worked:
    p = paper.Parameters(**vars(x) | {"td": x.td / YEAR}, Ie=0, Ic=0, M=0)
    total: dict[int, float] = {}
    for tried in count(1):
        total[tried] = float(paper.TC(p, tried, _stockout(x, 1 / tried)))
        if tried > 1 and total[tried] >= total[tried - 1]:
            break
    n = tried - 1
    k = _stockout(x, 1 / n)
    need(n > 2 and apart(k, p.td) and apart(k, 1 / n))
    mistakes = {
        "That is the best plan for its n, but one more cycle is cheaper.": total[n - 1],
        "That is the best plan for its n, but one cycle fewer is cheaper.": total[
            n + 1
        ],
        "That plan never runs short. Every cycle but the last may.": float(
            paper.TC(p, n, 1 / n)
        ),
    }
    steps = [
        Step(
            rf"For each $n$, solve $\mu(k) = 0$ with $T = 1/n$ and no interest. With {n} "
            "cycles, for instance,",
            "k",
            k,
            "years",
        ),
        Step(
            "Add the costs of the cycles, giving the last $k = T$. At first the total "
            "falls as $n$ rises.",
            f"TC({n - 1})",
            total[n - 1],
            "dollars",
        ),
        Step(
            f"It falls once more, and then rises at $n = {n + 1}$.",
            f"TC({n + 1})",
            total[n + 1],
            "dollars",
        ),
        Step(f"So the best plan has {n} cycles.", f"TC({n})", total[n], "dollars"),
    ]
    return total[n], mistakes, steps
