"""A season with an end. A scene is the second of its cycles, in one of the four cases."""

import math
from dataclasses import replace

from stockcredit.papers import finite_horizon as paper

from .calculus import derivative
from .shelf import Shelf, policy

BASE = paper.Parameters(a=130, b=170, theta=0.6, H=3.2, td=0.19, S=97, Ch=3.3, Cp=8.7)
CYCLES, STOCKOUT = 4, 0.53
T = BASE.H / CYCLES


def cycle(M):
    p = replace(BASE, M=M)

    def opening(j):
        return paper.as_item(p).demand((j - 1) * T)

    def item(aj):
        return paper.as_item(replace(p, a=aj))

    shelf = Shelf(item(opening(2)))
    ageing = Shelf(replace(shelf.item, fresh_period=0))

    def K(aj, k):
        return T * policy(item(aj), T, k).cost

    def interest(k):
        terms = policy(shelf.item, T, k).breakdown
        return T * (terms.get("interest_charged", 0) + terms["interest_earned"])

    def for_one_more_sale(total):
        return lambda k: derivative(total, k) / shelf.demand(k)

    return vars(p) | dict(
        n=CYCLES,
        j=2,
        T=T,
        k=STOCKOUT,
        tau=min(M, STOCKOUT),
        aj=opening,
        an=opening(CYCLES),
        kappa=opening(2) - p.b / p.theta,
        D=shelf.demand,
        U=shelf.U,
        Y=shelf.Y,
        I1=lambda t, k: shelf.I(t, k) if t <= p.td else math.nan,
        I2=lambda t, k: ageing.I(t, k),
        W=lambda x, k: shelf.W(x, k),
        L=lambda k: shelf.L(k),
        E=lambda k: shelf.E(k),
        K=K,
        TC=lambda n, k: paper.TC(p, n, k),
        lambda_=for_one_more_sale(shelf.Q),
        i=for_one_more_sale(interest),
        mu=for_one_more_sale(lambda k: K(opening(2), k)),
    )


cases = [cycle(M) for M in (0.11, 0.37, 0.67, 0.93)]
fresh, decaying = cases[0] | dict(t=0.07, x=0.13), cases[0] | dict(t=0.29, x=0.31)

SCENES = {
    "fh-decaying": [decaying],
    "fh-fresh": [fresh],
    "fh-area": [decaying],
    "fh-area-fresh": [fresh],
    "fh-cycle": cases,
    "fh-total": cases,
    "fh-margin": cases,
}
