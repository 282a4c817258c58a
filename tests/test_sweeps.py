"""Which points a sweep runs, and what it says of them."""

import numpy as np
import pandas as pd
import pytest
from support import small_config

import skerry
from skerry.jobs.streams import Stream
from skerry.report.sweep import sensitivities
from skerry.runs.plan import Run
from skerry.runs.sweep import Span, sweep_points
from skerry.settings import overridden


def points(samples=None, seed=1, **sweep):
    return pd.DataFrame(sweep_points(sweep, samples, Stream(seed=seed, name="s"), "s"))


def test_a_latin_hypercube_has_one_point_in_each_slice_of_every_range():
    spans = {
        "a": Span(between=(2, 4)),
        "b": Span(between=(1, 1e4), scale="log"),
        "c": Span(between=(1, 5), scale="whole"),
    }
    drawn = points(20, **spans)
    assert sorted(np.floor(10 * (drawn["a"] - 2))) == list(range(20))
    assert sorted(np.floor(5 * np.log10(drawn["b"]))) == list(range(20))
    assert drawn["c"].value_counts().to_dict() == dict.fromkeys(range(1, 6), 4)
    assert drawn["a"].equals(points(20, a=spans["a"])["a"])
    assert not drawn.equals(points(20, seed=2, **spans))


def test_each_sample_meets_every_listed_value():
    crossed = points(3, a=["x", "y"], b=Span(between=(0, 1)))
    assert (pd.crosstab(crossed["a"], crossed["b"]).to_numpy() == np.ones((2, 3))).all()


def test_a_dotted_key_reaches_into_a_list():
    assert overridden({"a": {"b": [0, 5]}}, {"a.b.1": 9}) == {"a": {"b": [0, 9]}}


@pytest.mark.parametrize("sampled", [[], ["a", "b", "c"]])
def test_shares_of_variance_are_those_of_a_known_function(sampled):
    # For y = 3a - b with equal ranges, the shares are 9 to 1. c plays no part.
    values = Span(between=(0, 1)) if sampled else [0, 0.5, 1]
    settings = points(1000 if sampled else None, a=values, b=values, c=values)
    results = pd.DataFrame({"y": 3 * settings["a"] - settings["b"], "flat": 7.0})
    table = sensitivities(settings, results, sampled)
    assert set(table["quantity"]) == {"y"}
    assert table["share_of_variance"].tolist() == pytest.approx(
        [0.9, 0.1, 0], abs=0.03 if sampled else 1e-12
    )
    assert np.sign(table["rank_correlation"][:2]).tolist() == [1, -1]


@pytest.mark.parametrize(
    ("sweep", "samples", "message"),
    [
        ({"between": [1, 2]}, None, "give the number of sweep_samples"),
        ([1, 2], 5, "sweep_samples needs a range"),
        ({"between": [2, 1]}, 5, r"sweep.co2_cap_kt.between should be \[lowest, highest\]"),
        ({"between": [0, 1], "scale": "log"}, 5, "should start above 0"),
        ({"betwen": [1, 2]}, 5, "Did you mean between"),
        ({"between": [1, 2]}, 10**9, "1,000,000,000 points, and the limit is 5,000"),
        (3, None, "sweep.co2_cap_kt should be a valid list, not 3"),
    ],
)
def test_a_wrong_sweep_is_refused(sweep, samples, message):
    changes = {"sweep": {"co2_cap_kt": sweep}, "sweep_samples": samples}
    with pytest.raises(skerry.SkerryError, match=message):
        Run(small_config(**{f"studies__isle__{key}": value for key, value in changes.items()}))


def test_from_python_a_point_that_fails_is_listed_unless_all_do():
    config = small_config(studies__isle__sweep={"constraints.co2_kt.max": [1e-6, 1000]})
    result = skerry.run_study(config, "isle")
    assert result.tables["sweep"]["failed"].tolist() == [True, False]
    assert "no feasible design" in result.tables["failures"].at[0, "cause"]
    assert "1 of the points failed" in result.answer
    config["studies"]["isle"]["sweep"] = {"constraints.co2_kt.max": [1e-6]}
    with pytest.raises(skerry.SkerryError, match=r"Every point failed.*no feasible design"):
        skerry.run_study(config, "isle")
