"""The frequency-response model against closed forms."""

import numpy as np
import pytest
from scipy import signal

from skerry.devices.frequency_response import Droop, GridTrip, respond

GRID = GridTrip(duration_s=300)
GOVERNORS_MW_PER_HZ, LOAD_MW_PER_HZ = 30_000 / 0.05 / 60, 100_000 / 60


def test_the_steady_state_shares_the_loss_by_the_droops_beyond_the_deadband():
    response = respond(GRID, 60, [Droop(12_000, 1e9, 1), Droop(48_000, 1e9, 0.1)])
    droops = GOVERNORS_MW_PER_HZ + 60_000 / 60
    fall = (2182.3 + 0.017 * droops) / (droops + LOAD_MW_PER_HZ)
    assert 60 - response.frequency_hz[-1] == pytest.approx(fall, rel=1e-5)
    assert response.delivered_mw[:, -1] == pytest.approx(
        np.array([200, 800]) * (fall - 0.017), rel=1e-5
    )


def test_a_plant_gives_no_more_than_its_headroom():
    response = respond(GRID, 60, [Droop(1e6, 150, 1)])
    fall = (2182.3 - 150 + 0.017 * GOVERNORS_MW_PER_HZ) / (GOVERNORS_MW_PER_HZ + LOAD_MW_PER_HZ)
    assert 60 - response.frequency_hz[-1] == pytest.approx(fall, rel=1e-5)
    assert response.delivered_mw.max() == pytest.approx(150)


def test_with_the_governors_spent_only_the_load_gives_way():
    response = respond(GridTrip(governor_headroom=0.01, duration_s=300), 60, [])
    assert 60 - response.frequency_hz[-1] == pytest.approx(1882.3 / LOAD_MW_PER_HZ, rel=1e-5)


def test_inertia_alone_sets_the_rate_of_change():
    response = respond(GridTrip(governed_share=0, load_damping=0, duration_s=2), 50, [])
    assert response.rocof_hz_per_s == pytest.approx(-2182.3 * 50 / (2 * 4 * 100_000))


def test_without_a_deadband_it_follows_its_transfer_function():
    response = respond(GridTrip(deadband_hz=0, governor_headroom=1), 60, [])
    lags = np.polymul([0.3, 1], [8, 1])
    loop = np.polyadd(np.polymul([8, 1], lags), 6 * np.array([0.3 * 8, 1]))
    _, step = signal.step((lags, loop), T=response.seconds)
    np.testing.assert_allclose(60 - response.frequency_hz, 60 * 0.021823 * step, atol=1e-5)
