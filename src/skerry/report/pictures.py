"""A stored figure as the page embeds it."""

import io
import struct
from typing import NamedTuple

from skerry.artifacts.storage import Picture

_HEADER = struct.Struct(">16xIIxB")
"""A PNG's width, height and colour type."""
_WITH_A_PALETTE = 3


class Embedded(NamedTuple):
    title: str
    caption: str
    png: bytes
    width: int
    height: int


def embedded(picture: Picture) -> Embedded:
    """Earlier releases stored figures in full colour, which takes three times the room."""
    width, height, colour_type = _HEADER.unpack_from(picture.png)
    png = picture.png if colour_type == _WITH_A_PALETTE else _with_a_palette(picture.png)
    return Embedded(picture.title, picture.caption, png, width, height)


def _with_a_palette(png: bytes) -> bytes:
    from PIL import Image

    smaller = io.BytesIO()
    with Image.open(io.BytesIO(png)) as image:
        image.convert("RGB").quantize(method=Image.Quantize.FASTOCTREE).save(smaller, "png")
    return smaller.getvalue()
