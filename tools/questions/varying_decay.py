"""Questions on decay that speeds up with age."""

import warnings
from dataclasses import replace
from math import exp, expm1

from scipy.integrate import quad
from scipy.optimize import minimize_scalar

from stockcredit.papers import varying_decay as paper

from .question import IN_YEARS, YEAR, Data, Step, Worked, apart, need, question


@question(
    "The order",
    r"""A wholesaler sells $R$ = @R drums a year. They decay at a Weibull rate, with
    $\alpha$ = @alpha and $\beta$ = @beta when age is measured in years. Each order must
    last for $T$ = @T years.""",
    "How large is the order $Q$? Use the integral, and not the series.",
    unit="drums",
    decimals=1,
    method="The accumulated decay g is α times the age to the power β. Integrate R times "
    "the exponential of g from 0 to T, with quad.",
    R=(600, 2000, 50),
    alpha=(0.4, 1.2, 0.05),
    beta=(1.5, 3, 0.25),
    T=(0.4, 0.9, 0.05),
)
def order(x: Data) -> Worked:
    bought = quad(lambda u: exp(x.alpha * u**x.beta), 0, x.T)[0]
    lost = x.R * x.alpha * x.T ** (1 + x.beta) / (1 + x.beta)
    mistakes = {
        "That is only what is sold. The order must also cover what spoils.": x.R * x.T,
        "That is what the series gives, and it understates the loss.": x.R * x.T + lost,
        "That treats α as a constant rate. Here the rate rises with age.": x.R
        / x.alpha
        * expm1(x.alpha * x.T),
    }
    steps = [
        Step(
            "To sell one drum at age $u$, the wholesaler must buy $e^{g(u)}$, where "
            "$g$ is the accumulated decay. For the last sale,",
            r"g(T) = \alpha T^\beta",
            x.alpha * x.T**x.beta,
        ),
        Step(
            "Add up over the cycle, with a numerical integral.",
            r"\int_0^T e^{\alpha u^\beta}\,du",
            bought,
            "years",
        ),
        Step("Multiply by the demand $R$.", "Q", x.R * bought, "drums"),
    ]
    return x.R * bought, mistakes, steps


@question(
    "The sign test",
    r"""Demand is $R$ = @R drums a year. An order costs $A$ = @A dollars, a drum costs
    $P$ = @P, and holding costs $h$ = @h a drum a year. Takings earn $I_e$ = @Ie a year,
    and the bill is due after @M days, in a year of 365. The decay rate is $a + bt$ a
    year, with $a$ = @a and $b$ = @b.""",
    "What is $f(M)$, by the series? Include its sign.",
    unit="dollars",
    decimals=1,
    signed=True,
    by_hand=True,
    method="Put M, in years, into the sign test for a linear rate. A negative value "
    "means that the best cycle outlasts the credit.",
    R=(600, 1600, 50),
    A=(150, 400, 10),
    P=(60, 140, 5),
    h=(12, 28, 1),
    Ie=(0.06, 0.14, 0.01),
    M=(20, 60, 5),
    a=(0.04, 0.16, 0.01),
    b=(0.1, 0.5, 0.05),
)
def sign_test(x: Data) -> Worked:
    def terms(M: float) -> tuple[float, float, float]:
        held = x.h * x.R * (x.a * M**3 / 3 + x.b * M**4 / 4)
        spoiled = x.P * x.R * (x.a * M**2 / 2 + x.b * M**3 / 3)
        return (x.h + x.P * x.Ie) * x.R * M**2 / 2, held, spoiled

    M = x.M / YEAR
    plain, held, spoiled = terms(M)
    f = plain + held + spoiled - x.A
    need(abs(f) > 0.16 * x.A)
    mistakes = {
        "The rates are yearly, so M must be in years too.": sum(terms(x.M)) - x.A,
        "The terms for decay are missing.": plain - x.A,
        "The term for interest earned is missing.": f - x.P * x.Ie * x.R * M**2 / 2,
        "The size is right, but the sign is not.": -f,
    }
    steps = [
        Step(
            "The rates are yearly, so put the credit period in years.", "M", M, "years"
        ),
        Step(
            "Take holding and interest, as if nothing spoiled.",
            r"\tfrac{1}{2}(h + PI_e)RM^2",
            plain,
        ),
        Step(
            "Decay adds to the stock that is held.",
            r"hR\left(\frac{aM^3}{3} + \frac{bM^4}{4}\right)",
            held,
        ),
        Step(
            "The drums that spoil must also be bought.",
            r"PR\left(\frac{aM^2}{2} + \frac{bM^3}{3}\right)",
            spoiled,
        ),
        Step("Add the three terms, and take away $A$.", "f(M)", f, "dollars"),
    ]
    return f, mistakes, steps


@question(
    "The procedure",
    r"""Demand is $R$ = @R drums a year. An order costs $A$ = @A dollars, a drum costs
    $P$ = @P, and holding costs $h$ = @h a drum a year. The yearly rates of interest are
    $I_e$ = @Ie and $I_r$ = @Ir, and the bill is due after @M days, in a year of 365.
    Decay is Weibull, with $\alpha$ = @alpha and $\beta$ = @beta when age is in years.""",
    "How long is the best cycle, by the paper's series? You will need a numerical search.",
    unit="days",
    decimals=1,
    method="Let the sign of f(M) choose the case, and minimise that case's cost, as the "
    "chapter's function named procedure does.",
    R=(600, 1600, 50),
    A=(150, 400, 10),
    P=(60, 140, 5),
    h=(12, 28, 1),
    Ie=(0.04, 0.08, 0.01),
    Ir=(0.14, 0.2, 0.01),
    M=(15, 75, 5),
    alpha=(0.1, 0.4, 0.02),
    beta=(1.25, 2, 0.25),
)
def best_cycle(x: Data) -> Worked:
    g, M = paper.weibull_g(x.alpha, x.beta), x.M / YEAR
    p = paper.Parameters(g=g, R=x.R, A=x.A, P=x.P, h=x.h, Ie=x.Ie, Ir=x.Ir, M=M)
    with warnings.catch_warnings(
        action="ignore"
    ):  # the series is asked for, safe or not
        best = paper.procedure(p)
    need(apart(best.T, M))
    other = paper.V2 if best.case == 1 else paper.V1
    wrong = minimize_scalar(lambda T: float(other(p, T)), bounds=(0.001, 1)).x
    mistakes = {
        IN_YEARS: best.T,
        "That minimises the cost of the wrong case. Take the sign test first.": YEAR
        * wrong,
        "That is the best cycle with no decay.": YEAR
        * paper.procedure(replace(p, g=())).T,
    }
    case = (
        "negative, so the best cycle outlasts"
        if best.case == 1
        else "positive, so the best cycle ends within"
    )
    steps = [
        Step(
            "The rates are yearly, so put the credit period in years.", "M", M, "years"
        ),
        Step("Take the sign test for Weibull decay.", "f(M)", paper.f(p), "dollars"),
        Step(
            f"It is {case} the credit: case {best.case}. Search for the least of that "
            "case's cost, with the series for $L$ and $W$.",
            f"V_{best.case}(T^*)",
            best.V,
            "dollars a year",
        ),
        Step("The search also gives the cycle.", "T^*", best.T, "years"),
        Step("Turn years into days.", r"365\,T^*", YEAR * best.T, "days"),
    ]
    return YEAR * best.T, mistakes, steps
