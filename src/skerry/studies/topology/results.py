"""The answer of a `topology` study, and what a reader should know before trusting it."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from skerry.artifacts.summary import Summary
from skerry.errors import listing
from skerry.series.variables import merged_labels
from skerry.studies.topology import tables as rows
from skerry.studies.topology.protection import NO_BREAKERS, Faults
from skerry.studies.topology.tables import Solved, table_of

Tables = dict[str, pd.DataFrame]
_WORTH_A_NOTE = 1e-5


def gather_results(solved: list[Solved], focus: int, faults: dict[str, Faults]) -> dict[str, Any]:
    tested = [(one, faults[one["case"]]) for one in solved if "faults" in one]
    tables = {
        "designs": table_of(map(rows.design_row, solved)),
        "cables": table_of(row for one in solved for row in rows.cable_rows(one)),
        "landings": table_of(row for one in solved for row in rows.landing_rows(one)),
        "mesh": table_of(rows.mesh_rows(solved)),
        "power_flow": table_of(map(rows.power_flow_row, solved)),
        "comparison": table_of(rows.comparison_row(one) for one in solved if "given" in one),
        "breakers": table_of(row for pair in tested for row in rows.breaker_rows(*pair)),
        "faults": table_of(row for pair in tested for row in rows.fault_rows(*pair)),
    }
    quantities = dict(_quantities(tables))
    designs = [one[key] for one in solved for key in ("design", "given") if key in one]
    summary = Summary(
        answer=" ".join(_sentences(solved[focus], len(faults) > 1, tables, faults)),
        data_labels=merged_labels(one["tree"] for one in solved),
        quantities=quantities,
        notes=list(dict.fromkeys(_notes(solved))),
        max_residual=max(design.attrs["max_residual"] for design in designs),
    )
    return {"summary": summary, **tables}


def _quantities(tables: Tables) -> Iterator[tuple[str, float]]:
    for table, prefix in (("designs", ""), ("mesh", ""), ("comparison", "given_")):
        for row in tables[table].to_dict("records"):
            design = f"{row['case']}.{'with' if row['losses'] else 'without'}_losses"
            for name, number in row.items():
                if str(name).endswith("usd"):
                    yield f"{design}.{prefix}{name}", number


def _rows_of(table: pd.DataFrame, one: Solved) -> pd.DataFrame:
    return table[(table["case"] == one["case"]) & (table["losses"] == one["losses"])]


def _sentences(
    one: Solved, name_case: bool, tables: Tables, faults: dict[str, Faults]
) -> Iterator[str]:
    design, cables = _rows_of(tables["designs"], one).iloc[0], _rows_of(tables["cables"], one)
    built = [f"{row.cable} ({row.rating_mw:,.0f} MW)" for row in cables.itertuples()]
    build = f"In case {one['case']}, build" if name_case else "Build"
    yield (
        f"{build} {listing(built)}, "
        f"for {design['grid_cost_busd']:,.3f} B$ with converters and a net profit of "
        f"{design['net_profit_busd']:,.3f} B${'' if one['losses'] else ' before losses'}."
    )
    if len(mesh := tables["mesh"][tables["mesh"]["case"] == one["case"]]):
        gains = [
            f"{row.net_gain_busd:+,.3f} B$ {'with' if row.losses else 'without'} losses"
            for row in mesh.itertuples()
        ]
        yield f"Against the radial grid that is {' and '.join(gains)}."
    settings, layouts = faults[one["case"]], _rows_of(tables["breakers"], one)
    best = layouts.loc[layouts["expected_profit_busd"].idxmax()]
    chance = f"At a yearly fault probability of {settings.probability_per_year:g} for each part"
    loss = 1000 * settings.probability_per_year * best["loss_at_certain_faults_busd"]
    if best["breakers"] != NO_BREAKERS:
        yield f"{chance}, faults cost {loss:,.0f} M$ with the best breakers, {best['breakers']}."
    elif (first := layouts["break_even_probability"].min()) <= 1:
        yield f"{chance}, faults cost {loss:,.0f} M$. DC breakers pay only above {first:.2g}."
    else:
        yield f"{chance}, faults cost {loss:,.0f} M$, and DC breakers do not pay."
    for row in tables["power_flow"].query("not within_limits").itertuples():
        yield (
            f"In the exact power flow, {row.case} breaks a limit: cable {row.on_cable} reaches "
            f"{row.highest_loading_percent:.1f} % of its rating, and {row.at_bus} falls to "
            f"{row.lowest_voltage_kv:.1f} kV."
        )


def _notes(solved: list[Solved]) -> Iterator[str]:
    for one in solved:
        yield from one["tree"].attrs["notes"].splitlines()
    for one in solved:
        attrs = one["design"].attrs
        if attrs["forgone_usd_per_day"] > _WORTH_A_NOTE * abs(attrs["promised_usd_per_day"]):
            forgone = attrs["forgone_usd_per_day"] * attrs["annuity_days"] / 1e6
            yield (
                f"{one['case']}, {'with' if one['losses'] else 'without'} losses, earns "
                f"{forgone:,.1f} M$ less than the MILP counted, through loops, voltage limits or "
                "a battery held to one direction. Another design may be better by up to that much."
            )
    yield (
        "Net profit counts the cables, converters and batteries, but not the turbines. It is the "
        "tree's promise: a bidding study runs a design through the real days. Fault rates, outage "
        "times and breaker costs are assumptions."
    )
