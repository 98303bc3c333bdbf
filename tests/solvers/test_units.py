"""With no tolerance given, neither the answer nor the verdict depends on units."""

import math

import numpy as np
import pytest
from scipy.optimize import least_squares as scipy_least_squares
from scipy.optimize import linprog
from scipy.spatial.distance import pdist
from scipy.stats import boxcox

import course_lib as cl
from benchmarks.fits import fits
from benchmarks.mgh import powell_singular
from course_lib import check_gradient, least_squares, minimize, solve
from course_lib.problems import flat_tails, rosenbrock
from course_lib.solvers.equations import GaussNewton

pytestmark = pytest.mark.filterwarnings("error")
LM = cl.LevenbergMarquardt()
t = np.arange(10.0)
COUNTS = np.round(1e6 * np.exp(-0.3 * t))
INCOME, BOUGHT = np.array([2e4, 4e4, 6e4, 8e4]), np.array([0, 1, 0, 1])


def decay(y):
    return lambda b: b[0] * np.exp(-b[1] * t) - y


def logit(w):
    z = w[0] + w[1] * INCOME
    return np.sum(np.logaddexp(0, z) - BOUGHT * z)


def separable(w):
    return np.logaddexp(0, -np.sign(t - 4.5) * (w[0] + w[1] * t)).sum()


def complex_step(f):
    return lambda x: np.transpose([np.imag(f(x + 1e-100j * e)) / 1e-100 for e in np.eye(x.size)])


def with_residual(b):
    """Its residual at (2, 0.3) is large, and orthogonal to the columns of the Jacobian there."""
    J = np.column_stack([np.exp(-0.3 * t), t * np.exp(-0.3 * t)])
    noise = np.cos(5 * t) - J @ np.linalg.lstsq(J, np.cos(5 * t), rcond=None)[0]
    return decay(2 * np.exp(-0.3 * t) + noise / 5)(b)


# The function, a start and the solution, all in units of order 1.
CASES = [
    (minimize, lambda x: 100 * (x[1] - x[0] ** 2) ** 2 + (1 - x[0]) ** 2, [-1.2, 1], [1, 1]),
    (minimize, lambda x: np.sum(np.exp(x) - [1, 2, 3] * x), [1, 0, 2], np.log([1, 2, 3])),
    (minimize, lambda x: x @ x + (x[0] - 2 * x[1]) ** 4, [1, 2], [0, 0]),
    (minimize, lambda x: np.sum(with_residual(x) ** 2), [1, 0.5], [2, 0.3]),
    (minimize, lambda x: np.cosh(x[0] - 1) + np.cosh(x[0] + x[1]), [0, 0], [1, -1]),
    (least_squares, decay(2 * np.exp(-0.3 * t)), [1, 0.5], [2, 0.3]),
    (least_squares, with_residual, [0, 0.5], [2, 0.3]),
    (least_squares, lambda b: b[0] + b[1] * t + np.sin(b[2]) * t**2 - 3 * t, [1, 0, 1], [0, 3, 0]),
    (solve, lambda x: np.array([x @ x - 2, np.exp(x[0] - 1) - x[1]]), [2, 0], [1, 1]),
    (solve, lambda x: np.arctan(x + x[::-1] / 2), [3, 1], [0, 0]),
]


@pytest.mark.parametrize("case", range(len(CASES)))
@pytest.mark.parametrize("given", [True, False], ids=["derivative", "differences"])
def test_any_units_give_the_same_answer(case, given, draws=12):
    method, f, x0, solution = CASES[case]
    rng, wrong = np.random.default_rng([case, given]), []
    for _ in range(draws):
        scale, units = 10 ** rng.uniform(-9, 9), 10 ** rng.uniform(-6, 6, len(x0))
        options = {}
        if given:
            options["grad" if method is minimize else "jac"] = lambda x, s=scale, u=units: (
                s * complex_step(f)(x / u) / u
            )
        run = method(lambda x, s=scale, u=units: s * f(x / u), units * x0, **options)
        if method is minimize and not run.success and units.max() > 1e6 * units.min():
            right = "scaling" in run.message
        else:
            right = run.success and np.allclose(run.x / units, solution, rtol=0, atol=1e-6)
        wrong += [] if right else [(scale, units, run.reason, run.nit, run.x / units)]
    assert wrong == []


