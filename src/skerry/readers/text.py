"""Bytes to text, whatever the compression and the encoding."""

import codecs
from pathlib import Path

from skerry.errors import DataError
from skerry.readers.archives import MAX_BYTES, too_large, unpacked

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path) -> bytes:
    """The content of one small file, which may be packed."""
    contents = [read_whole(file) for _, file in unpacked(path)]
    if len(contents) > 1:
        raise DataError(f"it is an archive of {len(contents)} files, and one is needed.")
    return contents[0]


def read_whole(path: Path) -> bytes:
    if path.stat().st_size > MAX_BYTES:
        raise too_large()
    return path.read_bytes()


def decode(content: bytes, notes: list[str] | None = None) -> str:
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
        if notes is not None:
            notes.append("The file is not Unicode. Its names were read as Windows-1252.")
    text = text.rstrip("\x00\x1a")
    if (nul := text.find("\x00")) >= 0:
        if nul > 2000 or text.count("\x00") == 1:
            line = text.count("\n", 0, nul) + 1
            raise DataError(f"line {line} has a NUL byte, so the file is damaged or is not text.")
        raise DataError(
            "it is of no format that is known: not a table, a workbook, JSON, XML or NetCDF."
        )
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.replace("\ufeff", "").replace("\xa0", " ")
