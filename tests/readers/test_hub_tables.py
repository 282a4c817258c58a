import numpy as np
import pytest
from support import ingested

from skerry.errors import DataError

DAY = {
    "power_matrix.csv": "1.5,2,0\n4,5.25,6\n",
    "NO_Price.csv": "Hour,Price\n0,10.5\n1,-3\n2,40\n",
}


def read(folder, files):
    (folder / "Storm").mkdir()
    for name, text in files.items():
        (folder / "Storm" / name).write_text(text)
    return ingested(file=str(folder / "*/*.csv"), holds="dispatch_days")


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text,
        lambda text: "Storm of 2031\n\n" + text.replace(",", ";").replace(".", ",") + ";;\n",
    ],
)
def test_a_day_has_its_turbines_in_rows(tmp_path, saved):
    days = read(tmp_path, {name: saved(text) for name, text in DAY.items()})
    np.testing.assert_array_equal(days["power"], [[1.5, 4], [2, 5.25], [0, 6]])
    np.testing.assert_array_equal(days["price"].sel(market="NO"), [10.5, -3, 40])
    assert set(days["day"].values) == {"storm"}


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        ({"power_matrix.csv": "1,2,3\n4,5\n"}, "line 2 has a missing or a negative power"),
        ({"NO_Price.csv": "Hour,Price\n0,1\n1,2\n"}, "needs as many prices"),
        ({"NO_Price.csv": "Hour,Price\n0,1\n1,2\n1,3\n"}, "evenly spaced, each once"),
        ({"NO_Price.csv": "Hour,Price\n0,1\n1,\n2,3\n"}, "line 3 has no price"),
        ({"NO_Price.csv": "Hour,Price\n,1.5\n1,2\n2,3\n"}, "line 2 has no hour"),
        ({"NO_Price.csv": "Hour,Price\n0,1\n1,2\n2,\n"}, "line 4 has no price"),
        ({"NO_Price.csv": "Hour,Price\n#REF!,1\n1,2\n"}, "line 2 starts with the spreadsheet's"),
        ({"wind.csv": "1,2\n"}, "Storm/wind.csv: a day has one power_matrix"),
    ],
)
def test_a_faulty_day_is_named(tmp_path, changed, message):
    with pytest.raises(DataError, match=message):
        read(tmp_path, DAY | changed)