def test_fits_in_counts_and_in_microvolts():
    run = least_squares(decay(COUNTS), [1e6, 0.5])
    assert run.success and run.x == pytest.approx([999999.99, 0.29999996], rel=2e-8)
    run = least_squares(decay(1e-6 * np.exp(-0.3 * t)), [1e-6, 1])
    assert run.success and "(1e-06, 0.3)" in repr(run)


@pytest.mark.parametrize("jac", [None, complex_step(decay(COUNTS))])
def test_a_leap_onto_a_plateau_is_no_success_and_has_a_cure(jac):
    run = least_squares(decay(COUNTS), [1, 1], jac=jac)
    assert run.reason == "plateau" and "LevenbergMarquardt" in run.message
    run = least_squares(decay(COUNTS), [1, 1], jac=jac, direction=LM)
    assert run.success and run.x[1] == pytest.approx(0.29999996)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")  # from overflow in SciPy's trials
def test_no_false_verdict_on_varied_fits():
    reached = []
    for number, fit in enumerate(list(fits())[::3]):
        jac = fit.jac if number % 2 else None
        run = least_squares(fit.residual, fit.x0, jac=jac, direction=LM, max_iter=100)
        reached.append(fit.reached(run.x))
        assert run.success == reached[-1] or (run.success and fit.is_a_minimum(run.x)), fit.name
    assert np.mean(reached) > 0.8


def test_differences_find_the_scale_of_a_variable_that_starts_at_zero():
    run = minimize(logit, [0, 0])
    assert run.success and run.x == pytest.approx([-2.27046, 4.54092e-5], rel=1e-6)

    def grad(w):
        error = 1 / (1 + np.exp(-w[0] - w[1] * INCOME)) - BOUGHT
        return np.array([error.sum(), error @ INCOME])

    assert check_gradient(logit, [-2, 4e-5], grad).estimate[1] == pytest.approx(-1914.76, abs=0.01)
    for w in [-2, 5e-5], [0.3, 0]:
        assert check_gradient(logit, w, grad)
        assert check_gradient(logit, w, lambda w: grad(w) * [1.001, 1]).wrong == (0,)


@pytest.mark.parametrize(
    "method, f, x0, solution",
    [
        (minimize, lambda x: x[0] + 1e6 * (x @ x - 1) ** 2, [0, 1], [-1.00000012, 0]),
        (minimize, lambda x: 1e6 + rosenbrock(x), [-1.2, 1], [1, 1]),
        (minimize, lambda x: (x / 1e-12 - 1) ** 2, 1, 1e-12),
        (minimize, lambda x: math.exp(x) - 1 - x, 2, 0),
        (minimize, lambda x: math.exp(x) - x, 1e-12, 0),
        (minimize, lambda x: (x[0] + 10 * x[1]) ** 2 + (x[0] - x[1]) ** 4, [3, -1], [0, 0]),
        (minimize, lambda x: x[0] ** 6 + x[1] ** 2, [1, 1], [0, 0]),
        (solve, lambda x: x * x - 1e-20, 1, 1e-10),
        (solve, lambda x: (x + 1e4) - 1e4 - 0.1, 0.1, 0.1),
        (solve, lambda x: (x - 1) ** 2, 1 + 1e-10, 1),
        (solve, lambda x: x * x, 1, 0),
        (solve, lambda x: 1e12 * (x * x - 2), 1, 2**0.5),
    ],
)
def test_as_good_as_floating_point_allows_is_a_success(method, f, x0, solution):
    run = method(f, x0, max_iter=5000)
    assert run.success and run.reason in ("step", "floor")
    assert run.x == pytest.approx(
        solution, rel=1e-6, abs=0 if np.all(solution) else 1e-6 * np.max(x0) + 1e-9
    )


