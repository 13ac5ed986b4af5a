"""The five papers as published, each in its own symbols.

Equation numbers in these modules are the papers' own.
"""

# A key names papers/<key>.py, published/<key>.csv and book/<key>.md.
PAPERS = (
    "varying_decay",
    "trend_demand",
    "finite_horizon",
    "delayed_decay",
    "part_payment",
)
