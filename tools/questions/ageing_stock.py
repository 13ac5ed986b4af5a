"""Questions on stock that ages."""

from math import exp

from .question import YEAR, Data, Step, Worked, need, question

CAFE = """A cake keeps for two days, and the older is sold first. Each morning a café may
    buy one, which comes at once. One customer comes with the chance $u$ = @u, and
    otherwise nobody does. A cake costs @buy dollars, and one kept overnight costs @keep."""


@question(
    "Customers who read the dates",
    """A shop opens with @old cartons that expire tonight, and @new that expire tomorrow.
    Today's demand is @low with the chance @chance, and otherwise it is @high. Customers
    take the freshest first (LIFO).""",
    "How many cartons are thrown out tonight, on average?",
    unit="cartons",
    decimals=2,
    by_hand=True,
    method="For each demand, serve it from the new stock first, and count the old stock "
    "that is left. Then weight the two counts by their chances.",
    old=(6, 16, 1),
    new=(8, 18, 1),
    low=(2, 7, 1),
    chance=(0.2, 0.8, 0.05),
    high=(12, 26, 1),
)
def outdating(x: Data) -> Worked:
    need(x.new < x.high)

    def left(demand: float, ahead: float = x.new) -> float:
        return float(max(x.old - max(demand - ahead, 0), 0))

    def mean(quiet: float, busy: float) -> float:
        return float(x.chance * quiet + (1 - x.chance) * busy)

    waste = mean(left(x.low), left(x.high))
    mistakes = {
        "That is the waste under FIFO. Here the old cartons sell only when the new have "
        "gone.": mean(left(x.low, 0), left(x.high, 0)),
        "That is the waste on a day of average demand. Find the waste for each demand, "
        "and average those.": left(mean(x.low, x.high)),
    }
    steps = [
        Step(
            "On a quiet day the new stock serves everyone, and all the old expires.",
            r"\text{quiet}",
            left(x.low),
            "cartons",
        ),
        Step(
            "On a busy day, only the demand beyond the new stock reaches the old. That "
            "leaves",
            r"\text{busy}",
            left(x.high),
            "cartons",
        ),
        Step("Weight each by its chance.", r"\text{waste}", waste, "cartons"),
    ]
    return waste, mistakes, steps


@question(
    "One step of value iteration",
    CAFE
    + r""" A disappointed customer costs @miss. From tomorrow morning on, the least cost is
    $V_e$ = @empty if the café is empty, and $V_o$ = @old if it has an old cake. The
    discount factor is $\gamma$ = @gamma. This morning it is empty.""",
    "What is its least cost from this morning on?",
    unit="dollars",
    decimals=2,
    by_hand=True,
    method="For each order, add today's average cost to the discounted average cost of "
    "tomorrow's state. Take the smaller sum.",
    u=(0.3, 0.7, 0.05),
    buy=(2, 4, 0.25),
    keep=(0.5, 1.5, 0.25),
    miss=(4, 9, 0.5),
    empty=(8, 14, 0.1),
    old=(5, 12, 0.1),
    gamma=(0.8, 0.95, 0.05),
)
def bellman(x: Data) -> Worked:
    need(1 <= x.empty - x.old <= x.buy)
    today = x.u * x.miss, x.buy + (1 - x.u) * x.keep
    later = x.empty, x.u * x.empty + (1 - x.u) * x.old
    none, one = (now + x.gamma * then for now, then in zip(today, later, strict=True))
    best = min(none, one)
    mistakes = {
        "That is the cost of the dearer order. Try the other.": max(none, one),
        "That leaves out the discount factor.": min(
            today[0] + later[0], today[1] + later[1]
        ),
        "That counts only today. Add the discounted cost of tomorrow's state.": min(
            today
        ),
    }
    steps = [
        Step(
            "With no cake, any customer is disappointed, and tomorrow it is empty.",
            r"u \times \text{miss} + \gamma V_e",
            none,
            "dollars",
        ),
        Step(
            "With a cake, it pays for that, and keeps it if nobody comes. Today costs",
            r"C = \text{buy} + (1 - u) \times \text{keep}",
            today[1],
            "dollars",
        ),
        Step(
            "Tomorrow it is empty if the cake was sold, and otherwise has an old one.",
            r"C + \gamma[uV_e + (1 - u)V_o]",
            one,
            "dollars",
        ),
        Step(
            f"It is cheaper to order {'one' if one < none else 'none'}.",
            "V",
            best,
            "dollars",
        ),
    ]
    return best, mistakes, steps


