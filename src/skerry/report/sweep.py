"""The points of a sweep, gathered into one table, and what each setting does to the results."""

import re
from collections import Counter
from typing import Any

import numpy as np
import pandas as pd

from skerry.artifacts.summary import MOST_KEY_FIGURES, Reading, Summary
from skerry.errors import SolveError, listing
from skerry.jobs.failure import Failure
from skerry.jobs.spelling import Spelling, spelt, undone

_DEGREE = 3
_WARNINGS_SHOWN = 3
_SETTINGS_NAMED = 3
_TO = " to "
_ROUNDING = 1e-9
SENSITIVITY = ["quantity", "setting", "share_of_variance", "rank_correlation"]


def gather_sweep(
    values: list[dict[str, Any]],
    folders: list[str],
    summaries: list[dict[str, Any] | Failure],
    assumptions: list[pd.DataFrame | Failure],
    sampled: list[str],
    headline: str,
    spelling: Spelling,
    verdict: str | None,
) -> dict[str, Any]:
    """`sampled` names the settings that were drawn from ranges."""
    settings = pd.DataFrame(values)
    failed = {n: one for n, one in enumerate(summaries) if isinstance(one, Failure)}
    done = {n: one for n, one in enumerate(summaries) if not isinstance(one, Failure)}
    if not done:
        raise SolveError(f"Every point failed. The first, in {failed[0].job}: {failed[0].cause}")
    quantities = pd.DataFrame([one["quantities"] for one in done.values()], list(done))
    quantities = quantities.rename(columns={name: f"result.{name}" for name in settings})
    own_names = undone(spelling)
    leading = [name for name in quantities if re.fullmatch(headline, spelt(name, own_names))]
    leading = leading or list(quantities)
    leading.sort(key=lambda name: not _varies(quantities[name]))
    quantities = quantities[list(dict.fromkeys([*leading, *quantities]))]
    design, figures = (_ranges(list(done.values()), key) for key in ("design", "key_figures"))
    spans = [_span(one.name, settings, done) for one in figures if _TO in one.text]
    spans += [
        f"{name} runs from {quantities[name].min():,.4g} to {quantities[name].max():,.4g}"
        for name in leading
        if _varies(quantities[name])
    ]
    span = _in_a_sentence(spans[0]) if spans else "the leading results do not change"
    over = listing(settings) if len(settings.columns) <= _SETTINGS_NAMED else "the swept settings"
    sentences, notes = [f"Over {len(values)} points of {over}, {span}."], []
    if verdict:
        passes = (quantities[verdict] == 1).reindex(settings.index, fill_value=False)
        sentences.insert(0, smallest_passing(settings, passes))
    if failed:
        sentences[1:] = [f"{len(failed)} of the points failed: see failures.csv."]
        notes.append("The failed points are left out of the figures and of the sensitivities.")
    summary = Summary(
        answer=" ".join(sentences),
        design=design,
        key_figures=figures[:MOST_KEY_FIGURES],
        warnings=_warnings(list(done.values())),
        data_labels=list(dict.fromkeys(t for one in done.values() for t in one["data_labels"])),
        quantities={},
        notes=notes,
        max_residual=max(one["max_residual"] for one in done.values()),
    )
    failures = settings.loc[list(failed)].assign(
        failed_job=[one.job for one in failed.values()],
        cause=[one.cause for one in failed.values()],
    )
    table = pd.concat([settings, quantities], axis=1)
    return {
        "summary": summary,
        "sweep": table.assign(failed=table.index.isin(list(failed)), folder=folders),
        "sensitivity": sensitivities(settings.loc[list(done)], quantities, sampled),
        "failures": failures.reset_index(drop=True),
        "assumptions": _shared_rows([one for one in assumptions if not isinstance(one, Failure)]),
    }


def _ranges(summaries: list[dict[str, Any]], key: str) -> list[Reading]:
    """Each size or key figure of the points, from its lowest to its highest."""
    by_name: dict[str, list[dict[str, Any]]] = {}
    for one in (one for summary in summaries for one in summary.get(key, [])):
        if one["value"] is not None:
            by_name.setdefault(one["name"], []).append(one)
    ranges = []
    for name, its in by_name.items():
        its.sort(key=lambda one: one["value"])
        lowest, highest = its[0]["text"], its[-1]["text"]
        number, _, unit = lowest.partition(" ")
        shares_a_unit = lowest != highest and highest.partition(" ")[2] == unit
        ends = dict.fromkeys([number if shares_a_unit else lowest, highest])
        openings = {one["remark"].partition(", ")[0] for one in its}
        remark = openings.pop() if len(openings) == 1 else ""  # Such as that it is calibrated.
        if len(its) < len(summaries):
            remark = f"at {len(its)} of {len(summaries)} points"
        ranges.append(Reading(name=name, text=_TO.join(ends), remark=remark))
    return ranges


