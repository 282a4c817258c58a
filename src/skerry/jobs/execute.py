"""Running jobs: one at a time between files, or a whole study in memory."""

import json
import logging
import sys
import time
import traceback
from collections.abc import Iterable
from contextlib import redirect_stderr, redirect_stdout
from importlib import import_module
from pathlib import Path
from typing import Any, get_type_hints

from pydantic import BaseModel, TypeAdapter

from skerry.artifacts import storage
from skerry.artifacts.files import file_hash, text_hash
from skerry.errors import SkerryError
from skerry.jobs.checkpoint import Checkpoint
from skerry.jobs.graph import Job, with_ancestors, with_outputs_replaced
from skerry.version import __version__

ERROR_MARK = "Error: "
SOLVER_FIELDS = ("solver", "solver_status", "solver_gap", "max_residual")
log = logging.getLogger("skerry")


def run_in_memory(jobs: Iterable[Job], threads: int = 1) -> dict[str, Any]:
    """The artifacts of the jobs and of all before them, by the path that each would have."""
    made: dict[str, Any] = {}
    for job in with_ancestors(jobs):
        log.info("Running %s", job.name)
        arguments = with_outputs_replaced(job.arguments, lambda output: made[output.path])
        function = _function(job.step.function)
        result = _call(function, arguments, job.step.outputs, threads, Checkpoint())
        for name, artifact in result.items():
            stored_as_json = isinstance(artifact, BaseModel)
            made[job[name].path] = artifact.model_dump() if stored_as_json else artifact
    return made


def order_for(job: Job, root: Path) -> str:
    """All that another process needs to run the job. It changes whenever the result could."""
    return json.dumps(
        {
            **job.description,
            "name": job.name,
            "fingerprint": job.fingerprint,
            "root": str(root),
            "outputs": {name: output.path for name, output in job.outputs.items()},
            "record": job.record.path,
        }
    )


def run_order(order: str, threads: int, log_file: Path) -> None:
    """Runs one job as a process's whole work. On failure its log ends with the cause."""
    job = json.loads(order)
    with log_file.open("w", encoding="utf-8", buffering=1) as file:
        logging.basicConfig(stream=file, format="%(asctime)s %(message)s")
        log.setLevel(logging.INFO)
        try:
            with redirect_stdout(file), redirect_stderr(file):
                started = time.perf_counter()
                log.info("Running %s", job["name"])
                _run_between_files(job, threads)
                log.info("Done in %.1f s", time.perf_counter() - started)
            return
        except (SkerryError, OSError) as error:
            message = str(error)
        except Exception as error:
            traceback.print_exc(file=file)
            message = f"Skerry failed unexpectedly ({error!r}). The traceback is in {log_file}."
        file.write(f"{ERROR_MARK}{message}\n")
    sys.exit(f"{ERROR_MARK}{message}")


def _function(name: str) -> Any:
    module, _, function = name.partition(":")
    return getattr(import_module(module), function)


def _call(
    function: Any,
    arguments: dict[str, Any],
    outputs: Iterable[str],
    threads: int,
    checkpoint: Checkpoint,
) -> dict[str, Any]:
    offered, wanted = {"threads": threads, "checkpoint": checkpoint}, get_type_hints(function)
    arguments = {**arguments, **{name: offered[name] for name in offered if name in wanted}}
    result, names = function(**arguments), list(outputs)
    return {names[0]: result} if len(names) == 1 else {name: result[name] for name in names}


def _run_between_files(job: dict[str, Any], threads: int) -> None:
    root, function = Path(job["root"]), _function(job["function"])
    inputs = {name: file_hash(Path(name)) for name in job["files"]}
    arguments, settings = {}, {}
    types = get_type_hints(function)
    for name, value in job["arguments"].items():
        read: dict[str, str] = {}
        arguments[name] = _with_files_read(value, root, read)
        inputs |= read
        if not read and value not in ({}, []):
            settings[name] = value
            arguments[name] = TypeAdapter(types[name]).validate_python(value)

    # Snakemake clears a job's outputs before it starts it again, so this is not one of them.
    checkpoint = Checkpoint((root / job["record"]).with_suffix(".checkpoint"), job["fingerprint"])
    artifacts = _call(function, arguments, job["outputs"], threads, checkpoint)

    provenance = {
        "job": job["name"],
        "skerry_version": __version__,
        "code_hash": job["code_hash"],
        "settings_hash": text_hash(json.dumps(settings)),
        "inputs": inputs,
        "seed": (settings.get("stream") or {}).get("seed"),
        **_solver_fields(artifacts.values()),
    }
    hashes: dict[str, str] = {}
    for name, path in job["outputs"].items():
        storage.write(root / path, artifacts[name], provenance)
        hashes |= {file: file_hash(root / file) for file in storage.companions(path)}
    # The record comes last: a job without one is not done, whatever files it left.
    record = {**provenance, "fingerprint": job["fingerprint"], "settings": settings}
    storage.write_json(root / job["record"], {**record, "outputs": hashes})
    checkpoint.discard()


def _with_files_read(value: Any, root: Path, hashes: dict[str, str]) -> Any:
    if isinstance(value, dict) and isinstance(value.get("$file"), str):
        artifact = storage.read(root / value["$file"])
        hashes[value["$file"]] = file_hash(root / value["$file"])
        return artifact
    if isinstance(value, dict):
        return {key: _with_files_read(item, root, hashes) for key, item in value.items()}
    if isinstance(value, list):
        return [_with_files_read(item, root, hashes) for item in value]
    return value


def _solver_fields(artifacts: Iterable[Any]) -> dict[str, Any]:
    fields = dict.fromkeys(SOLVER_FIELDS)
    for artifact in artifacts:
        attributes = getattr(artifact, "attrs", {})
        fields |= {name: attributes[name] for name in SOLVER_FIELDS if name in attributes}
    return fields