@question(
    "A policy for ever",
    CAFE
    + r""" One thrown out costs @scrap more. The café buys a cake when it is empty, and only
    then, for ever. The discount factor is $\gamma$ = @gamma.""",
    "What is the discounted cost of all its days, if it starts empty?",
    unit="dollars",
    decimals=1,
    by_hand=True,
    method="Write Bellman's equation for the empty café and for the one with an old cake, "
    "with no minimum. Put the second into the first.",
    u=(0.3, 0.7, 0.05),
    buy=(2, 5, 0.25),
    keep=(0.5, 1.5, 0.25),
    scrap=(1, 4, 0.5),
    gamma=(0.8, 0.95, 0.01),
)
def for_ever(x: Data) -> Worked:
    empty, old = x.buy + (1 - x.u) * x.keep, (1 - x.u) * x.scrap
    top = empty + x.gamma * (1 - x.u) * old
    bottom = 1 - x.gamma * x.u - x.gamma**2 * (1 - x.u)
    V = top / bottom
    mistakes = {
        "That is the cost if it starts with an old cake.": old + x.gamma * V,
        "That buys a cake every day. After a day with no customer, it buys none.": empty
        / (1 - x.gamma),
    }
    steps = [
        Step(
            "An empty café buys a cake, and keeps it if nobody comes.",
            r"C_e = \text{buy} + (1 - u) \times \text{keep}",
            empty,
            "dollars",
        ),
        Step(
            "An old cake is thrown out if nobody comes.",
            r"C_o = (1 - u) \times \text{scrap}",
            old,
            "dollars",
        ),
        Step(
            r"So $V_e = C_e + \gamma[uV_e + (1 - u)V_o]$, and $V_o = C_o + \gamma V_e$."
        ),
        Step(
            "Put the second into the first, and collect the terms in $V_e$.",
            r"V_e = \frac{C_e + \gamma(1 - u)C_o}{1 - \gamma u - \gamma^2(1 - u)}",
            V,
            "dollars",
        ),
    ]
    return V, mistakes, steps


@question(
    "Credit as a cut in the price",
    """A shop orders a crate today, at $c$ = @c dollars. It comes in $L$ = @L days, and the
    bill is due $M$ = @M days after that. The shop discounts continuously, at $r$ = @r a
    year, and a year has 365 days.""",
    "What price, paid today, would be just as costly?",
    unit="dollars",
    decimals=2,
    by_hand=True,
    method="Discount the bill over the lead time and the credit period together.",
    c=(150, 600, 10),
    L=(2, 7, 1),
    M=(30, 90, 15),
    r=(0.15, 0.6, 0.01),
)
def credit(x: Data) -> Worked:
    days = x.L + x.M
    factor = exp(-x.r * days / YEAR)
    mistakes = {
        "The credit runs from delivery, so add the lead time.": x.c
        * exp(-x.r * x.M / YEAR),
        "That is the cut. The question asks for the price.": x.c * (1 - factor),
        "A later bill is worth less today, and not more.": x.c / factor,
    }
    steps = [
        Step("Count the days until the bill is paid.", "L + M", days, "days"),
        Step(
            "A dollar paid then is worth this much today.",
            r"\gamma^{L + M} = e^{-r(L + M)/365}",
            factor,
        ),
        Step(
            "Multiply by the bill.", r"c_M = c\gamma^{L + M}", x.c * factor, "dollars"
        ),
    ]
    return x.c * factor, mistakes, steps
