import numpy as np
import pandas as pd
import pytest


@pytest.fixture
def pandapower_voltages(monkeypatch):
    """pandapower's solution of an AC network, which it models from the tables' physical values."""
    import pandapower as pp

    # The last pandapower that installs beside pandas 3 cannot add single rows or fill its tables
    # of results. So rows are added in bulk, and the voltages are taken from its solver.
    monkeypatch.setattr("pandapower.powerflow._extract_results", lambda *_: None)

    def solve(network, injection_mva, slack, voltage_pu):
        net = pp.create_empty_network(f_hz=50, sn_mva=100)
        kv = network.buses["voltage_kv"]
        at = dict(zip(kv.index, pp.create_buses(net, len(kv), kv.to_numpy()), strict=True))
        net.ext_grid = pd.DataFrame(
            {"bus": [at[slack]], "vm_pu": voltage_pu, "va_degree": 0.0, "slack_weight": 1.0}
        ).assign(in_service=True)
        pp.create_shunts(net, list(at.values()), -network.buses["shunt_mvar"].to_numpy())
        power = np.array(list(injection_mva.values()), complex)
        pp.create_sgens(net, [at[bus] for bus in injection_mva], power.real, power.imag)

        def ends(table):
            return (table[end].map(at).to_numpy() for end in ("from_bus", "to_bus"))

        c, t = network.cables, network.transformers
        line = c["length_km"], c["r_ohm_km"], np.pi * c["l_mh_km"] / 10, 1e3 * c["c_uf_km"]
        pp.create_lines_from_parameters(
            net, *ends(c), *map(np.array, line), 1, parallel=c["parallel"].to_numpy(int)
        )
        levels = t["from_bus"].map(kv) * t["tap_ratio"], t["to_bus"].map(kv)
        percent = 100 * t["r_pu"], 100 * np.hypot(t["r_pu"], t["x_pu"])
        pp.create_transformers_from_parameters(
            net, *ends(t), *map(np.array, (t["rating_mva"], *levels, *percent)), 0, 0
        )
        pp.runpp(net, numba=False, tolerance_mva=1e-10)
        solved = net._ppc["bus"][net._pd2ppc_lookups["bus"][list(at.values())]]
        return solved[:, 7] * np.exp(1j * np.radians(solved[:, 8]))

    return solve
