"""Time the general model beside the loop that a SciPy user would write."""

import math
import platform
import sys
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from scipy.integrate import quad
from scipy.optimize import minimize_scalar

from stockcredit import Item, linear, plan, solve, sweep, weibull

R, P, H, ALPHA, BETA, EARN, CHARGE = 1000, 100, 20, 0.08, 1.5, 0.13, 0.15
ITEM = Item(
    demand=R,
    order_cost=250,
    unit_cost=P,
    holding_cost=H,
    decay=weibull(ALPHA, BETA),
    credit_period=30 / 365,
    earn_rate=EARN,
    charge_rate=CHARGE,
)


def baseline(M: float, A: float) -> tuple[float, float]:
    """Nested quad inside a bounded search, with SciPy's default tolerances.

    It is given the integral of the decay rate, and a bracket, for nothing.
    """

    def cost(T: float) -> float:
        def stock(t: float) -> float:
            need = quad(lambda u: math.exp(ALPHA * u**BETA), t, T)[0]
            return R * math.exp(-ALPHA * t**BETA) * need

        total = A + H * quad(stock, 0, T)[0] + P * (stock(0) - R * T)
        if T > M:
            total += P * CHARGE * quad(stock, M, T)[0] - P * EARN * R * M**2 / 2
        else:
            total -= P * EARN * R * T * (M - T / 2)
        return total / T

    best = minimize_scalar(cost, bounds=(1e-3, 1), method="bounded")
    return float(best.x), float(best.fun)


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The fastest of a few runs."""
    runs = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        runs.append(time.perf_counter() - start)
    return min(runs)


def grid(side: int) -> Callable[[], object]:
    M, A = np.linspace(0.01, 0.25, side), np.linspace(50, 500, side)
    return partial(sweep, ITEM, credit_period=M, order_cost=A)


def main() -> None:
    print(f"Python {platform.python_version()} on {platform.machine()}")
    M, A = np.linspace(0.01, 0.25, 100), np.linspace(50, 500, 100)
    sample = sweep(ITEM, credit_period=M, order_cost=A).iloc[::47]
    points = list(
        zip(
            sample["credit_period"].tolist(), sample["order_cost"].tolist(), strict=True
        )
    )
    expected = np.array([baseline(*point) for point in points])
    gap = np.abs(sample[["cycle", "cost"]].to_numpy() - expected).max(axis=0)
    # Take turns, so that a busy spell of the machine slows all three alike.
    rivals: list[Callable[[], object]] = [
        lambda: [baseline(*point) for point in points],
        grid(100),
        partial(solve, ITEM),
    ]
    turns = [[seconds(work, 2) for work in rivals] for _ in range(7)]
    loop, swept, solved = np.min(turns, axis=0) / [len(points), 100**2, 1]
    print(f"baseline, {len(points)} points of the grid: {loop * 1e3:.2f} ms a point")
    print(f"largest gap from the baseline: cycle {gap[0]:.1e}, cost {gap[1]:.1e}")
    print(f"sweep 100 x 100: {swept * 1e6:.1f} us a point, {loop / swept:.0f} x faster")
    print(f"solve: {solved * 1e3:.1f} ms, {solved / loop:.1f} points of the baseline")

    for side in (316, 1000):
        each = seconds(grid(side), 1) / side**2
        print(f"sweep {side} x {side}: {each * 1e6:.1f} us a point")
    if sys.platform != "win32":
        import resource

        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        print(
            f"peak memory: {peak / (2**20 if sys.platform == 'darwin' else 2**10):.0f} MB"
        )
    physical = partial(sweep, ITEM, fresh_period=M[::3], demand=10 * A[::3])
    each = seconds(physical, 3) / 34**2
    print(f"sweep of fresh_period and demand: {each * 1e6:.0f} us a point")

    rising = replace(ITEM, demand=linear(R, 500), shortage_cost=50)
    others: dict[str, Callable[[], object]] = {
        "solve, shortages": partial(solve, replace(ITEM, shortage_cost=50)),
        "solve, shortages and rising demand": partial(solve, rising),
        "plan of one year, equal cycles": partial(plan, rising, 1),
        "plan of one year, free cycles": partial(plan, rising, 1, False),
    }
    for name, work in others.items():
        print(f"{name}: {seconds(work) * 1e3:.1f} ms")


if __name__ == "__main__":
    main()
