"""Quadrature, tabulation and search. Nothing here knows of inventory."""
