"""A model's answers, correction steps included, against the 9 x 6 program's exact solve.

The works return their objectives plus the paper's constant, which must agree within 2 %. An answer
takes as long however well the model is trained, so it is trained briefly. The swarm is too slow to
repeat here: a study's `speed.csv` sets it against the model in one run.
"""

from functools import partial

import jax
import numpy as np
import xarray as xr
from measure import Benchmark, Work

from skerry.jobs.checkpoint import Checkpoint
from skerry.jobs.streams import Stream
from skerry.studies.bilevel.instances import draw_instances, problem_of
from skerry.studies.bilevel.model import LearnedModel
from skerry.studies.bilevel.results import CONSTANT
from skerry.studies.bilevel.runtime import on_processor
from skerry.studies.bilevel.settings import QuadraticProgram, Training
from skerry.studies.bilevel.training import train

ANSWERS, SOLVED = 1000, 100
_TRAINING = Training(epochs=4, corrections=10, correction_rate=0.003)
_STREAM = Stream(seed=1, name="learned_design/bqp_9x6/instances")


def _instances(size: int) -> xr.Dataset:
    counts = {"training": _TRAINING.instances, "validation": 2, "test": ANSWERS * size}
    return draw_instances(
        {}, QuadraticProgram(kind="quadratic", upper=9, lower=6), counts, _STREAM, 1
    )


def learned(size: int, batched: bool) -> Work:
    instances = _instances(size)
    answer = LearnedModel(train(instances, _TRAINING, _STREAM, 1, Checkpoint())["model"]).rows
    test = instances["test"].to_numpy()
    batches = [test] if batched else test[:, None]
    answer(batches[0])
    return lambda: np.vstack([answer(one) for one in batches])[:, -2] + CONSTANT


def exact(size: int) -> Work:
    instances = _instances(size)
    problem, some = problem_of(instances), instances["test"].to_numpy()[:SOLVED]
    assess = jax.jit(jax.vmap(problem.assess))

    def work() -> np.ndarray:
        with on_processor(1):
            designs = np.array([problem.exact(one) for one in some])
            return np.asarray(assess(some, designs)[0]) + CONSTANT

    return work


BENCHMARKS = [
    Benchmark(
        "bilevel",
        f"{ANSWERS:,} answers to the 9 x 6 program, {words}",
        "active-set enumeration",
        partial(learned, batched=batched),
        exact,
        share=SOLVED / ANSWERS,
        tolerance=0.02,
        target=100,
        grows="answers",
    )
    for words, batched in (("batched", True), ("one at a time", False))
]
