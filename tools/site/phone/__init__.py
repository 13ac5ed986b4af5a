"""Figures drawn again for a phone. The chapters' kernels run this for the site."""