@pytest.mark.parametrize(
    "method, f, x0",
    [
        (minimize, flat_tails, 2.5),
        (minimize, separable, [0, 0]),
        (minimize, lambda x: 1 + math.exp(-x), 0),
        (minimize, lambda x: 1 / x, 1),
        (minimize, lambda x: -math.exp(-x * x), 100),
        (minimize, lambda x: (x[0] - x[1]) ** 2 + np.exp(-x.sum()), [0, 1]),
        (least_squares, lambda b: b[0] * (1 - np.exp(-b[1] * t)) - t, [0, 0]),
        (least_squares, lambda b: b[0] * np.exp(-((t - b[1]) ** 2)) + b[2] - t, [1, 90, 1]),
        (least_squares, lambda b: b[0] * np.exp(-(((t - b[1]) / b[2]) ** 2)) - t, [1, 5e4, 1]),
        (least_squares, lambda b: b[0] * np.exp(-(1 + 1e3 * t) / b[1]) - 1 / (1 + t), [1, 1]),
        (minimize, lambda x: 1 + math.exp(-x * x) * x * x, 3),
        (minimize, lambda b: np.sum((b[0] * np.tanh((t - 4.5) / b[1]) - t + 4.5) ** 2), [1, 1e-3]),
        (minimize, lambda w: np.log(1 + np.exp(-w * (t + 1))).sum(), 1),
        (solve, lambda x: x * x + 1e-20, 1),
        (solve, lambda x: math.exp(-x), 1),
    ],
)
def test_far_from_any_solution_is_never_a_success(method, f, x0):
    run = method(f, x0)
    assert run.status == "stalled" and "gradient may be wrong" not in run.message


@pytest.mark.parametrize(
    "F, x0", [(lambda x: x + np.sign(x - 1) - 0.9, 3), (lambda x: 1 / (x - 1), 1 + 1e-11)]
)
def test_a_jump_or_a_pole_shortens_newtons_step_but_is_no_root(F, x0):
    assert not solve(F, x0).success


@pytest.mark.parametrize("given", [True, False], ids=["derivative", "differences"])
def test_a_level_valley_that_bends_is_followed_until_it_falls(given):
    def f(b):  # from these starts the model is 0 at all but the first point
        return np.sum((b[0] * np.exp(-(((t + 1) / b[1]) ** b[2])) - np.exp(-np.sqrt(t + 1))) ** 2)

    for power in 6, 8:
        run = minimize(f, [1, 1.1, power], grad=complex_step(f) if given else None, max_iter=200)
        assert run.reason == "plateau" and run.fun > f([1, 1, 0.5]) + 0.1


@pytest.mark.parametrize("norm", [1, np.inf], ids=["least absolute deviations", "minimax"])
def test_a_crease_that_leads_further_down_is_no_minimum(norm):
    A, y = np.vander(t, 2), 2 + t + np.cos(5 * t)
    slack = np.eye(t.size) if norm == 1 else np.ones((t.size, 1))
    cost, limits = np.r_[0, 0, np.ones(slack.shape[1])], np.block([[A, -slack], [-A, -slack]])
    best = linprog(cost, limits, np.r_[y, -y], bounds=(None, None)).fun
    starts = 3 * np.random.default_rng(0).normal(size=(12, 2))
    runs = [minimize(lambda b: np.linalg.norm(A @ b - y, norm), x0) for x0 in starts]
    assert all(run.fun == pytest.approx(best) for run in runs if run.success)
    assert any(run.reason == "kink" for run in runs)


