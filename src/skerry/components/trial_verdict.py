"""What a design's trials show: its appraisal, its rivals, and its parts' promises."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from skerry import wording
from skerry.components.earnings import MONEY, Item, imbalance_doubts
from skerry.components.trials import EVIDENCE, JUDGED, REAL, TREE, Trials
from skerry.components.venture import BATTERY, whole_years
from skerry.economics.appraisal import MILLION, Appraisal, Values
from skerry.jobs.streams import Stream
from skerry.scenarios.quality import Conditions

RIVALS = ["design", "rival", "builds", "chosen", "allowed"]
RIVALS += [f"{evidence}_npv_million" for evidence in EVIDENCE]
KEPT_PROMISE = 0.15
_TRIFLING = 1e-3
"""As a share of the present value of the revenue."""
_A_CAUSE = 0.03
_TOKEN_SHARE = 0.002
"""Of the largest part's rating. Nobody would plan and connect a battery below it."""
_RESERVE_MATTERS = 0.01
"""As a share of the revenue."""
_LEAST_RESERVE_HOURS = 0.5
"""A quarter of an hour each way, the least that Europe's frequency containment reserve asks for."""
_CONDITIONS = {
    "mean_price": "the mean price",
    "capacity_factor": "the wind",
    "daily_price_spread": "a day's spread of prices",
    "second_market_gain": "the gain from a second market",
}


def basis_of(trials: Trials, evidence: str) -> str:
    if evidence == TREE:
        return "the tree's promise"
    dates = trials.dates[evidence]
    years = "-".join(dict.fromkeys(map(str, whole_years(dates)[:1] + whole_years(dates)[-1:])))
    words = f"{len(dates):,} real days" + f" of {years}" * bool(years)
    is_held_out = evidence == JUDGED and not trials.is_judged_on_its_own_days
    return words + " that played no part in the choice" * is_held_out


def appraise(trials: Trials, design: str, stream: Stream) -> Appraisal:
    """Of the chosen design, on the last data that it was tried on."""
    evidence = trials.last_evidence
    venture, earnings = trials.chosen.venture, trials.chosen.earnings[evidence]
    basis = basis_of(trials, evidence)
    if evidence == TREE:
        return venture.appraisal(design, earnings.mean(axis=2), basis)
    dates = trials.dates[evidence]
    return venture.appraisal_with_odds(design, earnings, dates, basis, stream.generator())


def rivals_table(by_design: Mapping[str, Trials]) -> pd.DataFrame:
    rows = [
        [design, one.name, builds(trials, one.sizes), one is trials.chosen, one.is_allowed]
        + [one.npv(evidence) / MILLION for evidence in EVIDENCE]
        for design, trials in by_design.items()
        for one in trials.rivals
    ]
    return pd.DataFrame(rows, columns=RIVALS)


def builds(trials: Trials, sizes: np.ndarray) -> str:
    hours, built = _battery_hours(trials, sizes), []
    for (part, unit), size in zip(trials.parts.items(), sizes, strict=True):
        if size and unit == "MW":
            built.append(f"{part} {wording.power(size)}")
            if part in hours:
                built[-1] += f" for {wording.number(hours[part])} h"
    return "; ".join(built)


def is_broken(values: Values, revenue: float) -> bool:
    """Whether a part misses its promise by enough to matter to a project of this revenue."""
    missed = abs(values.delivered - values.promised)
    return missed > max(KEPT_PROMISE * abs(values.promised), _TRIFLING * abs(revenue))


def warnings_of(trials: Trials, where: str = "") -> Iterator[str]:
    """`where` opens each sentence in a study of several designs."""
    if REAL not in trials.dates:
        return
    currency, revenue = trials.chosen.venture.economics.currency, _revenue(trials)
    before, after = (REAL, JUDGED) if JUDGED in trials.dates else (TREE, REAL)
    values = {"the whole project": trials.whole_values} | {
        part: trials.values(part)
        for part, unit in trials.parts.items()
        if unit == "MW" and part not in trials.essential
    }
    sums = [
        f"{part} is promised {wording.money(one.promised, currency)} and delivers "
        f"{wording.money(one.delivered, currency)}"
        for part, one in values.items()
        if is_broken(one, revenue)
    ]
    if sums:
        source = "the tree" if before == TREE else "the days that chose it"
        remedy = (
            "Choose on more years, or sweep the prices."
            if after == JUDGED
            else "Rely on what is delivered, and test it on another year with judged_on."
        )
        yield (
            f"{where}From {source} to {basis_of(trials, after)}, {'; '.join(sums)}. "
            f"{_cause(trials, before, after)} {remedy}"
        )
    yield from (where + doubt for doubt in imbalance_doubts(trials.chosen.earnings[after]))
    yield from (where + doubt for doubt in token_batteries(trials))
    yield from (where + doubt for doubt in _too_short_for_reserve(trials))
    if trials.is_judged_on_its_own_days:
        yield f"{where}judged_on gives the days that chose the design. Name other data there."
    if (hindsight := trials.cost_of_hindsight) > _TRIFLING * revenue:
        yield (
            f"{where}The choice is not firm: designs that are chosen on some of the days deliver "
            f"{wording.money(hindsight, currency)} less on the others. Give more years of data."
        )


