"""Settings of the linear solver."""

from skerry.settings import Positive, Settings


class LinearSolverSettings(Settings):
    """Limits of a linear solve. One that ends outside them fails its job."""

    time_limit_minutes: Positive = 60
    """For one solve."""
    max_gap: Positive = 1e-6
    """The largest relative gap between the solution and its proven bound."""
