"""The answer of a `bilevel` study, in words and as quantities."""

from typing import Any

import pandas as pd
import xarray as xr

from skerry.artifacts.summary import Summary
from skerry.series.variables import merged_labels

_NOTES = [
    "A learned design can be cheaper than the optimum by breaking its coupling constraints a "
    "little. Read each objective beside its violation.",
    "Times are processor seconds on one thread. They differ from run to run.",
]


def summarise(
    problems: dict[str, dict[str, xr.Dataset]], tables: dict[str, pd.DataFrame]
) -> Summary:
    results = tables["results"].set_index(["problem", "method"])
    speed = tables["speed"].set_index("problem")
    quantities: dict[str, float] = {}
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
            notes.append(f"The swarm solved {theirs['instances']:.0f} instances of {name}.")
        quantities |= {key: float(value) for key, value in own.items()}
        real += [] if made["model"].attrs["data_labels"] else list(own)
        verdicts.append(f"{name} {_verdict(scores, times)}")
    tests = results["instances"].iloc[0]
    return Summary(
        answer=f"On {tests:,} unseen instances, the learned design of {'; '.join(verdicts)}.",
        data_labels=merged_labels(made["model"] for made in problems.values()),
        quantities=quantities,
        real_quantities=real,
        notes=notes,
        max_residual=max(
            one.attrs.get("max_residual", 0) for made in problems.values() for one in made.values()
        ),
    )


def _verdict(scores: pd.DataFrame, times: Any) -> str:
    ours = scores.loc["learned"]
    if "swarm" in scores.index:
        ours, theirs = scores.loc["learned_on_swarm_instances"], scores.loc["swarm"]
        words = (
            f"costs {ours['objective']:.3g} at a violation of {ours['violation']:.2g}, where the "
            f"swarm's costs {theirs['objective']:.3g} at {theirs['violation']:.2g} "
            f"({theirs['instances']:.0f} instances)"
        )
    elif pd.notna(ours["gap"]):
        words = f"is {100 * ours['gap']:.2g} % off the optimum at a violation of "
        words += f"{ours['violation']:.2g}"
    else:
        words = f"costs {ours['objective']:.3g} at a violation of {ours['violation']:.2g}"
    return f"{words}, in {1e3 * times['one_at_a_time_seconds']:.3g} ms"
