"""A network in per unit, as arrays. A converter station is two more nodes and two branches."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import sparse

from skerry.grid.network import Network

BASE_MVA = 100.0


@dataclass(frozen=True, eq=False)
class Branches:
    """Pi sections between AC nodes, or resistances between DC nodes. A tap is at the start."""

    names: list[str]
    start: np.ndarray
    end: np.ndarray
    series: np.ndarray
    """Admittance. For a DC line, that of all its poles."""
    charging: np.ndarray
    tap: np.ndarray
    rating: np.ndarray
    nodes: int

    @cached_property
    def two_port(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The admittances of the start to itself, between the ends, and of the end to itself."""
        own = self.series + self.charging / 2
        return own / self.tap**2, -self.series / self.tap, own

    @cached_property
    def admittance(self) -> sparse.csr_array:
        at_start, between, at_end = self.two_port
        rows = np.r_[self.start, self.start, self.end, self.end]
        columns = np.r_[self.start, self.end, self.start, self.end]
        values = np.r_[at_start, between, between, at_end]
        return sparse.csr_array((values, (rows, columns)), (self.nodes, self.nodes))

    def flows(self, voltage: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The power into each branch at its start and at its end. Nodes are the last axis."""
        at_start, between, at_end = self.two_port
        start, end = voltage[..., self.start], voltage[..., self.end]
        return (
            start * np.conj(at_start * start + between * end),
            end * np.conj(between * start + at_end * end),
        )


@dataclass(frozen=True, eq=False)
class Stations:
    """Converter stations: grid bus, transformer, filter, phase reactor, valves, DC bus."""

    names: list[str]
    bus: np.ndarray
    valve: np.ndarray
    dc_bus: np.ndarray
    transformer: np.ndarray
    """The branch that starts at the grid bus."""
    rating: np.ndarray
    """Of the apparent power at the valves."""
    loss_a: np.ndarray
    loss_b: np.ndarray
    loss_c_rectifier: np.ndarray
    loss_c_inverter: np.ndarray

    def valve_loss(self, current: np.ndarray, rectifies: np.ndarray) -> np.ndarray:
        """Useche-Arteaga et al. 2026, eq. 4, with a quadratic term for each direction."""
        c = np.where(rectifies, self.loss_c_rectifier, self.loss_c_inverter)
        return self.loss_a + self.loss_b * current + c * current**2


@dataclass(frozen=True, eq=False)
class Circuit:
    """On `BASE_MVA`. The AC nodes are the AC buses, then the filters, then the valves."""

    ac_buses: pd.Index
    dc_buses: pd.Index
    ac: Branches
    dc: Branches
    stations: Stations
    shunt: np.ndarray
    ac_limits: np.ndarray
    """The lowest and the highest voltage, as two rows."""
    dc_limits: np.ndarray

    @cached_property
    def admittance(self) -> sparse.csr_array:
        return sparse.csr_array(self.ac.admittance + sparse.diags_array(self.shunt))

    def injections(self, ac: np.ndarray, dc: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """What must enter each AC bus and each DC bus from outside, at these voltages by step."""
        power = ac * np.conj((self.admittance @ ac.T).T)
        direct = dc * (self.dc.admittance @ dc.T).T
        np.subtract.at(direct.T, self.stations.dc_bus, self.into_dc(ac).T)
        return power[:, : len(self.ac_buses)], direct

    def valve_power(self, ac: np.ndarray) -> np.ndarray:
        """What the valves send towards the AC grid."""
        valve = self.stations.valve
        return ac[:, valve] * np.conj((self.admittance[valve] @ ac.T).T)

    def into_dc(self, ac: np.ndarray) -> np.ndarray:
        """What each station sends into its DC bus."""
        power = self.valve_power(ac)
        current = abs(power / ac[:, self.stations.valve])
        return -power.real - self.stations.valve_loss(current, power.real < 0)

    def into_ac(self, ac: np.ndarray) -> np.ndarray:
        """What each station sends into its AC bus."""
        return -self.ac.flows(ac)[0][:, self.stations.transformer]


def circuit_of(network: Network) -> Circuit:
    ac, dc = (network.buses[network.buses["kind"] == kind] for kind in ("ac", "dc"))
    converters, count = network.converters, len(network.converters)
    scale = converters["base_mva"].to_numpy() / BASE_MVA
    stations = Stations(
        list(converters.index),
        ac.index.get_indexer(converters["ac_bus"]),
        len(ac) + count + np.arange(count),
        dc.index.get_indexer(converters["dc_bus"]),
        len(network.cables) + len(network.transformers) + np.arange(count),
        converters["rating_mva"].to_numpy() / BASE_MVA,
        converters["loss_a_mw"].to_numpy() / BASE_MVA,
        converters["loss_b_pu"].to_numpy(),
        converters["loss_c_rectifier_pu"].to_numpy() / scale,
        converters["loss_c_inverter_pu"].to_numpy() / scale,
    )
    shunt = (ac["shunt_mw"] + 1j * ac["shunt_mvar"]).to_numpy() / BASE_MVA
    limits = ["v_min_pu", "v_max_pu"]
    return Circuit(
        ac.index,
        dc.index,
        _ac_branches(network, ac, stations),
        _dc_branches(network.dc_lines, dc),
        stations,
        np.r_[shunt, 1j * converters["filter_b_pu"].to_numpy() * scale, np.zeros(count)],
        np.vstack([ac[limits], converters[limits], converters[limits]]).T,
        dc[limits].to_numpy().T,
    )


def _base_ohm(lines: pd.DataFrame, buses: pd.DataFrame) -> np.ndarray:
    return buses["voltage_kv"][lines["from_bus"]].to_numpy() ** 2 / BASE_MVA


def _ac_branches(network: Network, buses: pd.DataFrame, stations: Stations) -> Branches:
    cables, transformers, converters = network.cables, network.transformers, network.converters
    base, omega = _base_ohm(cables, buses), 2 * np.pi * cables["frequency_hz"]
    ohm = (cables["r_ohm_km"] + 1e-3j * omega * cables["l_mh_km"]) * cables["length_km"]
    siemens = 1e-6j * omega * cables["c_uf_km"] * cables["length_km"]

    def admittance(table: pd.DataFrame, part: str, mva: str) -> pd.Series:
        return table[mva] / BASE_MVA / (table[f"{part}r_pu"] + 1j * table[f"{part}x_pu"])

    start, end = (
        buses.index.get_indexer([*cables[side], *transformers[side]])
        for side in ("from_bus", "to_bus")
    )
    count = len(converters)
    filters = stations.valve - count
    inner = [f"{name} {part}" for part in ("transformer", "reactor") for name in stations.names]
    ratings = cables["rating_mva"] * cables["parallel"], transformers["rating_mva"]
    return Branches(
        [*cables.index, *transformers.index, *inner],
        np.r_[start, stations.bus, filters],
        np.r_[end, filters, stations.valve],
        np.r_[
            base / ohm * cables["parallel"],
            admittance(transformers, "", "rating_mva"),
            admittance(converters, "transformer_", "base_mva"),
            admittance(converters, "reactor_", "base_mva"),
        ],
        np.r_[siemens * base * cables["parallel"], np.zeros(len(transformers) + 2 * count)],
        np.r_[np.ones(len(cables)), transformers["tap_ratio"], np.ones(2 * count)],
        np.r_[*ratings, np.full(2 * count, np.inf)] / BASE_MVA,
        len(buses) + 2 * count,
    )


def _dc_branches(lines: pd.DataFrame, buses: pd.DataFrame) -> Branches:
    ohm = lines["r_ohm_km"] * lines["length_km"]
    return Branches(
        list(lines.index),
        buses.index.get_indexer(lines["from_bus"]),
        buses.index.get_indexer(lines["to_bus"]),
        (lines["poles"] * _base_ohm(lines, buses) / ohm).to_numpy(),
        np.zeros(len(lines)),
        np.ones(len(lines)),
        lines["rating_mw"].to_numpy() / BASE_MVA,
        len(buses),
    )
