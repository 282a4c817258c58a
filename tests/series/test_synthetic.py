"""Synthetic series against the statistics of the sites that they imitate."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import weibull_min
from support import ingested


def made(**settings):
    return ingested(synthetic=settings).to_dataframe()


def test_wind_is_weibull_with_seasons_and_unequal_years():
    speed = made(kind="wind", years=20, mean_m_s=9, weibull_shape=2, windiest_day=15)["wind_speed"]
    assert speed.mean() == pytest.approx(9)
    assert weibull_min.fit(speed[::7], floc=0)[0] == pytest.approx(2, abs=0.1)
    assert speed[speed.index.month == 1].mean() > 1.15 * speed[speed.index.month == 7].mean()
    assert 0.03 < speed.resample("YS").mean().std() / 9 < 0.09


def test_wind_is_as_persistent_as_that_off_california(test_data):
    real = pd.read_csv(test_data / "west_coast/wind_140m_hourly_2022.csv").iloc[:, 3]
    speed = made(kind="wind", years=10, weibull_shape=1.7)["wind_speed"]
    assert speed.std() == pytest.approx(real.std(), rel=0.1)
    for hours in (1, 6, 24):
        assert speed.autocorr(hours) == pytest.approx(real.autocorr(hours), abs=0.1)


def test_waves_span_the_range_of_la_gomeras():
    waves = made(kind="waves", years=100)
    flux = 0.49 * waves["energy_period"] * waves["wave_height"] ** 2
    yearly, winter = flux.resample("YS").mean(), flux.index.month.isin([12, 1, 2])
    assert flux.mean() == pytest.approx(14)
    lowest_and_highest_of_twenty = yearly.quantile([1 / 21, 20 / 21]).tolist()
    assert lowest_and_highest_of_twenty == pytest.approx([11, 17], abs=1)
    assert waves["wave_height"][winter].max() > 5
    assert flux[winter].std() > 1.5 * flux[~winter].std()


def test_the_sun_sets_and_its_summer_follows_the_hemisphere():
    light = made(kind="sun", latitude=-34, longitude=151)["irradiance"]
    by_hour, by_month = light.groupby(light.index.hour).mean(), light.resample("MS").mean()
    assert by_hour.idxmax() in (1, 2)
    assert by_hour[13] == 0
    assert by_month.iloc[0] > 1.5 * by_month.iloc[6]


def test_demand_has_its_energy_and_an_evening_peak():
    demand = made(kind="demand", annual_gwh=45)["demand"]
    assert demand.sum() == pytest.approx(45_000)
    assert demand.groupby(demand.index.hour).mean().idxmax() == 20
    assert 1.3 < demand.max() / demand.mean() < 1.6


def test_real_time_prices_scatter_about_day_ahead_and_go_negative():
    prices = made(kind="prices")
    assert prices["day_ahead"].mean() == pytest.approx(89)
    assert np.std(prices["real_time"] - prices["day_ahead"]) == pytest.approx(57)
    assert prices["real_time"].min() < 0
    by_hour = prices["day_ahead"].groupby(prices.index.hour).mean()
    assert (by_hour.idxmin(), by_hour.idxmax() in (18, 19)) == (12, True)
