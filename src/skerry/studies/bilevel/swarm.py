"""The baseline where no optimum can be proven: pymoo's particle swarm on eq. 69."""

from collections.abc import Callable

import jax
import numpy as np
from pymoo.algorithms.soo.nonconvex.pso import PSO
from pymoo.core.problem import Problem as Search

from skerry.studies.bilevel.problem import Problem
from skerry.studies.bilevel.settings import Swarm

INERTIA, COGNITIVE, SOCIAL = 0.9, 0.5, 0.5
Searched = tuple[np.ndarray, np.ndarray]
"""The best design, and the objective and violation of the best so far at each iteration."""


def swarm_search(problem: Problem, swarm: Swarm) -> Callable[[np.ndarray, int], Searched]:
    """A search that takes an instance and a seed. Each iteration is one compiled call."""
    assess = jax.jit(jax.vmap(problem.assess, (None, 0)))

    def search(parameters: np.ndarray, seed: int) -> Searched:
        space = Search(len(problem.designs), xl=problem.lowest, xu=problem.highest)
        particles = PSO(
            swarm.particles, w=INERTIA, c1=COGNITIVE, c2=SOCIAL, adaptive=False, pertube_best=False
        )
        particles.setup(space, termination=("n_gen", swarm.iterations), seed=seed)
        least, best, course = np.inf, (problem.typical, np.full(2, np.nan)), []
        for _ in range(swarm.iterations):
            asked = particles.ask()
            designs = asked.get("X")
            scores = np.column_stack(assess(parameters, designs)[:2])
            merit = np.nan_to_num(scores @ [1, swarm.penalty], nan=np.inf)
            particles.tell(asked.set("F", merit[:, None]))
            if merit[place := merit.argmin()] < least:
                least, best = merit[place], (designs[place], scores[place])
            course.append(best[1])
        return best[0], np.array(course)

    return search
