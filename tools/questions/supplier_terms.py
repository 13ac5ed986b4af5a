"""Questions on the supplier's terms."""

from math import expm1, sqrt

from stockcredit import Item, periods, plan

from .question import Data, Step, Worked, apart, need, question


@question(
    "The reorder point",
    r"""A grocer sells $D$ = @D punnets a day, and the fruit decays at the rate $\theta$ =
    @theta a day from its delivery. He orders every $T$ = @T days, and each delivery
    arrives as the shelf empties. The lead time is $t_L$ = @lead days.""",
    "How many punnets are on the shelf when he places an order?",
    unit="punnets",
    decimals=1,
    by_hand=True,
    method="Take whole cycles out of the lead time. Find the stock that will just last "
    "for the rest of it, allowing for decay.",
    D=(20, 90, 1),
    theta=(0.02, 0.06, 0.005),
    T=(4, 9, 1),
    lead=(2, 14, 0.5),
)
def reorder_point(x: Data) -> Worked:
    def lasting(days: float) -> float:
        return x.D / x.theta * expm1(x.theta * days)

    wait = x.lead % x.T
    need(1 <= wait <= x.T - 1)
    mistakes = {"The fruit goes on spoiling during the wait.": x.D * wait}
    cover = "The lead time is shorter than a cycle, so the shelf must cover all of it."
    if x.lead > x.T:
        hint = (
            "An earlier order will arrive during the wait. Take whole cycles out first."
        )
        mistakes[hint] = lasting(x.lead)
        cover = (
            "Each order already on its way covers a cycle. Take whole cycles out of "
            "the lead time, and the shelf must cover the rest."
        )
    steps = [
        Step(cover, "w", wait, "days"),
        Step(
            "The fruit goes on spoiling during that wait.",
            r"e^{\theta w} - 1",
            expm1(x.theta * wait),
        ),
        Step(
            "Find the stock that will just last.",
            r"\frac{D}{\theta}(e^{\theta w} - 1)",
            lasting(wait),
            "punnets",
        ),
    ]
    return lasting(wait), mistakes, steps


@question(
    "An incremental discount",
    """A grocer sells $D$ = @D tins a day, and they keep. A delivery costs $A$ = @A
    dollars, and holding costs $h$ = @h a tin a day, whatever the tin cost. The first
    $q_1$ = @q tins of an order cost $c_0$ = @c0 dollars each, and any beyond those cost
    $c_1$ = @c1.""",
    "How large an order gives the most profit?",
    unit="tins",
    decimals=0,
    by_hand=True,
    method="Find the EOQ of each tier, with the surcharge added to the upper tier's "
    "delivery charge. Compare the two with the price of the tins included.",
    D=(25, 60, 1),
    A=(20, 40, 1),
    h=(0.004, 0.008, 0.001),
    q=(700, 1600, 50),
    c0=(2, 2.04, 0.01),
    c1=(1.88, 1.97, 0.01),
)
def price_break(x: Data) -> Worked:
    charge = x.A + (x.c0 - x.c1) * x.q
    small, large = sqrt(2 * x.A * x.D / x.h), sqrt(2 * charge * x.D / x.h)
    cost = {small: x.c0 * x.D + x.h * small, large: x.c1 * x.D + x.h * large}
    need(small < x.q < large and abs(cost[small] - cost[large]) > 0.05)
    need(apart(small, x.q) and apart(large, x.q))
    best, worse = sorted(cost, key=cost.__getitem__)
    mistakes = {
        "That is the best order in its tier, but the other tier earns more. Compare them "
        "by profit.": worse,
        "Just reaching the break can pay under an all-units discount. Here only the tins "
        "beyond it are cheaper.": x.q,
    }
    steps = [
        Step(
            "Find the EOQ of the lower tier. It lies below the break.",
            r"Q_0 = \sqrt{2AD/h}",
            small,
            "tins",
        ),
        Step(
            "In the upper tier, the dearer first tins act like a higher delivery charge.",
            r"A_1 = A + (c_0 - c_1)\,q_1",
            charge,
            "dollars",
        ),
        Step(
            "That tier's EOQ lies above the break.",
            r"Q_1 = \sqrt{2A_1D/h}",
            large,
            "tins",
        ),
        Step(
            "Cost the first order, with the tins included.",
            r"c_0D + \sqrt{2AhD}",
            cost[small],
            "dollars a day",
        ),
        Step("Cost the second.", r"c_1D + \sqrt{2A_1hD}", cost[large], "dollars a day"),
        Step(
            "The takings are the same, so the cheaper earns more.", "Q^*", best, "tins"
        ),
    ]
    return best, mistakes, steps


@question(
    "Uneven demand",
    """From Monday to Friday a grocer will sell @d1, @d2, @d3, @d4 and @d5 units, at a
    steady pace within each day. Nothing spoils. He starts and ends with an empty shelf,
    and never runs short. A van can come on any morning, for $A$ = @A dollars. Holding
    costs $h$ = @h a unit a day, up to the moment of sale.""",
    "What is the least cost of deliveries and holding for the five days?",
    unit="dollars",
    decimals=1,
    by_hand=True,
    method="Find the best plan up to each morning in turn, by Wagner and Whitin's "
    "method. A unit sold on the day of its delivery is held for half a day on average.",
    d1=(10, 40, 5),
    d2=(10, 50, 5),
    d3=(15, 60, 5),
    d4=(30, 80, 5),
    d5=(40, 100, 5),
    A=(20, 45, 1),
    h=(0.1, 0.4, 0.02),
)
def uneven(x: Data) -> Worked:
    week = [x.d1, x.d2, x.d3, x.d4, x.d5]
    days = "Monday", "Tuesday", "Wednesday", "Thursday", "Friday"

    def van(i: int, j: int) -> float:
        """One delivery, on morning i, for the days up to morning j."""
        return x.A + x.h * sum(
            (age + 0.5) * units for age, units in enumerate(week[i:j])
        )

    least = [0.0]
    steps = [
        Step(
            "A van costs $A$, and a unit is held for half a day more than the nights "
            "that it stays. To find the least cost up to the end of each day, try each "
            "morning for the last van, after the best plan up to then."
        )
    ]
    for j, day in enumerate(days, 1):
        cost, last = min((least[i] + van(i, j), i) for i in range(j))
        least.append(cost)
        words = f"To the end of {day}, the last van is best on {days[last]}."
        steps.append(Step(words, f"K^*_{j}", cost, "dollars"))
    # Mistakes can tie exactly here, so the last bit of the cost decides what a seed draws.
    item = Item(
        demand=periods(week),
        order_cost=x.A,
        unit_cost=1,
        holding_cost=x.h,
        cycle_step=1,
    )
    cost = plan(item, len(week), equal_cycles=False, objective="cost").cost
    half_days = x.h * sum(week) / 2
    kept = x.h * sum(day * units for day, units in enumerate(week))
    mistakes = {
        "That charges only for stock kept overnight. Add half a day for each unit, on "
        "the day of its sale.": cost - half_days,
        "That is one van for all five days. Another plan is cheaper.": x.A
        + kept
        + half_days,
        "That is a van every morning. Another plan is cheaper.": 5 * x.A + half_days,
    }
    return cost, mistakes, steps
