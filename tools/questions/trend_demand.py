"""Questions on demand that grows."""

from math import exp

from stockcredit.papers import trend_demand as paper

from .question import Data, Step, Worked, apart, need, question


@question(
    "The order",
    r"""At time $t$ after a delivery, demand is $a + bt$ units a year, with $a$ = @a and
    $b$ = @b. The goods decay at the rate $\theta$ = @theta a year, and the cycle is
    $T$ = @T years.""",
    "How large is the order $Q$? Keep every digit of each exponential.",
    unit="units",
    decimals=1,
    by_hand=True,
    method="Find κ = a − b/θ, and put t = 0 in the stock curve. Keep every digit of the "
    "exponential, since two large terms nearly cancel.",
    a=(600, 1600, 50),
    b=(100, 600, 25),
    theta=(0.1, 0.5, 0.05),
    T=(0.2, 0.6, 0.02),
)
def order(x: Data) -> Worked:
    def Q(a: float, b: float) -> float:
        kappa = a - b / x.theta
        return ((kappa + b * x.T) * exp(x.theta * x.T) - kappa) / x.theta

    sold = (x.a + x.b * x.T / 2) * x.T
    mistakes = {
        "That is U(T), the units sold. The order must also cover decay.": sold,
        "That leaves out the growth in demand.": Q(x.a, 0),
        "Demand reaches a + bT only at the end of the cycle.": Q(x.a + x.b * x.T, 0),
    }
    kappa = x.a - x.b / x.theta
    steps = [
        Step("Find the constant of the stock curve.", r"\kappa = a - b/\theta", kappa),
        Step(
            "Put $t = 0$ in the curve. Keep every digit of its first term.",
            r"\frac{\kappa + bT}{\theta}\,e^{\theta T}",
            Q(x.a, x.b) + kappa / x.theta,
        ),
        Step("Find its second term.", r"\kappa/\theta", kappa / x.theta),
        Step("Take the second from the first.", "Q", Q(x.a, x.b), "units"),
    ]
    return Q(x.a, x.b), mistakes, steps


@question(
    "Interest, as the paper counts it",
    """Demand is $a + bt$ units a year, with $a$ = @a and $b$ = @b. A unit is valued at
    $p$ = @p rupees, and takings earn $I_e$ = @Ie a year. The credit period is $M$ = @M
    years, and the cycle is $T$ = @T years.""",
    "By the paper's count, how much interest is earned in one cycle?",
    unit="rupees",
    decimals=1,
    method="The area E is Y(T), with the rectangle (M − T) U(T) added only if T is less "
    "than M. Multiply it by p and by the rate of interest.",
    a=(600, 1600, 50),
    b=(200, 800, 25),
    p=(15, 45, 1),
    Ie=(0.06, 0.14, 0.01),
    M=(0.15, 0.4, 0.05),
    T=(0.12, 0.48, 0.02),
)
def interest(x: Data) -> Worked:
    need(apart(x.T, x.M))

    def U(t: float) -> float:
        return x.a * t + x.b * t**2 / 2

    def Y(t: float) -> float:
        return x.a * t**2 / 2 + x.b * t**3 / 3

    rate, rectangle, until = x.p * x.Ie, (x.M - x.T) * U(x.T), min(x.T, x.M)
    E = Y(x.T) + max(rectangle, 0)
    mistakes = {
        "That is the wrong case. The rectangle counts when the shelf empties before the "
        "bill is due, and only then.": rate * (Y(x.T) + min(rectangle, 0)),
        "That is what a bank would pay. The paper gives a sale made at time t interest "
        "for t years.": rate * (x.M * U(until) - Y(until)),
        "That is the interest in a year. The question asks for one cycle.": rate
        * E
        / x.T,
    }
    steps = [
        Step(
            "The paper gives a sale made at time $t$ interest for $t$ years.",
            r"Y(T) = \frac{aT^2}{2} + \frac{bT^3}{3}",
            Y(x.T),
            "unit-years",
        ),
    ]
    if x.T < x.M:
        steps += [
            Step(
                "The shelf empties before the bill is due. Count the sales.",
                r"U(T) = aT + \frac{bT^2}{2}",
                U(x.T),
                "units",
            ),
            Step(
                "Their takings wait in the bank until $M$.",
                r"E = Y(T) + (M - T)\,U(T)",
                E,
                "unit-years",
            ),
        ]
    else:
        steps += [
            Step(
                "The cycle outlasts the credit, so there is no rectangle to add, and "
                "$E = Y(T)$."
            )
        ]
    steps += [Step("Price the area.", "pI_eE", rate * E, "rupees")]
    return rate * E, mistakes, steps


@question(
    "Two candidates",
    r"""Demand is $a + bt$ units a year, with $a$ = @a and $b$ = @b, and the decay rate is
    $\theta$ = @theta a year. An order costs $s$ = @s rupees, and a unit $p$ = @p. The
    yearly rates are $h_p$ = @hp for holding, $I_e$ = @Ie and $I_p$ = @Ip. The credit
    period is $M$ = @M years.""",
    """What is the least cost $C$, by the paper's procedure? You will need a numerical
    search.""",
    unit="rupees a year",
    decimals=0,
    method="Minimise the cost of each case, drop any candidate that lies outside its own "
    "case, and take the cheapest that is left.",
    a=(800, 1300, 50),
    b=(100, 300, 25),
    theta=(0.1, 0.3, 0.02),
    s=(150, 300, 10),
    p=(15, 30, 1),
    hp=(0.1, 0.14, 0.01),
    Ie=(0.1, 0.13, 0.01),
    Ip=(0.14, 0.18, 0.01),
    M=(0.15, 0.35, 0.05),
)
def least_cost(x: Data) -> Worked:
    p = paper.Parameters(**vars(x))
    long, short = paper.candidate(p, 1), paper.candidate(p, 2)
    need(apart(long.T, x.M) and apart(short.T, x.M))
    best = paper.procedure(p)
    if short.T < x.M < long.T:
        hint = "That is one valley, but the other is deeper. Solve both cases, and compare."
        choice = "Each lies in its own case, so take the cheaper."
    else:
        hint = "That candidate does not lie in its own case, so it must be dropped."
        choice = f"Compare each with $M$. Only $T_{best.case}$ lies in its own case."
    mistakes = {
        hint: (short if best.case == 1 else long).C,
        "That is the cost at T = M, which is used only if neither candidate is "
        "kept.": paper.candidate(p, 3).C,
    }
    steps = [
        Step(
            "Search for the least of $C_1$, the cost when $T > M$.",
            "T_1",
            long.T,
            "years",
        ),
        Step("Find the cost there.", "C_1(T_1)", long.C, "rupees a year"),
        Step("Do the same for $C_2$, the cost when $T < M$.", "T_2", short.T, "years"),
        Step("Find the cost there.", "C_2(T_2)", short.C, "rupees a year"),
        Step(choice, "C", best.C, "rupees a year"),
    ]
    return best.C, mistakes, steps
