"""A run's results, cut down to their names and a few statistics.

`python tests/digests.py FOLDER` records those of FOLDER/starters with the Skerry that is
installed. That is done once, at a release.
"""

import json
import sys
from numbers import Real
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from skerry.jobs.execute import run_in_memory
from skerry.plotting import Chart
from skerry.runs.config import read_config
from skerry.runs.plan import Run
from skerry.settings import overridden

_TEXTS_KEPT = 12


def run_of(config, changes=None):
    """A run of one study, and all that it makes. `changes` are to its settings, by dotted key."""
    run = Run(overridden(read_config(config), changes or {}))
    (study,) = run.studies.values()
    return run, run_in_memory(study.last_jobs)


def digest_of(made, added=None):
    """For each result file, each of its columns, variables, attributes or quantities.

    `added` are labels along the arrays' axes, by axis, that are left out.
    """
    return {
        path: {name: _statistics(values) for name, values in _fields(artifact, added or {}).items()}
        for path, artifact in made.items()
        if not path.startswith("inputs/") and not path.endswith(".xlsx")
    }


def _fields(artifact, added):
    if isinstance(artifact, Chart):
        artifact = artifact.data
    if isinstance(artifact, pd.DataFrame):
        return {str(name): column for name, column in artifact.items()}
    if isinstance(artifact, xr.Dataset):
        artifact = artifact.drop_sel({axis: added[axis] for axis in added if axis in artifact.dims})
        # Sentences may be reworded, so only the name of a text attribute is kept.
        attributes = {f"@{k}": v if isinstance(v, Real) else [] for k, v in artifact.attrs.items()}
        return {**artifact.variables, **attributes}
    return dict.fromkeys(artifact, ()) | artifact.get("quantities", {})


def _statistics(values):
    values = np.asarray(values)
    if values.dtype.kind not in "biuf":
        return {"texts": sorted(set(map(str, values.ravel())))[:_TEXTS_KEPT]}
    finite = values[np.isfinite(values)].astype(float)
    if not finite.size:
        return {"count": 0}
    numbers = finite.min(), finite.mean(), finite.max()
    return {"count": finite.size, "least, mean, most": [float(f"{one:.8g}") for one in numbers]}


if __name__ == "__main__":
    for starter in Path(sys.argv[1]).glob("starters/*.yaml"):
        lines = [
            json.dumps({"file": path, "field": name, **statistics})
            for path, fields in digest_of(run_of(starter)[1]).items()
            for name, statistics in fields.items()
        ]
        starter.with_suffix(".jsonl").write_text("\n".join(lines) + "\n")
