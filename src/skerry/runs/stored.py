"""A finished run, as its manifest describes it."""

from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any

from skerry.artifacts import storage
from skerry.errors import DataError, listing

MANIFEST = "manifest.json"
_OF_A_JOB = {"code_hash", "fingerprint", "inputs", "settings", "skerry_version"}


@dataclass(frozen=True)
class StoredRun:
    folder: Path
    manifest: dict[str, Any]

    @property
    def artifacts(self) -> dict[str, dict[str, Any]]:
        return self.manifest["artifacts"]

    @property
    def jobs(self) -> dict[str, dict[str, Any]]:
        return self.manifest["jobs"]

    def data_files(self, job: str) -> dict[str, str]:
        """The files from outside the run that a job read, with their hashes."""
        return {
            path: sha256
            for path, sha256 in self.jobs[job]["inputs"].items()
            if path not in self.artifacts and not path.startswith("provenance/")
        }


def open_run(folder: Path) -> StoredRun:
    folder = folder.parent if folder.name == MANIFEST else folder
    if not (path := folder / MANIFEST).is_file():
        runs = sorted(one.parent for one in folder.glob(f"*/{MANIFEST}"))
        hint = f"Name one run: {listing(runs)}." if runs else "Name a run that has finished."
        raise DataError(f"{folder} has no {MANIFEST}. {hint}")
    run = StoredRun(folder, storage.read(path))
    try:
        for name, entry in run.artifacts.items():
            storage.check_version(folder / name, entry["schema_version"])
            if not (entry["sha256"] and run.jobs[entry["job"]].keys() >= _OF_A_JOB):
                raise KeyError(name)
        for name in (*run.artifacts, *run.jobs):
            if PurePosixPath(name).is_absolute() or ".." in PurePosixPath(name).parts:
                raise DataError(f"{path} names {name}, which lies outside its run.")
    except (KeyError, TypeError, AttributeError) as error:
        raise DataError(f"{path} is damaged ({error!r}), or is not Skerry's.") from None
    return run