def token_batteries(trials: Trials) -> Iterator[str]:
    """Those that the settings do not force."""
    sizes = zip(trials.parts.items(), trials.chosen.sizes, strict=True)
    ratings_mw = {part: size for (part, unit), size in sizes if unit == "MW"}
    for column, part in enumerate(trials.parts):
        is_token = 0 < ratings_mw.get(part, 0) < _TOKEN_SHARE * max(ratings_mw.values())
        is_optional = any(one.is_allowed and not one.sizes[column] for one in trials.rivals)
        if part.startswith(BATTERY) and is_token and is_optional:
            yield (
                f"The {part} is only {wording.power(ratings_mw[part])}, which would hardly repay "
                "planning and connecting it. To leave it out, set the battery's range to 0."
            )


def _battery_hours(trials: Trials, sizes: np.ndarray) -> dict[str, float]:
    """Of each battery that is built."""
    by_part = dict(zip(trials.parts, sizes, strict=True))
    return {
        part: by_part[part.replace(BATTERY, f"{BATTERY} energy", 1)] / size
        for part, size in by_part.items()
        if size and part.startswith(BATTERY) and trials.parts[part] == "MW"
    }


def _reserve_share(trials: Trials) -> float:
    """Of the chosen design's revenue."""
    chosen = trials.chosen
    earned = chosen.venture.weights() * chosen.earnings[REAL].mean(axis=2)
    return float(earned[:, Item.RESERVE].sum() / (_revenue(trials) or np.inf))


def _too_short_for_reserve(trials: Trials) -> Iterator[str]:
    for part, hours in _battery_hours(trials, trials.chosen.sizes).items():
        if hours < 0.999 * _LEAST_RESERVE_HOURS and _reserve_share(trials) > _RESERVE_MATTERS:
            yield (
                f"The {part} lasts {wording.number(60 * hours)} minutes, but reserve is paid for "
                "its power alone. Europe's containment reserve asks for 15 minutes or more each "
                "way. Raise the lowest battery.duration_hours to what your market asks for."
            )


def notes_of(trials: Trials) -> Iterator[str]:
    if REAL not in trials.dates:
        return
    first, chosen = trials.rivals[0], trials.chosen
    currency = chosen.venture.economics.currency
    allowed = sum(one.is_allowed for one in trials.rivals)
    if chosen is not first:
        yield (
            f"The tree alone would build {builds(trials, first.sizes)}, which is worth "
            f"{wording.money(chosen.npv(REAL) - first.npv(REAL), currency)} less on the real days."
        )
    if allowed > 1 and trials.cost_of_hindsight <= _TRIFLING * _revenue(trials):
        folds = "year" if len(whole_years(trials.dates[REAL])) > 1 else "half of the weeks"
        yield (
            f"The real days chose among {allowed} designs. With each {folds} held out in turn, "
            "the design that the others choose does as well."
        )
    if JUDGED in trials.dates:
        yield (
            f"On the {basis_of(trials, REAL)} that chose it, the NPV is "
            f"{wording.money(chosen.npv(REAL), currency)}."
        )
    yield (
        "On a real day the battery is run on the day-ahead prices and ends as it began, and the "
        "bids know of the wind only what those prices say."
    )
    if _battery_hours(trials, chosen.sizes) and _reserve_share(trials) > _RESERVE_MATTERS:
        yield (
            f"Reserve brings {100 * _reserve_share(trials):.0f} % of the revenue. It is never "
            "called, and a battery is paid for it even while full or empty. To keep energy and "
            "room aside for it, narrow battery.minimum_share and battery.maximum_share."
        )
    yield from chosen.venture.notes()


def _revenue(trials: Trials) -> float:
    chosen = trials.chosen
    return abs((chosen.venture.weights() * chosen.earnings[REAL].mean(axis=2))[:, MONEY].sum())


def _cause(trials: Trials, before: str, after: str) -> str:
    changes = list(_changes(trials.conditions[before], trials.conditions[after]))
    cause = f"On those days {wording.together(changes)}." * bool(changes)
    if before == TREE:
        return f"{cause} The tree averages days, and foresees real-time prices.".strip()
    return cause or "The two differ in when the wind meets the prices."


def _changes(before: Conditions, after: Conditions) -> Iterator[str]:
    for field, words in _CONDITIONS.items():
        then, now = getattr(before, field), getattr(after, field)
        if then > 0 and abs(change := now / then - 1) > _A_CAUSE:
            way = "higher" if change > 0 else "lower"
            yield f"{words} is {100 * abs(change):,.0f} % {way}"
