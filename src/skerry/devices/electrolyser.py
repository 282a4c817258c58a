"""An alkaline electrolyser after Ulleberg (2003), and the straight line that stands for one."""

from typing import Any

import numpy as np
from pydantic import Field

from skerry.settings import Efficiency, NonNegative, Positive, Settings

FARADAY_C_MOL = 96485.33
HYDROGEN_KG_MOL = 2.01588e-3
NORMAL_M3_MOL = 0.022414


def reversible_voltage_v(temperature_k: Any) -> Any:
    """Of water electrolysis at 1 bar (Zuo et al., eq. 16, with its two misprints corrected)."""
    t = temperature_k
    return 1.5184 - 1.5421e-3 * t + 9.523e-5 * t * np.log(t) + 9.84e-8 * t**2


def hydrogen_mol_s(current_a: Any, cells: int = 1) -> Any:
    """Faraday's law, for cells in series. Oxygen comes at half this rate."""
    return cells * current_a / (2 * FARADAY_C_MOL)


class AlkalineStack(Settings):
    """Cells in series. The coefficients are Ulleberg's, for the PHOEBUS plant."""

    cells: int = Field(455, ge=1)
    """Cells in series."""
    cell_area_m2: Positive = 0.25
    """Of one electrode."""
    rated_cell_voltage_v: float = Field(2.2, ge=1.5, le=3)
    """The cell voltage at full load."""
    temperature_c: float = Field(30, ge=15, le=100)
    """Of the electrolyte."""
    resistance_ohm_m2: tuple[Positive, float] = (8.05e-5, -2.5e-7)
    """The ohmic term at 0 °C, and its change with each degree."""
    activation_v: Positive = 0.185
    """The activation overvoltage for each tenfold current."""
    activation_m2_a: tuple[float, float, float] = (-0.1002, 8.424, 247.3)
    """The factor on the current density within that logarithm: t1 + t2 / T + t3 / T²."""
    faraday_ma2_cm4: NonNegative = 250
    """The square of the current density at which half of the current goes astray."""
    faraday_efficiency: Efficiency = 0.96
    """The share of a high current that makes hydrogen."""

    def cell_voltage_v(self, current_a_m2: Any) -> Any:
        """Reversible, ohmic and activation voltages."""
        t, (r1, r2), (t1, t2, t3) = self.temperature_c, self.resistance_ohm_m2, self.activation_m2_a
        activation = self.activation_v * np.log10((t1 + t2 / t + t3 / t**2) * current_a_m2 + 1)
        return reversible_voltage_v(t + 273.15) + (r1 + r2 * t) * current_a_m2 + activation

    def power_mw(self, current_a_m2: Any) -> Any:
        current_a = current_a_m2 * self.cell_area_m2
        return self.cells * self.cell_voltage_v(current_a_m2) * current_a / 1e6

    def hydrogen_kg_h(self, current_a_m2: Any) -> Any:
        square = (current_a_m2 / 10) ** 2
        efficiency = self.faraday_efficiency * square / (self.faraday_ma2_cm4 + square)
        rate = hydrogen_mol_s(current_a_m2 * self.cell_area_m2, self.cells)
        return 3600 * HYDROGEN_KG_MOL * efficiency * rate

    def plant_yield_kg_h(self, power_mw: np.ndarray, rating_mw: float) -> np.ndarray:
        """The output of as many stacks as make up the rating, all at the same load."""
        current = np.geomspace(1e-2, 1e5, 20_000)
        rated = np.interp(self.rated_cell_voltage_v, self.cell_voltage_v(current), current)
        stacks = rating_mw / self.power_mw(rated)
        drawn = np.interp(power_mw / stacks, self.power_mw(current), current)
        return stacks * self.hydrogen_kg_h(drawn)


def fit_yield_line(
    power_mw: np.ndarray, hydrogen_kg_h: np.ndarray, through_zero: bool = False
) -> tuple[float, float]:
    """The slope in kg/MWh and the offset in kg/h of least absolute error.

    This is Useche-Arteaga et al. 2026, eq. 38. Through zero, it is a constant efficiency.
    """
    from scipy.optimize import linprog

    terms = np.vstack([power_mw, np.ones(len(power_mw))][: 2 - through_zero])
    # The dual programme has a row for each coefficient, and not one for each measurement.
    dual = linprog(-hydrogen_kg_h, A_eq=terms, b_eq=np.zeros(len(terms)), bounds=(-1, 1))
    line = -dual.eqlin.marginals
    return float(line[0]), 0.0 if through_zero else float(line[1])
