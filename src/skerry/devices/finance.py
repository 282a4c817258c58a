"""Setting an investment against the revenue of its years."""

from pydantic import Field

from skerry.settings import Positive, Settings


class Finance(Settings):
    """How daily revenue is set against investment."""

    discount_rate: float = Field(0.03, ge=0, lt=1)
    """A year, as a share."""
    years: int = Field(16, ge=1, le=100)
    """Years of revenue. The first is not discounted."""
    tax_factor: Positive = 0.7
    """The share of the investment that is left after tax credits."""

    @property
    def annuity_days(self) -> float:
        """The present value of a dollar a day."""
        return 365 * sum((1 + self.discount_rate) ** -n for n in range(self.years))


def annuity_years(discount_rate: float, years: float) -> float:
    """The present value of 1 at the end of each of so many years."""
    return (1 - (1 + discount_rate) ** -years) / discount_rate if discount_rate else years
