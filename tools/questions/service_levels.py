"""Questions on service levels and reorder points."""

from math import sqrt
from statistics import NormalDist

from .question import Z_ERROR, Data, Step, Worked, need, question

BELL = NormalDist()


@question(
    "Tomorrow's forecast",
    r"""A kitchen forecasts by exponential smoothing, with $\alpha$ = @alpha. This morning
    its level was @a portions. Today's seasonal index is @F, and the demand turned out to
    be @X. Tomorrow's index is @F_next.""",
    "What is its forecast for tomorrow?",
    unit="portions",
    decimals=1,
    by_hand=True,
    method="Divide today's demand by today's index. Move the level a share α of the way "
    "to that reading, and multiply it by tomorrow's index.",
    alpha=(0.1, 0.4, 0.05),
    a=(40, 90, 1),
    F=(1.2, 1.6, 0.05),
    X=(50, 150, 1),
    F_next=(0.6, 0.9, 0.05),
)
def forecast(x: Data) -> Worked:
    reading = x.X / x.F
    need(0.65 < reading / x.a < 1.35)
    level = x.a + x.alpha * (reading - x.a)
    mistakes = {
        "That is the new level. Multiply it by tomorrow's index.": level,
        "Today was meant to be busy. Divide its demand by its index before you "
        "smooth.": (x.a + x.alpha * (x.X - x.a)) * x.F_next,
        "The weights are the wrong way round. The new reading has the weight α.": (
            reading + x.alpha * (x.a - reading)
        )
        * x.F_next,
    }
    steps = [
        Step("Take the pattern out of today's demand.", "X_t/F_t", reading, "portions"),
        Step(
            "Move the level towards that reading.",
            r"a_{t+1} = a_t + \alpha(X_t/F_t - a_t)",
            level,
            "portions",
        ),
        Step(
            "Put tomorrow's pattern back.",
            "a_{t+1}F_{t+1}",
            level * x.F_next,
            "portions",
        ),
    ]
    return level * x.F_next, mistakes, steps


@question(
    "The fill rate",
    r"""A shop's lead-time demand is normal, with mean $\mu$ = @mu units and standard
    deviation $\sigma$ = @sigma. It orders $Q$ = @Q whenever its inventory position falls
    to $r$ = @r. Customers wait.""",
    "What is its fill rate?",
    unit="per cent",
    decimals=2,
    by_hand=True,
    method="Find z, and then the expected shortage σG(z). That many units are short in "
    "each Q that are wanted.",
    mu=(150, 250, 5),
    sigma=(30, 50, 1),
    Q=(200, 360, 10),
    r=(160, 290, 5),
)
def fill_rate(x: Data) -> Worked:
    z = (x.r - x.mu) / x.sigma
    need(0.1 < z < 1.3)
    G = BELL.pdf(z) - z * BELL.cdf(-z)
    short = x.sigma * G
    fill = 100 * (1 - short / x.Q)
    # A loss table is read at the nearest z, and may have only three decimals.
    slack = 100 * x.sigma / x.Q * (0.005 * BELL.cdf(0.005 - z) + 0.0005)
    mistakes = {
        "That is the cycle service level, which counts cycles. The fill rate counts "
        "units.": 100 * BELL.cdf(z),
        "G(z) is in standard deviations. Multiply it by σ.": 100 * (1 - G / x.Q),
        "Divide the shortage by the demand of a whole cycle, which is Q, and not by that "
        "of the lead time.": 100 * (1 - short / x.mu),
        "That is the share of demand that is not met at once.": 100 - fill,
    }
    steps = [
        Step("Find the safety factor.", r"z = (r - \mu)/\sigma", z),
        Step("Work out the loss function.", r"G(z) = \varphi(z) - z[1 - \Phi(z)]", G),
        Step("An average cycle is short by", r"n(r) = \sigma G(z)", short, "units"),
        Step("Its demand is $Q$.", r"100\,[1 - n(r)/Q]", fill, "per cent", slack),
    ]
    return fill, mistakes, steps


