"""What every study hands to the report, whatever its kind."""

from math import isfinite
from typing import Self

from pydantic import BaseModel

from skerry import wording

MOST_KEY_FIGURES = 6


class Reading(BaseModel):
    """One size or one result of the answer's design, beside that of the base case."""

    name: str
    text: str
    """As it is shown, in the unit that suits its size."""
    value: float | None = None
    unit: str = ""
    """Of `value` and `base_value`."""
    base_text: str = ""
    base_value: float | None = None
    remark: str = ""

    @classmethod
    def of(
        cls, name: str, value: float, unit: str, base: float | None = None, remark: str = ""
    ) -> Self:
        """A value that is not known has no text, and the first screen leaves it out."""
        own, other = _known(value), _known(base)
        return cls(
            name=name,
            text="" if own is None else wording.amount(own, unit),
            value=own,
            unit=unit,
            base_text="" if other is None else wording.amount(other, unit),
            base_value=other,
            remark=remark,
        )

    @classmethod
    def of_money(
        cls, name: str, value: float, currency: str, base: float | None = None, remark: str = ""
    ) -> Self:
        """From sums in whole units of the currency."""
        reading = cls.of(name, value, currency, base, remark)
        if reading.value is not None:
            reading.text = wording.money(reading.value, currency)
        if reading.base_value is not None:
            reading.base_text = wording.money(reading.base_value, currency)
        return reading


def _known(value: float | None) -> float | None:
    return float(value) if value is not None and isfinite(value) else None


class Summary(BaseModel):
    """The content of a study's `summary.json`."""

    answer: str
    """The answer to the study's question, in at most two short sentences."""
    design: list[Reading] = []
    """The size of each part of the design that the answer is about."""
    key_figures: list[Reading] = []
    """The four to six results that a decision rests on."""
    base_case: str = ""
    """What the design and the key figures are set against, as a heading. It may be nothing."""
    warnings: list[str] = []
    """Each a reason not to rely on the answer as it stands, with the setting to change."""
    data_labels: list[str]
    """Which of its inputs are synthetic or stand-ins. Empty where all are real."""
    quantities: dict[str, float]
    """Results by name, for sweeps and the scorecard."""
    real_quantities: list[str] = []
    """Those of them that rest on real data alone, although others of the study do not."""
    notes: list[str]
    """Its further findings, and what a reader should know before trusting the answer."""
    max_residual: float
    """The largest violation that the separate check found, in its balance's own unit."""
