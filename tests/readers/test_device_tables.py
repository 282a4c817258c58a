import pytest
from support import from_text

from skerry import SkerryError


def test_a_power_curve_is_read_as_a_spreadsheet_saves_it(tmp_path):
    text = "Our turbine\n\nWind speed [m/s];Power [kW]\n3;0\n12,5;2000\n8;900,5\n"
    curve = from_text(tmp_path, text.encode("utf-16"), holds="power_curve")["power"]
    assert curve.to_series().to_dict() == pytest.approx({3: 0, 8: 0.9005, 12.5: 2})


def test_a_matrix_keeps_the_kind_of_its_period(tmp_path):
    text = "hs_m,te_s,power_kw\n1,5,10\n1,6,20\n2,6,80\n"
    matrix = from_text(tmp_path, text, holds="power_matrix")["power"]
    assert matrix.dims == ("wave_height", "energy_period")
    assert matrix.values.tolist() == [[0.01, 0.02], [0, 0.08]]


def test_a_matrix_whose_period_is_not_named_is_refused(tmp_path):
    with pytest.raises(SkerryError, match="peak period or the energy period"):
        from_text(tmp_path, "hs_m,period_s,power_kw\n1,5,10\n2,6,80\n", holds="power_matrix")
