"""Running jobs: one at a time between files, or a whole study in memory."""

import gc
import json
import logging
import os
import sys
import time
import traceback
from collections.abc import Iterable, Mapping
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import asdict
from importlib import import_module
from pathlib import Path
from typing import Any, get_type_hints

from pydantic import BaseModel, TypeAdapter
from threadpoolctl import threadpool_limits

from skerry.artifacts import storage
from skerry.artifacts.files import content_mark, file_hash, text_hash
from skerry.errors import SkerryError
from skerry.jobs.checkpoint import Checkpoint
from skerry.jobs.failure import Failure
from skerry.jobs.graph import (
    Job,
    files_among,
    settings_among,
    with_ancestors,
    with_outputs_replaced,
)
from skerry.jobs.spelling import Spelling, respelt
from skerry.jobs.usage import usage_line
from skerry.settings import Settings, validate
from skerry.version import __version__

ERROR_MARK = "Error: "
SOLVER_FIELDS = ("solver", "solver_status", "solver_gap", "max_residual")
_THREADED_LIBRARIES = ("OMP", "OPENBLAS", "MKL", "NUMBA", "NUMEXPR")
_OBJECTS_BETWEEN_COLLECTIONS = 100_000
"""At the default of 700, the imports alone set off hundreds of collections."""
log = logging.getLogger("skerry")


def run_in_memory(jobs: Iterable[Job], threads: int = 1) -> dict[str, Any]:
    """The artifacts of the jobs and of all before them, by the path that each would have."""
    made: dict[str, Any] = {}
    for job in with_ancestors(jobs):
        log.info("Running %s", job.name)
        failures = [made[one.path] for one in job.inputs if isinstance(made[one.path], Failure)]
        if failures and job.may_fail:
            result = dict.fromkeys(job.outputs, failures[0])
        else:
            arguments = arguments_in_memory(job, made)
            function = _function(job.step.function)
            try:
                with threadpool_limits(threads):
                    result = _call(function, arguments, job.step.outputs, threads, Checkpoint())
            except Exception as error:
                result = dict.fromkeys(job.outputs, _failure(error, job.name, job.may_fail))
        for name, artifact in result.items():
            artifact = respelt(artifact, (job.spellings or {}).get(name, ()))
            stored_as_json = isinstance(artifact, BaseModel)
            made[job[name].path] = artifact.model_dump() if stored_as_json else artifact
    if highspy := sys.modules.get("highspy"):
        highspy.Highs.resetGlobalScheduler(True)  # So that the caller's solves may choose theirs.
    return made


def arguments_in_memory(job: Job, made: dict[str, Any]) -> Any:
    """The job's arguments, given what the jobs before it have made."""
    read = _as_the_code_names({one.path: made[one.path] for one in job.inputs}, job.read_spellings)
    return with_outputs_replaced(job.arguments, lambda output: read[output.path])


def order_for(job: Job, root: Path) -> str:
    """All that another process needs to run the job. It changes whenever the result could."""
    in_doubt = [one for one in job.inputs if one.job.may_fail and one != one.job.record]
    return json.dumps(
        {
            **job.description,
            "name": job.name,
            "fingerprint": job.fingerprint,
            "root": str(root),
            "outputs": {name: output.path for name, output in job.outputs.items()},
            "record": job.record.path,
            "may_fail": job.may_fail,
            "read_spellings": job.read_spellings,
            "in_doubt": {one.path: one.job.record.path for one in in_doubt},
        }
    )


def run_order(order: str, threads: int, log_file: Path) -> None:
    """Runs one job between its files. On failure its log ends with the cause."""
    job = json.loads(order)
    log_file.parent.mkdir(parents=True, exist_ok=True)
    with log_file.open("w", encoding="utf-8", buffering=1) as file:
        log.handlers, log.propagate = [handler := logging.StreamHandler(file)], False
        handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
        log.setLevel(logging.INFO)
        try:
            with redirect_stdout(file), redirect_stderr(file):
                started, used = time.perf_counter(), time.process_time()
                log.info("Running %s on %d threads", job["name"], threads)
                _run_between_files(job, threads)
                log.info(usage_line(time.perf_counter() - started, time.process_time() - used))
            return
        except (SkerryError, OSError) as error:
            message = str(error)
        except Exception as error:
            traceback.print_exc(file=file)
            message = f"{_unexpected(error)} The traceback is in {log_file}."
        file.write(f"{ERROR_MARK}{message}\n")
    sys.exit(f"{ERROR_MARK}{message}")


def prepare_process(threads: int) -> None:
    """For one that does nothing but jobs, before it imports their libraries."""
    os.environ.update({f"{name}_NUM_THREADS": str(threads) for name in _THREADED_LIBRARIES})
    # By default, each thread of OpenBLAS spins for a tenth of a second before it sleeps.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "16")
    # xarray would import dask wherever it is installed, and no job uses it.
    sys.modules.setdefault("dask", None)  # type: ignore[arg-type]
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)


