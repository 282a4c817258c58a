"""The starters of release 65dc9b5 give the numbers that they gave, under the names they had."""

import json
from pathlib import Path

import pytest
from digests import digest_of, run_of
from islands import results_of
from reports import check_report

from skerry.runs.config import read_config

STARTERS = sorted((Path(__file__).parent / "65dc9b5" / "starters").glob("*.yaml"))
STATISTICS = "least, mean, most"
TOLERANCE = 1e-5
"""Of a field's largest value. The solvers stop at gaps of a millionth."""

ADDED = {
    "measure": [
        "generated_gwh",
        "fuel_l",
        "running_hours",
        "starts",
        "reserve_short_hours",
        "net_present_cost_million",
    ],
}
"""Labels at the end of an array's axis, which are to it what new columns are to a table."""
ON_THE_TREE = {"chosen_on": "tree", "battery.end_of_day": "expected"}
AS_RELEASED = {
    # The knee moves with bounds that no good design touches.
    "portfolio": {"studies.plan": {"recommend": "knee", "search.polish": False}},
    # A battery carried energy from cheap days to dear ones, and the real days had no say.
    "codesign": {"studies.design": ON_THE_TREE},
    "topology": {"studies.grid": ON_THE_TREE},
    # A generated station of any size had the idle loss of one of a gigawatt.
    "hub": {"studies.dispatch": {"network.generated.converter_idle_mw": 1.103}},
    # The relaxation's lower bound was given as the cost.
    "grid_storage": {"studies.batteries": {"equations": "relaxed"}},
    # A plant passed whose battery is empty within the hour.
    "microgrid": {"studies.plant": {"endurance_minutes": 0}},
    # The cable lost nothing, the farm paid to run, and a part of a turbine could be recommended.
    "overplanting": {
        "studies.export_cable": {
            "cable_losses": False,
            "negative_prices": "run",
            "whole_turbines": False,
        }
    },
}
"""Settings that ask for a released rule which gave wrong results."""
CORRECTED_FILE = "grid/solutions/meshed/with_losses.nc"
CORRECTED = {
    "starters": {
        "charge": [0, 0.00072510875, 0.0099],
        "discharge": [0, 0.00064411614, 0.0099],
        "stored": [0, 0.024725058, 0.04],
        "exact_gain": [-309.05268, 528.33531, 2074.3739],
    },
    "avx2": {
        "charge": [0, 0.00077445196, 0.0099],
        "discharge": [0, 0.0006526835, 0.0099],
        "stored": [0, 0.023701972, 0.04],
    },
}
"""By recording, what the release had wrong in that file of `topology`. A landing point's limit left
out its battery, here of 10 kW."""


def is_measured(field):
    """Run times, and how near to exact a solver happened to stop."""
    words = ("seconds", "speedup", "pays_after", "residual", "gap", "solver_passes")
    return any(word in field for word in words)


def statistics_in(path):
    lines = map(json.loads, path.read_text().splitlines())
    return {(line.pop("file"), line.pop("field")): line for line in lines}


def as_released(starter):
    """What the release gave, on each kind of processor on which it was recorded.

    Rounding decides between bids that are equally good, and which days are sampled for farms that
    share one wind. `avx2/` holds what the release gives otherwise on a processor without AVX-512.
    """
    for recording, corrected in CORRECTED.items():
        if (own := starter.parents[1] / recording / f"{starter.stem}.jsonl").exists():
            recorded = statistics_in(starter.with_suffix(".jsonl")) | statistics_in(own)
            for field, numbers in corrected.items() if starter.stem == "topology" else ():
                recorded[CORRECTED_FILE, field][STATISTICS] = numbers
            yield recorded


def faults(recorded, found):
    for (file, field), then in recorded.items():
        now = found.get(file, {}).get(field)
        if now is None:
            yield f"{file} has no {field}"
        elif is_measured(field) or then == {"count": 0}:
            continue
        elif STATISTICS in then:
            allowed = TOLERANCE * max(*map(abs, then[STATISTICS]), 0.1)
            numbers = pytest.approx(then[STATISTICS], abs=allowed)
            if now.get("count") != then["count"] or now[STATISTICS] != numbers:
                yield f"{file}: {field} was {then}, and is {now}"
        elif now != then:
            yield f"{file}: {field} was {then}, and is {now}"


@pytest.mark.parametrize("starter", STARTERS, ids=lambda path: path.stem)
def test_a_released_starter_gives_the_same_numbers_under_the_same_names_and_a_report(starter):
    run, made = run_of(starter, AS_RELEASED.get(starter.stem))
    check_report(run, made)
    digest = digest_of(made, ADDED)
    found = min((list(faults(recorded, digest)) for recorded in as_released(starter)), key=len)
    assert not found, "\n".join(found)


def test_the_island_starter_as_released_keeps_its_names_and_its_knee_beside_a_cheaper_design():
    starter = next(path for path in STARTERS if path.stem == "portfolio")
    then = [json.loads(line) for line in starter.with_suffix(".jsonl").read_text().splitlines()]
    made = results_of(read_config(starter), "plan")
    for one in then:
        if (name := Path(one["file"]).stem) in made and one["file"] == f"plan/{name}.csv":
            assert one["field"] in made[name], one
    quantities = {one["field"]: one.get(STATISTICS) for one in then if "summary" in one["file"]}
    chosen = made["chosen"].set_index("approach")
    for column in ("wind_mw", "pv_mw", "battery_mwh", "promised_annual_cost_million"):
        assert chosen.at["knee", column] == pytest.approx(quantities[f"robust.{column}"][0])
    assert chosen.at["robust", column] < 0.9 * chosen.at["knee", column]
