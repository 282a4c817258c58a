"""What a run's folder says about the jobs that have been done."""

import json
import os
import time
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from pydantic_core import to_jsonable_python

from skerry.artifacts.files import content_mark, file_hash
from skerry.jobs.graph import Job, settings_among, with_ancestors
from skerry.jobs.study import Study


def has_its_settings(record: dict[str, Any], job: Job) -> bool:
    return record.get("settings") == settings_among(job.description["arguments"])


class Ledger:
    """The records of a run's jobs, each read once. Content decides, and never a date."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.record = cache(self._record)
        self.is_current = cache(self._is_current)

    def _record(self, job: Job) -> dict[str, Any]:
        """Empty unless it and all the files that it lists are there."""
        try:
            record = json.loads((self.folder / job.record.path).read_bytes())
            is_whole = all((self.folder / file).is_file() for file in record["outputs"])
            return record if is_whole and isinstance(record["inputs"], dict) else {}
        except (OSError, ValueError, KeyError, TypeError):
            return {}

    def _is_current(self, job: Job) -> bool:
        """Whether it ran with today's settings and code, on the files that are there now."""
        return self.record(job).get("fingerprint") == job.fingerprint and self._read_these(job)

    def _read_these(self, job: Job) -> bool:
        record = self.record(job)
        made = {
            path: sha256
            for earlier in job.upstream
            for path, sha256 in self.record(earlier).get("outputs", {}).items()
        }

        def is_same(path: str, sha256: str) -> bool:
            if path in job.files:
                mark = content_mark(Path(path))
                was = record.get("marks", {}).get(path)
                return mark in (sha256, was) or file_hash(Path(path)) == sha256
            if path.startswith("provenance/"):
                return file_hash(self.folder / path) == sha256
            return bool(made.get(path, sha256) == sha256)

        try:
            return all(is_same(*read) for read in record["inputs"].items())
        except OSError:
            return False

    def is_done(self, jobs: Iterable[Job]) -> bool:
        """Whether these jobs and all before them are up to date."""
        return all(map(self.is_current, with_ancestors(jobs)))

    def is_stored(self, jobs: Iterable[Job]) -> bool:
        """Whether their results are there, from today's settings and data if not today's code."""
        return all(
            self.record(job) and has_its_settings(self.record(job), job) and self._read_these(job)
            for job in with_ancestors(jobs)
            if not job.step.draws
        )

    def is_of_an_earlier_release(self, config: Mapping[str, Any], study: Study) -> bool:
        """Whether the study stands as an earlier Skerry left it, from this very config.

        Its jobs then had other arguments, so only the manifest can tell. If so, the study is cut
        down, in place, to the files that were made in those days.
        """
        try:
            manifest = json.loads((self.folder / "manifest.json").read_bytes())
            is_same = manifest["config"] == to_jsonable_python(config)
            fingerprints = {name: job["fingerprint"] for name, job in manifest["jobs"].items()}
        except (OSError, ValueError, KeyError, TypeError, AttributeError):
            return False
        outcomes = [study.outcome, *study.points.values()]
        if not is_same or not all(
            self.record(job).get("fingerprint", "") == fingerprints.get(job.name)
            and self._read_these(job)
            for job in with_ancestors(outcome.results for outcome in outcomes)
        ):
            return False
        for outcome in outcomes:
            results = outcome.results
            kept = {
                name: path
                for name, path in results.step.outputs.items()
                if results[name].path in self.record(results)["outputs"]
            }
            if kept:  # A point that failed made nothing.
                results.keep_only(kept)
            outcome.extras[:] = [
                job for job in outcome.extras if job.name in fingerprints or self._can_draw(job)
            ]
        return True

    def _can_draw(self, job: Job) -> bool:
        """Whether it draws from stored files alone."""
        return job.step.draws and all(
            one.path in self.record(one.job).get("outputs", ()) for one in job.inputs
        )


def put_dates_in_order(records: Iterable[tuple[Path, Iterable[Path]]]) -> None:
    """Dates each record after the files that come before it, and none in the future.

    Snakemake goes by dates as well, which a copy shuffles and a wrong clock puts ahead.
    """
    now = time.time_ns()
    for record, earlier in records:
        with suppress(OSError):
            own = record.stat().st_mtime_ns
            latest = max((path.stat().st_mtime_ns for path in earlier if path.exists()), default=0)
            if not latest <= own <= now:
                os.utime(record, ns=(now, now))
