"""Settings of the linear solver."""

from skerry.errors import SolveError
from skerry.settings import Positive, Settings

INFEASIBLE = "is infeasible: its limits cannot all be met"
OUT_OF_TIME = "ran out of time. Raise solver.time_limit_minutes"


class LinearSolverSettings(Settings):
    """Limits of a linear solve. One that ends outside them fails its job."""

    time_limit_minutes: Positive = 60
    """For one solve."""
    max_gap: Positive = 1e-6
    """The largest relative gap between the solution and its proven bound."""

    def check_gap(self, gap: float, what: str) -> None:
        if not gap <= self.max_gap:
            raise SolveError(
                f"{what} ended with a gap of {gap:.1e}, above solver.max_gap ({self.max_gap:g})."
            )
