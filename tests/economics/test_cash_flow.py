"""Cash flows against sums by hand, and against the weights that the optimisers are given."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from skerry.economics import cash_flow as flows
from skerry.economics.appraisal import Appraisal, appraisal_tables
from skerry.economics.cash_flow import Yearly, present_cost
from skerry.economics.costs import Asset, Cost
from skerry.economics.present_values import present_values
from skerry.economics.settings import Economics

shares = st.floats(0, 0.5)
any_economics = st.builds(
    Economics,
    discount_rate=st.floats(0, 0.2),
    years=st.integers(1, 60),
    tax_rate=shares,
    depreciation_years=st.integers(1, 70),
    credit_share=shares,
    inflation=st.floats(0, 0.1),
    escalation=st.fixed_dictionaries({"price": st.floats(-0.05, 0.05)}),
    debt=st.none() | st.fixed_dictionaries({"share": shares, "interest_rate": st.floats(0, 0.1)}),
    payments=st.sampled_from(["year_end", "year_start"]),
)


def test_a_battery_of_ten_years_in_a_project_of_25_is_bought_three_times_and_half_is_left():
    battery = Cost(per_kwh=300, lifetime_years=10, upkeep_percent=2).asset("battery", mwh=1)
    found = flows.cash_flow(Economics(), [battery], [])
    assert np.flatnonzero(found["battery: replacement"]).tolist() == [10, 20]
    assert found["battery: salvage"][25] == 150_000
    # Tables give 0.613913, 0.376889 and 0.295303 at 5 %, and 14.093945 for the annuity.
    by_hand = 300_000 * (1 + 0.613913 + 0.376889 - 0.5 * 0.295303 + 0.02 * 14.093945)
    assert flows.present_cost(Economics(), battery) == pytest.approx(by_hand, rel=1e-6)


def test_a_cables_cost_is_the_sum_of_its_amounts_and_nothing_if_it_is_not_built():
    cost = Cost(per_mw_km=1000, per_km=200_000, per_kw=10, fixed=5e6)
    assert cost.asset("", 300, km=80).investment == 24e6 + 16e6 + 3e6 + 5e6
    assert cost.asset("", 0, km=80).investment == 0


def test_irr_and_payback_of_a_textbook_project():
    net = np.array([-1000, 400, 400, 400.0])
    assert flows.internal_rate_of_return(net, 0.05) == pytest.approx(0.09701, abs=1e-5)
    assert flows.payback_years(net) == 2.5


@pytest.mark.parametrize("net", [[-5, -1, -1], [0, 3, 3], [0, 0, 0]])
def test_flows_of_one_sign_have_no_irr(net):
    assert np.isnan(flows.internal_rate_of_return(np.array(net, float), 0.05))


def test_a_replacement_that_sinks_the_balance_again_delays_the_payback():
    assert flows.payback_years(np.array([-10, 6, 6, -8, 6, 6.0])) == 4
    assert np.isnan(flows.payback_years(np.array([-10, 6, 3.0])))


@given(any_economics, st.floats(1, 80))
def test_the_optimisers_weights_and_the_tables_rows_add_up_to_the_npv(economics, life):
    asset = Asset("part", 5e6, 1e5, life)
    one = Appraisal("a", economics, [asset], 9000, "", [Yearly("sales", 7e5, "price")])
    npv = one.figures["npv_million"]
    weighted = 7e5 * flows.annuity_years(economics) - flows.present_cost(economics, asset)
    assert weighted / 1e6 == pytest.approx(npv, abs=1e-9)
    rows = appraisal_tables([one])["cash_flow"]
    assert rows["present_value_million"].sum() == pytest.approx(npv, abs=1e-9)
    at_its_lcoe = [Yearly("sales", 9000 * one.figures["lcoe_per_mwh"])]
    even = Appraisal("a", economics, [asset], 9000, "", at_its_lcoe)
    assert even.figures["npv_million"] == pytest.approx(0, abs=1e-9)


@given(
    st.sampled_from([None, 0.7, 4.53, 15, 25, 60]),
    st.sampled_from([None, 0, 3, 40]),
    st.sampled_from([{}, {"tax_rate": 0.3, "inflation": 0.03, "depreciation_years": 7}]),
    st.sampled_from([{}, {"credit_share": 0.2, "debt": {"share": 0.5, "interest_rate": 0.08}}]),
    st.sampled_from([{}, {"payments": "year_start", "escalation": {"upkeep": 0.02}}]),
)
def test_the_present_cost_of_many_assets_at_once_is_that_of_each_ones_cash_flow(
    life, age, tax, debt, timing
):
    economics, asset = Economics(**tax, **debt, **timing), Asset("part", 1000, 20, life, age)
    lives = life and np.array([life, 1.5 * life])
    together = present_values(economics).cost_of(asset._replace(lifetime_years=lives))
    assert np.ravel(together)[0] == pytest.approx(present_cost(economics, asset))


@pytest.mark.parametrize(
    ("sales", "ending"),
    [(40, ", so it does not pay."), (60, ", but only through its salvage value."), (110, " EUR.")],
)
def test_an_answer_says_when_a_project_pays_only_by_what_is_left_at_its_end(sales, ending):
    # Undiscounted, 1,000 buys ten years of sales and half of a life of twenty.
    cable = Cost(fixed=1000, lifetime_years=20).asset("cable", 1)
    economics = Economics(currency="EUR", discount_rate=0, years=10)
    appraisal = Appraisal("a", economics, [cable], 1, "a year", [Yearly("sales", sales)])
    assert appraisal.sentence().endswith(ending)
