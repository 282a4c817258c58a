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


@pytest.mark.parametrize("remarks", [["checked"] * 3, ["cut-in", "", ""], ["", "", "rated"]])
def test_remarks_beside_a_curve_or_a_matrix_are_passed_over(tmp_path, remarks):
    def saved(header, rows):
        lines = map(",".join, zip(rows, [*remarks, ""], strict=False))
        return "\n".join(["Rotor,240", f"{header},Remarks", *lines])

    text = saved("speed_m_s,power_kw,ct", ["3,0,0.9", "8,5500,0.8", "11,15000,0.7"])
    curve = from_text(tmp_path, text, holds="power_curve")
    assert curve["power"].to_series().to_dict() == {3: 0, 8: 5.5, 11: 15}
    assert curve["thrust_coefficient"].values.tolist() == [0.9, 0.8, 0.7]
    text = saved("hs_m,te_s,power_mw", ["1,6,1", "1,8,2", "2,6,3", "2,8,4"])
    matrix = from_text(tmp_path, text, holds="power_matrix")
    assert matrix["power"].values.tolist() == [[1, 2], [3, 4]]


def test_a_mistake_in_a_curves_first_row_is_named(tmp_path):
    text = "speed_m_s,power_kw\n3,about 0\n8,5500\n11,15000\n12,15000"
    with pytest.raises(SkerryError, match="line 2 has 'about 0' under power_kw"):
        from_text(tmp_path, text, holds="power_curve")
