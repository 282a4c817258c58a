import json
import subprocess
import sys

import pytest
import yaml
from support import inspected

import skerry
from skerry.cli import main

ZONES = "time,zone,price (€/MWh)\n" + "\n".join(
    f"13/01/2024 0{hour}:00,{zone},{price}"
    for hour, prices in ((1, (10, 1)), (2, ("", 2)), (4, (40, 3)), (5, (10, 2)))
    for zone, price in zip(("North Isle", "South"), prices, strict=True)
)


@pytest.fixture
def zones(tmp_path):
    path = tmp_path / "my: #1 prices.csv"
    path.write_text(ZONES, encoding="utf-8")
    return path


def test_each_zone_is_a_variable_as_read_before_any_filling(zones):
    assert inspected(zones, "--timezone", "Europe/Oslo") == {
        "format": "table",
        "start": "2024-01-13T00:00:00Z",
        "end": "2024-01-13T04:00:00Z",
        "variables": {
            "north_isle_price": {"units": "EUR/MWh", "count": 3, "missing": 2, "mean": 20},
            "south_price": {"units": "EUR/MWh", "count": 4, "missing": 1, "mean": 2},
        },
    }


def test_the_snippet_that_it_prints_reads_the_file(zones, capsys):
    main(["inspect", str(zones), "--timezone", "UTC", "--columns", "south_price"])
    config = yaml.safe_load(capsys.readouterr().out.partition("For your config:")[2])
    (name,) = config["inputs"]
    data = skerry.read_input({"run": "a", **config}, name)
    assert data["south_price"].values.tolist() == [1, 2, 2.5, 3, 2]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "no time zone. Set --timezone to"),
        (["--timezone", "Oslo"], "--timezone cannot be 'Oslo'. Did you mean Europe/Oslo?"),
        (["--timezone", "UTC", "--columns", "price"], "could be north_isle_price, south_price"),
        (["--timezone", "UTC", "--columns", "suoth_price"], "Did you mean south_price?"),
        (["--at", "-34.2"], "--at takes a latitude and a longitude"),
    ],
)
def test_a_doubt_names_the_flag_that_settles_it(zones, words, message):
    with pytest.raises(SystemExit) as stop:
        main(["inspect", str(zones), *words])
    assert message in str(stop.value)


def test_the_command_fails_in_one_line_and_reads_a_table_without_xarray(zones):
    program = "import sys; from skerry.cli import main; main(); assert 'xarray' not in sys.modules"

    def run(*words):
        command = [sys.executable, "-c", program, "inspect", "--json", str(zones), *words]
        return subprocess.run(command, capture_output=True, text=True)

    failed, done = run(), run("--timezone", "UTC")
    assert (failed.returncode, failed.stdout, failed.stderr.count("\n")) == (1, "", 1)
    assert (done.returncode, json.loads(done.stdout)["format"]) == (0, "table")
