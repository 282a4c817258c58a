from itertools import combinations

import numpy as np
import pytest

from skerry.devices.electrolyser import (
    NORMAL_M3_MOL,
    AlkalineStack,
    fit_yield_line,
    hydrogen_mol_s,
    reversible_voltage_v,
)


def test_water_splits_at_its_textbook_voltage():
    assert reversible_voltage_v(298.15) == pytest.approx(1.229, abs=5e-4)
    assert reversible_voltage_v(353) == pytest.approx(1.1835, abs=5e-4)


def test_a_normal_cubic_metre_of_hydrogen_takes_2390_ampere_hours():
    assert 1 / (hydrogen_mol_s(1.0) * 3600 * NORMAL_M3_MOL) == pytest.approx(2391.5, abs=1)


def test_a_cell_at_80_degrees_matches_a_hand_calculation():
    stack = AlkalineStack(temperature_c=80, cells=21)
    # 1.1833 + 6.05e-5 x 3000 + 0.185 log10(0.043741 x 3000 + 1)
    assert stack.cell_voltage_v(3000) == pytest.approx(1.7572, abs=3e-4)
    # 21 cells x 750 A, at 0.96 x 90,000 / 90,250, and 26.59 kAh for a kilogram
    assert stack.hydrogen_kg_h(3000) == pytest.approx(15.75 * 0.95734 / 26.59, rel=1e-3)


def test_a_plant_at_full_load_runs_at_the_rated_cell_voltage():
    (made,) = AlkalineStack().plant_yield_kg_h(np.array([150.0]), 150)
    assert 150e3 / made == pytest.approx(2.2 * 26.59 / 0.96, rel=2e-3)


def test_no_line_through_two_points_has_a_smaller_absolute_error():
    rng = np.random.default_rng(3)
    power = rng.uniform(10, 100, 25)
    made = 17 * power + 30 + 20 * rng.standard_cauchy(25)

    def error(slope, offset):
        return abs(slope * power + offset - made).sum()

    lines = [np.polyfit(power[[*two]], made[[*two]], 1) for two in combinations(range(25), 2)]
    assert error(*fit_yield_line(power, made)) == pytest.approx(min(error(*one) for one in lines))
    constant = fit_yield_line(power, made, through_zero=True)
    assert error(*constant) == pytest.approx(min(error(ratio, 0) for ratio in made / power))
