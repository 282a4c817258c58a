"""Fetching pinned files into the cache, from a mirror or from their address."""

import logging
import os
import shutil
from pathlib import Path
from urllib.parse import quote

from skerry.artifacts.files import atomic, file_hash
from skerry.errors import DataError
from skerry.inputs.settings import Source

ATTEMPTS = 3
log = logging.getLogger("skerry")


def retrieve(source: Source) -> list[Path]:
    """The source's files, each checked against its pin. Nothing else ever enters the cache."""
    cache = Path(os.environ.get("SKERRY_CACHE") or "downloads")
    paths = []
    for name, pinned in source.files.items():
        path = cache / source.relative_path(name)
        if not (path.is_file() and mark_like(pinned, path) == pinned.lower()):
            with atomic(path) as scratch:
                origin = _fetch(source, name, scratch)
                if (found := mark_like(pinned, scratch)) != pinned.lower():
                    what = "size is" if pinned.endswith("bytes") else "SHA-256 starts"
                    raise DataError(
                        f"{origin} is corrupt or has changed: its {what} {found[:12]}, "
                        f"and the pinned one {pinned[:12]}. It was not kept. "
                        "Replace the copy, or pin the new hash if the change is meant."
                    )
            log.info("Fetched %s", origin)
        paths.append(path)
    return paths


def mark_like(pinned: str, path: Path) -> str:
    """The file's size or its hash, whichever it is pinned by."""
    return f"{path.stat().st_size} bytes" if pinned.endswith("bytes") else file_hash(path)


def _fetch(source: Source, name: str, target: Path) -> str:
    if mirror := os.environ.get("SKERRY_MIRROR"):
        copy = Path(mirror) / source.relative_path(name)
        if not copy.is_file():
            raise DataError(
                f"SKERRY_MIRROR is set, but {copy} is not there. "
                "Put the file there, or unset SKERRY_MIRROR to download it."
            )
        shutil.copyfile(copy, target)
        return str(copy)
    url = f"{source.url.rstrip('/')}/{quote(name)}"
    _download(url, target)
    return url


def _download(url: str, target: Path) -> None:
    import pooch
    import requests

    for attempt in range(1, ATTEMPTS + 1):
        try:
            pooch.HTTPDownloader(timeout=60, chunk_size=1 << 16)(url, str(target), None)
            return
        except requests.HTTPError as error:
            cause = f"the server answered {error.response.status_code} {error.response.reason}"
            if error.response.status_code < 500:
                break
        except requests.exceptions.ChunkedEncodingError:
            cause = "the connection broke before the end of the file"
        except requests.RequestException:
            cause = "the server could not be reached"
        log.info("Attempt %d at %s failed: %s", attempt, url, cause)
    raise DataError(
        f"Could not download {url}: {cause}. "
        "Run again, or set SKERRY_MIRROR to a folder with a copy."
    )
