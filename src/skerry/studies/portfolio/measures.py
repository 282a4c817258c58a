"""What is measured of a design in a year, and which way is worse."""

import numpy as np

MEASURES = (
    "co2_kt",
    "mismatch_mw",
    "battery_use_percent",
    "fuel_gwh",
    "excess_gwh",
    "unserved_percent",
)
OBJECTIVES = MEASURES[:3]
WORSE = np.array([-1 if name == "battery_use_percent" else 1 for name in MEASURES])
"""Multiplies the measures so that higher is worse."""


def worst_of(by_year: np.ndarray) -> np.ndarray:
    """Each measure at its own worst year (Giorcelli et al. 2026, eq. 5)."""
    return (by_year * WORSE).max(axis=0) * WORSE + 0.0
