"""The jobs of a `bilevel` study."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from skerry.errors import ConfigError
from skerry.jobs.graph import Needs, Output, Step
from skerry.jobs.study import Kind, Layout, Outcome, StudyPlan, figures, tables
from skerry.locations import resource
from skerry.readers.paths import matching_files
from skerry.studies.bilevel.settings import (
    SLSQP_INSTANCES,
    BilevelSettings,
    OwnProblem,
    ProblemSettings,
    QuadraticProgram,
    Searchable,
    Swarm,
    Training,
)

_HERE = "skerry.studies.bilevel"


def _step(name: str, function: str, **folders: str) -> Step:
    outputs = {key: f"{{study}}/{folder}/{{part}}.nc" for key, folder in folders.items()}
    needs = ("jax", "jaxlib", "optax")
    return Step(
        f"bilevel_{name}", f"{_HERE}.{function}", outputs, needs=needs, stage="optimisation"
    )


INSTANCES = replace(
    _step("instances", "instances:draw_instances", instances="instances"),
    data_files=(resource("turbines.yaml"),),
    stage="scenarios",
)
TRAIN = _step("train", "training:train", model="models", history="epochs")
LEARNED = _step("learned", "answers:answer_learned", answers="learned")
EXACT = _step("exact", "answers:answer_exactly", answers="exact")
SWARM = _step("swarm", "answers:answer_by_swarm", answers="swarm")
SLSQP = _step("slsqp", "answers:answer_by_slsqp", answers="slsqp")
_SHOWN = {
    "results": "Each method on the test instances",
    "comparison": "The conventional solve that each gap is measured from",
    "speed": "Processor time, and the answers after which training has paid for itself",
}
RESULTS = Step(
    "bilevel_results",
    f"{_HERE}.results:gather_results",
    tables(*_SHOWN, "training", "swarm", "designs", "wind_losses"),
)
FIGURES = Step(
    "bilevel_figures", f"{_HERE}.figures:draw_figures", figures("training", "test", "speed")
)
FIGURES_WITH_SWARM = replace(
    FIGURES, name="bilevel_swarm_figures", outputs={**FIGURES.outputs, **figures("swarm")}
)

_SOLVE_MS = {"quadratic": 0.02, "firm_wind": 0.05, "two_tanks": 1, "building": 5, "python": 5}
"""One lower-level solve with its derivatives, with a margin."""
_SLSQP_SOLVES = 5000
"""For one instance, from all its starts, with a margin."""
_IN_PLACE_OF_A_SWARM = 4
"""Instances that SLSQP solves of the tanks or the building, which take it seconds each."""


def _add_instances(plan: StudyPlan, name: str, problem: ProblemSettings, counts: Any) -> Output:
    """The job is given no setting of the training or the swarm, so that these do not rerun it."""
    changes: dict[str, Any] = {"training": Training()}
    files = []
    if isinstance(problem, Searchable):
        changes["swarm"] = Swarm()
    if isinstance(problem, OwnProblem):
        path = _one_file(problem.file, f"studies.{plan.name}.problems.{name}.file")
        changes["file"], files = str(path), [str(path)]
        changes["slsqp_instances"] = SLSQP_INSTANCES
    arguments = {
        "inputs": plan.inputs(problem),
        "problem": problem.model_copy(update=changes),
        "counts": counts,
        "stream": plan.stream(name, "instances"),
    }
    needs = Needs(900 + sum(counts.values()) / 500)
    return plan.add(INSTANCES, needs, name, (), files, **arguments)["instances"]


def _one_file(name: str, key: str) -> Path:
    try:
        path, *others = matching_files([name])
        compile(path.read_bytes(), path, "exec")
    except (ConfigError, OSError) as error:
        raise ConfigError(f"{key}: {error}") from None
    except (SyntaxError, ValueError) as error:
        raise ConfigError(f"{key}: {name} is not valid Python: {error}.") from None
    if others:
        raise ConfigError(f"{key} should name one file, and {name} matches several.")
    return path


def _add_problem(plan: StudyPlan, name: str, study: BilevelSettings) -> dict[str, Output]:
    problem, tests = study.problems[name], study.test_instances
    training, checks = problem.training, study.validation_instances
    counts = {"training": training.instances, "validation": checks, "test": tests}
    instances = _add_instances(plan, name, problem, counts)
    sets = 2**problem.lower if isinstance(problem, QuadraticProgram) else 1

    def solving(solves: float, at_once: float = 100) -> Needs:
        weights = training.layers * training.width**2
        compiling_mb = 2600 if isinstance(problem, Searchable) else 1000
        memory_mb = compiling_mb + at_once * _SOLVE_MS[problem.kind] / 5 + weights / 5000
        minutes = solves * (_SOLVE_MS[problem.kind] + sets / 5000) / 60_000
        return Needs(memory_mb + training.instances / 500, 5 + minutes)

    steps = training.corrections + 1
    passes = training.epochs * (training.instances + 2 * checks)
    needs = solving(passes * steps, training.batch * steps + checks)
    trained = plan.add(
        TRAIN,
        replace(needs, minutes=needs.minutes + passes * training.layers * training.width**2 / 6e10),
        name,
        instances=instances,
        training=training,
        stream=plan.stream(name, "training"),
    )
    learned = plan.add(
        LEARNED, solving(2 * tests * steps), name, instances=instances, model=trained["model"]
    )
    made = {"model": trained["model"], "history": trained["history"], "learned": learned["answers"]}
    if not isinstance(problem, Searchable):
        needs = solving(10 * (tests + checks) * sets)
        made["baseline"] = plan.add(EXACT, needs, name, instances=instances)["answers"]
    elif (swarm := problem.swarm).instances:
        made["baseline"] = plan.add(
            SWARM,
            solving(swarm.instances * swarm.particles * swarm.iterations, swarm.particles),
            name,
            instances=instances,
            swarm=swarm,
            stream=plan.stream(name, "swarm"),
        )["answers"]
    if isinstance(problem, OwnProblem) or "baseline" not in made:
        wanted = (
            problem.slsqp_instances if isinstance(problem, OwnProblem) else _IN_PLACE_OF_A_SWARM
        )
        count = min(wanted, tests)
        made["slsqp"] = plan.add(
            SLSQP,
            solving(count * _SLSQP_SOLVES),
            name,
            instances=instances,
            count=count,
            stream=plan.stream(name, "slsqp"),
        )["answers"]
    return made


def add_jobs(plan: StudyPlan, study: BilevelSettings) -> Outcome:
    problems = {name: _add_problem(plan, name, study) for name in study.problems}
    needs = Needs(600 + len(problems) * study.test_instances / 200)
    results = plan.add(RESULTS, needs, problems=problems, assumed=plan.assumptions)
    swarmed = any(one.job.step is SWARM for made in problems.values() for one in made.values())
    step = FIGURES_WITH_SWARM if swarmed else FIGURES
    # No figure needs the comparison, and results that an earlier release stored have none.
    drawn = {name: one for name, one in plan.own_tables(results).items() if name != "comparison"}
    return Outcome(results, plan.add(step, needs, results=drawn))


KIND = Kind(
    BilevelSettings,
    add_jobs,
    _SHOWN,
    headline=r".*\.learned\.(objective|gap|violation)",
    layout=Layout(
        lead="test.png",
        operation="speed.png speed.csv",
        checks="results.csv comparison.csv",
        method="training.png swarm.png",
    ),
)
