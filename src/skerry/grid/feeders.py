"""The radial cables that hang from a network's core, and their power flow by sweeps."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from skerry.grid.circuit import BASE_MVA, Circuit
from skerry.grid.network import Network

_MAX_SWEEPS = 50


def radial_parents(
    network: Network, kept: Collection[str], within_rating: bool = True
) -> dict[str, tuple[str, str]]:
    """For each bus on a feeder, the next bus towards the core and the cable to it, leaves first.

    The core holds `kept`, all loops, transformers and converters. With `within_rating`, it also
    holds any cable that the turbines behind it could overload.
    """
    core = {*kept, *network.converters["ac_bus"]}
    core |= set(network.transformers[["from_bus", "to_bus"]].to_numpy().ravel())
    cables: dict[str, dict[str, str]] = {bus: {} for bus in network.buses.index}
    for name, start, end in network.cables[["from_bus", "to_bus"]].itertuples():
        cables[start][name], cables[end][name] = end, start
    rating = (network.cables["rating_mva"] * network.cables["parallel"]).to_dict()
    behind_mw = network.buses["turbine_mw"].to_dict()
    parents, waiting = {}, list(cables)
    for bus in waiting:
        if bus not in core and len(cables[bus]) == 1:
            ((cable, parent),) = cables[bus].items()
            if behind_mw[bus] <= rating[cable] or not within_rating:
                parents[bus] = parent, cable
                behind_mw[parent] += behind_mw[bus]
                del cables[bus][cable], cables[parent][cable]
                waiting.append(parent)
    return parents


@dataclass(frozen=True, eq=False)
class Feeders:
    """In per unit. Arrays run over the feeders' buses, each with its cable towards the core."""

    nodes: np.ndarray
    branches: np.ndarray
    roots: np.ndarray
    """The core's nodes that feeders hang from."""
    members: np.ndarray
    """One where a bus (row) hangs from a root (column)."""
    behind: sparse.csr_array
    """One where a cable (row) carries a bus's (column) power."""
    impedance: np.ndarray
    shunt: np.ndarray
    root_shunt: np.ndarray
    """The near half of the first cables' charging."""

    def sweep(self, power: np.ndarray, root_voltage: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The voltages, and the power that reaches each root, by step.

        Currents are summed towards the root, and voltage drops away from it, until neither moves.
        """
        voltage = source = (root_voltage @ self.members.T).T.astype(complex)
        impedance, shunt, ahead = self.impedance[:, None], self.shunt[:, None], self.behind.T
        for _ in range(_MAX_SWEEPS):
            current = np.conj(power.T / voltage) - shunt * voltage
            before, voltage = voltage, source + ahead @ (impedance * (self.behind @ current))
            if abs(voltage - before).max(initial=0) < 1e-12:
                break
        arriving = current.T @ self.members - self.root_shunt * root_voltage
        return voltage.T, root_voltage * np.conj(arriving)

    def never_full(self, circuit: Circuit, rating_mva: np.ndarray) -> set[int]:
        """The cables that sources of these ratings cannot fill, with 3 % in hand for losses."""
        most = rating_mva / BASE_MVA + abs(self.shunt) * circuit.ac_limits[1, self.nodes] ** 2
        return set(self.branches[1.03 * (self.behind @ most) < circuit.ac.rating[self.branches]])


def feeders_of(network: Network, circuit: Circuit, kept: Collection[str]) -> Feeders:
    parents = radial_parents(network, kept)
    position = {bus: n for n, bus in enumerate(parents)}
    branches = network.cables.index.get_indexer([cable for _, cable in parents.values()])
    carriers, carried, root_of = [], [], []
    for bus, n in position.items():
        while bus in parents:
            carriers.append(position[bus])
            carried.append(n)
            bus = parents[bus][0]
        root_of.append(bus)
    nodes, root_nodes = (circuit.ac_buses.get_indexer(buses) for buses in (list(parents), root_of))
    roots = np.unique(root_nodes)
    charging = np.zeros(circuit.ac.nodes, complex)
    for ends in (circuit.ac.start, circuit.ac.end):
        np.add.at(charging, ends[branches], circuit.ac.charging[branches] / 2)
    return Feeders(
        nodes,
        branches,
        roots,
        (root_nodes[:, None] == roots).astype(float),
        sparse.csr_array((np.ones(len(carried)), (carriers, carried)), (len(nodes),) * 2),
        1 / circuit.ac.series[branches],
        charging[nodes] + circuit.shunt[nodes],
        charging[roots],
    )
