"""Questions on the general model."""

from scipy.optimize import brentq

from .question import IN_YEARS, YEAR, Data, Step, Worked, question


@question(
    "The balance rule",
    """At time $t$ after a delivery, sales run at $a + bt$ units a year, with $a$ = @a and
    $b$ = @b. The cycle is $T$ = @T years, with no shortage. The supplier is paid at $M$ =
    @M years, and customers need not pay before $N$ = @N years.""",
    "What is $E$, the area that earns interest, by the balance rule?",
    unit="unit-years",
    decimals=2,
    by_hand=True,
    method="A sale at time t earns from the later of t and N until M. Multiply that time "
    "by the rate of sales, and integrate from 0 to M.",
    a=(400, 1200, 50),
    b=(1000, 4000, 250),
    T=(0.35, 0.5, 0.05),
    M=(0.16, 0.3, 0.02),
    N=(0.04, 0.12, 0.01),
)
def balance(x: Data) -> Worked:
    def until_due(t: float) -> float:
        """The area under sales so far, from 0 to t."""
        return x.a * t**2 / 2 + x.b * t**3 / 6

    def elapsed(t: float) -> float:
        return x.a * t**2 / 2 + x.b * t**3 / 3

    E, early = until_due(x.M) - until_due(x.N), x.a * x.N + x.b * x.N**2 / 2
    mistakes = {
        "The earliest sales start to earn only at N, when they are paid for.": until_due(
            x.M
        ),
        "That is the elapsed rule. By the balance rule a sale earns until the bill is "
        "due.": elapsed(x.M),
        "That is the whole-cycle rule. By the balance rule, sales after M earn "
        "nothing.": elapsed(x.T),
    }
    waiting = early * (x.M - x.N)
    steps = [
        Step(
            "Count the sales that are made before $N$.",
            "U(N) = aN + bN^2/2",
            early,
            "units",
        ),
        Step(
            "They are paid for at $N$, and earn until $M$.",
            r"(M - N)\,U(N)",
            waiting,
            "unit-years",
        ),
        Step(
            "A later sale earns from when it is made until $M$.",
            r"\int_N^M (M - t)(a + bt)\,dt",
            E - waiting,
            "unit-years",
        ),
        Step("Sales after $M$ earn nothing, so add the two.", "E", E, "unit-years"),
    ]
    return E, mistakes, steps


@question(
    "When some customers leave",
    r"""Demand is steady at $D$ = @D units a year. A unit costs @c dollars and sells for
    @p, and an order costs @A. Holding a unit for a year costs @h, and owing one costs @b.
    The stock runs out at $t_1$ = @t1 years, and the cycle ends at $T$ = @T. In between, a
    share $\delta$ = @delta of the demand waits. A lost sale costs nothing beyond its
    margin, and there is no decay or interest.""",
    "What is the profit?",
    unit="dollars a year",
    decimals=0,
    by_hand=True,
    method="Take the margin on the sales from stock and on those that wait. Subtract "
    "ordering, holding and the cost of waiting, and divide by T.",
    D=(800, 2000, 50),
    c=(16, 22, 1),
    p=(25, 32, 1),
    A=(150, 350, 10),
    h=(3, 6, 0.5),
    b=(8, 16, 1),
    t1=(0.16, 0.28, 0.01),
    T=(0.32, 0.42, 0.01),
    delta=(0.55, 0.9, 0.05),
)
def lost_sales(x: Data) -> Worked:
    empty, margin, held = x.T - x.t1, x.p - x.c, x.D * x.t1**2 / 2

    def sold(share: float) -> float:
        return x.D * (x.t1 + share * empty)

    def K(share: float) -> float:
        return x.A + x.h * held + x.b * share * x.D * empty**2 / 2

    def profit(buying: float, waiting: float) -> float:
        return (margin * sold(buying) - K(waiting)) / x.T

    mistakes = {
        "That is the cost. Take it from the margin on the units sold.": K(x.delta)
        / x.T,
        "That lets every customer wait.": profit(1, 1),
        "The customers who leave bring in no margin.": profit(1, x.delta),
        "The customers who wait do buy in the end, so count their margin.": profit(
            0, x.delta
        ),
    }
    answer = profit(x.delta, x.delta)
    steps = [
        Step(
            "Count the sales from stock, and those to customers who wait.",
            r"U = Dt_1 + \delta D(T - t_1)",
            sold(x.delta),
            "units",
        ),
        Step("The stock is a triangle.", "Dt_1^2/2", held, "unit-years"),
        Step(
            "So is the backlog, which only those who wait join.",
            r"\delta D(T - t_1)^2/2",
            x.delta * x.D * empty**2 / 2,
            "unit-years",
        ),
        Step(
            "Price each area, and add the order, to get the cost of a cycle.",
            "K",
            K(x.delta),
            "dollars",
        ),
        Step(
            "Take it from the margin on the sales.",
            r"\frac{\text{margin} \times U - K}{T}",
            answer,
            "dollars a year",
        ),
    ]
    return answer, mistakes, steps


@question(
    "Least cost, or most profit?",
    """A shop launches a new design with each delivery, and at time $t$ after it sales run
    at $a + bt$ units a year, with $a$ = @a and $b$ = @b. A unit costs @c dollars and
    sells for @p. An order costs @A dollars, and holding @h a unit a year. There is no
    decay, shortage or interest, and a year has 365 days.""",
    "How long a cycle should the shop choose? You will need a numerical search.",
    unit="days",
    decimals=1,
    method="The cycle changes how much is sold, so maximise the profit: the margin on a "
    "cycle's sales, less ordering and holding, all divided by T.",
    a=(400, 1200, 50),
    b=(1000, 3000, 250),
    c=(18, 21, 1),
    p=(23, 26, 1),
    A=(150, 400, 10),
    h=(6, 12, 0.5),
)
def goal(x: Data) -> Worked:
    def best(margin: float) -> float:
        def slope(T: float) -> float:
            return margin * x.b / 2 + x.A / T**2 - x.h * (x.a / 2 + 2 * x.b * T / 3)

        return brentq(slope, 0.001, 10)

    T = best(x.p - x.c)
    mistakes = {
        IN_YEARS: T,
        "That is the cycle of least cost. A longer cycle sells more here, so choose by "
        "profit.": YEAR * best(0),
        "That is the EOQ cycle for the opening demand. Sales grow during the cycle.": YEAR
        * (2 * x.A / (x.h * x.a)) ** 0.5,
    }
    steps = [
        Step(
            "A year's sales are $a + bT/2$, which depend on the cycle, so choose by "
            "profit. Each sale brings the margin.",
            "m",
            x.p - x.c,
            "dollars",
        ),
        Step(
            "A unit sold at time $t$ is held for $t$, which gives the area under the "
            "stock.",
            r"W = \frac{aT^2}{2} + \frac{bT^3}{3}",
        ),
        Step(
            "With order cost $A$ and holding cost $h$, the profit is",
            r"m\left(a + \frac{bT}{2}\right) - \frac{A + hW}{T}",
        ),
        Step("Search for its highest point.", "T^*", T, "years"),
        Step("Turn years into days.", r"365\,T^*", YEAR * T, "days"),
    ]
    return YEAR * T, mistakes, steps
