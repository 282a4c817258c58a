"""A small run on a file of the user's own, for the tests of what comes after a run."""

from project import Project
from support import ingested, small_config

FARM = "<b>=Bank"


def config(**changes):
    made = small_config(**changes)
    made["inputs"]["demand"] = made["inputs"].pop("other", {"file": "my demand.csv"})
    made["studies"]["farm"]["farms"] = {FARM: made["studies"]["farm"]["farms"]["Bank"]}
    return made


def new_project(folder):
    project = Project(folder, config(), own_code=True)
    demand = ingested(synthetic={"kind": "demand"})["demand"].to_series()
    demand.rename("demand_mw").rename_axis("time_utc").to_csv(folder / "my demand.csv")
    return project


def finish(folder):
    project = new_project(folder)
    assert f"Report: {project.results / 'report.html'}" in project.run()
    return project
