"""All that leans on what Snakemake does not promise, each with its reason.

tests/workflow tries each of them, and pyproject.toml bounds Snakemake's version above for them.
"""

import os
import re
import shlex
import shutil
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from skerry.artifacts.files import atomic, text_hash
from skerry.errors import SkerryError
from skerry.locations import PYTHON
from skerry.runs.config import read_config

_FLAGS = ("--configfile", "--configfiles")
_DEFAULT_JOBS_AND_SECONDS = (100, 1)


class Engine:
    """Snakemake's `workflow`, while it reads our rules and later."""

    def __init__(self, workflow: Any) -> None:
        self._workflow = workflow
        self._renamed = workflow.modifier.modify_rulename
        self.is_host: bool = workflow.is_main_process
        """Rather than a cluster's node, which reads the rules again for one job."""
        # No setting tells a Snakefile of --report, and the captions are too slow to read always.
        self.is_reporting = any(word.startswith("--report") for word in sys.argv)
        # Only a Python script is told which Python to run with.
        os.environ["SKERRY_PYTHON"] = PYTHON
        # Snakemake puts this path into its shell commands unquoted.
        sys.executable = _python_that_needs_no_quotes()

    @property
    def script(self) -> str:
        """Every rule's. Only for a Python script does Snakemake find an environment's own Python.

        The quicker one needs Bash 4, which macOS lacks.
        """
        is_deployed = self._workflow.deployment_settings.deployment_method
        has_bash = sys.platform == "linux" and shutil.which("bash")
        return "run_job.sh" if has_bash and not is_deployed else "run_job.py"

    @property
    def runs_jobs(self) -> bool:
        """Rather than lists them. No handler is called where there is nothing to do."""
        return (
            self.is_host and bool(self._workflow.execution_settings) and not self._workflow.dryrun
        )

    def is_asked_for(self, rule: str) -> bool:
        """The report covers the studies that are asked for. A module may have renamed the rule."""
        return self._renamed(rule) in self._workflow.dag_settings.targets

    def can_make(self, path: str) -> bool:
        """Snakemake's own message for a file that no rule makes would not name its setting."""
        return any(rule.is_producer(path) for rule in self._workflow.rules)

    def force(self, *paths: str) -> None:
        """Snakemake knows of changed settings only by `.snakemake/`, which a copy often lacks."""
        self._workflow.dag.forcefiles.update(paths)

    def describe(self, rule: str, docstring: str) -> None:
        """A rule that is made in a loop cannot spell out a docstring of its own."""
        if self._workflow.is_rule(name := self._renamed(rule)):
            self._workflow.get_rule(name).docstring = docstring

    def drop_default_rate_limit(self) -> None:
        """A limit that the user has set stays. The default is never reached, and no flag lifts it.

        Under a limit, each finished job leaves a timer that goes through all the ready jobs every
        second, so after some hundreds of jobs the scheduler does little else.
        """
        scheduler = self._workflow.scheduler
        limit = getattr(scheduler, "job_rate_limiter", None)
        if limit and (limit.max_jobs, limit.timespan) == _DEFAULT_JOBS_AND_SECONDS:
            scheduler.job_rate_limiter = None


def prepare() -> None:
    """Lets targets follow a config file, and stops in one line at a config that cannot be read.

    `--configfile` takes every word up to the next flag, so in `--configfile my.yaml my_study`
    Snakemake would try to open `my_study`. The process then starts again with the targets first.
    """
    given = sys.argv[1:]
    targets, others, files = _sort_out(given)
    if targets:
        program = sys.orig_argv[1 : -len(given)]
        os.execv(sys.executable, [sys.executable, *program, *targets, *others])
    check_readable(files)
    for word in given if "--config" in given else ():
        if re.fullmatch(r"run=(0\d+|\d+(_\d+)+|\d+[eE]\d+)", word):
            sys.exit(f"Snakemake reads --config {word} as a number. Name the run in a config file.")


def check_readable(files: Iterable[str | Path]) -> None:
    try:
        for file in files:
            read_config(Path(os.path.relpath(file)))
    except SkerryError as error:
        sys.exit(str(error))


def _sort_out(words: list[str]) -> tuple[list[str], list[str], list[str]]:
    """The targets that follow a config file, all other words, and the config files."""
    targets: list[str] = []
    others: list[str] = []
    files: list[str] = []
    flag = ""
    for word in words:
        if word.startswith("-"):
            flag = word
        elif flag in _FLAGS:
            if others[-1] != flag and _is_a_target(word):
                targets.append(word)
                continue
            files.append(word)
        others.append(word)
    return targets, others, files


def _is_a_target(word: str) -> bool:
    is_a_name = re.fullmatch(r"[\w\x80-\U0010ffff-]+", word) and not Path(word).is_file()
    return bool(is_a_name) or Path(word).parts[:1] == ("results",)


def _python_that_needs_no_quotes() -> str:
    if shlex.quote(sys.executable) == sys.executable:
        return sys.executable
    wrapper = Path(".snakemake") / f"python-{text_hash(sys.executable)[:8]}"
    if not wrapper.exists():
        with atomic(wrapper) as scratch:
            scratch.write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} "$@"\n', "utf-8")
            scratch.chmod(0o755)
    return str(wrapper)
