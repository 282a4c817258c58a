"""A front as the page's explorer takes it, and the plotting library that the page carries."""

import base64
import gzip
import os
import struct
import zlib
from contextlib import suppress
from importlib.util import find_spec
from math import ceil
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from skerry.artifacts.files import atomic
from skerry.jobs.spelling import Spelling, spelt
from skerry.report.headings import heading

MAX_DESIGNS = 5000
LEADING_SHARE = 0.05


def roles(worse: pd.DataFrame) -> pd.Series:
    """Each design's role on one front, from its objectives, turned so that higher is worse.

    All-rounders are the 5 % whose worst rank over the objectives is best. Specialists are the
    others that rank in the best 5 % of some objective.
    """
    ranks = worse.loc[:, worse.nunique() > 1].rank(method="min")
    leading = ceil(LEADING_SHARE * len(worse))
    role = pd.Series("other", worse.index)
    role[ranks.min(axis=1) <= leading] = "specialist"
    # With two objectives and two designs, each is last in one: neither is an all-rounder.
    worst = ranks.max(axis=1)
    is_never_last = worst < ranks.max().max()
    role[(worst.rank(method="min") <= leading) & is_never_last] = "all-rounder"
    return role


def explorer_data(
    front: dict[str, Any], currency: str = "", spelling: Spelling = (), marked: str | None = None
) -> dict[str, Any] | None:
    """`front` is a `Front` with its tables read, and `marked` is the design of the answer."""
    columns = [*front["designs"], *(() if front["scenarios"] is None else front["scenarios"])]
    labels = {name: str(heading(spelt(name, spelling), currency)) for name in columns}
    front = front | {"labels": labels | front["labels"]}
    designs, objectives = front["designs"], front["objectives"]
    designs = designs[np.isfinite(designs[list(objectives)].astype(float)).all(axis=1)]
    if len(designs) < 2:
        return None
    total = len(designs)
    designs = designs.iloc[:: ceil(total / MAX_DESIGNS)]
    groups = designs[front["group"]].astype(str) if front["group"] else pd.Series("", designs.index)
    signs = {name: 1 if sense == "min" else -1 for name, sense in objectives.items()}
    worse = designs[list(signs)] * pd.Series(signs)
    role = pd.concat(roles(part) for _, part in worse.groupby(groups)).reindex(designs.index)
    key = front["name"]
    names = designs[key].tolist() if key else []
    return {
        "recommended": names.index(marked) if marked in names else None,
        "columns": [
            {"name": name, "label": front["labels"][name], "values": _plain(values.to_numpy())}
            for name, values in designs.items()
        ],
        "objectives": list(signs.items()),
        "axes": list(dict.fromkeys([*front["decisions"], *objectives])),
        "names": [
            f"{key.replace('_', ' ')} {value}" if key else f"design {row + 1}"
            for row, value in designs[key or designs.columns[0]].items()
        ],
        "groups": groups.tolist(),
        "first_group": front["first_group"],
        "roles": role.tolist(),
        "scenarios": _scenarios(front, designs),
        "total": total,
    }


def _scenarios(front: dict[str, Any], designs: pd.DataFrame) -> dict[str, Any] | None:
    if (table := front["scenarios"]) is None:
        return None
    across, key = front["scenario"], front["name"]
    measures = [name for name in table if name in front["objectives"]]
    measures = measures or [name for name in table if name not in (across, key, "probability")]
    rows = table.groupby(key, sort=False).indices
    values = {name: table[name].to_numpy() for name in (across, *measures)}
    return {
        "promises": front["promises"],
        "label": across.replace("_", " "),
        "measures": [[name, front["labels"][name]] for name in measures],
        "designs": [
            [_plain(column[rows.get(design, [])], 5) for column in values.values()]
            for design in designs[key]
        ],
    }


def _plain(values: np.ndarray, digits: int = 10) -> list[Any]:
    if values.dtype.kind == "f":
        return [float(f"{one:.{digits}g}") if np.isfinite(one) else None for one in values]
    return [None if pd.isna(one) else one for one in values.tolist()]


def plotting_library() -> str:
    """Plotly's script, compressed to a third, so that the page can still be mailed."""
    package = find_spec("plotly")
    assert package is not None
    script = (Path(str(package.origin)).parent / "package_data" / "plotly.min.js").read_bytes()
    return base64.b64encode(_compressed(script)).decode()


def _compressed(script: bytes) -> bytes:
    """Compressing takes longer than the rest of a small report, so the user's cache keeps it."""
    # A gzip file ends with the checksum and the length of its content.
    ending = struct.pack("<II", zlib.crc32(script), len(script))
    with suppress(OSError, RuntimeError):
        if (packed := _kept(ending).read_bytes()).endswith(ending):
            return packed
    packed = gzip.compress(script, 6, mtime=0)
    with suppress(OSError, RuntimeError), atomic(_kept(ending)) as scratch:
        scratch.write_bytes(packed)
    return packed


def _kept(checksum: bytes) -> Path:
    """It raises a RuntimeError for a user without a home."""
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    return cache / "skerry" / f"plotly-{checksum.hex()}.js.gz"
