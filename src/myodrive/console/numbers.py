"""Numbers as they go to the page."""

import math
from typing import Any

import numpy as np


def brief(values: Any) -> Any:
    """Return a number, or nested lists of them, to four digits. JSON has no NaN, so that becomes None."""
    if isinstance(values, np.ndarray):
        values = values.tolist()
    if isinstance(values, list | tuple):
        return [brief(value) for value in values]
    return None if values is None or not math.isfinite(values) else float(f"{values:.4g}")
