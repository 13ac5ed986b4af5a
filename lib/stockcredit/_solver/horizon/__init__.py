"""The cycles that fill a finite horizon."""
