"""Checks the config and plans every job before any starts."""

import sys
from pathlib import Path

from skerry.runs.rules import Rules

# Snakemake merges --configfile over this one, which would put the demo into a user's run.
if not workflow.overwrite_configfiles:

    configfile: Path(workflow.current_basedir.get_path_or_uri(secret_free=True)).parents[1] / "config" / "config.yaml"


RULES = Rules(config, workflow.configfiles, lambda: workflow.dag_settings.targets)


onstart:
    RULES.lock()


onsuccess:
    if RULES.report.exists():
        print(f"Report: {RULES.report}", file=sys.stderr)


onerror:
    print(RULES.failures(), file=sys.stderr)
