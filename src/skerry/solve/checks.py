"""Judging the residuals that a solution's separate check finds."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from skerry.errors import SolveError


def largest_residual(violations: Mapping[str, ArrayLike], tolerance: float, what: str) -> float:
    """The worst violation, where each is positive by as much as its rule is broken."""
    worst = {rule: float(np.max(amounts, initial=0.0)) for rule, amounts in violations.items()}
    for rule, amount in worst.items():
        if not amount <= tolerance:
            raise SolveError(
                f"{what} fails its check: {rule} is out by {amount:.3g} (allowed: {tolerance:.3g})."
            )
    return max(worst.values())
