"""A study's first screen, also where its summary has no design and no key figures.

A run that an earlier release stored has none, and a kind from another package need not give any.
They are then read from the tables that all kinds share, and from the summary's quantities.
"""

import re
from dataclasses import dataclass
from typing import Any

import pandas as pd

from skerry import wording
from skerry.artifacts.summary import MOST_KEY_FIGURES, Reading
from skerry.jobs.spelling import Spelling, spelt
from skerry.report import digits
from skerry.report.headings import heading

_END_OF_A_SENTENCE = re.compile(r"(?<=\.) (?=[A-Z])")


@dataclass(frozen=True)
class Decision:
    first_sentence: str
    other_sentences: str
    design: list[Reading]
    key_figures: list[Reading]
    base_case: str


def decision_of(
    summary: dict[str, Any],
    shared: dict[str, pd.DataFrame],
    headline: str,
    currency: str,
    spelling: Spelling,
) -> Decision:
    """`shared` has `parts` and `economics` if the study has them, and `headline` is its kind's."""
    first, *others = _END_OF_A_SENTENCE.split(summary["answer"], maxsplit=1)
    design, figures = (
        [Reading(**one) for one in summary.get(key, [])] for key in ("design", "key_figures")
    )
    return Decision(
        first,
        "".join(others),
        design or _first_design(shared.get("parts")),
        figures or _leading(summary["quantities"], headline, currency, spelling),
        summary.get("base_case", ""),
    )


def change_of(reading: Reading) -> str:
    """From the base case, as `+12 %`. It is empty where a percentage would mislead."""
    value, base = reading.value, reading.base_value
    if value is None or base is None or min(value, base) <= 0 or reading.unit == "%":
        return ""
    percent = 100 * (value / base - 1)
    if not (-99.5 < percent < 100 and abs(percent) >= 0.05) or reading.text == reading.base_text:
        return ""
    return f"{percent:+.{0 if abs(percent) >= 10 else 1}f} %".replace("-", "\N{MINUS SIGN}")


def _first_design(parts: pd.DataFrame | None) -> list[Reading]:
    if parts is None or parts.empty:
        return []
    own = parts[parts["design"] == parts["design"].iloc[0]]
    return [Reading.of(str(row.part), row.size, row.unit) for row in own.itertuples()]


def _leading(
    quantities: dict[str, float], headline: str, currency: str, spelling: Spelling
) -> list[Reading]:
    """Those that a sweep would plot, and then the first of the others."""
    named = {spelt(name, spelling): value for name, value in quantities.items()}
    order = sorted(named, key=lambda name: not re.fullmatch(headline, name))
    shown = [name for name in order if pd.notna(named[name])][:MOST_KEY_FIGURES]
    are_of_one_design = len({name.rpartition(".")[0] for name in shown}) == 1
    readings = []
    for name in shown:
        words, unit = heading(name.rpartition(".")[2] if are_of_one_design else name, currency)
        factor, shown_unit = digits.rescaled(abs(named[name]), unit)
        text = f"{wording.number(factor * named[name])} {shown_unit}".strip()
        readings.append(Reading(name=words, text=text, value=named[name], unit=unit))
    return readings
