"""Stored figures as the page embeds them."""

import io
import struct
from collections.abc import Iterable
from typing import NamedTuple

from skerry.artifacts.storage import Picture

ROOM_BYTES = 4e6
"""For all the figures of a report. More are given fewer colours, so that it can still be mailed."""
_HEADER = struct.Struct(">16xIIxB")
"""A PNG's width, height and colour type."""
_WITH_A_PALETTE = 3
_EFFORT = 30
"""Of 100. Without loss, WebP's `quality` only says how hard it tries."""


class Embedded(NamedTuple):
    title: str
    caption: str
    image: bytes
    media_type: str
    width: int
    height: int


class Gallery:
    """Embeds a report's figures, as they are stored wherever there is room for that."""

    def __init__(self, pictures: Iterable[object]) -> None:
        stored = {one.png for one in pictures if isinstance(one, Picture)}
        self._is_crowded = sum(map(len, stored)) > ROOM_BYTES

    def embedded(self, picture: Picture) -> Embedded:
        """Earlier releases stored figures in full colour, which takes several times the room."""
        width, height, colour_type = _HEADER.unpack_from(png := picture.png)
        image, media_type = png, "image/png"
        if self._is_crowded or colour_type != _WITH_A_PALETTE:
            image, media_type = _with_fewer_colours(png), "image/webp"
        return Embedded(picture.title, picture.caption, image, media_type, width, height)


def _with_fewer_colours(png: bytes) -> bytes:
    """As a lossless WebP. An octree merges the shades at the edges of lines and letters."""
    from PIL import Image

    smaller = io.BytesIO()
    with Image.open(io.BytesIO(png)) as image:
        merged = image.convert("RGB").quantize(method=Image.Quantize.FASTOCTREE)
    merged.convert("RGB").save(smaller, "webp", lossless=True, quality=_EFFORT, method=1)
    return smaller.getvalue()
