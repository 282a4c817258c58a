"""Checks the config and plans every job before any starts."""

import atexit
import gc
import os
from pathlib import Path

from snakemake.common.configfile import load_configfile

from skerry.jobs import client, forks
from skerry.runs.internals import Engine, check_readable
from skerry.runs.rules import Rules

gc.freeze()  # What is imported so far stays, and need not be searched for garbage again.
ENGINE = Engine(workflow)
RUN_JOB = f"../../scripts/{ENGINE.script}"

# Snakemake merges --configfile over this one, which would put the demo into a user's run.
if "DEFAULT_CONFIG" in globals() and not workflow.overwrite_configfiles:
    default_config = Path(workflow.basedir, DEFAULT_CONFIG)
    check_readable([default_config])

    configfile: default_config


RULES = Rules(config, workflow.configfiles, ENGINE, load_configfile)
if ENGINE.is_host:
    RULES.put_dates_in_order(Path(str(workflow.current_basedir), RUN_JOB))
    atexit.register(gc.freeze)  # Python would search all else for garbage as it ends.
    atexit.register(RULES.say_farewell)
else:
    os.environ.pop(client.ADDRESS, None)  # A cluster's job stays within what it was given.


onstart:
    RULES.lock()
    RULES.show_terms()
    ENGINE.drop_default_rate_limit()
    forks.start_server()


onsuccess:
    RULES.close()


onerror:
    RULES.close(has_failed=True)
