import numpy as np
import pandas as pd
import pytest

from skerry.errors import SolveError
from skerry.grid.circuit import circuit_of
from skerry.grid.network import network_from
from skerry.grid.power_flow import Setpoints, power_flow

OMEGA = 2 * np.pi * 50


def reference_case(folder, case):
    """The reference's tables, and its network with every bus at 10 kV, where 1 pu is 1 ohm."""
    names = ("ac_buses", "ac_branches", "dc_buses", "dc_lines", "converters")
    text = dict.fromkeys(["bus", "from_bus", "to_bus", "ac_bus", "dc_bus", "converter"], str)
    ac, branches, dc, lines, stations = (
        pd.read_csv(folder / f"north_sea/oracle/{case}_{name}.csv", dtype=text) for name in names
    )
    dc["bus"], stations["dc_bus"] = "dc" + dc["bus"], "dc" + stations["dc_bus"]
    buses = pd.DataFrame({"name": [*ac["bus"], *dc["bus"]], "voltage_kv": 10})
    cables = branches[["from_bus", "to_bus"]].assign(
        length_km=1,
        r_ohm_km=branches["r_pu"],
        l_mh_km=1e3 * branches["x_pu"] / OMEGA,
        c_uf_km=1e6 * branches["b_pu"] / OMEGA,
        rating_mva=1,
    )
    dc_lines = ("dc" + lines[["from_bus", "to_bus"]]).assign(
        length_km=1, r_ohm_km=lines["r_pu"], poles=lines["poles"], rating_mw=1
    )
    converters = stations.filter(regex="_bus|^(transformer|filter|reactor|loss_[bc])").assign(
        name=stations["converter"], rating_mva=100, loss_a_mw=100 * stations["loss_a_pu"]
    )
    network = network_from(
        {
            "buses": buses.assign(kind=["ac"] * len(ac) + ["dc"] * len(dc)),
            "cables": cables,
            "dc_lines": dc_lines,
            "converters": converters,
        }
    )
    return circuit_of(network), ac.set_index("bus"), branches, dc, lines, stations


SHORES = ["BE_ON", "Na_AC_GB", "Tr_AC_DK"]
HELD = {
    "stagg5": {
        "angle_deg": {"1": 0},
        "voltage_pu": {"1": 1.06, "2": 1, "3": 1, "dc2": 1},
        "into_ac_mw": {"1": -60, "3": 35},
        "into_ac_mvar": {"1": -40, "3": 5},
        "slack_mw": ["1"],
        "slack_mvar": ["1", "2"],
    },
    "pei_hour": {
        "angle_deg": dict.fromkeys(["PE_Island", *SHORES], 0),
        "voltage_pu": dict.fromkeys(["PE_Island", *SHORES, "dcON_DC"], 1),
        "into_dc_mw": {"GB": -800, "DK": -500},
        "into_ac_mvar": {"BE": 0, "GB": 0, "DK": 0},
        "slack_mw": SHORES,
        "slack_mvar": SHORES,
    },
}


@pytest.mark.parametrize("case", HELD)
def test_the_flow_is_pyflow_acdcs_within_a_millionth(test_data, case):
    circuit, buses, branches, dc_buses, lines, stations = reference_case(test_data, case)
    injection = buses["wind_mw"] - buses["load_mw"] - 1j * buses["load_mvar"]
    if case == "stagg5":
        injection["2"] += 40
    ac, dc = power_flow(circuit, Setpoints(injection.to_dict(), **HELD[case]))

    def phasors(table, part=""):
        return table[f"v_{part}pu"] * np.exp(1j * np.radians(table[f"angle_{part}deg"]))

    expected = np.r_[phasors(buses), phasors(stations, "filter_"), phasors(stations, "valve_")]
    pairs = [
        (ac, expected),
        (dc, dc_buses["v_pu"]),
        (circuit.into_dc(ac), stations["p_into_dc_mw"] / 100),
        (circuit.into_ac(ac), (stations["p_into_ac_mw"] + 1j * stations["q_into_ac_mvar"]) / 100),
        (circuit.dc.flows(dc)[1], lines["p_to_mw"] / 100),
        (circuit.ac.flows(ac)[0][:, : len(branches)].real, branches["p_from_mw"] / 100),
    ]
    for ours, theirs in pairs:
        np.testing.assert_allclose(ours[0], theirs, rtol=0, atol=1e-6)


RING = {
    "buses": [
        {"name": "shore", "voltage_kv": 220},
        {"name": "a", "voltage_kv": 66, "shunt_mvar": -6},
        {"name": "b", "voltage_kv": 66},
        {"name": "c", "voltage_kv": 66},
    ],
    "cables": [
        {"from_bus": start, "to_bus": end, "length_km": km, "parallel": parallel}
        | {"r_ohm_km": 0.06, "l_mh_km": 0.38, "c_uf_km": 0.25, "rating_mva": 80}
        for start, end, km, parallel in (("a", "b", 9, 2), ("b", "c", 4, 1), ("c", "a", 14, 1))
    ],
    "transformers": [
        {"from_bus": "shore", "to_bus": "a", "rating_mva": 200}
        | {"r_pu": 0.003, "x_pu": 0.12, "tap_ratio": 1.025}
    ],
}
SHORE = {"angle_deg": {"shore": 0}, "slack_mw": ["shore"], "slack_mvar": ["shore"]}


def test_a_meshed_ac_grid_has_pandapowers_voltages(pandapower_voltages):
    network = network_from(RING)
    injection = {"b": np.array([70 + 5j, -20 - 8j]), "c": np.array([45 - 12j, 10])}
    held = Setpoints(injection, voltage_pu={"shore": 1.02}, **SHORE)
    ac, _ = power_flow(circuit_of(network), held, steps=2)
    for step in range(2):
        powers = {bus: values[step] for bus, values in injection.items()}
        expected = pandapower_voltages(network, powers, "shore", 1.02)
        np.testing.assert_allclose(ac[step], expected, rtol=0, atol=1e-8)


@pytest.mark.parametrize(
    ("held", "cause"),
    [
        (Setpoints({"b": -9000}, voltage_pu={"shore": 1}, **SHORE), "does not converge"),
        (Setpoints({"b": 10}, **SHORE), "8 unknowns and 7 equations"),
        (Setpoints({"shoer": 10}), "Did you mean shore"),
    ],
)
def test_a_flow_without_a_solution_says_why(held, cause):
    with pytest.raises(SolveError, match=cause):
        power_flow(circuit_of(network_from(RING)), held)
