"""Questions on a factory with a display and two kinds of credit."""

from math import exp, expm1, log1p, sqrt

from .question import Data, Step, Worked, apart, need, question


@question(
    "When the run stops",
    r"""A firm makes $k$ = @k units a year while its line runs. With $q$ units in stock it
    sells $D + \alpha q$ a year, where $D$ = @D and $\alpha$ = @alpha. The goods decay at
    the rate $\theta$ = @theta a year, and the cycle is $T$ = @T years.""",
    "At what time $t_1$ should production stop?",
    unit="years",
    decimals=3,
    by_hand=True,
    method="With s = α + θ, find when the stock built up equals the stock still needed.",
    k=(2000, 3200, 100),
    D=(800, 1600, 50),
    alpha=(0.1, 0.4, 0.05),
    theta=(0.06, 0.3, 0.02),
    T=(0.8, 2.4, 0.1),
)
def run(x: Data) -> Worked:
    def stop(s: float) -> float:
        return log1p(x.D / x.k * expm1(s * x.T)) / s

    s = x.alpha + x.theta
    mistakes = {
        "That makes only the basic demand. The display and decay drain the stock "
        "too.": x.D * x.T / x.k,
        "The display drains the stock too, so s is α + θ.": stop(x.theta),
        "Decay drains the stock too, so s is α + θ.": stop(x.alpha),
    }
    steps = [
        Step(
            "The display and decay both drain a share of the stock.",
            r"s = \alpha + \theta",
            s,
            "a year",
        ),
        Step(
            "The run stops when the stock built up meets the stock still needed.",
            r"e^{st_1} = 1 + \frac{D}{k}(e^{sT} - 1)",
            exp(s * stop(s)),
        ),
        Step("Take the logarithm, and divide by $s$.", "t_1", stop(s), "years"),
    ]
    return stop(s), mistakes, steps


@question(
    "Credit at two levels",
    r"""A firm sells $D + \alpha q$ units a year, with $D$ = @D and $\alpha$ = @alpha, at
    $c_1$ = @c1 rupees each. The decay rate is $\theta$ = @theta, and takings earn
    $I_e$ = @Ie, both a year. Customers need not pay before $N$ = @N years, and the
    supplier is paid at $M$ = @M years. The cycle is $T$ = @T years.""",
    """How much interest is earned in one cycle? As the paper does, take the stock to be
    $q_2$ throughout.""",
    unit="rupees",
    decimals=0,
    method="Find the area under sales so far, U, from N to M. Remember that U is level "
    "after T. Multiply by the price and the rate of interest.",
    D=(800, 1600, 50),
    alpha=(0.1, 0.4, 0.05),
    c1=(100, 160, 5),
    theta=(0.06, 0.3, 0.02),
    Ie=(0.06, 0.14, 0.01),
    N=(0.15, 0.35, 0.05),
    M=(0.5, 0.7, 0.05),
    T=(0.1, 0.9, 0.02),
)
def interest(x: Data) -> Worked:
    need(apart(x.T, x.N) and apart(x.T, x.M))

    def U(t: float, alpha: float = x.alpha) -> float:
        s = alpha + x.theta
        return x.D * (x.theta * t - alpha / s * exp(s * x.T) * expm1(-s * t)) / s

    def area(N: float, M: float, alpha: float = x.alpha) -> float:
        """Under U, which is level after T."""
        s, low, high = alpha + x.theta, min(N, x.T), min(M, x.T)
        bend = high - low + (exp(-s * high) - exp(-s * low)) / s
        rising = x.theta * (high**2 - low**2) / 2 + alpha / s * exp(s * x.T) * bend
        return x.D * rising / s + U(x.T, alpha) * (max(M, x.T) - max(N, x.T))

    rate, E = x.c1 * x.Ie, area(x.N, x.M)
    mistakes = {
        "Nothing is in the bank until the customers pay, at N.": rate * area(0, x.M),
        "That leaves out the sales that the display draws.": rate * area(x.N, x.M, 0),
        "That is the interest in a year. The question asks for one cycle.": rate
        * E
        / x.T,
    }
    if x.T > x.N:
        hint = "That is case 3's rectangle, but here sales are still rising after N."
        mistakes[hint] = rate * U(x.T) * (x.M - x.N)
    if x.T > x.M:
        case = "The cycle outlasts $M$, so sales are still rising all the way from $N$."
        formula = r"E = \int_N^M U\,dt"
    elif x.T > x.N:
        case = "The cycle ends between $N$ and $M$, and $U$ is level after it."
        formula = r"E = \int_N^T U\,dt + (M - T)\,U(T)"
    else:
        case = "The cycle is over before the customers pay, so the area is a rectangle."
        formula = r"E = (M - N)\,U(T)"
    steps = [
        Step(
            "The display and decay both drain a share of the stock.",
            r"s = \alpha + \theta",
            x.alpha + x.theta,
            "a year",
        ),
        Step(
            "Write down the sales so far.",
            r"U(t) = \frac{\theta Dt}{s} + \frac{\alpha D}{s^2}e^{sT}(1 - e^{-st})",
        ),
        Step("Find the sales of the whole cycle.", "U(T)", U(x.T), "units"),
        Step(case, formula, E, "unit-years"),
        Step("Price the area.", "c_1I_eE", rate * E, "rupees"),
    ]
    return rate * E, mistakes, steps


