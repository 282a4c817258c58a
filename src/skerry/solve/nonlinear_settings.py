"""Settings of the nonlinear solver."""

from skerry.settings import Positive
from skerry.solve.settings import LinearSolverSettings


class NonlinearSolverSettings(LinearSolverSettings):
    """Limits of a nonlinear solve. One that ends outside them fails its job."""

    max_gap: Positive = 1e-5
    """The largest relative gap between the solution and the local optimum that it approaches."""
