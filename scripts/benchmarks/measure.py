"""Timing one piece of work in a process of its own, with its peak memory."""

import resource
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import KW_ONLY, dataclass
from multiprocessing import get_context
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from skerry.jobs.usage import peak_mb

Work = Callable[[], ArrayLike]

# Quick work is repeated, and its least time counts.
ENOUGH_SECONDS, MOST_REPEATS = 1.5, 5


@dataclass(frozen=True)
class Benchmark:
    """`ours` and `theirs` take a size (1 is the usual one), set up, and return the work to time.

    Both works return the same numbers. A slow baseline may do only the first `share` of them.
    """

    kind: str
    what: str
    baseline: str
    ours: Callable[[int], Work]
    theirs: Callable[[int], Work] | None
    share: float = 1.0
    tolerance: float = 1e-6
    target: float | None = None
    by_the_clock: bool = False
    """For work on several cores, which needs an idle machine."""
    _: KW_ONLY
    grows: str | None = "size"
    """What there is ten times as much of in the larger run. Without it there is no such run."""
    slow: bool = False
    """It takes minutes, and so runs only when `--slow` asks for it."""


def alone(kind: str, what: str, ours: Callable[[int], Work], **options: Any) -> Benchmark:
    """Work that no other program does, and which is therefore timed without a baseline."""
    return Benchmark(kind, what, "", ours, None, **options)


@dataclass(frozen=True)
class Measurement:
    seconds: float
    peak_mb: float
    numbers: np.ndarray


def _processor_seconds() -> float:
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def _largest_child_mb() -> float:
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    return peak / (1e6 if sys.platform == "darwin" else 1e3)


def _measure_here(
    prepare: Callable[[int], Work], size: int, by_the_clock: bool = False
) -> Measurement:
    """Processor time, which other work on the machine disturbs least."""
    work, times = prepare(size), []
    now = time.perf_counter if by_the_clock else _processor_seconds
    while sum(times) < ENOUGH_SECONDS and len(times) < MOST_REPEATS:
        started = now()
        numbers = work()
        times.append(now() - started)
    return Measurement(min(times), max(peak_mb(), _largest_child_mb()), np.ravel(numbers))


def measure(prepare: Callable[[int], Work], size: int, by_the_clock: bool = False) -> Measurement:
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(_measure_here, prepare, size, by_the_clock).result()
