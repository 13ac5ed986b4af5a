"""The cheese shop. No two data are alike, so that no symbol can stand in for another."""

from dataclasses import replace

from scipy.integrate import solve_ivp
from scipy.optimize import minimize_scalar

from stockcredit import Item, evaluate, solve

from .shelf import Shelf

DATA = dict(D=130, A=97, c=21, h=5.3, b=17, P=310, theta=0.6, p=33, Ie=0.07, Ic=0.16)
BASIC = Item(
    demand=DATA["D"], order_cost=DATA["A"], unit_cost=DATA["c"], holding_cost=DATA["h"]
)


def shop(**changes):
    shelf = Shelf(replace(BASIC, **changes))
    best = solve(shelf.item, "cost")
    return DATA | dict(
        t=0.23,
        T=0.8,
        x=0,
        I=shelf.I,
        W=shelf.W,
        C=shelf.C,
        K=shelf.K,
        Tstar=best.cycle,
        Qstar=best.quantity,
    )


def at_best(scene):
    return scene | dict(T=scene["Tstar"])


def on_credit(case, M, T):
    rates = dict(earn_rate=DATA["Ie"], charge_rate=DATA["Ic"])
    scene = shop(price=DATA["p"], credit_period=M, **rates)
    return scene | {"M": M, "T": T, f"C{case}": scene["C"], f"T{case}": scene["Tstar"]}


def waiting():
    """The cost of a cycle whose stock-out is the best for its length."""
    item = replace(BASIC, shortage_cost=DATA["b"])

    def C(T):
        return minimize_scalar(lambda t1: evaluate(item, T, t1).cost, bounds=(0, T)).fun

    return DATA | dict(T=0.8, C=C)


def deposit(c, r, M):
    """The sum in the bank today that will have grown to c by time M."""
    return solve_ivp(lambda _, money: r * money, (M, 0), [c], rtol=1e-10).y[0, -1]


basic, decaying = shop(), shop(decay=DATA["theta"])
long, short = on_credit("long", M=0.19, T=0.8), on_credit("short", M=0.9, T=0.6)

SCENES = {
    "primer-stock": [basic],
    "primer-eoq-cost": [basic],
    "primer-eoq": [basic],
    "primer-rule": [at_best(basic), at_best(decaying), at_best(long)],
    "primer-backlog": [waiting()],
    "primer-epq": [shop(production_rate=DATA["P"])],
    "primer-decay-ode": [decaying],
    "primer-decay-stock": [decaying],
    "primer-decay-cost": [decaying],
    "primer-credit": [long],
    "primer-credit-short": [short],
    "primer-credit-best": [long, short],
    "primer-present-value": [DATA | dict(r=0.11, M=0.19, it=deposit)],
}