@question(
    "A reorder point from its costs",
    r"""A shop sells $D$ = @D units a year, and orders $Q$ = @Q at a time. Its lead-time
    demand is normal, with mean $\mu$ = @mu and standard deviation $\sigma$ = @sigma.
    Holding a unit costs $h$ = @h dollars a year, and each unit short costs $\pi$ = @pi
    dollars, once.""",
    "By the usual approximation, what is the best reorder point for this $Q$?",
    unit="units",
    decimals=1,
    by_hand=True,
    method="The chance of a shortage in a cycle should be hQ/(πD). Find the z for that "
    "chance, and add zσ to the mean.",
    D=(1500, 3000, 100),
    Q=(200, 400, 10),
    mu=(100, 200, 5),
    sigma=(20, 40, 1),
    h=(2, 5, 0.5),
    pi=(4, 12, 1),
)
def reorder_point(x: Data) -> Worked:
    risk = x.h * x.Q / (x.pi * x.D)
    z = -BELL.inv_cdf(risk)
    r, slack = x.mu + z * x.sigma, Z_ERROR * x.sigma
    mistakes = {
        "That is the safety stock alone. Add the mean lead-time demand.": z * x.sigma,
        "That is the wrong tail. hQ/(πD) is the chance of running short.": x.mu
        - z * x.sigma,
        "A unit in reserve is held for one cycle at each risk, and not for a year. The "
        "chance is hQ/(πD).": x.mu + x.sigma * BELL.inv_cdf(x.pi / (x.h + x.pi)),
    }
    steps = [
        Step(
            "One more unit of reserve just repays its holding when",
            r"\Pr(X_L > r) = \frac{hQ}{\pi D}",
            risk,
        ),
        Step("Find the point that a standard normal exceeds with that chance.", "z", z),
        Step("Add the safety stock.", r"r = \mu + z\sigma", r, "units", slack),
    ]
    return r, mistakes, steps


@question(
    "This morning's order",
    """A shop uses an order-up-to policy, with the safety factor $z$ = @z. It reviews every
    $T$ = @T days, and the lead time is $t_L$ = @lead days. It forecasts $D$ = @D units a
    day. One day's forecast has an RMSE of @error, and the days' errors are unrelated. At
    this morning's review it has @on_hand on hand, @on_order on order, and no
    backorders.""",
    "How much should it order?",
    unit="units",
    decimals=1,
    by_hand=True,
    method="Find the level S that covers the review period and the lead time together. "
    "Take away the inventory position.",
    z=(1, 2.2, 0.1),
    T=(3, 4, 1),
    lead=(5, 6, 1),
    D=(30, 50, 1),
    error=(6, 14, 0.5),
    on_hand=(50, 140, 5),
    on_order=(100, 180, 5),
)
def order(x: Data) -> Worked:
    days, position = x.T + x.lead, x.on_hand + x.on_order
    sigma = x.error * sqrt(days)
    S = x.D * days + x.z * sigma
    need(0.6 < (S - position) / (x.D * x.T) < 1.4)
    mistakes = {
        "That is the level S. Take away the inventory position.": S,
        "That looks only at the shelf. The position counts what is on order too.": S
        - x.on_hand,
        "That covers only the lead time. The order must last until the next one "
        "arrives.": x.D * x.lead + x.z * x.error * sqrt(x.lead) - position,
        "Variances add, but standard deviations do not.": (x.D + x.z * x.error) * days
        - position,
    }
    steps = [
        Step("The protection interval is", "T + t_L", days, "days"),
        Step(
            "Its error is one day's, times the square root of that.",
            r"\sigma_{T + t_L}",
            sigma,
            "units",
        ),
        Step(
            "The level covers the forecast and the safety stock.",
            r"S = D(T + t_L) + z\sigma_{T + t_L}",
            S,
            "units",
        ),
        Step(
            "The inventory position is what is on hand or on order.",
            r"\text{position}",
            position,
            "units",
        ),
        Step("Order the difference.", r"S - \text{position}", S - position, "units"),
    ]
    return S - position, mistakes, steps
