"""The answer of a `topology` study, and what a reader should know before trusting it."""

from collections.abc import Iterator
from typing import Any

import pandas as pd
import xarray as xr

from skerry import wording
from skerry.artifacts.summary import Summary
from skerry.components import trial_verdict
from skerry.components.trial_timeline import timeline_of
from skerry.components.trials import Trials
from skerry.conclusions import Assumed, conclude, finite_figures
from skerry.economics.appraisal import Appraisal
from skerry.economics.settings import Economics
from skerry.jobs.streams import Stream
from skerry.readings import against_a_rival, first_screen, rival_called, runner_up
from skerry.series.variables import merged_labels
from skerry.studies.topology import tables as rows
from skerry.studies.topology.protection import NO_BREAKERS, Faults
from skerry.studies.topology.tables import Solved, table_of

Tables = dict[str, pd.DataFrame]
_WORTH_A_NOTE = 1e-5
_LANDINGS_NAMED = 3
_THIN_SHARE = 0.1
"""Of the largest cable's rating. Below it, a cost in proportion to the rating is far too low."""
_SAME_COST = 1.05


def gather_results(
    solved: list[Solved],
    focus: int,
    faults: dict[str, Faults],
    economics: dict[str, Economics],
    trials: list[dict[str, xr.Dataset]],
    odds: Stream,
    assumed: Assumed,
) -> dict[str, Any]:
    """`faults` and `economics` are by case, and `trials` by design."""
    solved = [
        one | {"trials": {key: Trials.stored_in(stored) for key, stored in its.items()}}
        for one, its in zip(solved, trials, strict=True)
    ]
    tested = [(one, faults[one["case"]]) for one in solved if "faults" in one]
    tables = {
        "designs": table_of(map(rows.design_row, solved)),
        "cables": table_of(row for one in solved for row in rows.cable_rows(one)),
        "landings": table_of(row for one in solved for row in rows.landing_rows(one)),
        "mesh": table_of(rows.mesh_rows(solved)),
        "power_flow": table_of(map(rows.power_flow_row, solved)),
        "comparison": table_of(rows.comparison_row(one) for one in solved if "given" in one),
        "breakers": table_of(
            row
            for one, its in tested
            for row in rows.breaker_rows(one, its, economics[one["case"]])
        ),
        "faults": table_of(row for pair in tested for row in rows.fault_rows(*pair)),
    }
    shown, currency = solved[focus], economics[solved[focus]["case"]].currency
    in_order = [shown, *(one for one in solved if one is not shown)]
    appraisals = [
        trial_verdict.appraise(one["trials"][key], rows.design_name(one) + suffix, odds)
        for key, suffix in (("design", ""), ("given", ".given"))
        for one in in_order
        if key in one
    ]
    contests = {rows.design_name(one): one["trials"]["design"] for one in in_order}
    tables["rivals"] = trial_verdict.rivals_table(contests)
    tables["tree_quality"] = table_of(rows.tree_quality_rows(solved))
    quantities = dict(_quantities(tables))
    for appraisal in appraisals:
        quantities |= finite_figures(appraisal, f"{appraisal.design}.")
    designs = [one[key] for one in solved for key in ("design", "given") if key in one]
    summary = Summary(
        answer=f"{_headline(shown, name_case=len(faults) > 1)} {appraisals[0].sentence()}",
        **_screen(shown, solved, tables["mesh"], appraisals[0]),
        warnings=[
            *_broken_limits(tables["power_flow"]),
            *thin_cables(list(rows.cable_rows(shown))),
            *(
                warning
                for name, its in contests.items()
                for warning in trial_verdict.warnings_of(its, f"{name}: " * (len(contests) > 1))
            ),
        ],
        data_labels=merged_labels(
            [*(one["tree"] for one in solved), *(its["design"] for its in trials)]
        ),
        quantities=quantities,
        notes=[
            *_comparisons(shown, tables, faults[shown["case"]], currency),
            *_notes(solved, currency),
            *trial_verdict.notes_of(shown["trials"]["design"]),
        ],
        max_residual=max(design.attrs["max_residual"] for design in designs),
    )
    parts = [part for one in in_order for part in rows.parts_of(one)]
    series = [one["tree"] for one in solved]
    timeline = timeline_of(trials[focus]["design"], rows.design_name(shown), currency)
    shared = conclude(summary, assumed, series=series, parts=parts, appraisals=appraisals)
    return tables | shared | {"timeline": timeline}


def _quantities(tables: Tables) -> Iterator[tuple[str, float]]:
    for table, prefix in (("designs", ""), ("mesh", ""), ("comparison", "given_")):
        for row in tables[table].to_dict("records"):
            design = rows.design_name({key: row[key] for key in ("case", "losses")})
            for name, number in row.items():
                if str(name).endswith(("_thousand", "_million", "_billion")):
                    yield f"{design}.{prefix}{name}", number


def _rows_of(table: pd.DataFrame, one: Solved) -> pd.DataFrame:
    return table[(table["case"] == one["case"]) & (table["losses"] == one["losses"])]


