"""Arithmetic on arrays that several algorithms need."""

import numpy as np


def ratio(part: np.ndarray | float, whole: np.ndarray) -> np.ndarray:
    """`part / whole`, and 0 where the whole is 0."""
    return np.divide(part, whole, out=np.zeros(len(whole)), where=whole > 0)
