"""Every artifact of a run, with its hash and what it was made from."""

import platform
import re
from contextlib import suppress
from functools import cache
from importlib import metadata
from typing import Any

from skerry.artifacts.storage import SCHEMA_VERSION
from skerry.version import __version__

_TOOL = re.compile(r"extra == .dev.")


@cache
def software() -> dict[str, str]:
    """The versions of Python, of Skerry, and of the libraries that it runs on."""
    required = [line for line in metadata.requires("skerry") or () if not _TOOL.search(line)]
    versions = {"python": platform.python_version(), "skerry": __version__}
    for name in sorted({re.split(r"[^\w.-]", line)[0].lower() for line in required}):
        with suppress(metadata.PackageNotFoundError):
            versions.setdefault(name, metadata.version(name))
    return versions


def list_artifacts(
    run: str,
    seed: int,
    left_out: list[str],
    failures: list[dict[str, str]],
    records: list[dict[str, Any]],
    config: dict[str, Any],
    config_files: list[str],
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
        "config_files": config_files,
        "config": config,
        "software": software(),
        "studies_left_out": left_out,
        "failures": failures,
        "artifacts": dict(sorted(artifacts.items())),
        "jobs": jobs,
    }
