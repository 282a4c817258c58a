"""How JAX is run: on the processor, in double precision, and within a job's threads."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

import jax


@contextmanager
def on_processor(threads: int | None = None) -> Iterator[None]:
    """XLA sizes its thread pools once, when a process first uses it, and ignores OpenMP's limit."""
    if threads is not None:
        os.environ["PJRT_NPROC"] = str(threads)
    with jax.enable_x64(True), jax.default_device(jax.devices("cpu")[0]):
        yield
