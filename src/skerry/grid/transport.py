"""An offshore grid's flows as a part of a linear programme.

A cable's resistance falls as its rating rises, so its loss is proportional to the flow squared
over the rating. That is convex in both. The flow is cut into equal slices of the rating, each with
a loss of its own, and the programme fills the cheapest first. These chords lie above the true
loss, and meet it at no load and at full load. Where wind is to spare, nothing makes it fill them in
order, so whoever reads the flows puts a cost on `true_loss`.
"""

from dataclasses import dataclass

import numpy as np

from skerry.grid.offshore import OffshoreGrid
from skerry.solve.program import Program

SLICES = 4


@dataclass(frozen=True)
class Flows:
    """Columns by arc, by slice and by the programme's own axes. An arc is a cable's direction."""

    cable: np.ndarray
    sign: np.ndarray
    columns: np.ndarray
    lost: np.ndarray
    """The share of each slice that does not arrive."""
    true_loss: np.ndarray
    """The same, even where the programme counts no losses."""

    def sent_mw(self, values: np.ndarray, cables: int) -> np.ndarray:
        """By cable, at the sending end. It is positive from the first end to the second."""
        signed = (self.cable == np.arange(cables)[:, None]) * self.sign
        return np.tensordot(signed, values[self.columns].sum(axis=1), 1)


def add_flows(
    program: Program,
    grid: OffshoreGrid,
    cable_mw: np.ndarray,
    wind: np.ndarray,
    landed: np.ndarray,
    losses: bool,
) -> Flows:
    """Balances each bus. `wind` and `landed` are columns by bus, and `cable_mw` by cable."""
    shape, degree = wind.shape[1:], abs(grid.incidence).sum(axis=0)
    # A landing point gives no power, so a cable that is its only one has one direction.
    cable, side = np.nonzero((grid.ends < len(grid.farms)) | (degree[grid.ends] > 1))
    source, sink = grid.ends[cable, side], grid.ends[cable, 1 - side]
    slices, spread = SLICES if losses else 1, (..., *[None] * len(shape))
    true_loss = (grid.full_load_loss[cable, None] * (2 * np.arange(slices) + 1) / slices)[spread]
    lost = true_loss * losses
    rating, width = cable_mw[cable, None][spread], grid.usable[cable, None][spread] / slices
    columns = program.tied_variables((len(cable), slices, *shape), rating, 0, width)
    for bus, own in enumerate([*wind, *landed]):
        terms = [
            (1 if bus < len(wind) else -1, own),
            (-1, columns[source == bus]),
            (1 - lost[sink == bus], columns[sink == bus]),
        ]
        program.constrain(shape, terms, 0, 0)
    return Flows(cable, 1 - 2 * side, columns, lost, true_loss)


def add_voltages(program: Program, grid: OffshoreGrid, flows: Flows, rating_mw: np.ndarray) -> None:
    """For known ratings, the voltage limits and the share of each path in a loop.

    The squares of the voltages at a cable's ends differ by its resistance times the sum of the
    powers sent and received. The share that arrives is taken as at full load.
    """
    shape, scale = flows.columns.shape[2:], 2 * grid.voltage_kv
    limits = grid.lowest_voltage_kv**2 / scale, grid.voltage_kv**2 / scale
    squares = program.variables((len(grid.buses), *shape), *limits)
    for cable in np.flatnonzero(rating_mw > 0):
        ohm, (first, second) = grid.ohm_mw[cable] / rating_mw[cable], grid.ends[cable]
        drops = [
            (-flows.sign[arc] * ohm * (2 - flows.lost[arc].mean()) / scale, flows.columns[arc])
            for arc in np.flatnonzero(flows.cable == cable)
        ]
        program.constrain(shape, [(1, squares[first]), (-1, squares[second]), *drops], 0, 0)


def chord_loss_mw(grid: OffshoreGrid, cable_mw: np.ndarray, sent_mw: np.ndarray) -> np.ndarray:
    """The loss that the programme should have counted, for checks."""
    spread, points = (..., *[None] * (sent_mw.ndim - 1)), np.linspace(0, 1, SLICES + 1)
    full = (cable_mw * grid.usable)[spread]
    loading = abs(sent_mw) / np.where(full > 0, full, 1)
    return grid.full_load_loss[spread] * full * np.interp(loading, points, points**2)
