import pandas as pd
import pytest

from skerry.artifacts import storage
from skerry.errors import DataError
from skerry.grid.files import read_network
from skerry.grid.network import Network

FILES = {
    "buses": "name,kind,voltage_kv,turbine_mw,market\nT1,,66,15,\nHub,,66,,\n"
    "Pole,dc,320,,\nLanding,DC,320,,\nSummit,,400,,North\n",
    "cables": "from_bus,to_bus,length_km,r_ohm_km,l_mh_km,rating_mva\nt1,Hub,1.5,0.1,0.4,50\n",
    "dc_lines": "name,from_bus,to_bus,length_km,r_ohm_km,rating_mw\nLink,Pole,Landing,80,0.02,20\n",
    "converters": "ac_bus,dc_bus,rating_mva\nHub,Pole,25\nSummit,Landing,25\n",
}


def read(folder, change=lambda name, text: text, encoding="utf-8"):
    for name, text in FILES.items():
        (folder / f"{name}.csv").write_text(change(name, text), encoding)
    return read_network(sorted(folder.glob("*.csv")))


def assert_same(one, other):
    for name, table in one.tables.items():
        pd.testing.assert_frame_equal(table, other.tables[name], check_dtype=False)


def test_tables_get_their_defaults_and_survive_storage(tmp_path):
    network = read(tmp_path)
    assert network.cables["from_bus"].to_dict() == {"t1-Hub": "T1"}
    assert network.markets.to_dict() == {"Summit": "North"}
    assert network.turbines["turbine_mva"].to_dict() == {"T1": pytest.approx(15 / 0.95)}
    storage.write(tmp_path / "network.nc", network.as_dataset(), {})
    assert_same(network, Network.from_dataset(storage.read(tmp_path / "network.nc")))


def test_tables_from_a_european_spreadsheet_are_the_same(tmp_path):
    def saved(_, text):
        header, rows = text.replace(",", ";").replace(".", ",").split("\n", 1)
        header = header.replace("length_km", "Length (km)").upper()
        return f"Île 2030\n\n{header}\n;;\n{rows}\nFrom the tender\n"

    assert_same(read(tmp_path), read(tmp_path, saved, "utf-16"))


@pytest.mark.parametrize(
    ("table", "old", "new", "message"),
    [
        ("buses", "Hub,,66,,\n", "Hub,,66,,\nT2,,66,15,\n", "nothing joins T2 to the rest"),
        ("buses", "Hub,,66,,\n", "Hub,,66,,\nHUB,,66,,\n", "HUB is there twice"),
        ("buses", "T1,,66", "T1,,33", "t1-Hub joins buses of different voltage_kv"),
        ("buses", "turbine_mw", "turbine_kw", "turbine_kw is not a column. Did you mean"),
        ("cables", ",50\n", ",\n", "t1-Hub has no rating_mva"),
        ("cables", ",50\n", ",0\n", "t1-Hub needs a rating_mva above 0"),
        ("cables", ",50\n", ",50\nHub,T1,1.5,0.1,0.4,50\n", "Hub-T1 joins the same buses"),
        ("cables", "t1,Hub", "t1,Hib", "has Hib as its to_bus, which is not a bus. Did you mean"),
        ("cables", "1.5", "long", "cables.csv: line 2 has 'long' under length_km"),
        ("converters", "Landing,25", "Landing,", "Summit-Landing has no rating_mva"),
        ("dc_lines", "Pole,Landing", "Pole,Summit", "Link needs a bus of the kind dc"),
    ],
)
def test_a_fault_is_named(tmp_path, table, old, new, message):
    with pytest.raises(DataError, match=message):
        read(tmp_path, lambda name, text: text.replace(old, new) if name == table else text)
