"""What the symbols of the book's numbered equations mean.

`reading` turns displayed LaTeX into claims, and `checking` tries a claim in a *scene*:
a dictionary that gives each symbol a number, or a function of other symbols. The
module named after a chapter holds its `SCENES`, by label. A meaning comes from the
library, or from the assumptions by numerical calculus, and never from the formula.
"""
