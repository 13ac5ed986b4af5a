"""When the goods begin to turn: the lesson's cost, and then the published one."""

from dataclasses import replace

from scipy.optimize import brentq, minimize_scalar

from stockcredit.papers import delayed_decay as paper

from .calculus import derivative
from .shelf import Shelf, policy

BASE = paper.Parameters(D1=310, D2=130, td=0.19, theta=0.6, c2=31, delta=3, M=0.11)


def lesson(p):
    shelf = Shelf(paper.as_item(p))
    return vars(p) | dict(
        t=0.29,
        x=0.07,
        t1=0.53,
        T=0.8,
        B=p.B,
        U=shelf.U,
        I=lambda t, t1: shelf.I(t, t1),
        Id=lambda t1: shelf.I(p.td, t1),
        L=lambda t1: shelf.L(t1),
        W=lambda x, t1: shelf.W(x, t1),
        K0=lambda t1: shelf.K(t1),
        TC=lambda t1, T: policy(shelf.item, T, t1).cost,
        profit=lambda t1, T: policy(shelf.item, T, t1).profit,
    )


def published(p):
    def TC(t1, T):
        return paper.TC(p, t1, T)

    instant = 1e-12  # a cycle of no length at all
    return lesson(p) | dict(
        TC=TC,
        G=lambda t1: paper.G(p, t1),
        phi=lambda t1, T: -(T**2) * derivative(lambda y: TC(t1, y), T),
        N0=minimize_scalar(lambda t1: instant * TC(t1, instant), (-0.1, 0.1)).fun,
    )


def on_the_floor(p):
    """With the best stock-out for the scene's cycle."""
    scene = published(p)
    T = scene["T"]
    return scene | dict(t1=brentq(lambda t1: paper.gradient(p, t1, T)[0], 0, T))


cases = [BASE, replace(BASE, M=0.37)]  # 1.3 and 2.3

SCENES = {
    "dd-stock": [lesson(BASE)],
    "dd-lost": [lesson(BASE)],
    "dd-areas": [lesson(BASE)],
    "dd-cost": [lesson(p) for p in (*cases, replace(BASE, M=0.67))],
    "dd-profit": [lesson(p) for p in cases],
    "dd-floor": [on_the_floor(p) for p in cases],
    "dd-gradient": [published(p) for p in cases],
    "dd-exists": [published(p) for p in cases],
}
