import numpy as np
import pytest
import xarray as xr
from support import ingested, series

from skerry.scenarios.density import DayDensity
from skerry.scenarios.resampled_years import YearResampler
from skerry.scenarios.tree import cluster_tree, expected
from skerry.series.years import pair_years


@pytest.fixture(scope="module")
def days():
    speed = ingested(synthetic={"kind": "wind"})["wind_speed"].values.reshape(-1, 24)
    price = ingested(synthetic={"kind": "prices"})["day_ahead"].values[::4].reshape(-1, 24)
    wind = np.clip((speed - 3) / 8, 0, 1)
    return xr.Dataset(
        {"wind": (("day", "hour"), wind), "price": (("day", "hour"), price - 40 * wind)}
    )


def test_sampled_days_are_new_yet_keep_the_datas_statistics(days):
    paths = DayDensity(days).sample(40_000, np.random.default_rng(1))
    assert not np.isin(paths["price"].sum("hour"), days["price"].sum("hour")).any()
    for name in days:
        sampled, real = paths[name].values, days[name].values
        assert real.min() <= sampled.min() <= sampled.max() <= real.max()
        np.testing.assert_allclose(sampled.mean(0), real.mean(0), atol=0.03 * real.std())
        np.testing.assert_allclose(sampled.std(0), real.std(0), rtol=0.03)
        assert np.diff(sampled).std() == pytest.approx(np.diff(real).std(), rel=0.1)
    link = float(xr.corr(days["wind"], days["price"]))
    assert float(xr.corr(paths["wind"], paths["price"])) == pytest.approx(link, abs=0.04)


def test_a_tree_keeps_the_means_and_the_hours_at_full_power(days):
    rng = np.random.default_rng(1)
    paths = DayDensity(days).sample(20_000, rng)
    tree = cluster_tree(paths, ["price"], ["wind"], ["wind"], (20, 5), rng)
    assert np.bincount(tree["parent"]).tolist() == [5] * 20
    assert float(tree["probability"].sum()) == pytest.approx(1)
    np.testing.assert_allclose(expected(tree, "price"), paths["price"].mean("path"))
    assert float(expected(tree, "wind").mean()) == pytest.approx(
        float(days["wind"].mean()), rel=0.01
    )
    assert tree["wind"].max() == 1


def test_three_kinds_of_day_come_back_with_their_odds():
    price, wind = np.repeat([[10, 10, 50], [0, 1, 1]], [20, 30, 50], axis=1)[..., None] * np.ones(
        24
    )
    paths = xr.Dataset({"price": (("path", "hour"), price), "wind": (("path", "hour"), wind)})
    tree = cluster_tree(paths, ["price"], ["wind"], [], (4, 3), np.random.default_rng(0))
    assert tree["price"][:, 0].values.tolist() == [10, 50]
    assert tree["wind"][:, 0].values.tolist() == [0, 1, 1]
    assert tree["parent"].values.tolist() == [0, 0, 1]
    assert tree["probability"].values == pytest.approx([0.2, 0.3, 0.5])


def test_a_resampled_year_has_each_season_once_and_in_order():
    years = pair_years({"x": series(np.zeros(4 * 8766), "2001-04-01")}, 4)
    resampler, rng = YearResampler(years, 3), np.random.default_rng(0)
    drawn = [years.isel(time=resampler.draw(rng)) for _ in range(20)]
    for year in drawn:
        assert list(dict.fromkeys(year["time"].dt.month.values)) == [*range(4, 13), 1, 2, 3]
        assert year.sizes["time"] in (8760, 8784)
    assert max(len(np.unique(year["weather_year"])) for year in drawn) > 2
