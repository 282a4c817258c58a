"""Published figures against those just computed. Nothing else reads the published ones."""

from typing import Any, Literal, Self

import pandas as pd
import yaml
from pydantic import model_validator

from skerry.jobs.failure import Failure
from skerry.locations import resource
from skerry.settings import NonNegative, Settings, validate

COLUMNS = [
    "study",
    "quantity",
    "unit",
    "published",
    "reproduced",
    "tolerance",
    "status",
    "note",
    "basis",
]
STATUSES = ["reproduced", "differs", "other data"]
Basis = Literal["computed", "at bound", "arithmetic", "calibrated", "repeat"]
BASES: dict[Basis, str] = {
    "computed": "A model worked it out, and it could have come out wrong.",
    "at bound": "It sits on a bound, a rating or a controller's set point.",
    "arithmetic": "It follows from the inputs by a line of arithmetic, or by construction.",
    "calibrated": "An input was fitted or chosen so that this figure would come out.",
    "repeat": "It counts again a design or a result that another row has counted.",
}
# The unit of a model's error against a measurement, whose ideal is zero.
ERROR_UNIT = "% from measured"
# A figure that may be out by more than this share of itself is hardly told from zero.
WIDEST_TOLERANCE = 0.5


class Published(Settings):
    """A row of a table in `resources/published/`."""

    quantity: str
    result: str
    """Its name among the quantities of a study's summary."""
    study: str | None = None
    """Where a table serves several studies, the name of this row's."""
    unit: str
    published: float
    tolerance: NonNegative
    basis: Basis
    """What a match is worth. Only a `computed` figure counts as evidence."""
    rests_on: Literal["parameters", "public series", "private series"]
    note: str = ""
    cause: str = "The cause has not been established."
    """Why it differs, where it does."""

    @model_validator(mode="after")
    def _can_fail(self) -> Self:
        if self.unit != ERROR_UNIT and self.tolerance > WIDEST_TOLERANCE * abs(self.published):
            raise ValueError(
                f"{self.quantity} has a tolerance of more than half of its value, which would "
                "hardly tell it from zero. Give a narrower one."
            )
        return self


def published_rows(table: str) -> list[Published]:
    rows = yaml.safe_load(resource(f"published/{table}.yaml").read_text(encoding="utf-8"))
    return [validate(Published, row, table) for row in rows]


def score(studies: list[dict[str, Any]]) -> pd.DataFrame:
    """A row for each published figure that a study has computed."""
    rows = []
    for study in studies:
        if isinstance(summary := study["summary"], Failure):
            continue
        for row in published_rows(study["published"]):
            if row.result in summary["quantities"] and row.study in (None, study["study"]):
                value = summary["quantities"][row.result]
                is_real = row.result in summary.get("real_quantities", [])
                verdict = judge(row, value, [] if is_real else summary["data_labels"])
                rows.append(
                    [
                        study["study"],
                        row.quantity,
                        row.unit,
                        row.published,
                        value,
                        row.tolerance,
                        *verdict,
                        row.basis,
                    ]
                )
    return pd.DataFrame(rows, columns=COLUMNS)


def judge(row: Published, value: float, data_labels: list[str]) -> tuple[str, str]:
    """The status and its note."""
    if row.rests_on == "private series":
        status, reason = "other data", "The paper's series are not public."
    elif row.rests_on == "public series" and data_labels:
        status, reason = "other data", " ".join(data_labels)
    elif abs(value - row.published) <= row.tolerance:
        status, reason = "reproduced", ""
    else:
        status, reason = "differs", row.cause
    return status, f"{row.note} {reason}".strip()


def headline(scores: pd.DataFrame) -> str:
    """The count of the computed figures alone, for a table that `score` made."""
    statuses = scores.loc[scores["basis"] == "computed", "status"]
    reproduced, differing, untested = ((statuses == status).sum() for status in STATUSES)
    sentences = [
        f"Computed figures that are reproduced on the same inputs: {reproduced} of "
        f"{reproduced + differing}."
    ]
    if untested:
        sentences.append(f"Those that rest on other data, and so prove nothing: {untested}.")
    return " ".join(sentences)
