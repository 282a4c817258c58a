"""What a run's folder says about the jobs that have been done."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from skerry.jobs.graph import Job, settings_among, with_ancestors


def record_of(folder: Path, job: Job) -> dict[str, Any] | None:
    """The job's record, if it and all the files that it lists are there."""
    try:
        record = json.loads((folder / job.record.path).read_bytes())
        return record if all((folder / file).is_file() for file in record["outputs"]) else None
    except (OSError, ValueError, KeyError, TypeError):
        return None


def is_done(folder: Path, jobs: Iterable[Job]) -> bool:
    """Whether these jobs and all before them are up to date."""
    return all(
        (record_of(folder, job) or {}).get("fingerprint") == job.fingerprint
        for job in with_ancestors(jobs)
    )


def has_its_settings(record: dict[str, Any], job: Job) -> bool:
    return record.get("settings") == settings_among(job.description["arguments"])


def is_stored(folder: Path, jobs: Iterable[Job]) -> bool:
    """Whether the results of these jobs are there, from today's settings if not today's code."""
    return all(
        (record := record_of(folder, job)) is not None and has_its_settings(record, job)
        for job in with_ancestors(jobs)
        if not job.step.draws
    )
