"""A factory with a display, and two kinds of credit."""

import math
import warnings
from dataclasses import replace

from stockcredit import InputWarning
from stockcredit.papers import part_payment as paper

from .calculus import derivative, integral
from .shelf import Shelf, policy

BASE = paper.Parameters(D=130, k=310, alpha=0.23, theta=0.37, c1=33, c2=170, h=5.3)
LONG_RUN = 3  # a cycle whose run outlasts every time at which q1 is asked for


def cycle(p, T):
    made = Shelf(paper.as_item(p, bounded=False))
    bought = Shelf(replace(made.item, production_rate=math.inf))  # its stock is q2

    def sold(t, T):
        shown = bought.W(0, T) - bought.W(t, T)
        return p.D * t + p.alpha * shown

    return vars(p) | dict(
        s=p.s,
        p=p.p,
        t=0.29,
        T=T,
        q1=lambda t: made.I(t, LONG_RUN),
        q2=bought.I,
        t1=lambda T: made.Q(T) / p.k,
        m=lambda T: derivative(made.Q, T),
        W=lambda T: T * policy(made.item, T).breakdown["holding"] / p.h,
        W2=lambda T: bought.W(p.M, T),
        U=sold,
        E=bought.E,
        K=lambda T: T * paper.Z(p, T),
        Z=lambda T: paper.Z(p, T),
    )


def at_best(case, M, N):
    p = replace(BASE, M=M, N=N)
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        best = paper.procedure(p)  # the equations hold even for odd data
    assert best.case == case, "these data are meant for another case"
    return cycle(p, best.T)


def steady_income(value, rho, T):
    """The present value of receiving `value` a year for one cycle."""
    return integral(lambda t: value * math.exp(-rho * t), 0, T)


plain = cycle(BASE, T=0.8)
cases = [at_best(1, 0.19, 0.07), at_best(2, 1.3, 0.07), at_best(3, 1.7, 1.3)]

SCENES = {
    "pp-stock": [plain],
    "pp-balance": [plain],
    "pp-stop": [plain],
    "pp-area": [plain],
    # Under this integral sign, the time of q2 is u.
    "pp-sold": [plain | dict(q2=lambda u, T: plain["q2"](u, T))],
    "pp-earned-1": cases[:1],
    "pp-earned-2": cases[1:2],
    "pp-earned-3": cases[2:],
    "pp-cost": cases,
    "pp-lift": [plain],
    "pp-made": [plain],
    "pp-strip": [plain],
    "pp-condition": cases,
    "pp-value": [dict(value=970, rho=0.11, T=0.8, PV=steady_income)],
}
