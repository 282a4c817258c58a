"""What stands for the artifacts of a job that failed at one point of a sweep."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Failure:
    job: str
    """The job that failed first. Those after it inherit its failure."""
    cause: str
