"""The jobs of `mode: calibrate`."""

from typing import Any

from skerry.jobs.graph import Needs, Output, Step
from skerry.jobs.study import SHARED_TABLES, TIMELINE, Outcome, StudyPlan, figures, tables
from skerry.studies.portfolio.settings import PortfolioSettings

_HERE = "skerry.studies.portfolio.calibration"
SEARCH = Step(
    "portfolio_fit",
    f"{_HERE}.search:fit_settings",
    {"trials": "{study}/trials/{part}.csv"},
    needs=("numba",),
    stage="optimisation",
)
RESULTS = Step(
    "portfolio_fit_results",
    f"{_HERE}.results:gather_fit",
    {
        **tables("backcast", "fit", "other_years", "days", *SHARED_TABLES),
        "fitted": "{study}/fitted.yaml",
        **TIMELINE,
    },
)
FIGURES = Step(
    "portfolio_fit_figures", f"{_HERE}.figures:draw_fit", figures("days", "backcast", "fit")
)


def add_calibration(plan: StudyPlan, study: PortfolioSettings, profiles: Output) -> Outcome:
    calibration, steps = study.calibration, 60 / study.step_minutes
    problem = {
        "profiles": profiles,
        "system": study.system,
        "measured": study.measured,
        "fit": study.fit,
        "calibration": calibration,
    }
    needs = Needs(700 + 100 * steps, 5 + steps * calibration.generations * len(study.fit) / 100)
    searches = [
        plan.add(SEARCH, needs, str(seed), **problem, stream=plan.stream("fit", str(seed)))[
            "trials"
        ]
        for seed in range(1, calibration.seeds + 1)
    ]
    blocks = {key.partition(".")[0] for key in study.fit}
    given = _as_written(study.model_dump(mode="json", include=blocks, exclude_unset=True))
    results = plan.add(
        RESULTS,
        Needs(needs.memory_mb),
        **problem,
        searches=searches,
        given=given,
        assumed=plan.assumptions,
    )
    shown = {name: results[name] for name in ("summary", "days", "backcast", "fit")}
    charts = plan.add(FIGURES, Needs(800), **shown, searches=searches)
    return Outcome(results, charts, question="Does the model match the island's own records?")


def _as_written(value: Any, key: str = "") -> Any:
    """With one number for a range that has no width, and no decimals on whole numbers."""
    if isinstance(value, dict):
        return {name: _as_written(item, name) for name, item in value.items()}
    if isinstance(value, list) and key != "curve" and len(value) == 2 and value[0] == value[1]:
        value = value[0]
    return int(value) if isinstance(value, float) and value.is_integer() else value
