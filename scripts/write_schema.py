"""Writes the config's JSON Schema and the settings reference."""

import json
import sys
from pathlib import Path

from skerry.runs.reference import config_schema, settings_reference

schema, reference = map(Path, sys.argv[1:])
schema.write_text(json.dumps(config_schema(), indent=1, ensure_ascii=False) + "\n", "utf-8")
reference.write_text(settings_reference(), "utf-8")
