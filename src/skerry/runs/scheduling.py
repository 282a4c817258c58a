"""Keeping Snakemake's scheduler from taking a core for itself."""

from typing import Any

_DEFAULT_JOBS_AND_SECONDS = (100, 1)


def drop_default_rate_limit(scheduler: Any) -> None:
    """A limit that the user has set stays. The default one is never reached, and no flag lifts it.

    Under a limit, each finished job leaves a timer that goes through all the ready jobs every
    second, so after some hundreds of jobs the scheduler does little else.
    """
    limit = getattr(scheduler, "job_rate_limiter", None)
    if limit and (limit.max_jobs, limit.timespan) == _DEFAULT_JOBS_AND_SECONDS:
        scheduler.job_rate_limiter = None
