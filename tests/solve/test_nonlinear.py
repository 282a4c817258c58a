import numpy as np
import pyomo.environ as pyo
import pytest

from skerry.errors import SolveError
from skerry.solve.nonlinear import NonlinearSolver, set_values
from skerry.solve.nonlinear_settings import NonlinearSolverSettings


def solver_of(model, **settings):
    return NonlinearSolver(model, NonlinearSolverSettings(**settings))


@pytest.fixture
def disc():
    """The point of a disc that lies furthest in some direction."""
    model = pyo.ConcreteModel()
    model.direction = pyo.Param([0, 1], initialize={0: 3, 1: 4}, mutable=True)
    model.radius = pyo.Param(initialize=1, mutable=True)
    model.lowest = pyo.Param(initialize=-9, mutable=True)
    model.x = pyo.Var([0, 1], bounds=(model.lowest, None))
    model.x[1].domain = pyo.NonNegativeReals
    model.square = pyo.Expression(expr=model.x[0] ** 2 + model.x[1] ** 2)
    model.inside = pyo.Constraint(expr=model.square <= model.radius**2)
    model.reach = pyo.Objective(expr=pyo.sum_product(model.direction, model.x), sense=pyo.maximize)
    return model


def test_hock_and_schittkowskis_problem_71_has_its_published_optimum():
    model = pyo.ConcreteModel()
    model.part = pyo.Block()
    x = model.part.x = pyo.Var(range(4), bounds=(1, 5), initialize=dict(enumerate([1, 5, 5, 1])))
    model.part.product = pyo.Constraint(expr=x[0] * x[1] * x[2] * x[3] >= 25)
    model.sphere = pyo.Constraint(expr=sum(x[n] ** 2 for n in x) == 40)
    model.cost = pyo.Objective(expr=x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2])
    report = solver_of(model).solve("It")
    assert model.cost() == pytest.approx(17.0140173, abs=1e-6)
    assert report["solver_status"] == "locally optimal"
    assert report["solver_gap"] < 1e-6


def test_changed_parameters_reach_the_objective_the_rows_and_the_bounds(disc):
    solver = solver_of(disc)
    solver.solve("It")
    assert disc.reach() == pytest.approx(5)
    set_values(disc.direction, [-5, 12])
    disc.radius = 2
    solver.solve("It", solver.point)
    assert disc.reach() == pytest.approx(26)
    disc.lowest = 0
    solver.solve("It", solver.point)
    assert [disc.x[0].value, disc.x[1].value] == pytest.approx([0, 2], abs=1e-6)


def test_a_warm_start_takes_fewer_iterations(disc):
    solver = solver_of(disc)
    solver.solve("It")
    cold = solver.iterations
    disc.radius = 1.001
    solver.solve("It", solver.point, barrier=1e-8)
    assert solver.iterations < cold / 2


def test_functions_and_fixed_variables_mean_what_they_do_in_pyomo():
    model = pyo.ConcreteModel()
    model.x, model.y = pyo.Var(), pyo.Var(initialize=1)
    model.y.fix()
    y = model.y
    model.rule = pyo.Constraint(expr=model.x == -pyo.sin(y) / pyo.sqrt(y) + pyo.exp(y) ** 1.5)
    model.cost = pyo.Objective(expr=model.x)
    solver = solver_of(model)
    y.fix(2)
    solver.solve("It")
    assert model.x.value == pytest.approx(-np.sin(2) / np.sqrt(2) + np.exp(3))


def test_an_infeasible_model_is_never_a_result(disc):
    solver = solver_of(disc)
    solver.solve("It")
    disc.lowest = 3
    with pytest.raises(SolveError, match="The disc is infeasible"):
        solver.solve("The disc", solver.point)
    assert disc.reach() == pytest.approx(5)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [({"time_limit_minutes": 1e-12}, "ran out of time"), ({"max_gap": 1e-30}, "solver.max_gap")],
)
def test_a_solve_outside_its_limits_fails(disc, settings, cause):
    with pytest.raises(SolveError, match=cause):
        solver_of(disc, **settings).solve("It")
