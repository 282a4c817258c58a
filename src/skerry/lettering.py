"""Users' names in a figure, in whatever script they are written."""

import logging
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from functools import cache

import matplotlib as mpl
from matplotlib import font_manager
from matplotlib.artist import Artist
from matplotlib.axis import Axis
from matplotlib.category import StrCategoryFormatter
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import FixedFormatter, FuncFormatter

from skerry.errors import listing

_OWN_FONT = "DejaVu Sans"
"""It comes with matplotlib, and has the Latin, Greek, Cyrillic, Hebrew and Arabic letters."""
_PLACEHOLDERS = "last resort"
"""The name of a font that has a box for every letter."""
_LAYS_OUT_ANY_SCRIPT = mpl.__version_info__[:2] >= (3, 11)
_RIGHT_TO_LEFT = {"R", "AL"}
_NAMES_LISTED = 3
_OF_NAMES = (FixedFormatter, FuncFormatter, StrCategoryFormatter)
"""The formatters of an axis whose ticks may be names."""
_UNDRAWN = (
    "Warning: no installed font has the letters of {}, so the figure shows boxes. Install one, "
    "such as the Noto Sans of that script, and run snakemake figures."
)
_REVERSED = "Warning: {} is drawn from left to right. Upgrade matplotlib to 3.11 or later."
log = logging.getLogger("skerry")


def find_fonts(figure: Figure) -> str:
    """Gives each text the installed fonts that its letters need. Warns of any that none has."""
    undrawn, reversed_ = [], []
    for text in _texts_in(figure):
        if (words := text.get_text()).isascii():
            continue
        if lacking := _lacking(words, font_manager.findfont(_OWN_FONT)):
            families, lacking = _fonts_for(lacking)
            text.set_fontfamily([_OWN_FONT, *families])
            undrawn += [words] * bool(lacking)
        if not _LAYS_OUT_ANY_SCRIPT and set(map(unicodedata.bidirectional, words)) & _RIGHT_TO_LEFT:
            reversed_.append(words)
    warnings = [
        problem.format(listing(dict.fromkeys(texts), _NAMES_LISTED))
        for texts, problem in ((undrawn, _UNDRAWN), (reversed_, _REVERSED))
        if texts
    ]
    for warning in warnings:
        log.warning(warning)
    return " ".join(warnings)


def _texts_in(artist: Artist) -> Iterator[Text]:
    """All but the labels of numeric ticks, which would take longer to make than all the rest."""
    if isinstance(artist, Text):
        yield artist
    elif isinstance(artist, Axis):
        yield artist.label
        if isinstance(artist.get_major_formatter(), _OF_NAMES):
            yield from artist.get_ticklabels()
    else:
        for child in artist.get_children():
            yield from _texts_in(child)


def _lacking(letters: str, font_file: str) -> str:
    font = font_manager.get_font(font_file)
    shown = {one for one in letters if one.isprintable()}
    return "".join(sorted(one for one in shown if not font.get_char_index(ord(one))))


@cache
def _fonts_for(letters: str) -> tuple[list[str], str]:
    """The families that have some of these letters, and the letters that none has."""
    families = []
    for family, file in _installed().items():
        with suppress(OSError, RuntimeError):
            if letters and (left := _lacking(letters, file)) != letters:
                families.append(family)
                letters = left
    return families, letters


@cache
def _installed() -> dict[str, str]:
    """Each upright family's file, those without serifs first and always in the same order."""
    manager = font_manager.fontManager
    # matplotlib lists the fonts once, and would miss one that was installed on our advice.
    for file in sorted({*font_manager.findSystemFonts()} - {one.fname for one in manager.ttflist}):
        # The last of these errors is how matplotlib refuses a bitmap font.
        with suppress(OSError, RuntimeError, NotImplementedError):
            manager.addfont(file)
    fonts = [
        one
        for one in manager.ttflist
        if one.style == "normal" and _PLACEHOLDERS not in one.name.lower()
    ]
    fonts.sort(key=lambda one: ("Sans" not in one.name, one.name, one.weight != 400, one.fname))
    files: dict[str, str] = {}
    for one in fonts:
        files.setdefault(one.name, one.fname)
    return files
