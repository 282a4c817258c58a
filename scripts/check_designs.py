"""Holds all 45 designs of the co-design paper against a run's: check_designs.py DESIGNS.csv.

It fails if one is missing, or if its battery, its cable or its revenue is not the authors'.
"""

import sys

import pandas as pd
import yaml

from skerry.locations import resource

TOLERANCES = pd.Series({"battery_mw": 0.1, "cable_mw": 0.1, "revenue_percent": 0.01})


def published_designs() -> pd.DataFrame:
    """By case and farm."""
    table = yaml.safe_load(resource("published/designs/sharma2025.yaml").read_text("utf-8"))
    rating_mw = pd.Series(table["ratings_mw"])
    cases = {name: pd.DataFrame(case, rating_mw.index) for name, case in table["cases"].items()}
    for case in cases.values():
        for part in ("battery", "cable"):
            case[f"{part}_mw"] = case[f"{part}_percent"] / 100 * rating_mw
    return pd.concat(cases, names=["case", "farm"])


def differences(designs: pd.DataFrame) -> pd.DataFrame:
    """How far each design of a study's designs.csv is from the published one, or NaN."""
    theirs = published_designs()
    ours = designs.set_index(["case", "farm"]).reindex(theirs.index)
    revenue = ours.filter(like="revenue").sum(axis=1, skipna=False)
    apart = ours[["battery_mw", "cable_mw"]] - theirs[["battery_mw", "cable_mw"]]
    return apart.assign(revenue_percent=100 * (revenue / theirs["revenue"] - 1)).abs()


def faults(apart: pd.DataFrame) -> list[str]:
    found = []
    for (case, farm), row in apart.iterrows():
        if row.isna().any():
            found.append(f"{farm} in {case} is missing.")
        for name, by in row[row > TOLERANCES].items():
            found.append(f"{farm} in {case} is out by {by:.3g} in {name}.")
    return found


def enforce(designs: pd.DataFrame) -> str:
    """The claim that the designs bear out. If they do not, the program ends."""
    apart = differences(designs)
    if found := faults(apart):
        sys.exit("\n".join(found))
    worst = apart.max()
    return (
        f"All {len(apart)} designs match the authors' own results: the battery within "
        f"{worst['battery_mw']:.2f} MW, the cable within {worst['cable_mw']:.2f} MW and the "
        f"revenue within {worst['revenue_percent']:.3f} %."
    )


if __name__ == "__main__":
    print(enforce(pd.read_csv(sys.argv[1])))
