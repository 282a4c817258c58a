"""Writes the config's JSON Schema, the settings reference, and the list of those that are text."""

import json
import sys
from pathlib import Path

from skerry.locations import resource
from skerry.runs.reference import config_schema, text_settings
from skerry.runs.settings_page import settings_reference

schema, reference = map(Path, sys.argv[1:])
schema.write_text(json.dumps(config_schema(), indent=1, ensure_ascii=False) + "\n", "utf-8")
reference.write_text(settings_reference(), "utf-8")
resource("text_settings.txt").write_text("\n".join(text_settings()) + "\n", "utf-8")
