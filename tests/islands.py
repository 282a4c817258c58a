"""Islands made by hand, and `portfolio` studies without their figures."""

import numpy as np
import pytest
import xarray as xr
from hypothesis import strategies as st
from reports import check_first_screen
from support import small_config

from skerry.jobs.execute import run_in_memory
from skerry.runs.plan import Run
from skerry.studies.portfolio.check import check_designs
from skerry.studies.portfolio.island import Island
from skerry.studies.portfolio.operation import advised_design
from skerry.studies.portfolio.system_settings import IslandSystem

YEAR = slice(None)


def island(demand, factor, must_run=0, driving=1, years=2000, threads=1, minutes=60, **system):
    """`series` among the settings are further variables of its profiles."""

    def hourly(values):
        return "time", np.broadcast_to(values, len(demand)).copy()

    driving = np.array(driving, float)
    profiles = xr.Dataset(
        {
            "demand_mw": (("time", "load"), np.c_[demand] * 1.0),
            "capacity_factor": (("time", "technology"), np.c_[factor] * 1.0),
            "must_run_mw": hourly(must_run),
            "dump_shape": hourly(1.0),
            "driving_shape": hourly(driving / driving.mean()),
            **system.pop("series", {}),
        },
        {"weather_year": hourly(years)},
        {"year_hours": 8760, "step_minutes": minutes},
    )
    system.setdefault("technologies", {"wind": {"kind": "wind"}})
    return Island(profiles, IslandSystem(**system), threads)


def measured(one, *design):
    return dict(zip(one.measures, one.performance(np.array([design]), [YEAR])[0, 0], strict=True))


def flows(one, *design):
    return {name: flow[:, 0] for name, flow in one.hourly(np.array([design]), YEAR).items()}


def built(demand, factor=0, wind_mw=1, **system):
    """The flows of an island whose every size is one number, once they have passed their check."""
    system["technologies"] = {"wind": {"kind": "wind", "capacity_mw": wind_mw}}
    one = island(demand, np.broadcast_to(factor, len(demand)), **system)
    design = advised_design(one, None)
    check_designs(one, design[None], 2000)
    return flows(one, *design) | measured(one, *design)


def some(**choices):
    """Settings, each with one of its choices."""
    return st.fixed_dictionaries({key: st.sampled_from(values) for key, values in choices.items()})


def assert_flows(found, **expected):
    """`a__b` stands for the flow a of the part b."""
    for name, values in expected.items():
        key = tuple(name.split("__")) if "__" in name else name.rstrip("_")
        assert found[key] == pytest.approx(values, abs=1e-9), name


def results_of(config, study="isle"):
    """The summary and the tables. Every study that a test runs must have a sound first screen."""
    job = Run(config).studies[study].outcome.results
    made = run_in_memory([job])
    check_first_screen(made[job["summary"].path])
    return {name: made[output.path] for name, output in job.outputs.items()}


def isle(**changes):
    """The small config, with changes to its `portfolio` study or, if so named, to its inputs."""
    prefix = {key: "" if key.startswith("inputs__") else "studies__isle__" for key in changes}
    return small_config(**{prefix[key] + key: value for key, value in changes.items()})