@question(
    "Does the display pay its way?",
    r"""A line makes $k$ = @k units a year. The chapter's formula for the unit cost $p$ has
    $r$ = @r for raw material, $l$ = @l for labour, $w$ = @w for wear and $\varepsilon$ =
    @e for the environment. A unit sells for
    $c_1$ = @c1 rupees, and holding it costs $h$ = @h a year. The decay rate is $\theta$ =
    @theta, and money costs $\rho$ = @rho, both a year.""",
    r"Above what display effect $\alpha$ does one more unit on display pay its way?",
    unit="sales a year for each unit on display",
    decimals=3,
    method="Find p. Divide the yearly cost of keeping a unit, in holding, decay and "
    "money tied up, by the margin on a sale.",
    k=(1600, 3000, 100),
    r=(4, 12, 1),
    l=(1000, 4000, 500),
    w=(0.002, 0.008, 0.001),
    e=(0.1, 0.3, 0.05),
    c1=(90, 160, 5),
    h=(8, 20, 1),
    theta=(0.06, 0.3, 0.02),
    rho=(0.08, 0.18, 0.01),
)
def display(x: Data) -> Worked:
    p = x.r + x.l / x.k + x.w * x.k + x.e * sqrt(x.k)
    keeping = x.h + (x.theta + x.rho) * p
    mistakes = {
        "An extra sale brings in only its margin, since the unit must be made.": keeping
        / x.c1,
        "The money tied up in the unit is missing.": (keeping - x.rho * p) / (x.c1 - p),
        "A unit costs the whole of p to make, and not just its raw material r.": (
            x.h + (x.theta + x.rho) * x.r
        )
        / (x.c1 - x.r),
    }
    least = keeping / (x.c1 - p)
    steps = [
        Step(
            "Find what a unit costs to make.",
            r"p = r + \frac{l}{k} + wk + \varepsilon\sqrt{k}",
            p,
            "rupees",
        ),
        Step(
            "A unit on display must be held, may spoil, and ties up money.",
            r"h + (\theta + \rho)\,p",
            keeping,
            "rupees a year",
        ),
        Step(
            "Each sale that it draws brings in the margin.",
            "c_1 - p",
            x.c1 - p,
            "rupees",
        ),
        Step(
            "It pays its way when those sales cover its keep.",
            r"\frac{h + (\theta + \rho)\,p}{c_1 - p}",
            least,
            "sales a year for each unit on display",
        ),
    ]
    return least, mistakes, steps
