"""The answer of a `bilevel` study, in words and as quantities."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from skerry import wording
from skerry.artifacts.summary import Summary
from skerry.errors import listing
from skerry.series.variables import merged_labels
from skerry.studies.bilevel.comparison import BADLY_BROKEN, Made
from skerry.studies.bilevel.first_screen import screen_of

LARGE_GAP = 0.05
LARGE_SHARE = 0.1
"""Of the answers, that may break a constraint badly before there is a warning."""
_METHODS = {"exact": "the optimum", "slsqp": "SLSQP's optimum", "swarm": "the swarm's best"}
_NOTES = [
    "A learned design can be cheaper than the optimum by breaking its coupling constraints a "
    "little. Read each objective beside its violation.",
    "Times are processor seconds on one thread. They differ from run to run.",
]


def summarise(problems: dict[str, Made], tables: dict[str, pd.DataFrame]) -> Summary:
    results = tables["results"].set_index(["problem", "method"])
    speed = tables["speed"].set_index("problem")
    comparison = tables["comparison"].set_index("problem")
    quantities: dict[str, float] = {}
    warnings: list[str] = []
    real, verdicts, notes = [], [], list(_NOTES)
    for name, made in problems.items():
        scores, times = results.loc[name], speed.loc[name].drop("baseline")
        own = {f"{name}.{key}": value for key, value in times.dropna().items()}
        for method, row in scores.iterrows():
            own |= {f"{name}.{method}.{key}": value for key, value in row.dropna().items()}
        if "swarm" in scores.index:
            ours, theirs = scores.loc["learned_on_swarm_instances"], scores.loc["swarm"]
            if theirs["objective"]:
                own[f"{name}.objective_over_swarm"] = ours["objective"] / theirs["objective"]
            notes.append(f"The swarm solved {theirs['instances']:.0f} of the instances of {name}.")
        compared = comparison.loc[name]
        if compared["method"] == "slsqp":
            figures = compared.drop(["method", "gap"])
            own |= {f"{name}.slsqp.{key}": value for key, value in figures.items()}
        notes += _scale_notes(name, made)
        warnings += _warnings(name, made, scores, compared)
        quantities |= {key: float(value) for key, value in own.items()}
        real += [] if made["model"].attrs["data_labels"] else list(own)
        verdicts.append(f"The learned design of {name} {_verdict(scores, compared, times)}.")
    learned = results.xs("learned", level="method").join(speed["one_at_a_time_seconds"])
    return Summary(
        answer=_answer(learned, comparison),
        **screen_of(problems, learned, comparison),
        warnings=warnings,
        data_labels=merged_labels(made["model"] for made in problems.values()),
        quantities=quantities,
        real_quantities=real,
        notes=[*verdicts, *notes],
        max_residual=max(
            one.attrs.get("max_residual", 0) for made in problems.values() for one in made.values()
        ),
    )


def _answer(learned: pd.DataFrame, comparison: pd.DataFrame) -> str:
    """`learned` has a row for each problem. Of several, the answer gives the worst."""
    worst, tests = learned.max(), learned["instances"].iloc[0]
    name, most = learned.index[0], "at most " * (len(learned) > 1)
    subject = f"the learned design of {name}"
    rival = _METHODS[comparison.at[name, "method"]]
    if len(learned) > 1:
        subject, rival = f"each of the {len(learned)} learned designs", "a conventional solver's"
    distance = (
        f"is {most}{_percent(worst['gap'])} off" if pd.notna(worst["gap"]) else "is set against"
    )
    return (
        f"On {tests:,} unseen cases, {subject} {distance} {rival}. It takes {most}"
        f"{wording.number(1e3 * worst['one_at_a_time_seconds'])} ms, and breaks a constraint in "
        f"{most}{_percent(worst['share_broken'])} of its answers "
        f"({_percent(worst['share_badly_broken'])} badly)."
    )


def _percent(share: float) -> str:
    return f"{100 * share:.0f} %" if share >= 0.1 else f"{100 * share:.2g} %"


def _allowance(made: Made) -> str:
    """The violation above which a constraint is badly broken, in the problem's own units."""
    scales = made["model"].get("coupling_scale")
    if scales is not None and scales.size != 1:
        return f"{_percent(BADLY_BROKEN)} of its scale"
    return wording.number(BADLY_BROKEN * (1 if scales is None else scales.item()))


def _verdict(scores: pd.DataFrame, compared: Any, times: Any) -> str:
    ours, method = scores.loc["learned"], _METHODS[compared["method"]]
    costs = (
        f"{wording.number(compared['learned_objective'])} against "
        f"{wording.number(compared['objective'])} on {compared['instances']:,} of them"
    )
    distance = f"is {_percent(ours['gap'])} off" if pd.notna(ours["gap"]) else "is set against"
    return (
        f"{distance} {method} (a mean cost of {costs}), takes "
        f"{1e3 * times['one_at_a_time_seconds']:.3g} ms, and breaks a constraint in "
        f"{_percent(ours['share_broken'])} of its answers ({_percent(ours['share_badly_broken'])} "
        f"badly, and the mean violation is {ours['violation']:.2g})"
    )


def _scale_notes(name: str, made: Made) -> Iterator[str]:
    if "cost_scale" in (model := made["model"]):
        cost = wording.number(model["cost_scale"].item())
        constraints = listing(map(wording.number, model["coupling_scale"].to_numpy().tolist()), 6)
        yield (
            f"Inside, the cost of {name} is divided by {cost} and its constraints by "
            f"{constraints}: their spreads within design_bounds. Results are in its own units."
        )
    yield f"An answer of {name} breaks a constraint badly if by more than {_allowance(made)}."


def _warnings(name: str, made: Made, scores: pd.DataFrame, compared: Any) -> Iterator[str]:
    ours, key = scores.loc["learned"], f"problems.{name}"
    is_own = "file_sha256" in made["model"].attrs
    if ours["gap"] > LARGE_GAP:
        yield (
            f"The learned designs of {name} are {_percent(ours['gap'])} off "
            f"{_METHODS[compared['method']]} on average, which is more than {_percent(LARGE_GAP)}. "
            f"Raise {key}.training.epochs or training.instances"
            + ", or narrow design_bounds" * is_own
            + "."
        )
    if ours["share_badly_broken"] > LARGE_SHARE:
        yield (
            f"{_percent(ours['share_badly_broken'])} of the learned designs of {name} break a "
            f"coupling constraint by more than {_allowance(made)}, so they may look cheaper than a "
            f"sound design is. Raise {key}.training.penalty, or raise training.correction_rate "
            "with training.limit_steps set to true."
        )
    if compared["method"] == "slsqp" and compared["share_broken"] > 0:
        yield (
            f"For {_percent(compared['share_broken'])} of {compared['instances']:,} instances of "
            f"{name}, SLSQP found no design that meets the coupling constraints. "
            "They may have none, and their gap is from the design of least violation."
            + " Check design_bounds, coupling and sample."
            * is_own
        )
    if (
        "swarm" in scores.index
        and (share := scores.at["swarm", "share_badly_broken"]) > LARGE_SHARE
    ):
        yield (
            f"{_percent(share)} of the swarm's designs of {name} break a coupling constraint by "
            f"more than {_allowance(made)}, so its cost is not that of a sound design. Raise "
            f"{key}.swarm.penalty, unless no design can meet the constraints."
        )
