"""Type names shared by the library."""

from typing import Any, TypeAlias

from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

# One number or an array of them. NumPy's own types cannot say "the same as the input".
Values: TypeAlias = Any
