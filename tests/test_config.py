import json

import jsonschema
import pytest
import yaml
from support import REPOSITORY, small_config

from skerry import SkerryError
from skerry.runs.config import read_config
from skerry.runs.plan import Run
from skerry.runs.reference import config_schema, text_settings
from skerry.runs.settings_page import settings_reference

WIND = "studies__isle__technologies__wind__"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"sead": 2}, "sead is not a setting. Did you mean seed?"),
        (
            {"studies__isle__batery": {}},
            "studies.isle.batery is not a setting. Did you mean battery?",
        ),
        (
            {"studies__isle__sweeps": {}},
            "studies.isle.sweeps is not a setting. Did you mean sweep?",
        ),
        (
            {"studies__isle__kind": "Portfolo"},
            "studies.isle.kind cannot be 'Portfolo'. Did you mean portfolio?",
        ),
        (
            {"studies__isle__demand": "demnd"},
            "studies.isle.demand names demnd, which is not an input. Did you mean demand?",
        ),
        ({WIND + "kind": "wnd"}, "technologies.wind.kind cannot be 'wnd'. Did you mean wind?"),
        (
            {WIND + "capacity_mw": [5, 1]},
            "wind.capacity_mw should be [lowest, highest], not [5, 1].",
        ),
        ({WIND + "hub_height_m": None}, "wind.hub_height_m is missing. It is needed with speed."),
        ({WIND + "hub_height_m": True}, "wind.hub_height_m is not a yes-or-no setting."),
        (
            {WIND + "hub_height_m": "90 m"},
            "wind.hub_height_m should be a valid number, not '90 m'.",
        ),
        ({WIND + "turbine": "mocodo_15"}, "cannot be 'mocodo_15'. Did you mean mocodo_15mw?"),
        (
            {"studies__isle__plant__efficiency": 37},
            "efficiency should be less than or equal to 1, not 37.",
        ),
        (
            {"studies__isle__compare": {"a": {"wind": 1}}},
            "a.wind is not a capacity. Did you mean wind_mw?",
        ),
        (
            {"studies__farm__cases": {"x y": {"finance.rate": 1}}},
            "studies.farm.cases.x y.finance.rate is not a setting.",
        ),
        (
            {"studies__isle__sweep": {"co2_cap_kt": [1, -1]}},
            "than 0, not -1. (At the sweep's point co2_cap_kt=-1.)",
        ),
        (
            {"studies__isle__sweep": {"co2_cap_kt": list(range(1, 9000))}},
            "8,999 points, and the limit is",
        ),
        (
            {"inputs__wind__synthetic__year": 2},
            "inputs.wind.synthetic.year is not a setting. Did you mean years?",
        ),
        (
            {"inputs__wind__file": "a.csv"},
            "inputs.wind needs exactly one of file, source, service, synthetic.",
        ),
        (
            {"inputs__new": {"file": "nowhere/a.csv"}},
            "inputs.new.file: there is no file nowhere/a.csv.",
        ),
        ({"inputs__new": {"source": "waverys_sidney"}}, "Did you mean waverys_sydney?"),
        ({"inputs__new": {"file": "a", "timezone": "Madrid"}}, "Did you mean Europe/Madrid?"),
        (
            {"inputs__wind__max_gap": 6},
            "max_gap should be a length of time such as 15min, 6h or 2d, not '6'.",
        ),
        ({"run": "../elsewhere"}, "run should be at most 60 letters"),
    ],
    ids=lambda value: value[:40] if isinstance(value, str) else "",
)
def test_a_mistake_is_one_line_with_the_file_the_key_and_the_nearest_choice(change, message):
    with pytest.raises(SkerryError) as error:
        Run(small_config(**change), "my.yaml")
    assert str(error.value).startswith("my.yaml: ")
    assert message in str(error.value)
    assert "\n" not in str(error.value)


def test_a_study_cannot_take_the_name_of_a_folder_or_rule():
    config = small_config()
    config["studies"]["Inputs"] = config["studies"].pop("isle")
    with pytest.raises(SkerryError, match="has a name that Skerry uses"):
        Run(config)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"run: a\nseed: 1\nseed: 2", "line 3: seed is given twice"),
        (b"a:\n\tb: 1", "line 2: .* tab"),
        ("a:\n\xa0\xa0b: 1".encode(), "line 2: replace its no-break spaces"),
        ("run: a".encode("utf-16"), "Save it as UTF-8"),
    ],
)
def test_yaml_that_would_be_misread_is_refused_with_its_line(tmp_path, content, message):
    (tmp_path / "my.yaml").write_bytes(content)
    with pytest.raises(SkerryError, match=message):
        read_config(tmp_path / "my.yaml")


def test_the_schema_and_the_reference_are_those_of_the_code():
    stored = json.loads((REPOSITORY / "workflow/schemas/config.schema.json").read_bytes())
    assert stored == config_schema(), "Run: make schema"
    assert (REPOSITORY / "docs/settings.md").read_text("utf-8") == settings_reference()
    assert (REPOSITORY / "resources/text_settings.txt").read_text().split() == text_settings()


def test_every_setting_is_documented():
    schema = config_schema()
    for name, group in {"run": schema, **schema["$defs"]}.items():
        undocumented = [key for key, one in group["properties"].items() if "description" not in one]
        assert undocumented in ([], ["kind"]), name


@pytest.mark.parametrize("name", ["config.yaml", "papers.yaml"])
def test_an_editor_accepts_the_shipped_configs(name):
    config = yaml.safe_load((REPOSITORY / "config" / name).read_bytes())
    jsonschema.validate(json.loads(json.dumps(config, default=str)), config_schema())
