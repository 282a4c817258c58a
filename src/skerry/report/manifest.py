"""Every artifact of a run, with its hash and what it was made from."""

import platform
from importlib import metadata
from typing import Any

from skerry.artifacts.storage import SCHEMA_VERSION

_LIBRARIES = (
    "numpy",
    "scipy",
    "pandas",
    "xarray",
    "numba",
    "pymoo",
    "pyomo",
    "highspy",
    "scikit-learn",
    "pvlib",
)


def software() -> dict[str, str]:
    """The versions that can change a number."""
    versions = {name: metadata.version(name) for name in ("skerry", *_LIBRARIES)}
    return {"python": platform.python_version(), **versions}


def list_artifacts(
    run: str, seed: int, left_out: list[str], records: list[dict[str, Any]]
) -> dict[str, Any]:
    artifacts = {
        path: {"sha256": sha256, "schema_version": SCHEMA_VERSION, "job": record["job"]}
        for record in records
        for path, sha256 in record["outputs"].items()
    }
    jobs = {
        record["job"]: {
            key: value for key, value in record.items() if key not in ("job", "outputs")
        }
        for record in records
    }
    return {
        "run": run,
        "seed": seed,
        "software": software(),
        "studies_left_out": left_out,
        "artifacts": dict(sorted(artifacts.items())),
        "jobs": jobs,
    }
