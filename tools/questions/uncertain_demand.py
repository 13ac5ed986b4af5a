"""Questions on uncertain demand."""

from math import sqrt

from scipy.special import ndtri

from .question import Z_ERROR, Data, Step, Worked, question


@question(
    "The newsvendor",
    """A day's demand is normal, with mean $D$ = @D portions and standard deviation
    $s_X$ = @s. A portion costs $c$ = @c dollars and sells for $p$ = @p. Whatever is left
    at night is thrown out.""",
    "What order gives the most expected profit?",
    unit="portions",
    decimals=1,
    by_hand=True,
    method="Find the order that demand exceeds with the chance c/p.",
    D=(40, 90, 1),
    s=(6, 13, 0.5),
    c=(3, 6, 0.25),
    p=(7, 16, 0.5),
)
def newsvendor(x: Data) -> Worked:
    z = -float(ndtri(x.c / x.p))
    mistakes = {
        "That is the wrong tail. The chance of running out should be c/p.": x.D
        - z * x.s,
        "The mean is best only when a portion too many costs as much as a portion too "
        "few.": x.D,
    }
    steps = [
        Step(
            "The last portion just repays its cost when its chance of being sold is",
            r"\Pr(X > Q^*) = c/p",
            x.c / x.p,
        ),
        Step("Find the point that a standard normal exceeds with that chance.", "z", z),
        Step(
            "Order that many standard deviations from the mean.",
            "Q^* = D + zs_X",
            x.D + z * x.s,
            "portions",
            slack=Z_ERROR * x.s,
        ),
    ]
    return x.D + z * x.s, mistakes, steps


@question(
    "The level to top up to",
    """Daily demand has mean $D$ = @D portions and standard deviation $s_X$ = @s, and days
    are unrelated. The goods keep. The kitchen orders every @T days, and each order takes
    @lead days to arrive. It uses the safety factor $z$ = @z.""",
    "To what level should it top up, counting goods that are already on order?",
    unit="portions",
    decimals=1,
    by_hand=True,
    method="Cover the cycle plus the lead time: the mean demand of those days, and z "
    "standard deviations of their total.",
    D=(25, 70, 1),
    s=(5, 12, 0.5),
    T=(3, 7, 1),
    lead=(2, 4, 1),
    z=(0.75, 2, 0.25),
)
def level(x: Data) -> Worked:
    days = x.T + x.lead
    safety = x.z * x.s * sqrt(days)
    mistakes = {
        "Today's order must last until the next one arrives, so add the lead time.": x.D
        * x.T
        + x.z * x.s * sqrt(x.T),
        "Variances add, but standard deviations do not.": (x.D + x.z * x.s) * days,
        "That is the safety stock alone. Add the mean demand.": safety,
    }
    total = x.D * days + safety
    steps = [
        Step(
            "Today's order must last until the next one arrives.",
            "T + t_L",
            days,
            "days",
        ),
        Step(
            "Find the mean demand of those days.", "D(T + t_L)", x.D * days, "portions"
        ),
        Step(
            "Their variances add, which gives the safety stock.",
            r"zs_X\sqrt{T + t_L}",
            safety,
            "portions",
        ),
        Step("Add the two.", r"\text{level}", total, "portions"),
    ]
    return total, mistakes, steps


@question(
    "Leftovers that keep",
    """Daily demand is normal, with standard deviation $s_X$ = @s portions, and days are
    unrelated. A portion costs $c$ = @c dollars and sells for $p$ = @p. The kitchen tops
    up every $T$ = @T days, with no lead time. A leftover keeps for ever, and holding it
    costs $h$ = @h dollars a day.""",
    "How much safety stock balances a lost sale against a leftover?",
    unit="portions",
    decimals=1,
    by_hand=True,
    method="A leftover loses hT, so run out with the chance hT/(p − c + hT). Multiply "
    "the z for that chance by the standard deviation of T days' demand.",
    s=(6, 14, 0.5),
    c=(3, 6, 0.25),
    p=(9, 16, 0.5),
    T=(2, 6, 1),
    h=(0.05, 0.25, 0.01),
)
def safety_stock(x: Data) -> Worked:
    spread = x.s * sqrt(x.T)

    def chance(loss: float) -> float:
        return loss / (x.p - x.c + loss)

    def z(loss: float) -> float:
        return -float(ndtri(chance(loss)))

    best, slack = z(x.h * x.T), Z_ERROR * spread
    mistakes = {
        "That throws the leftovers away. Here they lose only their holding.": z(x.c)
        * spread,
        "A leftover is held for a whole cycle, so it loses hT.": z(x.h) * spread,
        "That covers the noise of one day, and not of T days.": best * x.s,
        "Variances add, but standard deviations do not.": best * x.s * x.T,
    }
    steps = [
        Step("A leftover loses only a cycle's holding.", "hT", x.h * x.T, "dollars"),
        Step(
            "Balance that against the margin, to get the chance of running out.",
            r"\frac{hT}{p - c + hT}",
            chance(x.h * x.T),
        ),
        Step(
            "Find the point that a standard normal exceeds with that chance.", "z", best
        ),
        Step(
            "Find the standard deviation of a cycle's demand.",
            r"s_X\sqrt{T}",
            spread,
            "portions",
        ),
        Step("Multiply the two.", r"zs_X\sqrt{T}", best * spread, "portions", slack),
    ]
    return best * spread, mistakes, steps