def _span(name: str, settings: pd.DataFrame, summaries: dict[int, dict[str, Any]]) -> str:
    """A key figure's lowest and highest. If one setting is swept, each comes with its value."""
    found = {
        point: one
        for point, summary in summaries.items()
        for one in summary["key_figures"]
        if one["name"] == name and one["value"] is not None
    }
    points = sorted(found, key=lambda point: found[point]["value"])
    ends = []
    for point in (points[0], points[-1]):
        value = settings.iat[point, 0]
        at = value if isinstance(value, str) else f"{value:.4g}"
        ends.append(found[point]["text"] + f" (at {at})" * (len(settings.columns) == 1))
    return f"{name} runs from {_TO.join(ends)}"


def _in_a_sentence(words: str) -> str:
    """A heading loses its capital, and an abbreviation keeps it."""
    return words[0].lower() + words[1:] if words[1].islower() else words


def _warnings(summaries: list[dict[str, Any]]) -> list[str]:
    """Those of every point as they are, and of the others the most frequent few."""
    counts = Counter(warning for one in summaries for warning in one["warnings"])
    everywhere = [text for text, count in counts.items() if count == len(summaries)]
    others = [
        f"At {count} of {len(summaries)} points: {text}"
        for text, count in counts.most_common()
        if count < len(summaries)
    ]
    if (rest := len(others) - _WARNINGS_SHOWN) > 0:
        others[_WARNINGS_SHOWN:] = [f"The points' own summaries have {rest} more warnings."]
    return everywhere + others


def _shared_rows(tables: list[pd.DataFrame]) -> pd.DataFrame:
    """Each setting once. One that differs between the points is marked so."""
    rows = pd.concat(tables, ignore_index=True)
    varies = rows["value"].astype(str).groupby(rows["setting"]).transform("nunique") > 1
    rows["value"] = rows["value"].astype(object).where(~varies, "differs by point")
    return rows.drop_duplicates("setting", ignore_index=True)


def smallest_passing(settings: pd.DataFrame, passes: pd.Series) -> str:
    """Along the first swept setting: a value passes if all its points do."""
    name = settings.columns[0]
    by_value = passes.groupby(settings[name]).all()
    if not by_value.any():
        return f"No {name} that was tried passes."
    if settings[name].dtype.kind not in "iuf":
        return f"Of {name}, these pass: {listing(by_value.index[by_value])}."
    least = by_value.index[by_value][0]
    larger = by_value.index[~by_value & (by_value.index > least)]
    but = f", but {listing(f'{value:g}' for value in larger)} does not" if len(larger) else ""
    return f"The smallest {name} that passes is {least:g}{but}."


def _varies(values: pd.Series) -> bool:
    return bool(values.max() - values.min() > _ROUNDING * values.abs().max())


def sensitivities(
    settings: pd.DataFrame, quantities: pd.DataFrame, sampled: list[str]
) -> pd.DataFrame:
    """For each quantity that varies, the share of its variance that each setting explains alone."""
    rows = []
    for quantity in quantities:
        results = quantities[quantity][np.isfinite(quantities[quantity])]
        for setting in settings if _varies(results) else ():
            values = settings.loc[results.index, setting]
            if values.nunique() > 1:
                share = _explained(values, results, setting in sampled)
                is_numeric = pd.api.types.is_numeric_dtype(values)
                correlation = values.rank().corr(results.rank()) if is_numeric else np.nan
                rows.append((quantity, setting, share, correlation))
    return pd.DataFrame(rows, columns=SENSITIVITY)


def _explained(values: pd.Series, results: pd.Series, is_sampled: bool) -> float:
    """Sobol's first-order index: exact on a grid, and from a cubic fit in a hypercube."""
    if not is_sampled:
        return float(results.groupby(values, sort=False).transform("mean").var() / results.var())
    degree = min(_DEGREE, values.nunique() - 1)
    if (freedom := len(results) - degree - 1) < 1:
        return np.nan
    # Ranks put a logarithmic range on the same footing as a linear one.
    fit = np.polynomial.Polynomial.fit(values.rank(), results, degree)
    unexplained = ((results - fit(values.rank())) ** 2).sum() / freedom
    return float(max(1 - unexplained / results.var(), 0))
