import pandas as pd
import pytest
from pydantic import ValidationError

from scripts.check_designs import differences, faults
from skerry.locations import resource
from skerry.report.scorecard import ERROR_UNIT, Published, headline, judge, published_rows, score

TABLES = sorted(path.stem for path in resource("published").glob("*.yaml"))
FIGURE = {"quantity": "q", "result": "r", "unit": "MW", "basis": "computed"}


@pytest.mark.parametrize(
    ("rests_on", "value", "labels", "verdict"),
    [
        ("public series", 10.9, [], ("reproduced", "")),
        ("public series", 11.1, [], ("differs", "Their tree is windier.")),
        ("public series", 10, ["Synthetic data: wind."], ("other data", "Synthetic data: wind.")),
        ("parameters", 10, ["Synthetic data: wind."], ("reproduced", "")),
        ("private series", 10, [], ("other data", "The paper's series are not public.")),
    ],
)
def test_a_match_on_other_data_is_not_called_a_reproduction(rests_on, value, labels, verdict):
    figure = FIGURE | {"published": 10, "tolerance": 1}
    row = Published(**figure, rests_on=rests_on, cause="Their tree is windier.")
    assert judge(row, value, labels) == verdict


@pytest.mark.parametrize("table", TABLES)
def test_every_published_table_scores_each_result_once(table):
    results = [(row.study, row.result) for row in published_rows(table)]
    assert results
    assert len(set(results)) == len(results)


@pytest.mark.parametrize("table", TABLES)
def test_a_model_that_gives_nothing_or_twice_too_much_reproduces_no_figure(table):
    for row in published_rows(table):
        if row.unit == ERROR_UNIT:
            wrong = [-100, 100]
        else:
            wrong = [0, 2 * row.published] if row.published else [1e-3]
        assert "reproduced" not in [judge(row, value, [])[0] for value in wrong], row.quantity


@pytest.mark.parametrize(("published", "tolerance"), [(0.00092, 0.002), (-1.38, 1), (0, 0.5)])
def test_a_tolerance_that_hardly_tells_a_figure_from_zero_is_refused(published, tolerance):
    with pytest.raises(ValidationError, match="narrower"):
        Published(**FIGURE, published=published, tolerance=tolerance, rests_on="parameters")


def test_the_headline_leaves_out_a_match_that_could_not_have_failed():
    quantities = {
        "autumn.revenue_meur": 7.26,
        "winter.revenue_meur": 20,
        "autumn.peak_charge_mw": 1155,
        "risk.wind.mean_meur": 7.1,
        "hydrogen.linear.yield_kg_mwh": 16.31,
    }
    summary = {"quantities": quantities, "data_labels": []}
    scores = score([{"study": "hub", "published": "useche2026", "summary": summary}])
    assert (
        " ".join(scores) == "study quantity unit published reproduced tolerance status note basis"
    )
    assert list(scores["basis"]) == ["computed", "computed", "at bound", "repeat", "computed"]
    assert "inputs: 1 of 2." in headline(scores)
    assert headline(scores).endswith("nothing: 1.")


@pytest.fixture
def authors_designs(test_data):
    """Their own table has the columns of a study's designs.csv."""
    return pd.read_csv(test_data / "west_coast/authors_design_results.csv")


def test_the_table_of_45_designs_says_what_the_authors_printed(authors_designs):
    found = differences(authors_designs)
    assert len(found) == 45
    assert not faults(found)


@pytest.mark.parametrize("column", ["battery_mw", "cable_mw", "rt_revenue_kusd_per_day"])
def test_one_wrong_design_of_the_45_fails_the_check(authors_designs, column):
    authors_designs.loc[44, column] += 0.5
    (fault,) = faults(differences(authors_designs))
    assert fault.startswith("WCASCADE in CCD22-8")


def test_a_missing_design_fails_the_check(authors_designs):
    (fault,) = faults(differences(authors_designs.iloc[1:]))
    assert fault == "COTWDPGE in Base is missing."
