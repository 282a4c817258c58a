"""How many years an input can cover, as far as that is known before any job runs.

A study plans by it no job for a year that does not exist. It may be too high, but not too low.
"""

import json
from contextlib import suppress
from math import inf
from pathlib import Path

from skerry.artifacts.files import atomic, content_mark, text_hash
from skerry.errors import SkerryError
from skerry.inputs.settings import InputSettings
from skerry.jobs.execute import run_in_memory
from skerry.jobs.graph import Job

_READ_UP_TO_BYTES = 20e6
_MEMO = Path(".snakemake") / "skerry_spans"
_DAYS = 365


def most_years(ingest: Job) -> float:
    """Small files are read for it. A download is not, so that the plan never depends on a cache."""
    settings = InputSettings.model_validate(ingest.arguments["settings"])
    if settings.holds != "series":
        return 0
    if settings.synthetic:
        return getattr(settings.synthetic, "years", 0)
    if settings.years:
        return len(settings.years)
    if settings.start and settings.end:
        return ((settings.end - settings.start).days + 1) // _DAYS
    paths = list(map(Path, ingest.files))
    if ingest.upstream or not paths or _are_made_by_a_rule(paths):
        return inf
    if sum(path.stat().st_size for path in paths) > _READ_UP_TO_BYTES:
        return inf
    marks = [ingest.fingerprint, *map(content_mark, paths)]
    memo = _MEMO / f"{text_hash(' '.join(marks))}.json"
    with suppress(OSError, ValueError):
        return int(json.loads(memo.read_bytes()))
    try:
        times = run_in_memory([ingest])[ingest["data"].path]["time"].to_numpy()
    except (SkerryError, KeyError):  # Its own job will say what is wrong.
        return inf
    span = len(times) * (times[-1] - times[0]) / max(len(times) - 1, 1)
    years = int(span.astype("timedelta64[D]").astype(int)) // _DAYS
    if _MEMO.parent.is_dir():  # A workflow plans often, and a call from Python leaves no file.
        with suppress(OSError), atomic(memo) as scratch:
            scratch.write_text(json.dumps(years))
    return years


def _are_made_by_a_rule(paths: list[Path]) -> bool:
    """Files that were once missing are never read, or the plan would change once they are made.

    A cluster's node plans the run again, and must find the very jobs that it is sent.
    """
    mark = _MEMO / f"{text_hash(json.dumps(list(map(str, paths))))}.was_missing"
    if all(path.is_file() for path in paths):
        return mark.exists()
    with suppress(OSError), atomic(mark) as scratch:
        scratch.touch()
    return True
