"""Demand that grows."""

from dataclasses import replace

from stockcredit import evaluate, solve
from stockcredit.papers import trend_demand as paper

from .calculus import derivative
from .shelf import Shelf

p = paper.Parameters(a=130, b=170, hp=0.23, p=21, s=97, theta=0.6, M=0.37)
shelf = Shelf(paper.as_item(p))
bank = Shelf(replace(shelf.item, interest="balance"))
DATA = vars(p) | dict(h=p.p * p.hp, kappa=p.a - p.b / p.theta)


def storage(x, T):
    """The area from age x on that one more sale at T needs, whatever the demand."""
    steady = Shelf(replace(shelf.item, demand=1))
    return derivative(lambda y: steady.W(x, y), T)


def cycle(case, T):
    return DATA | {
        "t": 0.13,
        "x": 0.17,
        "T": T,
        "R": shelf.demand,
        "U": shelf.U,
        "Y": shelf.Y,
        "I": shelf.I,
        "Q": shelf.Q,
        "W": shelf.W,
        "w": storage,
        "E": shelf.E,
        f"C{case}": shelf.C,
        f"K{case}": shelf.K,
    }


def banked(T):
    return DATA | dict(T=T, tau=min(T, p.M), R=bank.demand, E=bank.E, C=bank.C)


def profit(T, margin):
    """The takings still earn interest as if they were valued at cost."""
    price = p.p + margin
    item = replace(bank.item, price=price, earn_rate=p.Ie * p.p / price)
    return evaluate(item, T).profit


def hill():
    """No trend, and a triangle of stock, on which decay is one more cost of holding."""
    holding = DATA["h"] + p.p * p.theta
    item = replace(shelf.item, demand=p.a, decay=0, holding_cost=holding)
    return DATA | dict(C=solve(item, "cost").cost)


long, short = cycle(1, T=0.8), cycle(2, T=0.29)
# Each case's cost, continued through T = M.
joint = long | dict(K1=lambda T: T * paper.C1(p, T), K2=lambda T: T * paper.C2(p, T))

SCENES = {
    "td-future": [long],
    "td-stock": [long],
    "td-area": [long],
    "td-c1": [long],
    "td-c2": [short],
    "td-band": [long],
    "td-strips": [long, short],
    "td-cond1": [long],
    "td-cond2": [short],
    "td-drop": [joint],
    "td-hill": [hill()],
    "td-bank": [banked(0.8), banked(0.29)],
    "td-profit": [banked(0.8) | dict(margin=11, profit=profit)],
    "td-root1": [long],
    "td-root2": [short],
}
