"""The best cycle comes from the general model, and not from the paper's formula."""

from stockcredit import solve
from stockcredit.papers import sixth as paper

DATA = paper.Parameters(A=97, h=5.3, D=130)  # no two alike

SCENES = {
    "sixth-cycle": [vars(DATA) | dict(Tstar=solve(paper.as_item(DATA), "cost").cycle)],
}
