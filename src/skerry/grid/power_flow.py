"""Newton's method on the AC grid, the converters and the DC grid together, for many steps."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.sparse import diags_array as diagonal
from scipy.sparse.linalg import splu

from skerry.errors import SolveError, suggest
from skerry.grid.circuit import BASE_MVA, Circuit

Values = Mapping[str, ArrayLike]
"""By the name of a bus or a converter: one number, or one for each step."""
MAX_ITERATIONS = 30


@dataclass(frozen=True)
class Setpoints:
    """What is held. Each converter and each slack needs one thing held for each that it frees.

    A converter frees two things. A classic slack bus is in `angle_deg`, `voltage_pu`, `slack_mw`
    and `slack_mvar`, and a PV bus in `voltage_pu` and `slack_mvar`.
    """

    injection_mva: Values = field(default_factory=dict)
    """Generation less load at AC buses, as P + jQ."""
    angle_deg: Values = field(default_factory=dict)
    voltage_pu: Values = field(default_factory=dict)
    """At AC or DC buses."""
    into_ac_mw: Values = field(default_factory=dict)
    """From converters, at their grid bus."""
    into_ac_mvar: Values = field(default_factory=dict)
    into_dc_mw: Values = field(default_factory=dict)
    slack_mw: Sequence[str] = ()
    """AC buses that supply whatever active power is needed."""
    slack_mvar: Sequence[str] = ()


def power_flow(
    circuit: Circuit,
    held: Setpoints,
    steps: int = 1,
    tolerance_pu: float = 1e-10,
    start: tuple[np.ndarray, np.ndarray] | None = None,
) -> tuple[np.ndarray, np.ndarray]:
    """The complex AC voltages and the DC voltages by step and node, from `start` or from 1 pu."""
    nodes = circuit.ac.nodes
    target = _targets(circuit, held, steps)
    rows = np.flatnonzero(~np.isnan(target))
    ac, dc = start or (np.ones(steps * nodes), np.ones(steps * circuit.dc.nodes))
    state = np.r_[np.angle(ac).ravel(), abs(ac).ravel(), dc.ravel()]
    if len(rows) != len(state):
        raise SolveError(
            f"The power flow has {len(state) // steps} unknowns and {len(rows) // steps} "
            "equations. Hold two things for each converter, and one for each slack."
        )
    quantities = _Quantities(circuit, steps)
    for _ in range(MAX_ITERATIONS):
        angle, size, dc = np.split(state, [steps * nodes, 2 * steps * nodes])
        mismatch = (quantities.values(angle, size, dc) - target)[rows]
        if abs(mismatch).max() < tolerance_pu:
            ac = size * np.exp(1j * angle)
            return ac.reshape(steps, nodes), dc.reshape(steps, circuit.dc.nodes)
        if not abs(mismatch).max() < 1e12:
            break
        slopes = quantities.slopes(angle, size, dc)[rows]
        try:
            state = state - splu(slopes.tocsc()).solve(mismatch)
        except RuntimeError:
            raise SolveError(
                "The power flow is singular. Hold an angle and a voltage in each AC area, and a "
                "voltage in each DC area."
            ) from None
    raise SolveError("The power flow does not converge: the grid cannot carry these powers.")


def _targets(circuit: Circuit, held: Setpoints, steps: int) -> np.ndarray:
    """What each of `_Quantities` should be, or NaN where it is free."""
    buses, stations = circuit.ac_buses, pd.Index(circuit.stations.names)

    def laid_out(values: Values, names: pd.Index, width: int, empty: Any = np.nan) -> np.ndarray:
        array = np.full((steps, width), empty)
        for name, value in values.items():
            if name not in names:
                raise SolveError(f"The power flow cannot hold {name}. {suggest(name, names)}")
            array[:, names.get_loc(name)] = value
        return array

    nodes, dc_nodes = circuit.ac.nodes, circuit.dc.nodes
    power = laid_out(held.injection_mva, buses, nodes, 0j) / BASE_MVA
    power[:, circuit.stations.valve] = complex(np.nan, np.nan)
    on_dc = {bus: v for bus, v in held.voltage_pu.items() if bus in circuit.dc_buses}
    on_ac = {bus: v for bus, v in held.voltage_pu.items() if bus not in on_dc}
    parts = [
        power.real + laid_out(dict.fromkeys(held.slack_mw, np.nan), buses, nodes, 0.0),
        power.imag + laid_out(dict.fromkeys(held.slack_mvar, np.nan), buses, nodes, 0.0),
        np.zeros((steps, dc_nodes)),
        *(
            laid_out(values, stations, len(stations)) / BASE_MVA
            for values in (held.into_ac_mw, held.into_ac_mvar, held.into_dc_mw)
        ),
        np.radians(laid_out(held.angle_deg, buses, nodes)),
        laid_out(on_ac, buses, nodes),
        laid_out(on_dc, circuit.dc_buses, dc_nodes),
    ]
    return np.concatenate([part.ravel() for part in parts])


class _Port(NamedTuple):
    """From the AC voltages of all steps to the voltages and the currents at some places."""

    voltage: Any
    current: Any

    def power(self, ac: np.ndarray) -> np.ndarray:
        return np.asarray((self.voltage @ ac) * (self.current @ ac).conj())

    def slope(self, ac: np.ndarray, by_state: Any) -> Any:
        """Of the power. `by_state` is that of the AC voltages."""
        through_voltage = diagonal((self.current @ ac).conj()) @ self.voltage @ by_state
        return through_voltage + diagonal(self.voltage @ ac) @ (self.current @ by_state).conj()


class _Quantities:
    """All that can be held, as functions of the angles, the magnitudes and the DC voltages."""

    def __init__(self, circuit: Circuit, steps: int) -> None:
        def repeated(matrix: Any) -> Any:
            return sparse.kron(sparse.eye_array(steps), matrix, "csr")

        def picking(nodes: np.ndarray, of: int = circuit.ac.nodes) -> Any:
            return sparse.eye_array(of, format="csr")[nodes]

        self._stations, self._steps = (stations := circuit.stations), steps
        own, between, _ = (y[stations.transformer] for y in circuit.ac.two_port)
        at_bus, at_filter = picking(stations.bus), picking(circuit.ac.end[stations.transformer])
        into_grid = -diagonal(own) @ at_bus - diagonal(between) @ at_filter
        at_valve, from_valve = picking(stations.valve), circuit.admittance[stations.valve]
        self._node = _Port(sparse.eye_array(steps * circuit.ac.nodes), repeated(circuit.admittance))
        self._grid = _Port(repeated(at_bus), repeated(into_grid))
        self._valve = _Port(repeated(at_valve), repeated(from_valve))
        self._conductance = repeated(circuit.dc.admittance)
        self._feeding = repeated(picking(stations.dc_bus, circuit.dc.nodes).T)

    def _at_the_valves(self, ac: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """By step and converter, the size of the current and whether it rectifies."""
        amperes, rectifies = abs(self._valve.current @ ac), self._valve.power(ac).real < 0
        return amperes.reshape(self._steps, -1), rectifies.reshape(self._steps, -1)

    def values(self, angle: np.ndarray, size: np.ndarray, dc: np.ndarray) -> np.ndarray:
        ac = size * np.exp(1j * angle)
        nodal, grid = self._node.power(ac), self._grid.power(ac)
        lost = self._stations.valve_loss(*self._at_the_valves(ac)).ravel()
        into_dc = -self._valve.power(ac).real - lost
        direct = dc * (self._conductance @ dc) - self._feeding @ into_dc
        values = [nodal.real, nodal.imag, direct, grid.real, grid.imag, into_dc, angle, size, dc]
        return np.concatenate(values)

    def slopes(self, angle: np.ndarray, size: np.ndarray, dc: np.ndarray) -> sparse.csr_array:
        stations, ac = self._stations, size * np.exp(1j * angle)
        by_state = sparse.hstack([diagonal(1j * ac), diagonal(ac / size)], "csr")
        nodal, grid = self._node.slope(ac, by_state), self._grid.slope(ac, by_state)

        amperes, rectifies = self._at_the_valves(ac)
        c = np.where(rectifies, stations.loss_c_rectifier, stations.loss_c_inverter)
        rise = (stations.loss_b / np.maximum(amperes, 1e-9) + 2 * c).ravel()
        current = self._valve.current
        lost = diagonal(rise * (current @ ac).conj()) @ (current @ by_state)
        into_dc = -self._valve.slope(ac, by_state).real - lost.real

        direct = diagonal(self._conductance @ dc) + diagonal(dc) @ self._conductance
        slopes = [
            [nodal.real, None],
            [nodal.imag, None],
            [-self._feeding @ into_dc, direct],
            [grid.real, None],
            [grid.imag, None],
            [into_dc, None],
            [sparse.eye_array(2 * len(ac)), None],
            [None, sparse.eye_array(len(dc))],
        ]
        return sparse.block_array(slopes, format="csr")