def run_orders(orders: Mapping[str, str], threads: int, prepared_for: int | None = None) -> None:
    """Each with its log, as all that this process does. A fork is `prepared_for` one thread."""
    prepare_process(threads)
    if threads != prepared_for:
        threadpool_limits(threads)  # For the libraries that are loaded already.
    for log_file, order in orders.items():
        run_order(order, threads, Path(log_file))
    gc.freeze()  # Or Python would go through every object once more as it ends.


def _unexpected(error: Exception) -> str:
    return f"Skerry failed unexpectedly ({error!r})."


def _failure(error: Exception, job: str, may_fail: bool) -> Failure:
    """A full disk or too little memory is no fault of a sweep's point, and another try may help."""
    if not may_fail or isinstance(error, OSError | MemoryError):
        raise error
    is_expected = isinstance(error, SkerryError)
    log.warning("%s failed: %s", job, error, exc_info=not is_expected)
    return Failure(job, str(error) if is_expected else _unexpected(error))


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
    for name, hint in wanted.items():
        # Settings that an earlier job has completed come as plain data.
        if (
            isinstance(arguments.get(name), dict)
            and isinstance(hint, type)
            and issubclass(hint, Settings)
        ):
            arguments[name] = validate(hint, arguments[name])
    result, names = function(**arguments), list(outputs)
    return {names[0]: result} if len(names) == 1 else {name: result[name] for name in names}


def settings_of(job: dict[str, Any]) -> dict[str, Any]:
    """An order's arguments that hold no artifact, as the types that its function names."""
    types = get_type_hints(_function(job["function"]))
    return {
        name: TypeAdapter(types[name]).validate_python(value)
        for name, value in settings_among(job["arguments"]).items()
    }


def _run_between_files(job: dict[str, Any], threads: int) -> None:
    root, settings = Path(job["root"]), settings_among(job["arguments"])
    failures = {
        path: Failure(**failed)
        for path, record in job["in_doubt"].items()
        if (failed := storage.read(root / record).get("failure"))
    }
    read = [path for path in files_among(job["arguments"]) if path not in failures]
    stored = {path: storage.read(root / path) for path in dict.fromkeys(read)}
    stored = _as_the_code_names(stored, job["read_spellings"])
    provenance = {
        "job": job["name"],
        "skerry_version": __version__,
        "code_hash": job["code_hash"],
        "settings_hash": text_hash(json.dumps(settings)),
        "inputs": {name: file_hash(Path(name)) for name in job["files"]}
        | {path: file_hash(root / path) for path in (*stored, *map(job["in_doubt"].get, failures))},
        "seed": (settings.get("stream") or {}).get("seed"),
    }
    marks = {name: content_mark(Path(name)) for name in job["files"]}
    identity = text_hash(json.dumps([job["fingerprint"], provenance["inputs"]]))
    checkpoint = Checkpoint((root / job["record"]).with_suffix(".checkpoint"), identity)
    artifacts, failure = {}, next(iter(failures.values()), None) if job["may_fail"] else None
    if not failure:
        function = _function(job["function"])
        arguments = _filled(job["arguments"], stored | failures) | settings_of(job)
        try:
            artifacts = _call(function, arguments, job["outputs"], threads, checkpoint)
        except Exception as error:
            failure = _failure(error, job["name"], job["may_fail"])

    provenance |= _solver_fields(artifacts.values())
    hashes: dict[str, str] = {}
    for name, path in job["outputs"].items() if not failure else ():
        artifact = respelt(artifacts[name], job["spellings"].get(name, ()))
        storage.write(root / path, artifact, provenance, job["formats"])
        files = storage.companions(path, job["formats"])
        hashes |= {file: file_hash(root / file) for file in files}
    # The record comes last: a job without one is not done, whatever files it left.
    record = {**provenance, "fingerprint": job["fingerprint"], "settings": settings}
    record |= {"marks": marks} if marks else {}
    record |= {"failure": asdict(failure)} if failure else {}
    storage.write_json(root / job["record"], {**record, "outputs": hashes})
    checkpoint.discard()


def _as_the_code_names(artifacts: dict[str, Any], spellings: dict[str, Spelling]) -> dict[str, Any]:
    return {path: respelt(one, spellings.get(path, ())) for path, one in artifacts.items()}


def _filled(value: Any, artifacts: dict[str, Any]) -> Any:
    if isinstance(value, dict) and isinstance(value.get("$file"), str):
        return artifacts[value["$file"]]
    if isinstance(value, dict):
        return {key: _filled(item, artifacts) for key, item in value.items()}
    if isinstance(value, list):
        return [_filled(item, artifacts) for item in value]
    return value


def _solver_fields(artifacts: Iterable[Any]) -> dict[str, Any]:
    fields = dict.fromkeys(SOLVER_FIELDS)
    for artifact in artifacts:
        attributes = getattr(artifact, "attrs", {})
        fields |= {name: attributes[name] for name in SOLVER_FIELDS if name in attributes}
    return fields
