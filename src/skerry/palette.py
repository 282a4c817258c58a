"""The colours of every figure and of the report's explorers."""

from collections.abc import Iterable
from itertools import cycle

# Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
BLUE, SKY, GREEN, ORANGE = "#0072B2", "#56B4E9", "#009E73", "#E69F00"
RED, PURPLE, YELLOW, GREY, INK = "#D55E00", "#CC79A7", "#F0E442", "#8C8C8C", "#222222"

COLOURS = {
    "battery": PURPLE,
    "plant": GREY,
    "unserved": RED,
    "demand": INK,
    "nominal": RED,
    "robust": BLUE,
    "promised": INK,
    "delivered": SKY,
}
PLACES = (SKY, GREEN, ORANGE, BLUE, RED, "#999933", "#332288", GREY)
"""For landing points, markets and generators, in turn."""
_SHADES = {
    "wind": (BLUE, SKY, "#003B5C"),
    "solar": (ORANGE, YELLOW, "#8A5F00"),
    "wave": (GREEN, "#8FD9BF", "#00563F"),
    "tidal": ("#44AA99", "#117733", "#88CCEE"),
    "store": (PURPLE, "#7B5EA7", "#E8B4D0", "#8E3B6B"),
    "set": (GREY, "#7A6A58", "#B8B8B8", "#A89880"),
    "other": ("#332288", "#999933", "#882255"),
}


def technology_colours(families: Iterable[str]) -> list[str]:
    """A shade of its family's colour for each technology, in order."""
    shades = {family: cycle(colours) for family, colours in _SHADES.items()}
    return [next(shades[family]) for family in families]
