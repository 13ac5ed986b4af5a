"""Questions on a shortage of cash."""

from .question import Data, Step, Worked, apart, need, question


@question(
    "The till's lowest point",
    """A shop sells @d units a day, for cash, at @p dollars. Every @T days it takes a
    delivery of what it will sell, at @c a unit. Each bill is due @M days after its
    delivery. The shop keeps all its takings, and has no other costs.""",
    "How much cash must it open with?",
    unit="dollars",
    decimals=0,
    by_hand=True,
    method="Set the first bill against the takings up to the day on which it is due.",
    d=(5, 40, 1),
    p=(22, 36, 1),
    T=(28, 60, 1),
    c=(12, 20, 1),
    M=(5, 21, 1),
)
def lowest_point(x: Data) -> Worked:
    bill, taken = x.c * x.d * x.T, x.p * x.d * x.M
    mistakes = {
        "That is the whole bill. The takings so far pay part of it.": bill,
        "The takings come in at the selling price.": bill - x.c * x.d * x.M,
    }
    steps = [
        Step("The first bill is for a cycle's sales.", "cDT", bill, "dollars"),
        Step("By then the shop has taken", "pDM", taken, "dollars"),
        Step("The owner must find the rest.", "D(cT - pM)", bill - taken, "dollars"),
    ]
    return bill - taken, mistakes, steps


@question(
    "Borrow, spend or save",
    """A shop has @cash dollars for hampers, which cost @c, sell for @p, and are worthless
    if left. Demand is uniform from zero to @top. Over the season, a loan costs the rate
    $r_b$ = @dear, and savings earn $r_s$ = @cheap.""",
    "What order gives the most expected cash?",
    unit="hampers",
    decimals=1,
    by_hand=True,
    method="Find the newsvendor's order at each rate, and compare both with what the "
    "cash buys.",
    cash=(1500, 4500, 50),
    c=(16, 24, 1),
    p=(36, 48, 1),
    top=(250, 400, 10),
    dear=(0.2, 0.4, 0.05),
    cheap=(0.02, 0.06, 0.01),
)
def thresholds(x: Data) -> Worked:
    low, high, free = (x.top * (1 - x.c * (1 + r) / x.p) for r in (x.dear, x.cheap, 0))
    own = x.cash / x.c
    need(apart(own, low) and apart(own, high))
    wrong, best, also_wrong = sorted([low, own, high])
    mistakes = {
        "That leaves out the cost of money.": free,
        "That is the least of the three candidates. One more hamper still pays.": wrong,
        "That is the largest candidate. Its last hamper does not pay.": also_wrong,
    }
    rule = r"\text{top} \times [1 - c(1 + r_%s)/p]"
    steps = [
        Step("With a loan, the best order is", "Q_b = " + rule % "b", low, "hampers"),
        Step("With savings, it is", "Q_s = " + rule % "s", high, "hampers"),
        Step("The cash alone buys", "x/c", own, "hampers"),
        Step("The best order is the middle one of the three.", "Q^*", best, "hampers"),
    ]
    return best, mistakes, steps


@question(
    "The edge of the cliff",
    """A stall buys whole units each morning at @c dollars, and sells them that day at @p.
    Its rent is @rent a day. It has no bank, but its supplier waits until the evening for
    up to @credit dollars.""",
    "What is the least opening cash from which its till can grow?",
    unit="dollars",
    decimals=0,
    by_hand=True,
    method="Find the fewest units whose margins come to more than the rent. The cash "
    "and the credit together must pay for them.",
    c=(4, 12, 1),
    p=(7, 18, 1),
    rent=(30, 120, 1),
    credit=(10, 60, 5),
)
def cliff(x: Data) -> Worked:
    need(x.p > x.c)
    even = x.rent / (x.p - x.c)
    units = even // 1 + 1
    cash = x.c * units - x.credit
    mistakes = {
        "The supplier's credit pays for part of that stock.": x.c * units,
        "With that many units, a sell-out at best pays the rent.": cash - x.c,
    }
    steps = [
        Step("To pay the rent, the stall must sell", "R/(p - c)", even, "units"),
        Step(
            "To grow, it needs the next whole number above that.", "q", units, "units"
        ),
        Step("Its cash must pay what the credit does not.", "cq - B", cash, "dollars"),
    ]
    return cash, mistakes, steps
