"""One optimal power flow of a pglib case, from its tables, against PYPOWER's `runopf`."""

from functools import partial

import numpy as np
from demo import arguments_of
from measure import Benchmark, Work

from skerry.inputs.retrieve import retrieve
from skerry.inputs.settings import shipped_sources
from skerry.readers.networks.matlab_script import assigned
from skerry.studies.grid_storage.dispatch import solve_dispatch
from skerry.studies.grid_storage.plan import DISPATCH

GEN_COLUMNS = 21


def _changes(buses: int) -> dict[str, object]:
    name = f"pglib_case{buses}"
    study = {"kind": "grid_storage", "mode": "dispatch", "case": name}
    return {"inputs": {name: {"source": name}}, "studies": {name: study}}


def ours(buses: int, size: int) -> Work:
    """With the model's build and the checks. Ten times the size is ten hours of the same load."""
    changes = _changes(buses) | {f"studies.pglib_case{buses}.factors": {"load": [1] * size}}
    given = arguments_of(DISPATCH, changes)
    return lambda: [float(solve_dispatch(**given)["cost"].sum()) / size]


def theirs(buses: int, size: int) -> Work:
    from pypower.api import opf, ppoption

    (path,) = retrieve(shipped_sources()[f"pglib_case{buses}"])
    case = assigned(path.read_text(encoding="utf-8"), {})
    case |= {"baseMVA": case["baseMVA"].item(), "version": "2"}
    case["gen"] = np.pad(case["gen"], [(0, 0), (0, GEN_COLUMNS - case["gen"].shape[1])])
    case.pop("areas", None)
    return lambda: [opf(case, ppoption(VERBOSE=0, OUT_ALL=0))["f"]]


BENCHMARKS = [
    Benchmark(
        "grid_storage",
        f"an optimal power flow of pglib's {buses} buses",
        "PYPOWER",
        partial(ours, buses),
        partial(theirs, buses),
        tolerance=2e-4,
        target=2,
        grows="hours",
    )
    for buses in (118, 300, 500)
]
