"""Run this folder's studies on all cores, with one progress bar, and print their answers."""

import re
import signal
import subprocess
import sys
import time
import webbrowser
from argparse import ArgumentParser, Namespace
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryFile

from tqdm import tqdm

from skerry.errors import ConfigError
from skerry.jobs.usage import usage_in

_LOG = Path("logs") / "snakemake.log"
_LOOK_EVERY_S = 0.3
_LINES_OF_AN_ERROR = 12
_CHATTER = ("Using workflow specific profile", "Assuming unrestricted", "Building DAG")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("studies", nargs="*", metavar="STUDY", help="by default, all of them")
    parser.add_argument("--configfile", metavar="FILE", help="in place of the folder's own")
    parser.add_argument("--cores", "-c", default="all", metavar="N", help="by default, all")
    parser.add_argument("--open", action="store_true", help="show the report in a browser")


def run(arguments: Namespace) -> None:
    if not any(Path(folder, "Snakefile").is_file() for folder in ("", "workflow")):
        raise ConfigError("There is no Snakefile here. Go to a folder that skerry init has made.")
    command = [sys.executable, "-m", "snakemake", *arguments.studies, "--keep-going"]
    command += ["--cores", arguments.cores]
    command += ["--configfile", arguments.configfile] if arguments.configfile else []
    _LOG.parent.mkdir(exist_ok=True)
    with _LOG.open("wb") as log, TemporaryFile("w+", encoding="utf-8") as output:
        status = _watch(subprocess.Popen(command, stdout=output, stderr=log))
        output.seek(0)
        ending = output.read().strip("\n")
    if status and " failed: " not in ending:
        ending = "\n".join([ending, *_cause_in(_logged())]).strip("\n")
    print(ending, file=sys.stderr if status else sys.stdout)
    if arguments.open and (page := re.search(r"(?m)^Report: (.+)$", ending)):
        webbrowser.open(Path(page[1]).as_uri())
    if status:
        sys.exit(status)


def _logged() -> str:
    return _LOG.read_text("utf-8", "replace")


def _cause_in(logged: str) -> list[str]:
    """Where a rule of the user's own has failed, its own words come before Snakemake's."""
    lines = [line for line in logged.splitlines() if line and not line.startswith(_CHATTER)]
    for number, line in enumerate(lines, 1):
        if line.startswith("Error in rule"):
            return [*lines[:number][-_LINES_OF_AN_ERROR:], f"The rest is in {_LOG}."]
    return lines[-_LINES_OF_AN_ERROR:]


def _watch(process: "subprocess.Popen[bytes]") -> int:
    """Off a terminal there is no bar. An interrupt reaches Snakemake too, which then tidies up."""
    started = time.time()
    signal.signal(signal.SIGTERM, lambda *_: process.terminate())  # Or it would go on alone.
    with tqdm(
        bar_format="{bar:20} {n}/{total_fmt} jobs, {elapsed}{postfix}", disable=None, leave=False
    ) as bar:
        while process.poll() is None:
            with suppress(KeyboardInterrupt):
                time.sleep(_LOOK_EVERY_S)
                if not bar.disable:
                    bar.n, bar.total, running = progress_in(_logged(), started)
                    bar.set_postfix_str("; ".join(running))
    return process.returncode


def progress_in(logged: str, started: float) -> tuple[int, int | None, list[str]]:
    """The jobs done, those in all, and each running one with the last words of its own log."""
    total = re.search(r"(?m)^total +(\d+)$", logged)
    finished = set(re.findall(r"(?m)^Finished jobid: (\d+)", logged))
    running = []
    for number, name in re.findall(r"(?m)^Job (\d+): (.+)$", logged):
        logs = () if number in finished else (run / f"{name}.log" for run in _LOG.parent.iterdir())
        for log in logs:
            with suppress(OSError, IndexError):
                if log.stat().st_mtime >= started and not usage_in(log):
                    last = log.read_text("utf-8", "replace").splitlines()[-1]
                    words = re.sub(r"^[\d-]+ [\d:,]+ (Running .*)?", "", last)
                    running.append(f"{name}: {words}" if words else name)
    return len(finished), int(total[1]) if total else None, running
