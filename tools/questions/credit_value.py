"""Questions on what credit is really worth."""

from math import exp, expm1, log1p

from .question import YEAR, Data, Step, Worked, question


@question(
    "The break-even rate",
    """A supplier takes @d% off the bill if it is paid on day @M0. Otherwise the whole
    bill is due on day @M. A year has 365 days, and interest is compounded
    continuously.""",
    "Below what rate of interest should the shop pay early?",
    unit="per cent a year",
    decimals=1,
    by_hand=True,
    method="Divide −ln(1 − d) by the time between the two dates, in years.",
    d=(1, 4, 0.05),
    M0=(5, 20, 1),
    M=(30, 75, 1),
)
def break_even(x: Data) -> Worked:
    cut, years = -log1p(-x.d / 100), (x.M - x.M0) / YEAR
    mistakes = {
        "That is a share, and not a percentage. Multiply it by 100.": cut / years,
        "That is the rate for a day. Multiply it by 365.": 100 * cut / years / YEAR,
        "Passing up the discount buys only the days between the two dates.": 100
        * cut
        / (x.M / YEAR),
    }
    steps = [
        Step(
            "Write the discount $d$ as a share. The two bills are equally heavy when "
            "$1 - d = e^{-r(M - M_0)}$, so take its logarithm.",
            r"-\ln(1 - d)",
            cut,
        ),
        Step(
            "Passing up the discount buys the time between the two dates.",
            "M - M_0",
            years,
            "years",
        ),
        Step(
            "Divide, and turn the share into a percentage.",
            r"100\,r^*",
            100 * cut / years,
            "per cent a year",
        ),
    ]
    return 100 * cut / years, mistakes, steps


@question(
    "The value of a policy",
    """A shop sells $D$ = @D wheels a year, which cost $c$ = @c dollars and sell for
    $p$ = @p. A delivery costs $A$ = @A, and holding costs $h$ = @h a wheel a year.
    Nothing spoils. The shop orders every $T$ = @T years, and pays each bill $M$ = @M
    years after the delivery. The discount rate is $r$ = @r a year.""",
    "What is the value of this policy? Keep every digit of each exponential.",
    unit="dollars a year",
    decimals=0,
    by_hand=True,
    method="Discount one cycle's payments to the day of delivery. Multiply their sum by "
    "r, and divide by 1 − exp(−rT).",
    D=(800, 2000, 50),
    c=(16, 26, 1),
    p=(36, 60, 2),
    A=(24, 70, 2),
    h=(2, 5, 0.5),
    T=(0.08, 0.2, 0.01),
    M=(0.15, 0.3, 0.05),
    r=(0.08, 0.2, 0.01),
)
def value(x: Data) -> Worked:
    shrink = -expm1(-x.r * x.T)
    takings = x.p * x.D * shrink / x.r
    holding = x.h * x.D * (x.T - shrink / x.r) / x.r
    cash = x.c * x.D * x.T
    bill = cash * exp(-x.r * x.M)
    once = takings - holding - bill - x.A
    income = x.r * once / shrink
    mistakes = {
        "That is the present value of one cycle. Turn it into a steady income.": once,
        "Dividing by T is right only when r is 0. Sum the cycles as a geometric "
        "series.": once / x.T,
        "The bill is paid at M, so it must be discounted too.": x.r
        * (once + bill - cash)
        / shrink,
        "That is the plain profit, with nothing discounted.": (
            x.p - x.c - x.h * x.T / 2
        )
        * x.D
        - x.A / x.T,
    }
    steps = [
        Step(
            "Discount one cycle's takings to the day of delivery.",
            r"\frac{pD}{r}(1 - e^{-rT})",
            takings,
            "dollars",
        ),
        Step(
            "Do the same for the holding.",
            r"hD\int_0^T (T - t)\,e^{-rt}\,dt",
            holding,
            "dollars",
        ),
        Step("The bill is paid at $M$.", r"cDT\,e^{-rM}", bill, "dollars"),
        Step(
            "Take the holding, the bill and $A$ from the takings.",
            r"\mathrm{PV}",
            once,
            "dollars",
        ),
        Step(
            "Repeat the cycle for ever, and turn it into a steady income.",
            r"\frac{r\,\mathrm{PV}}{1 - e^{-rT}}",
            income,
            "dollars a year",
        ),
    ]
    return income, mistakes, steps


@question(
    "Paying early",
    """A shop takes delivery of $Q$ = @Q bottles, which cost $c$ = @c dollars each and
    will sell for $p$ = @p. It may pay on day @M0 with @d% off, or in full on day @M. Its
    discount rate is $r$ = @r a year, and a year has 365 days.""",
    """What does it gain by paying early, in present value on the day of delivery? Give a
    loss as a negative number.""",
    unit="dollars",
    decimals=1,
    signed=True,
    by_hand=True,
    method="Discount each of the two bills to the day of delivery, and take the early "
    "one from the late one. The selling price plays no part.",
    Q=(300, 900, 20),
    c=(10, 20, 1),
    p=(28, 48, 2),
    M0=(5, 15, 5),
    d=(1, 2.5, 0.25),
    M=(30, 90, 15),
    r=(0.08, 0.24, 0.01),
)
def paying_early(x: Data) -> Worked:
    bill, discount = x.c * x.Q, x.c * x.Q * x.d / 100
    late = bill * exp(-x.r * x.M / YEAR)
    early = (bill - discount) * exp(-x.r * x.M0 / YEAR)
    gain = late - early
    mistakes = {
        "That is the discount alone. Paying early also costs interest.": discount,
        "That charges interest on the takings. Only the bill is paid earlier.": discount
        - x.p * x.Q * x.r * (x.M - x.M0) / YEAR,
        "The size is right, but the sign is not. Which bill is the lighter?": -gain,
    }
    steps = [
        Step(
            "The offer touches only the bill, so the selling price plays no part.",
            "cQ",
            bill,
            "dollars",
        ),
        Step(
            "Discount the late bill, with its date $M$ in years.",
            r"cQ\,e^{-rM}",
            late,
            "dollars",
        ),
        Step(
            "Discount the early one, with the share $d$ off, from its date $M_0$.",
            r"(1 - d)\,cQ\,e^{-rM_0}",
            early,
            "dollars",
        ),
        Step("Take the early bill from the late one.", r"\text{gain}", gain, "dollars"),
    ]
    return gain, mistakes, steps
