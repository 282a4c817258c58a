"""The shipped and the generated networks, and the sweep of their feeders."""

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import pdist

from skerry.errors import DataError
from skerry.grid.circuit import circuit_of
from skerry.grid.feeders import feeders_of, radial_parents
from skerry.grid.files import read_network
from skerry.grid.layout import generated_network, with_positions
from skerry.grid.layout_settings import IslandLayout
from skerry.grid.power_flow import Setpoints, power_flow
from skerry.locations import resource


@pytest.fixture(scope="module")
def island():
    return read_network(sorted(resource("networks/princess_elisabeth").glob("*.csv")))


def test_princess_elisabeth_has_every_cable_of_the_paper(island, test_data):
    printed = pd.read_csv(test_data / "north_sea/paper_tables_a1_a7.csv")
    printed = printed[(printed["element"] == "array_cable") & ~printed["repeated_row"]]
    ends = printed[["from_bus", "to_bus"]].replace(
        {"PE_": "PE-", "_T": " ", r"_OS\d": " substation"}, regex=True
    )
    ours = island.cables.loc[ends["from_bus"] + "-" + ends["to_bus"]]
    assert len(island.turbines) == len(ours) == len(island.cables) - 1 == 160
    np.testing.assert_array_equal(ours["length_km"], printed["length_km"])
    np.testing.assert_array_equal(ours["rating_mva"] > 60, printed["cross_section_mm2"] == 630)


def test_newton_the_sweep_and_pandapower_agree_on_the_islands_ac_part(island, pandapower_voltages):
    areas = island.areas(["cables", "transformers"])
    network = island.only(areas.index[areas == areas["island"]])
    circuit, rng = circuit_of(network), np.random.default_rng(5)
    power = pd.Series(
        rng.uniform(5, 22, 160) + 1j * rng.uniform(-4, 4, 160), network.turbines.index
    )
    slack = {"angle_deg": {"island": 0}, "slack_mw": ["island"], "slack_mvar": ["island"]}
    ac, _ = power_flow(circuit, Setpoints(power.to_dict(), voltage_pu={"island": 1.03}, **slack))
    expected = pandapower_voltages(network, power.to_dict(), "island", 1.03)
    np.testing.assert_allclose(ac[0], expected, rtol=0, atol=1e-8)
    feeders = feeders_of(network, circuit, ["island"])
    on_feeders = power[circuit.ac_buses[feeders.nodes]].to_numpy()[None] / 100
    voltage, arriving = feeders.sweep(on_feeders, ac[:, feeders.roots])
    np.testing.assert_allclose(voltage, ac[:, feeders.nodes], rtol=0, atol=1e-10)
    np.testing.assert_allclose(arriving, circuit.ac.flows(ac)[0][:, -3:], rtol=0, atol=1e-8)


@pytest.mark.parametrize(("count", "turbine_mw"), [(1, 40), (23, 15), (90, 3.6)])
def test_a_generated_plant_is_staggered_and_radial_and_no_cable_is_overloaded(count, turbine_mw):
    links = {"Home": {"length_km": 50, "rating_mw": 500}}
    layout = IslandLayout(plants={"A": count, "B": 4}, turbine_mw=turbine_mw, links=links)
    network = generated_network(layout, 900)
    assert set(radial_parents(network, [])) == set(network.turbines.index)
    assert len(network.cables) == len(network.turbines) == count + 4
    distances = np.unique(pdist(network.buses[["x_m", "y_m"]].dropna()).round())
    assert list(distances[:2]) == [900, round(900 * np.sqrt(3))]
    assert network.cables["length_km"].min() == pytest.approx(0.9)


def test_positions_are_given_for_all_turbines_or_for_none(island):
    placed = with_positions(island, 1400)
    assert pdist(placed.turbines[["x_m", "y_m"]]).min() == pytest.approx(1400)
    assert with_positions(placed, 500) is placed
    placed.buses.loc["PE-II 7", "x_m"] = np.nan
    with pytest.raises(DataError, match="PE-II 7 lack x_m or y_m"):
        with_positions(placed, 1400)
