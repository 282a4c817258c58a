"""The steps of a `codesign` study, each with its function and its files."""

from functools import cache
from typing import Any

from skerry.components.trial_plan import RIVALS_TITLE
from skerry.jobs.graph import Step
from skerry.jobs.study import (
    SHARED_TABLES,
    TIMELINE,
    figures,
    tables,
)
from skerry.readers.devices.turbine_library import FORMULAS


def _step(name: str, function: str, output: str, path: str, **more: Any) -> Step:
    place = f"skerry.studies.codesign.{function}"
    return Step(f"codesign_{name}", place, {output: f"{{study}}/{path}"}, **more)


DAYS = Step(
    "codesign_days",
    "skerry.components.market_days:collect_days",
    {"days": "{study}/days/{part}.nc"},
    data_files=(FORMULAS,),
    stage="scenarios",
)
TREE = Step(
    "codesign_tree",
    "skerry.scenarios.market_tree:build_tree",
    {"tree": "{study}/trees/{part}.nc"},
    stage="scenarios",
)
GIVEN_TREE = _step(
    "given_tree",
    "given_tree:take_tree",
    "tree",
    "given_trees/{part}.nc",
    data_files=(FORMULAS,),
    stage="scenarios",
)
DESIGN = Step(
    "codesign_design",
    "skerry.studies.codesign.choice:choose_design",
    {"design": "{study}/solutions/{part}.nc", "trials": "{study}/trials/{part}.nc"},
    needs=("highspy",),
    stage="optimisation",
)
NO_DUTY = _step(
    "no_duty", "choice:trials_without_duty", "trials", "analyses/no_duty.nc", stage="optimisation"
)
MODEL = _step(
    "model",
    "design:write_model",
    "model",
    "models/{part}.lp",
    needs=("pyomo",),
    stage="optimisation",
)
SHARD = _step(
    "monte_carlo", "replay:replay_samples", "shard", "shards/{part}.nc", stage="monte_carlo"
)
HELD_OUT = _step(
    "held_out", "held_out:replay_held_out", "replay", "held_out/{part}.nc", stage="optimisation"
)
REAL_DAYS = _step("real_days", "held_out:replay_real_days", "replay", "real_days/{part}.nc")
INFORMATION = _step(
    "information",
    "analyses:value_of_information",
    "table",
    "analyses/plans.csv",
    stage="optimisation",
)
FRONT = Step(
    "codesign_front",
    "skerry.studies.codesign.analyses:risk_front",
    {"table": "{study}/analyses/weights.csv", "leaves": "{study}/analyses/weights_by_leaf.csv"},
    stage="optimisation",
)
SEEDS = _step(
    "stability",
    "analyses:designs_by_seed",
    "table",
    "analyses/seeds/{part}.csv",
    stage="optimisation",
)
SYSTEM = _step("plant", "handover:as_system", "design", "links/{part}.nc")

SHOWN = {
    "designs": "Designs, with their costs and expected revenue",
    "rivals": RIVALS_TITLE,
    "value": "Net present value, promised and delivered, the mean droops and the energy sold",
    "real_days": "The tree's own bids on the real days",
    "comparison": "What another tree changes",
    "risk": "Risk over sampled days",
    "tree_quality": "The trees against their data",
    "weibull": "Weibull fits of the wind speeds",
    "information": "The values of the stochastic solution and of perfect information",
    "front": "Profit against risk",
    "stability": "Stability over tree seeds and sizes, with 95 % confidence intervals",
    "droop_check": "The grid's frequency after a trip",
}
RESULTS = Step(
    "codesign_results",
    "skerry.studies.codesign.results:gather_results",
    tables(*SHOWN, "samples", "tree_statistics", *SHARED_TABLES) | TIMELINE,
)
_ALWAYS_DRAWN = ("sizes", "cable", "trading", "operation", "scheme")
_OPTIONALLY_DRAWN = {
    "sampled": ("revenue", "tree", "tree_quality", "data"),
    "real": ("real_days",),
    "front": ("front",),
    "stability": ("stability",),
    "reserve": ("droop", "frequency"),
}


@cache
def figures_step(parts: tuple[str, ...]) -> Step:
    """A rule's outputs are fixed, so each set of figures has a rule of its own."""
    names = [name for part in parts for name in _OPTIONALLY_DRAWN[part]]
    usual = parts == ("sampled", "real", "reserve")
    return Step(
        "codesign_figures" if usual else "_".join(["codesign", *(parts or ["plain"]), "figures"]),
        "skerry.studies.codesign.figures:draw_figures",
        figures(_ALWAYS_DRAWN[0], *names, *_ALWAYS_DRAWN[1:]),
    )
