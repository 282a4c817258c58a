"""Advice where the first polish ends in the wrong valley, on costs that are known by hand."""

from types import SimpleNamespace

import numpy as np
import pytest

from skerry.jobs.streams import Stream
from skerry.studies.portfolio import alternatives
from skerry.studies.portfolio.advice import Adviser, Found
from skerry.studies.portfolio.advice_settings import Advice
from skerry.studies.portfolio.goals import Goals
from skerry.studies.portfolio.problem import Problem
from skerry.studies.portfolio.replay import _steps_and_alternatives

COST = "net_present_cost_million"


class TwoValleys:
    """The cost is 100 at 1 MW, rises by 1 a MW, and is 90 at the foot of a valley at 10 MW."""

    def __init__(self, system):
        size = SimpleNamespace(bounds=(1, 25), step=0)
        measures = [COST, "co2_kt", "unserved_percent", "reserve_short_hours"]
        self.island = SimpleNamespace(measures=measures, capacities=[size], system=system)

    def performance(self, designs):
        mw = designs[:, 0]
        return np.dstack(
            [np.where(mw < 9, 99 + mw, 90 + 3 * abs(mw - 10)), 60 / mw, 0 * mw, 0 * mw]
        )


def test_caps_and_slack_are_those_of_a_cheaper_design_that_a_later_polish_comes_upon(monkeypatch):
    economics = SimpleNamespace(escalation=(), tax_rate=0, debt=None)
    system = SimpleNamespace(economics=economics, ages=False, priced=True, road_fuels={})
    vars(system).update(other_fuels={}, electric_vehicle_share=0)
    problem = Problem(TwoValleys(system), Goals(objectives=["co2_kt", COST], aggregate="mean"))
    most = alternatives._Direction("most", lambda designs, _: -designs[:, 0])
    monkeypatch.setattr(alternatives, "_directions", lambda *_: [most])
    start = np.ones((1, 1))
    known = [Found(start[0], problem.promised(start)[0])]
    adviser = Adviser(problem, known, Advice(), True, Stream(seed=1, name="valleys"))
    assert adviser.recommended()[0].design == pytest.approx(1)
    steps, near = _steps_and_alternatives(adviser)
    assert adviser.recommended()[0].design == pytest.approx(10, abs=0.01)
    assert [cap for cap, _ in steps.values()] == [np.inf, 4.5, 3]
    assert 94.4 < near["most"].promised[0] <= 1.05 * 90
