"""Type names shared by the library."""

from typing import Any

from numpy.typing import NDArray

type Array = NDArray[Any]

# One number or an array of them. NumPy's own types cannot say "the same as the input".
type Values = Any
