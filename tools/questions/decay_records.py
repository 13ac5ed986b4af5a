"""Questions on getting a decay rate from records."""

from math import exp, expm1, prod

from scipy.integrate import quad
from scipy.optimize import brentq

from .question import Data, Step, Worked, need, question


@question(
    "Boxes that left while sound",
    """A shop checks @n boxes of berries each day, from age 0. At age 1 it finds @d1
    mouldy, and then sells @s1 sound ones. At age 2 it finds @d2 more mouldy, and then
    sells @s2 sound ones. At age 3 it finds @d3 more mouldy, and the rest are sound.""",
    "What share of such boxes survives to age 3, by the Kaplan–Meier estimate?",
    unit="per cent",
    decimals=1,
    by_hand=True,
    method="For each day, divide the boxes that stayed sound by the boxes at risk. "
    "Multiply the three shares.",
    n=(60, 100, 1),
    d1=(2, 6, 1),
    s1=(5, 15, 1),
    d2=(4, 12, 1),
    s2=(5, 15, 1),
    d3=(6, 20, 1),
)
def survival(x: Data) -> Worked:
    turned, sold = x.d1 + x.d2 + x.d3, x.s1 + x.s2
    sound = x.n - turned - sold
    need(sound >= 5)
    at_risk, shares, steps = x.n, [], []
    for age, (mouldy, gone) in enumerate([(x.d1, x.s1), (x.d2, x.s2), (x.d3, 0)], 1):
        shares.append(1 - mouldy / at_risk)
        words = (
            f"At age {age}, {at_risk:g} boxes are at risk: neither sold nor found "
            "mouldy before. Find the share that stay sound."
        )
        steps.append(
            Step(words, rf"1 - \frac{{{mouldy:g}}}{{{at_risk:g}}}", shares[-1])
        )
        at_risk -= mouldy + gone
    share = prod(shares)
    mistakes = {
        "That is a share, and not a percentage. Multiply it by 100.": share,
        "That drops the boxes that were sold. They count for as long as they were "
        "watched.": 100 * sound / (x.n - sold),
        "That counts the boxes that were sold as spoiled.": 100 * sound / x.n,
        "That counts the boxes that were sold as sound at age 3, which no one saw.": 100
        * (1 - turned / x.n),
    }
    steps.append(
        Step("Multiply the three shares.", r"100\,\ell(3)", 100 * share, "per cent")
    )
    return 100 * share, mistakes, steps


@question(
    "From the curve to an order",
    r"""A fruit has a Weibull lifetime, with scale $\eta$ = @eta days and shape $\beta$ =
    @beta. A shop sells $D$ = @D a day, and orders every $T$ = @T days. Fruit arrive at
    age 0, and the shop never runs short.""",
    "How large is the order $Q$? You will need a numerical integral.",
    unit="fruit",
    decimals=0,
    method="Divide D by the share that survives to each age, and integrate from 0 to T.",
    eta=(14, 24, 0.5),
    beta=(3, 9, 0.5),
    D=(30, 90, 2),
    T=(11, 20, 1),
)
def order(x: Data) -> Worked:
    need(0.6 * x.eta < x.T < x.eta)
    bought = quad(lambda u: exp((u / x.eta) ** x.beta), 0, x.T)[0]
    mistakes = {
        "That is only what is sold. The order must also cover what turns.": x.D * x.T,
        "That keeps every fruit until age T. Most are sold much younger.": x.D
        * x.T
        * exp((x.T / x.eta) ** x.beta),
        "That takes a constant rate of 1/η, and so ignores the shape.": x.D
        * x.eta
        * expm1(x.T / x.eta),
    }
    steps = [
        Step(
            r"A share $\ell(u)$ of the fruit survives to age $u$. At the end of the cycle,",
            r"\ell(T) = e^{-(T/\eta)^\beta}",
            exp(-((x.T / x.eta) ** x.beta)),
        ),
        Step(
            r"To sell one at age $u$, the shop must buy $1/\ell(u)$. Add up over the "
            "cycle, with a numerical integral.",
            r"\int_0^T e^{(u/\eta)^\beta}\,du",
            bought,
            "days",
        ),
        Step("Multiply by the demand $D$.", "Q", x.D * bought, "fruit"),
    ]
    return x.D * bought, mistakes, steps


@question(
    "Deliveries and waste",
    """A shop took delivery of $Q$ = @Q fruit, sold them at a steady pace, and threw out
    $L$ = @L as they turned. The shelf was empty after $T$ = @T days.""",
    """What constant decay rate explains this waste? Use a root finder, and not the
    triangle.""",
    unit="per cent a day",
    decimals=2,
    method="Solve Q/(Q − L) = (exp(θT) − 1)/(θT) for θ, and multiply by 100.",
    Q=(400, 900, 10),
    L=(50, 140, 1),
    T=(5, 14, 1),
)
def waste(x: Data) -> Worked:
    ratio = x.Q / (x.Q - x.L)
    theta = brentq(lambda y: expm1(y) / y - ratio, 1e-9, 20) / x.T
    rough = 100 * x.L / (x.Q * x.T)
    mistakes = {
        "That is a share, and not a percentage. Multiply it by 100.": theta,
        "That is the triangle's estimate, which is too low with this much waste.": 2
        * rough,
        "The average fruit waits for only about half of the cycle.": rough,
    }
    steps = [
        Step("Find the fruit bought for each one sold.", r"\frac{Q}{Q - L}", ratio),
        Step(
            r"At a constant rate, that is $(e^{\theta T} - 1)/(\theta T)$. Solve with a "
            "root finder.",
            r"\theta T",
            theta * x.T,
        ),
        Step(
            "Divide by $T$, and turn the share into a percentage.",
            r"100\,\theta",
            100 * theta,
            "per cent a day",
        ),
    ]
    return 100 * theta, mistakes, steps
