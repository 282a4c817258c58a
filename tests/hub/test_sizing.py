"""Sizing on synthetic series, against a programme of the test's own and sums by hand."""

import numpy as np
import pandas as pd
import pytest
from islands import results_of
from scipy.optimize import linprog

from skerry.errors import ConfigError, DataError
from skerry.jobs.execute import run_in_memory
from skerry.runs.plan import Run
from skerry.settings import overridden

DAYS, STEPS = 3, 72
HOUR = np.arange(STEPS)
WIND = np.repeat([0.9, 0.05, 0.6], 24) * (0.8 + 0.2 * np.cos(HOUR / 3))
HOME = 700 + 750 * np.sin(2 * np.pi * HOUR / 24) + 400 * (HOUR // 24 == 1)
ABROAD = 850 + 300 * np.cos(2 * np.pi * HOUR / 17)
ANNUITY = (1 - 1.05**-25) / 0.05
ISLAND = {
    "kind": "hub",
    "economics": {"currency": "NOK", "discount_rate": 0.05},
    "network": {
        "lossless": True,
        "generated": {
            "plants": {"Bank": 2},
            "turbine_mw": 15,
            "links": {
                "Home": {"length_km": 20, "rating_mw": [0, 50]},
                "Abroad": {"length_km": 100, "rating_mw": [0, 10]},
            },
        },
    },
    "wind": {"output": "site.wind", "output_rating_mw": 1, "cost": {"per_kw": 25_000}},
    "prices": {"Home": "site.home", "Abroad": "site.abroad"},
    "imports": "any",
    "import_fee_per_mwh": 200,
    "battery": {
        "power_mw": [0, 12],
        "energy_mwh": [0, 30],
        "efficiency": 0.9,
        "minimum_share": 0,
        "cost": {"per_kw": 1500, "per_kwh": 2000},
    },
    "electrolyser": {
        "power_mw": [0, 30],
        "yearly_quota_kg": 365 * 2000,
        "yield_kg_mwh": 20,
        "offset_kg_h": 0,
        "minimum_share": 0,
        "price_per_kg": 80,
        "cost": {"per_kw": 9000},
    },
    "hydrogen_store": {"capacity_kg": [0, 9000], "cost": {"per_kwh": 30}},
    "cable": {"cost": {"per_mw_km": 100_000}, "converter_cost": {"per_kw": 6000}},
    "sizing": {"rivals_every_days": 1},
    "dates": ["2025-03-01"],
    "sample_model": "full",
    "risk": None,
}


@pytest.fixture(scope="module")
def config(tmp_path_factory):
    path = tmp_path_factory.mktemp("island") / "site.csv"
    times = pd.date_range("2025-03-01", periods=STEPS, freq="h", tz="UTC", name="time")
    columns = {"wind (MW)": WIND, "home (NOK/MWh)": HOME, "abroad (NOK/MWh)": ABROAD}
    pd.DataFrame(columns, times).to_csv(path)

    def changed(changes=None):
        study = overridden(ISLAND, changes or {})
        return {"run": "test", "inputs": {"site": {"file": str(path)}}, "studies": {"isle": study}}

    return changed


def best_npv_million(battery=True, hydrogen=True):
    """The whole problem as one programme, with no day apart from the others."""
    flows = [
        "wind",
        "charge",
        "discharge",
        "level",
        "load",
        "home",
        "abroad",
        "in_home",
        "in_abroad",
    ]
    sizes = ["power", "energy", "stack", "tank", "link_home", "link_abroad", "station"]
    counts = dict.fromkeys(flows, STEPS) | {"kept": DAYS} | dict.fromkeys(sizes, 1)
    blocks = np.split(np.eye(sum(counts.values())), np.cumsum(list(counts.values()))[:-1])
    x = dict(zip(counts, blocks, strict=True))
    before = np.where((HOUR % 24 == 0)[:, None], 0.5 * x["energy"], np.roll(x["level"], 1, axis=0))
    out = x["home"] + x["abroad"] - x["in_home"] - x["in_abroad"]
    made = 20 * x["load"].reshape(DAYS, 24, -1).sum(axis=1)
    zero = [
        x["wind"] + x["discharge"] - x["charge"] - x["load"] - out,
        before + 0.9 * x["charge"] - x["discharge"] / 0.9 - x["level"],
        x["level"][23::24] - 0.5 * x["energy"],
    ]
    limits = {"charge": "power", "discharge": "power", "level": "energy", "load": "stack"}
    limits |= {"home": "link_home", "abroad": "link_abroad", "kept": "tank"}
    limits |= {"in_home": "link_home", "in_abroad": "link_abroad"}
    within = [x[flow] - x[size] for flow, size in limits.items()]
    within += [out - x["station"], -out - x["station"]]
    within += [x["kept"] - np.roll(x["kept"], 1, axis=0) - made]
    most = np.zeros(sum(map(len, within)))
    most[-DAYS:] = -2000 * hydrogen
    trade = HOME @ x["home"] + ABROAD @ x["abroad"]
    trade -= (HOME + 200) @ x["in_home"] + (ABROAD + 200) @ x["in_abroad"]
    costs = [1.5e6, 2e6, 9e6, 30 * 33.33, 20e5 + 6e6, 100e5 + 6e6, 6e6]
    npv = ANNUITY * 365 / DAYS * trade - np.array(costs) @ np.vstack([x[one] for one in sizes])
    highest = [12, 30 * battery, 30 * hydrogen, 9000, 50, 10, None]
    bounds = [(0, 30 * one) for one in WIND] + [(0, None)] * (8 * STEPS + DAYS)
    bounds += [(0, one) for one in highest]
    equal = np.vstack(zero)
    best = linprog(-npv / 1e6, np.vstack(within), most, equal, np.zeros(len(equal)), bounds)
    return -best.fun + (hydrogen * ANNUITY * 365 * 2000 * 80 - 30 * 25e6) / 1e6


@pytest.fixture(scope="module")
def sized(config):
    return results_of(config())


def test_without_losses_the_npv_is_that_of_one_plain_programme(sized):
    assert sized["parts"]["size"].all()
    assert sized["economics"].at[0, "npv_million"] == pytest.approx(best_npv_million(), rel=0.005)
    assert sized["year"]["imported_mwh"].any()


def test_a_part_is_worth_what_the_best_design_without_it_loses(sized):
    values = sized["parts"].set_index("part")["delivered_value_million"]
    best = best_npv_million()
    assert values["battery"] == pytest.approx(best - best_npv_million(battery=False), rel=0.05)
    gain = best - best_npv_million(hydrogen=False)
    assert values["electrolyser"] == pytest.approx(gain, rel=0.01)
    assert sized["economics"].at[0, "hydrogen_cost_per_kg"] == pytest.approx(
        80 - 1e6 * gain / (ANNUITY * 365 * 2000), rel=0.005
    )


def test_the_cash_flow_is_that_of_the_ac_dc_days_and_of_the_sizes(sized):
    size = sized["parts"].set_index("part")["size"]
    per_unit = {"battery": 1.5, "battery energy": 2, "electrolyser": 9, "hydrogen store": 0.9999e-3}
    per_unit |= {"link Home": 8, "link Abroad": 16, "island station": 6}
    invested = 750 + size @ pd.Series(per_unit)
    npv = ANNUITY * 365 * sized["year"]["net_million"].mean() - invested
    assert sized["economics"].at[0, "investment_million"] == pytest.approx(invested)
    assert sized["economics"].at[0, "npv_million"] == pytest.approx(npv)
    assert sized["cash_flow"]["present_value_million"].sum() == pytest.approx(npv)
    assert any(one["text"].endswith("NOK/kg") for one in sized["summary"]["key_figures"])


def test_the_store_meets_the_quota_of_the_calm_day(sized):
    made = sized["year"]["hydrogen_kg"].to_numpy()
    assert made[1] < 2000
    assert made.sum() == pytest.approx(3 * 2000, abs=1)
    capacity_kg = sized["parts"].set_index("part").at["hydrogen store", "size"]
    assert np.ptp(np.r_[0, np.cumsum(made - 2000)]) <= capacity_kg + 1


def test_a_bound_a_short_record_and_a_lossless_network_each_get_a_warning(sized):
    warnings = " ".join(sized["summary"]["warnings"])
    assert "The upper bound of battery.energy_mwh holds" in warnings
    assert "Only 3 days" in warnings
    assert "network.lossless is on" in warnings


def proposed(config):
    (job,) = (job for job in Run(config).graph if job.step.name == "hub_propose")
    return run_in_memory([job])[job["proposed"].path].isel(rival=0)


ALONE = {"battery": None, "hydrogen_store": None, "imports": "none"}
ONE_LINK = {"sizing.links_mw": {"Home": 40, "Abroad": 1e-3}, "sizing.station_mw": 40}


def test_without_a_quota_the_electrolyser_runs_where_hydrogen_pays_more_than_power(config):
    plant = {"power_mw": 5, "yearly_quota_kg": None, "minimum_share": 0.2, "price_per_kg": 30}
    plan = proposed(config(ALONE | ONE_LINK | {"electrolyser": plant}))
    wind_mw = 30 * WIND
    runs = (HOME < 20 * 30) & (wind_mw > 1)
    np.testing.assert_array_equal(plan["running"], runs)
    assert plan["hydrogen_due"].sum() == pytest.approx(20 * wind_mw.clip(max=5) @ runs, rel=1e-3)


@pytest.mark.parametrize(
    ("offtake", "short_kg"), [("daily", 2000 - 600 * WIND[24:48].sum()), ("any_time", 0)]
)
def test_a_calm_day_misses_a_daily_offtake_but_not_a_yearly_one(config, offtake, short_kg):
    plan = proposed(config(ALONE | ONE_LINK | {"electrolyser.offtake": offtake}))
    assert plan["shortfall_kg"].sum() == pytest.approx(short_kg, abs=1)


@pytest.mark.parametrize(("lump_million", "is_built"), [(0.1, True), (500, False)])
def test_a_fixed_cost_can_rule_a_part_out(config, lump_million, is_built):
    changes = {
        "electrolyser": None,
        "hydrogen_store": None,
        "battery.cost.fixed": 1e6 * lump_million,
    }
    assert bool(proposed(config(changes))["size"].sel(part="battery")) == is_built


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"electrolyser.cost": None}, "electrolyser.cost is missing. Give its per_kw"),
        ({"wind.cost": None}, "isle.wind.cost is missing"),
        ({"without": "battery"}, "parts.csv has each part's value"),
        ({"electrolyser.yearly_quota_kg": 1e7}, "more than a year at full load makes"),
        ({"electrolyser.quota_kg": 100}, "cannot be given with quota_kg"),
        ({"battery.power_mw": [9, 3]}, r"should be \[lowest, highest\]"),
    ],
)
def test_a_wrong_setting_stops_the_sizing_at_once(config, changes, message):
    with pytest.raises(ConfigError, match=message):
        Run(config(changes))


def test_a_link_that_does_not_pay_stays_large_enough_to_hold_the_island(config):
    plant = {"yearly_quota_kg": None, "price_per_kg": 400}
    sizes = proposed(config(ALONE | {"electrolyser": plant}))["size"].to_series()
    assert sizes[["link Home", "link Abroad"]].tolist() == [pytest.approx(0.02 * 30), 0]


def test_a_link_that_the_network_lacks_is_named(config):
    with pytest.raises(DataError, match="Did you mean Home"):
        proposed(config({"sizing.links_mw": {"Hom": [0, 9]}}))