def test_a_run_that_is_out_of_steps_may_have_reached_the_floor():
    options = {"grad": lambda x: 6 * (x - 1) ** 5, "direction": cl.Newton(), "max_iter": 40}
    run = minimize(lambda x: 1 + (x - 1) ** 6, 3, **options)
    assert run.reason == "floor" and run.fun == 1 and run.nit == 40


def test_the_floor_is_not_claimed_where_a_short_step_goes_down():
    def arm(angles):  # two links of length 1, and a target out of reach
        return np.array([np.cos(angles.cumsum()).sum() - 2.5, np.sin(angles.cumsum()).sum() - 1])

    best = (math.hypot(2.5, 1) - 2) ** 2 / 2
    for x0 in np.random.default_rng(0).uniform(0.1, 1.5, (10, 2)):
        run = least_squares(arm, x0, jac=complex_step(arm), max_iter=60)
        assert run.reason != "floor" or run.fun == pytest.approx(best, rel=1e-9)


@pytest.mark.parametrize("direction", [GaussNewton(), LM], ids=repr)
@pytest.mark.parametrize("seed", [0, 2, 21, 39])
def test_points_are_placed_by_their_distances_though_free_to_shift_and_turn(direction, seed):
    def distances(x):
        return pdist(x.reshape(5, 2))

    rng = np.random.default_rng(seed)
    measured = distances(rng.uniform(0, 10, 10)) + 0.05 * rng.normal(size=10)
    x0 = rng.uniform(0, 10, 10)
    run = least_squares(lambda x: distances(x) - measured, x0, direction=direction, max_iter=60)
    polished = scipy_least_squares(lambda x: distances(x) - measured, run.x)
    assert run.success and run.undetermined and run.fun == pytest.approx(polished.cost, rel=1e-9)


def test_minus_infinity_after_a_blind_leap_is_not_unboundedness():
    y = np.random.default_rng(0).lognormal(2, 0.5, 100)

    def box_cox(power):  # far to the left the variance rounds to 0
        return 50 * np.log(np.var((y**power - 1) / power)) - (power - 1) * np.log(y).sum()

    run = minimize(lambda x: box_cox(1e6 * x), 0.8e-6)
    assert run.success and 1e6 * run.x == pytest.approx(boxcox(y)[1], abs=1e-6)


def test_differences_at_the_edge_of_the_domain_do_not_round_to_zero():
    run = minimize(lambda x: np.sqrt(x - 1), 2.0)
    assert run.grad > 1e6 and "edge of its domain" in run.message


def test_noise_does_not_make_a_convex_function_curve_downwards():
    for x0 in np.random.default_rng(0).normal(size=(6, 2)):
        assert not minimize(separable, x0, direction=cl.Newton(), gtol=1e-8).not_a_minimum


def test_a_flat_tail_is_seen_whether_or_not_the_iterates_are_kept():
    for keep in True, False:
        assert minimize(separable, [0, 0], max_iter=60, keep_iterates=keep).reason == "plateau"


def test_a_chance_dip_in_the_noise_is_no_minimum():
    for x0 in np.linspace(1, 2, 100):
        assert not minimize(
            lambda x: x * x + 1e-4 * math.sin(1e15 * x), x0, grad=lambda x: -x
        ).success


def test_a_huge_wrong_hessian_does_not_make_x_a_solution():
    for curvature in 1e12, -1e12:
        options = {"hess": lambda x, c=curvature: c, "direction": cl.Newton(), "max_iter": 20}
        assert not minimize(lambda x: x * x, 1.0, **options).success


def test_parameters_that_do_not_matter_are_reported():
    for f in lambda x: (x[0] - 1) ** 2 + 3, lambda x: (x.sum() - 1) ** 2 + 3:
        run = minimize(f, [3, 1])
        assert run.success and run.undetermined and run.fun == pytest.approx(3)


