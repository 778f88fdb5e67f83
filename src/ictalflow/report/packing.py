"""Arrays as text that a page's scripts can read."""

import base64
from typing import Any

import numpy as np
from numpy.typing import NDArray

# Two bytes in base 64.
BYTES_PER_NUMBER = 8 / 3


def packed(values: NDArray[Any], dtype: str) -> str:
    """Whole numbers of a NumPy type such as `<u2`, in base 64."""
    return base64.b64encode(np.rint(values).astype(dtype).tobytes()).decode()
