"""The pinned sources, against copies that were tidied by other code."""

import numpy as np
import pandas as pd
import pytest
from support import ingested

from skerry.inputs.retrieve import mark_like
from skerry.inputs.settings import shipped_sources


def test_every_pinned_hash_is_that_of_the_mirrors_file(mirror):
    for source in shipped_sources().values():
        for name, pinned in source.files.items():
            assert mark_like(pinned, mirror / source.relative_path(name)) == pinned


@pytest.mark.parametrize(
    ("source", "variable", "tidy", "column"),
    [
        ("ree_el_hierro", "demand", "island/el_hierro_ree_10min_2016_2018.csv.gz", "demand_mw"),
        ("pvgis_tenerife", "pv", "island/pvgis_tenerife_hourly_2023.csv", "pv_kw_per_kwp"),
        ("waverys_sydney", "peak_period", "island/waverys_sydney_3hourly_1993_2023.csv.gz", "tp_s"),
        (
            "nrel_wind_cotwdpge_2022",
            "wind_speed",
            "west_coast/wind_140m_5min_2022.csv.gz",
            "COTWDPGE_wind_speed_140m_m_per_s",
        ),
        (
            "caiso_np15_day_ahead_2022",
            "price",
            "west_coast/caiso_np15_day_ahead_hourly_2022.csv",
            "lmp_usd_per_mwh",
        ),
        (
            "caiso_np15_real_time_2022",
            "price",
            "west_coast/caiso_np15_real_time_15min_2022.csv.gz",
            "lmp_usd_per_mwh",
        ),
        (
            "caiso_reserves_2022",
            "down",
            "west_coast/caiso_ancillary_day_ahead_hourly_2022.csv",
            "reg_down_np26_exp_usd_per_mw_h",
        ),
    ],
)
def test_a_source_reads_as_its_tidy_copy(mirror, test_data, source, variable, tidy, column):
    read = ingested(source=source, max_gap="0h", long_gaps="leave_out")[variable]
    expected = pd.read_csv(test_data / tidy)
    times = pd.to_datetime(expected["time_utc"]).dt.tz_convert(None).dt.floor("5min")
    if source == "pvgis_tenerife":
        times = times.dt.floor("h")
    np.testing.assert_array_equal(read["time"], times)
    np.testing.assert_allclose(read, expected[column], atol=1e-4)


def test_the_device_tables_read_as_their_tidy_copies(mirror, test_data):
    matrix = ingested(source="atlite_farshore_750kw")["power"].to_series()
    tidy = pd.read_csv(test_data / "island/wec_power_matrix_farshore_750kw.csv", index_col=[0, 1])
    np.testing.assert_allclose(1000 * matrix.loc[tidy.index], tidy["power_kw"])
    curve = ingested(source="windpowerlib_power_curves", turbine="V164/9500")["power"]
    tidy = pd.read_csv(test_data / "island/turbine_power_curve_vestas_v164_9500kw.csv")
    np.testing.assert_allclose(np.c_[curve["wind_speed"], 1000 * curve], tidy)
