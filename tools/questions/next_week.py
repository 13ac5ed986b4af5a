"""Questions on next week's orders."""

from math import ceil

from .question import Data, Step, Worked, need, question


@question(
    "A small van",
    """A van costs $A$ = @A dollars a visit and holds $V$ = @V pots. Friday, Saturday and
    Sunday will sell @fri, @sat and @sun pots. Holding costs $h$ = @h dollars a pot a day,
    and sales are spread evenly through each day. The shelf is empty on Friday morning,
    the van can come on any day, and every customer must be served.""",
    "What is the least cost of vans and holding for the three days?",
    unit="dollars",
    decimals=1,
    by_hand=True,
    method="Two vans are enough. The later one comes full, and the first brings the rest.",
    A=(30, 60, 1),
    V=(100, 120, 5),
    fri=(45, 70, 1),
    sat=(70, 95, 1),
    sun=(35, 60, 1),
    h=(0.05, 0.2, 0.01),
)
def small_van(x: Data) -> Worked:
    over = x.sat + x.sun - x.V
    need(over >= 10 and x.fri + x.sat > x.V and x.fri + over <= x.V)
    same_day = (x.fri + x.sat + x.sun) / 2
    held = same_day + over + x.sun
    cost = 2 * x.A + x.h * held
    mistakes = {
        "That sends a van every day, so that each finds the shelf empty. Two vans will "
        "do, if some pots are carried over.": 3 * x.A + x.h * same_day,
        "That brings the whole weekend on Saturday, which overfills the van.": cost
        - x.h * over,
        "A pot is also held for half of the day on which it is sold.": cost
        - x.h * same_day,
    }
    steps = [
        Step(
            "Saturday's van comes full, and Friday's brings what it cannot.",
            r"D_{\text{Sat}} + D_{\text{Sun}} - V",
            over,
            "pots",
        ),
        Step(
            "Those pots, and Sunday's, are each held for a night. Every pot is also held "
            "for half of the day of its sale.",
            "W",
            held,
            "pot-days",
        ),
        Step("Add the two vans.", "2A + hW", cost, "dollars"),
    ]
    return cost, mistakes, steps


@question(
    "The Silver-Meal rule",
    """A van costs $A$ = @A dollars, and holding costs $h$ = @h dollars a bag a day. The
    next four days will sell @one, @two, @three and @four bags, spread evenly through
    each day. The van can bring any amount.""",
    "By the Silver-Meal rule, what is the cost per day of the first delivery?",
    unit="dollars a day",
    decimals=2,
    by_hand=True,
    method="Add one day at a time, and stop before the cost per day first rises.",
    A=(20, 50, 1),
    h=(0.1, 0.4, 0.05),
    one=(15, 40, 1),
    two=(15, 40, 1),
    three=(20, 60, 1),
    four=(40, 90, 1),
)
def silver_meal(x: Data) -> Worked:
    days = [x.one, x.two, x.three, x.four]
    daily = [
        (x.A + x.h * sum((age + 0.5) * days[age] for age in range(n))) / n
        for n in (1, 2, 3, 4)
    ]
    n = next((n for n in (1, 2, 3) if daily[n] >= daily[n - 1]), 4)
    need(n in (2, 3))
    mistakes = {
        "That run is a day too long: its cost per day has already risen.": daily[n],
        "That is the cost of the whole delivery. Divide by its days.": n * daily[n - 1],
        "A bag is also held for half of the day on which it is sold.": daily[n - 1]
        - x.h * sum(days[:n]) / 2 / n,
    }
    steps = [
        Step(f"Try a run of {words}.", f"K_{k + 1}/{k + 1}", daily[k], "dollars a day")
        for k, words in enumerate(
            ("one day", "two days", "three days", "four days")[: n + 1]
        )
    ]
    steps.append(
        Step(
            "The last is a rise, so go back one.",
            f"K_{n}/{n}",
            daily[n - 1],
            "dollars a day",
        )
    )
    return daily[n - 1], mistakes, steps


@question(
    "Old stock and whole cases",
    """On the shelf are @old pots that may be sold only today. Today and the next two days
    will sell @one, @two and @three pots. One delivery, this morning, must cover all
    three days. It costs $A$ = @A dollars, and comes in cases of @case pots, at $c$ = @c
    dollars a pot.""",
    "What must the shop pay for this delivery and its pots?",
    unit="dollars",
    decimals=0,
    by_hand=True,
    method="The old pots can meet only today's demand. Round the rest up to whole cases.",
    old=(45, 70, 1),
    one=(15, 30, 1),
    two=(20, 60, 1),
    three=(25, 80, 1),
    A=(20, 40, 1),
    case=(6, 24, 6),
    c=(1.5, 3, 0.25),
)
def old_stock(x: Data) -> Worked:
    needed = x.two + x.three
    need(needed % x.case)

    def bill(pots: float) -> float:
        return x.A + x.c * x.case * ceil(pots / x.case)

    mistakes = {
        "That lets the old pots be sold after today.": bill(needed + x.one - x.old),
        "That leaves out the old pots, which can meet today's demand.": bill(
            needed + x.one
        ),
        "That splits a case. Round the order up.": x.A + x.c * needed,
    }
    order = x.case * ceil(needed / x.case)
    steps = [
        Step(
            "The old pots cover today, and the rest of them are lost.",
            "D_1 + D_2",
            needed,
            "pots",
        ),
        Step("Round up to whole cases.", "Q", order, "pots"),
        Step("Add the van.", "A + cQ", bill(needed), "dollars"),
    ]
    return bill(needed), mistakes, steps
