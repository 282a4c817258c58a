"""The points of a sweep, gathered into one table."""

import re
from typing import Any

import pandas as pd

from skerry.artifacts.summary import Summary


def gather_sweep(
    values: list[dict[str, Any]], summaries: list[dict[str, Any]], headline: str
) -> dict[str, Any]:
    quantities = pd.DataFrame(summary["quantities"] for summary in summaries)
    leading = [name for name in quantities if re.fullmatch(headline, name)]
    leading.sort(key=lambda name: quantities[name].nunique() == 1)
    quantities = quantities[leading + [name for name in quantities if name not in leading]]
    spans = [
        f"{name} runs from {quantities[name].min():,.4g} to {quantities[name].max():,.4g}"
        for name in leading[:3]
        if quantities[name].nunique() > 1
    ] or ["the leading results do not change"]
    summary = Summary(
        answer=f"Over {len(values)} points of {' and '.join(values[0])}, {'; '.join(spans)}.",
        data_labels=list(dict.fromkeys(text for one in summaries for text in one["data_labels"])),
        quantities={},
        notes=[],
        max_residual=max(one["max_residual"] for one in summaries),
    )
    return {"summary": summary, "sweep": pd.concat([pd.DataFrame(values), quantities], axis=1)}