REDUNDANT = {  # three parameters, and the amplitude and rate that they stand for
    "sum": lambda b: [b[0] + b[1], b[2]],
    "rates": lambda b: [b[0], b[1] + b[2]],
    "product": lambda b: [b[0] * b[1], b[2]],
    "ratio": lambda b: [b[0], b[2] / b[1]],
    "exponential": lambda b: [b[0] * np.exp(b[1]), b[2]],
}


@pytest.mark.parametrize("name", REDUNDANT)
@pytest.mark.parametrize("given", [True, False], ids=["derivative", "differences"])
def test_a_valley_of_best_fits_is_no_plateau_and_no_step_leaps_along_it(name, given):
    def r(b):
        return with_residual(REDUNDANT[name](b))

    def f(b):
        return np.sum(r(b) ** 2)

    for x0 in np.random.default_rng(0).uniform(0.8, 1.2, (3, 3)) * [1.5, 0.5, 0.2]:
        jac, grad = (complex_step(r), complex_step(f)) if given else (None, None)
        fitted = least_squares(r, x0, jac=jac), least_squares(r, x0, jac=jac, direction=LM)
        for run in *fitted, minimize(f, x0, grad=grad):
            assert run.success and run.undetermined and abs(run.x).max() < 100
            assert REDUNDANT[name](run.x) == pytest.approx([2, 0.3], rel=1e-5)


@pytest.mark.parametrize("given", [True, False], ids=["derivative", "differences"])
def test_a_huge_term_that_dwindles_does_not_put_its_factor_at_zero(given):
    def r(b):
        return b[0] * np.exp(b[1] / (t + b[2])) - 1

    for x0 in [1e-3, 1e3, 15], [0.01, 2e3, 20], [1, 2e3, 25], [1e-3, 6e3, 21]:
        run = least_squares(r, x0, jac=complex_step(r) if given else None, max_iter=30)
        assert not run.success or run.fun < 1e-20


@pytest.mark.parametrize("given", [True, False], ids=["derivative", "differences"])
def test_powells_singular_function_is_solved_as_a_fit(given):
    def r(x):
        return np.array(powell_singular(x[:, None]))[:, 0]

    for direction in GaussNewton(), LM:
        jac = complex_step(r) if given else None
        run = least_squares(r, [3, -1, 0, 1], jac=jac, direction=direction)
        assert run.success and run.x == pytest.approx(0, abs=1e-7)


@pytest.mark.parametrize("direction", [cl.BFGS(), cl.LBFGS(), cl.ConjugateGradient()], ids=repr)
def test_a_loss_that_reaches_zero_at_a_hinge_is_no_tail(direction):
    def hinge(w):
        return np.sum(np.maximum(0, 1 - np.sign(t - 4.5) * (w[0] + w[1] * t)) ** 2)

    run = minimize(hinge, [0, 0], direction=direction)
    assert run.success and run.fun < 1e-20


@pytest.mark.parametrize("n", [2, 101])
def test_a_saddle_is_seen_though_f_rises_along_every_variable(n):
    def f(x):
        return x @ x + 3 * x[0] * x[1]

    run = minimize(f, np.zeros(n), grad=complex_step(f))
    assert run.nit == 0 and run.not_a_minimum


def test_a_fit_whose_jacobian_is_singular_at_the_minimizer():
    run = least_squares(lambda x: [x[0] ** 2 + 1, x[1] - x[0]], [1, 2], direction=LM)
    assert run.success and not run.undetermined and run.x == pytest.approx([0, 0], abs=1e-6)


def test_a_model_in_single_precision_succeeds_with_the_digits_that_it_has():
    def r(b):
        return with_residual(b.astype(np.float32)).astype(np.float32)

    for x0 in [1, 0.5], [3, 0.2], [1.5, 0.4]:
        run = least_squares(r, x0, jac=complex_step(with_residual))
        assert run.success and run.x == pytest.approx([2, 0.3], rel=1e-4)
