"""Bytes to text, whatever the compression and the encoding."""

import codecs
import gzip
import zlib
from pathlib import Path

from skerry.errors import DataError

MAX_BYTES = 2 * 1024**3
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path) -> bytes:
    """A file's content, unpacked if it is gzipped."""
    too_large = DataError(
        f"it holds more than the limit of {MAX_BYTES >> 30} GiB of text. Split it."
    )
    if path.stat().st_size > MAX_BYTES:
        raise too_large
    content = path.read_bytes()
    if not content.startswith(b"\x1f\x8b"):
        return content
    try:
        with gzip.open(path) as file:
            pieces, size = [], 0
            while piece := file.read(1 << 24):
                pieces.append(piece)
                size += len(piece)
                if size > MAX_BYTES:
                    raise too_large
    except (OSError, EOFError, zlib.error):
        raise DataError("it is a damaged or cut-off gzip file. Download it again.") from None
    return b"".join(pieces)


def decode(content: bytes) -> str:
    """Text with plain line ends. Bytes that are not Unicode are taken as Windows-1252."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), "utf-8")
    head = content[:400]
    if encoding == "utf-8" and head.count(0) > len(head) / 3:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        # A wrong code page can garble a header, but never a number or a date.
        text = content.decode("cp1252", errors="replace")
    if "\x00" in text:
        raise DataError("it is not a text file. Skerry reads CSV and NetCDF.")
    return text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "").rstrip("\x1a")