def _headline(one: Solved, name_case: bool) -> str:
    ratings_mw = [row["rating_mw"] for row in rows.cable_rows(one)]
    landings = list(rows.landing_rows(one))
    battery_mw = sum(row["battery_mw"] for row in landings)
    count = "a cable of" if len(ratings_mw) == 1 else f"{len(ratings_mw)} cables of up to"
    ashore = wording.together(row["landing"] for row in landings)
    if len(landings) > _LANDINGS_NAMED:
        ashore = f"{len(landings)} points"
    cables = f"{count} {wording.power(max(ratings_mw, default=0))}, landing at {ashore},"
    batteries = f"{wording.power(battery_mw)} of batteries" if battery_mw else "no battery"
    build = f"In case {one['case']}, build" if name_case else "Build"
    return f"{build} {cables} and {batteries}{', with losses left out' * (not one['losses'])}."


def _screen(
    one: Solved, solved: list[Solved], mesh: pd.DataFrame, appraisal: Appraisal
) -> dict[str, Any]:
    """Against the radial grid where a case has one, and else against the next best layout."""
    trials: Trials = one["trials"]["design"]
    rival, its_trials = runner_up(trials), trials
    base_case = rival_called(bool(rival and rival.is_allowed))
    for case in _rows_of(mesh, one).get("against", ()):
        twin = next(its for its in solved if (its["case"], its["losses"]) == (case, one["losses"]))
        its_trials, base_case = twin["trials"]["design"], "The radial grid"
        rival = its_trials.chosen
    parts = list(rows.parts_of(one))
    sizes, figures = against_a_rival(trials, parts, appraisal, rival, its_trials)
    return first_screen(
        (size for size in sizes if size.value or size.base_value), figures, base_case
    )


def _comparisons(one: Solved, tables: Tables, faults: Faults, currency: str) -> Iterator[str]:
    """Against the radial grid, and with faults."""

    def in_words(billions: float) -> str:
        return wording.money(1e9 * abs(billions), currency)

    if len(mesh := tables["mesh"][tables["mesh"]["case"] == one["case"]]):
        gains = [
            f"{in_words(row['real_net_gain_billion'])} "
            f"{'less' if row['real_net_gain_billion'] < 0 else 'more'} "
            f"{'with' if row['losses'] else 'without'} losses"
            for row in mesh.to_dict("records")
        ]
        yield f"Against the radial grid, the NPV is {' and '.join(gains)}."
    layouts = _rows_of(tables["breakers"], one)
    best = layouts.loc[layouts["expected_profit_billion"].idxmax()]
    loss = in_words(faults.probability_per_year * best["loss_at_certain_faults_billion"])
    probability = faults.probability_per_year
    cost = f"At a yearly fault probability of {probability:g} for each part, faults cost {loss}"
    if len(layouts) == 1:
        yield f"{cost} without DC breakers."
    elif best["breakers"] != NO_BREAKERS:
        yield f"{cost} with the best breakers, {best['breakers']}."
    elif (first := layouts["break_even_probability"].min()) <= 1:
        yield f"{cost}. DC breakers pay only above {first:.2g}."
    else:
        yield f"{cost}, and DC breakers do not pay."


def _broken_limits(power_flow: pd.DataFrame) -> Iterator[str]:
    for row in power_flow.query("not within_limits").itertuples():
        yield (
            f"In the exact power flow, {row.case} breaks a limit: cable {row.on_cable} reaches "
            f"{row.highest_loading_percent:.1f} % of its rating, and {row.at_bus} falls to "
            f"{row.lowest_voltage_kv:.1f} kV. Raise cable.margin, or count the losses."
        )


def thin_cables(cables: list[rows.Row]) -> Iterator[str]:
    """Warns of each that is tiny beside the largest, and yet no dearer for each MW and km."""

    def unit_cost(cable: rows.Row) -> float:
        return float(cable["cost_million"] / cable["rating_mw"] / cable["length_km"])

    for cable in cables:
        largest = max(cables, key=lambda one: one["rating_mw"])
        is_thin = cable["rating_mw"] < _THIN_SHARE * largest["rating_mw"]
        if is_thin and unit_cost(cable) <= _SAME_COST * unit_cost(largest):
            yield (
                f"Cable {cable['cable']} carries only {wording.power(cable['rating_mw'])} over "
                f"{wording.number(cable['length_km'])} km, and is priced in proportion to that. "
                "A real link so small costs far more for each MW, and may not pay. Give "
                "cable.cost.per_km for the laying, or raise cable.smallest_mw."
            )


def _notes(solved: list[Solved], currency: str) -> Iterator[str]:
    for one in solved:
        yield from one["tree"].attrs["notes"].splitlines()
    for one in solved:
        attrs = one["design"].attrs
        if attrs["forgone_per_day"] > _WORTH_A_NOTE * abs(attrs["promised_per_day"]):
            forgone = attrs["forgone_per_day"] * attrs["annuity_days"]
            yield (
                f"{one['case']}, {'with' if one['losses'] else 'without'} losses, earns "
                f"{wording.money(forgone, currency)} less than the MILP counted, through loops, "
                "voltage limits or a battery held to one direction. Another design may be better "
                "by up to that much."
            )
    yield (
        "The NPV is without faults. Net profit and the cost of faults are as the tree promises "
        "them, and fault rates and outage times are assumptions."
    )
