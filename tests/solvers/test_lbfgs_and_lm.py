"""L-BFGS against the dense update, and Levenberg–Marquardt against its defining equations."""

import tracemalloc

import numpy as np
import pytest
import scipy.optimize
from scipy.optimize import rosen, rosen_der

from course_lib import LBFGS, LevenbergMarquardt, least_squares, minimize, scipy_method
from course_lib.problems import oscillator
from course_lib.solvers.directions.bfgs import bfgs_update
from course_lib.solvers.directions.lbfgs import two_loop
from course_lib.solvers.directions.levenberg_marquardt import shifted_step

pytestmark = pytest.mark.filterwarnings("error")


def test_two_loops_multiply_by_the_matrix_that_bfgs_would_build():
    rng = np.random.default_rng(0)
    pairs = [(s, s * rng.uniform(1, 9, 6)) for s in rng.normal(size=(4, 6))]
    H, g = 0.3 * np.eye(6), rng.normal(size=6)
    for s, y in pairs:
        H = bfgs_update(H, s, y)
    assert two_loop(g, pairs, 0.3) == pytest.approx(H @ g)


def test_a_run_that_keeps_no_iterates_is_the_same_run_in_bounded_memory():
    x0, options = np.tile([-1.2, 1], 5000), {"grad": rosen_der, "direction": LBFGS(5)}
    tracemalloc.start()
    lean = minimize(rosen, x0, **options, max_iter=100, keep_iterates=False)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 45 * x0.nbytes and lean.nit == 100 and lean.xs.size == lean.directions.size == 0
    assert np.array_equal(lean.fs, minimize(rosen, x0, **options, max_iter=100).fs)


def test_many_variables_are_judged_without_a_matrix():
    weights, solution = np.geomspace(1, 1e3, 500), np.sin(np.arange(500))
    run = minimize(
        lambda x: weights @ np.cosh(x - solution),
        np.zeros(500),
        grad=lambda x: weights * np.sinh(x - solution),
        direction=LBFGS(),
    )
    assert run.success and run.x == pytest.approx(solution, abs=1e-6)


@pytest.mark.parametrize("radius", [1e-6, 0.1, 1e3])
def test_the_shifted_step_solves_the_trust_region_problem(radius):
    rng = np.random.default_rng(1)
    J, r = rng.normal(size=(7, 3)) * [1, 30, 0.01], rng.normal(size=7)
    p, tau = shifted_step(J, r, radius)
    assert (J.T @ J + tau * np.eye(3)) @ p == pytest.approx(-J.T @ r)
    length = np.linalg.norm(p)
    assert length == pytest.approx(radius, rel=1e-3) if tau else length < radius


@pytest.mark.parametrize("scaled", [True, False])
def test_it_rescues_the_runaway_fit_and_pays_once_for_each_trial(scaled):
    run = least_squares(oscillator(), [4, 0.5], direction=LevenbergMarquardt(scaled), gtol=1e-8)
    assert run.success and run.x == pytest.approx([1, 1])
    assert run.nfev == 1 + sum(map(len, run.shifts)) and set(run.alphas) == {1}
    assert [trials[-1].value for trials in run.shifts] == run.fs[1:].tolist()
    assert run.shifts[0][-1].tau > 0 == run.shifts[-1][-1].tau


def test_it_ends_on_a_wrong_jacobian_and_steps_back_into_the_domain():
    method = {"direction": LevenbergMarquardt()}
    assert "jac may be wrong" in least_squares(np.arctan, 1, jac=lambda x: -1, **method).message
    assert least_squares(lambda x: np.log(x - 9), 50, **method).x == pytest.approx(10)


def test_levenberg_marquardt_is_a_scipy_method():
    method, problem = scipy_method(LevenbergMarquardt()), oscillator(noise=0.5)
    best = scipy.optimize.least_squares(problem.residual, [1, 1], ftol=1e-14, xtol=1e-14).x
    seen = []
    calls = [
        {"fun": problem, "callback": seen.append},
        {"fun": problem.residual},
        {"fun": lambda x, s: s * problem.residual(x), "jac": lambda x, s: s * problem.jac(x)},
    ]
    for call, args in zip(calls, [(), (), (3.0,)], strict=True):
        result = scipy.optimize.minimize(x0=[3, 3], method=method, args=args, **call)
        assert result.success and result.x == pytest.approx(best, abs=1e-6)
        assert (result.njev > 0) == (call is not calls[1])
    assert seen[-1] == pytest.approx(best, abs=1e-6)
    with pytest.raises(TypeError, match="vector of residuals"):
        scipy.optimize.minimize(problem.f, [3, 3], method=method)


def test_a_fit_need_not_keep_its_iterates():
    kept, lean = (least_squares(oscillator(), [3, 3], keep_iterates=k) for k in (True, False))
    assert lean.xs.size == 0 and np.array_equal(lean.x, kept.x)
