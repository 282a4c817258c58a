"""The model's own blocks and links, drawn as a graph."""

from itertools import combinations

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.collections import LineCollection
from scipy import sparse
from scipy.sparse.csgraph import shortest_path

from skerry.palette import BLUE, COLOURS, GREEN, GREY, INK, ORANGE, SKY
from skerry.plotting import Chart, finish, panels

_LOOKS = {
    "bus": ("AC bus", "s", INK),
    "branch": ("AC branch", ".", GREY),
    "generator": ("generator", "o", ORANGE),
    "dc_bus": ("DC bus", "s", BLUE),
    "dc_line": ("DC line", ".", SKY),
    "converter": ("converter", "D", GREEN),
    "station": ("converter station", "D", GREEN),
    "wind": ("wind farm", "v", BLUE),
    "battery": ("battery", "^", COLOURS["battery"]),
}
_MOST_HOURS, _MOST_NODES, _MOST_NAMED = 8, 1500, 80


def _layout(pairs: np.ndarray, count: int) -> np.ndarray:
    """Places nodes as far apart as the links between them, by stress majorisation."""
    joined = sparse.coo_array((np.ones(len(pairs)), tuple(pairs.T)), (count, count)).tocsr()
    apart = shortest_path(joined, directed=False, unweighted=True)
    apart[np.isinf(apart)] = apart[np.isfinite(apart)].max() + 1
    squares = apart**2 - (apart**2).mean(axis=0)
    sizes, axes = np.linalg.eigh(-(squares - squares.mean(axis=1, keepdims=True)) / 2)
    places = (axes[:, -2:] * abs(sizes[-2:]) ** 0.5) @ [1j, 1] + 0.1 * np.exp(1j * np.arange(count))
    weights = np.maximum(apart, 1) ** -2.0
    for _ in range(min(200, 20_000 // count)):
        towards = places[:, None] - places
        wanted = places + apart * towards / np.maximum(abs(towards), 1e-9)
        places = (weights * wanted).sum(axis=1) / weights.sum(axis=1)
    places = places - places.mean()
    return np.asarray(places / abs(places).max())


def graph_figure(graph: pd.DataFrame, labels: list[str]) -> Chart:
    shown = graph[graph["hour"] <= _MOST_HOURS].astype({"name": str})
    keys = pd.MultiIndex.from_frame(shown[["component", "name"]].replace("size", "battery"))
    nodes = keys.unique()[:_MOST_NODES]
    shown = shown.assign(node=nodes.get_indexer(keys)).query("node >= 0")
    ends = list(zip(shown["node"], shown["hour"], strict=True))
    links = shown.groupby("link").indices.values()
    edges = np.array(
        sorted({p for rows in links for p in combinations([ends[n] for n in rows], 2)})
    )
    first = edges[(edges[:, :, 1] == 1).all(axis=1), :, 0]
    places, hours = _layout(first, len(nodes)), int(shown["hour"].max())

    def position(node: np.ndarray, hour: np.ndarray) -> np.ndarray:
        centre = 3.1 * np.exp(1j * (np.pi / 2 - 2 * np.pi * (hour - 1) / hours))
        return np.asarray(np.where(hour > 0, centre + places[node], 0.6 * places[node]))

    def lines(points: np.ndarray, colour: str) -> LineCollection:
        segments = list(np.stack([points.real, points.imag], axis=-1))
        return LineCollection(segments, colors=colour, linewidths=0.5, zorder=1)

    figure, (whole, one) = panels(1, 2, 4.4)
    within = edges[:, 0, 1] == edges[:, 1, 1]
    for part, colour in ((edges[~within], "#D5D5D5"), (edges[within], GREY)):
        whole.add_collection(lines(position(part[..., 0], part[..., 1]), colour))
    node, hour = np.unique(ends, axis=0).T
    at, colours = position(node, hour), colormaps["viridis"]((hour - 1) / hours)
    whole.scatter(at.real[hour > 0], at.imag[hour > 0], 7, c=colours[hour > 0])
    whole.scatter(
        at.real[hour == 0], at.imag[hour == 0], 60, c=INK, marker="*", label="battery size"
    )
    for t in range(1, hours + 1):
        mark = 4.4 * np.exp(1j * (np.pi / 2 - 2 * np.pi * (t - 1) / hours))
        whole.text(mark.real, mark.imag, str(t), ha="center", va="center")
    whole.set(title=f"Hours 1 to {hours}", xlim=(-4.7, 4.7), ylim=(-4.7, 4.7))
    one.add_collection(lines(places[first], GREY))
    for kind, (words, marker, colour) in _LOOKS.items():
        if (own := nodes.get_level_values(0) == kind).any():
            at, size = places[own], 36 * min(1, _MOST_NAMED / len(nodes))
            one.scatter(at.real, at.imag, size, c=colour, marker=marker, label=words)
    for (kind, name), place in zip(nodes, places, strict=True):
        if kind.endswith("bus") and len(nodes) <= _MOST_NAMED:
            one.annotate(name, (place.real, place.imag), (4, 4), textcoords="offset points")
    one.set_title("One hour")
    for axes in (whole, one):
        axes.set_aspect("equal")
        axes.set_axis_off()
    caption = (
        "Each point is a block of the model, and a line joins blocks that share a constraint. "
        "Ramps and stored energy join the hours, and each battery's size joins them all."
    )
    return finish(figure, "How is the problem joined together?", caption, shown, labels)
