"""Questions on the primer."""

from math import expm1, sqrt

from .question import IN_YEARS, YEAR, Data, Step, Worked, apart, need, question


@question(
    "Letting customers wait",
    """A shop sells $D$ = @D wheels of cheese a year, and a delivery costs $A$ = @A
    dollars. Holding a wheel costs $h$ = @h dollars a year. Every customer will wait for
    the next delivery, and each wheel owed costs $b$ = @b dollars a year. Nothing spoils,
    and a year has 365 days.""",
    "How long is the best cycle?",
    unit="days",
    decimals=1,
    by_hand=True,
    method="Use the EOQ's formula for the cycle, with hb/(h + b) in place of h.",
    D=(600, 2400, 50),
    A=(20, 90, 2),
    h=(3, 9, 0.5),
    b=(10, 30, 1),
)
def backlog(x: Data) -> Worked:
    net = x.h * x.b / (x.h + x.b)
    T = sqrt(2 * x.A / (net * x.D))
    mistakes = {
        IN_YEARS: T,
        "That is the cycle of a shop that never runs out. A backlog acts like a smaller "
        "holding cost.": YEAR * sqrt(2 * x.A / (x.h * x.D)),
        "That is when the stock runs out. The cycle goes on until the next "
        "delivery.": YEAR * T * x.b / (x.h + x.b),
    }
    steps = [
        Step(
            "A backlog acts like a smaller holding cost.", r"h' = \frac{hb}{h + b}", net
        ),
        Step(
            "Put that in the EOQ's cycle.", r"T^* = \sqrt{\frac{2A}{h'D}}", T, "years"
        ),
        Step("Turn years into days.", r"365\,T^*", YEAR * T, "days"),
    ]
    return YEAR * T, mistakes, steps


@question(
    "Goods that decay",
    r"""A shop sells $D$ = @D wheels a year, and they decay at the rate $\theta$ = @theta
    a year. It orders every @T days, just enough to last until the next delivery. A year
    has 365 days.""",
    "How many wheels spoil in one cycle? Keep the exponential, and do not use a series.",
    unit="wheels",
    decimals=1,
    by_hand=True,
    method="Find the order I(0), with T in years, and take away the DT that are sold.",
    D=(800, 3000, 50),
    theta=(0.6, 2, 0.05),
    T=(30, 80, 1),
)
def spoilage(x: Data) -> Worked:
    T = x.T / YEAR
    Q = x.D / x.theta * expm1(x.theta * T)
    lost = Q - x.D * T
    mistakes = {
        "That is the whole order. Take away the wheels that are sold.": Q,
        "That is what the series gives. The wheels bought to cover decay also decay, so "
        "the true number is larger.": x.theta * x.D * T**2 / 2,
        "That is the loss in a year. The question asks for one cycle.": lost / T,
    }
    steps = [
        Step("The rates are yearly, so put the cycle in years.", "T", T, "years"),
        Step(
            "The order is the stock at the start of the cycle.",
            r"I(0) = \frac{D}{\theta}(e^{\theta T} - 1)",
            Q,
            "wheels",
        ),
        Step("Count the wheels that are sold.", "DT", x.D * T, "wheels"),
        Step("The rest spoil.", "I(0) - DT", lost, "wheels"),
    ]
    return lost, mistakes, steps


@question(
    "Paying later",
    """A shop sells $D$ = @D wheels a year, which cost $c$ = @c dollars each and sell for
    $p$ = @p. A delivery costs $A$ = @A dollars, and holding costs $h$ = @h dollars a
    wheel a year. The bill is due after @M days. Takings earn $I_e$ = @Ie a year, and
    unsold stock is financed at $I_c$ = @Ic. Nothing spoils, no customer waits, and a year
    has 365 days.""",
    "How long is the best cycle?",
    unit="days",
    decimals=1,
    by_hand=True,
    method="Find the long and the short candidate, with M in years. Keep the one that "
    "lies in its own case.",
    D=(600, 2000, 50),
    c=(16, 24, 1),
    p=(26, 34, 1),
    A=(24, 70, 2),
    h=(3, 8, 0.5),
    M=(15, 75, 5),
    Ie=(0.03, 0.06, 0.01),
    Ic=(0.14, 0.2, 0.01),
)
def credit(x: Data) -> Worked:
    def long(M: float) -> float:
        gap = x.c * x.Ic - x.p * x.Ie
        return sqrt((2 * x.A + x.D * M**2 * gap) / (x.D * (x.h + x.c * x.Ic)))

    M, short = x.M / YEAR, sqrt(2 * x.A / (x.D * (x.h + x.p * x.Ie)))
    if long(M) > M:
        case, T = "Both exceed $M$, so only the long one", long(M)
    else:
        case, T = "Both are less than $M$, so only the short one", short
    need(apart(T, M))
    mistakes = {
        IN_YEARS: T,
        "That candidate does not lie in its own case. Compare it with the credit period, "
        "and try the other formula.": YEAR * (short if T > M else long(M)),
        "The rates are yearly, so M must be in years too. Divide it by 365.": YEAR
        * long(x.M),
        "That is the plain EOQ cycle, which leaves out the interest.": YEAR
        * sqrt(2 * x.A / (x.h * x.D)),
    }
    steps = [
        Step(
            "The rates are yearly, so put the credit period in years.", "M", M, "years"
        ),
        Step(
            "The long candidate supposes that stock is left when the bill is due.",
            r"\sqrt{\frac{2A + DM^2(cI_c - pI_e)}{D(h + cI_c)}}",
            long(M),
            "years",
        ),
        Step(
            "The short candidate supposes that the shelf is empty by then.",
            r"\sqrt{\frac{2A}{D(h + pI_e)}}",
            short,
            "years",
        ),
        Step(f"{case} lies in its own case.", r"365\,T^*", YEAR * T, "days"),
    ]
    return YEAR * T, mistakes, steps


@question(
    "The economic order quantity",
    """A shop sells @weekly tins a week, for 52 weeks a year, and a delivery costs $A$ = @A
    dollars. Holding a tin costs $h$ = @h dollars a year. It never runs short.""",
    "How large is the best order?",
    unit="tins",
    decimals=0,
    by_hand=True,
    extra=True,
    method="Put the yearly demand into the EOQ's formula.",
    weekly=(20, 120, 1),
    A=(20, 90, 1),
    h=(0.5, 3, 0.1),
)
def eoq(x: Data) -> Worked:
    D = 52 * x.weekly
    Q = sqrt(2 * x.A * D / x.h)
    mistakes = {
        "The holding cost is yearly, so the demand must be too.": Q / sqrt(52),
        "The 2 is missing. The average stock is only half of the order.": Q / sqrt(2),
    }
    steps = [
        Step("The holding cost is yearly, so find a year's demand.", "D", D, "tins"),
        Step("The best order makes holding, $hQ/2$, equal to ordering, $AD/Q$."),
        Step("Solve for the order.", r"Q^* = \sqrt{2AD/h}", Q, "tins"),
    ]
    return Q, mistakes, steps
