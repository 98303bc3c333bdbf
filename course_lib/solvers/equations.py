"""Nonlinear equations by Newton–Armijo, and least squares by damped Gauss–Newton."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._guards import validation
from ._guards.guard import Guard
from ._guards.limits import UNEVEN
from ._guards.stopping import RootTests, StoppingTests
from .arrays import Array, column_norms, norm
from .directions.newton import solve_linear
from .directions.newton_cg import Forcing, check_forcing, forcing_term
from .kinds import DirectionKind
from .loop import Direction, descend
from .objective import Point
from .ray import LineSearch
from .residuals import ResidualNorm, Residuals, SumOfSquares
from .run import Run
from .searches.backtracking import Backtracking

__all__ = ["GaussNewton", "NewtonStep", "gmres", "least_squares", "solve"]


@dataclass(frozen=True)
class NewtonStep(DirectionKind):
    """The p with F + Jp = 0, or for η > 0 the first that GMRES finds with ‖F + Jp‖ ≤ η‖F‖."""

    eta: Forcing = 0.0
    default_search = Backtracking()
    needs_residuals = True

    def __post_init__(self) -> None:
        check_forcing(self.eta)

    def __call__(self, point: Any) -> Array:
        F, J = point.residual, point.jacobian
        eta = forcing_term(self.eta, point.k + 1, norm(F))
        if eta == 0:
            return solve_linear(J, -F)
        p, point.inner_iterations = gmres(J, -F, eta)
        return p


@dataclass(frozen=True)
class GaussNewton(DirectionKind):
    """p = −J⁺r: the shortest p that minimizes ‖r + Jp‖."""

    default_search = Backtracking()
    needs_residuals = first_order = True
    cures = dict.fromkeys(
        ("plateau", "singular", "max_iter"),
        "Gauss-Newton's steps can leap far: direction=LevenbergMarquardt() keeps them in bounds.",
    )

    def __call__(self, point: Any) -> Array:
        D = balance(point.jacobian)  # all ones, unless the parameters' units are far apart
        return np.linalg.lstsq(point.jacobian / D, -point.residual, rcond=None)[0] / D


def balance(J: Array) -> Array:
    """Divisors for the columns of J, lest a small one be taken for rounding in the others."""
    sizes = column_norms(J)
    shares = sizes / sizes.max()
    return np.where((shares > 0) & (shares * UNEVEN < 1), shares, 1.0)


def gmres(A: Array, b: Array, eta: float) -> tuple[Array, int]:
    """Minimize ‖b − Ap‖ over span{b, Ab, A²b, …} until it is at most η‖b‖. Returns p and the
    dimension of the span."""
    Q = b[:, None] / norm(b)  # an orthonormal basis of the span
    AQ = A @ Q
    while True:
        y = np.linalg.lstsq(AQ, b, rcond=None)[0]
        if norm(b - AQ @ y) <= eta * norm(b) or len(y) == len(b):
            return Q @ y, len(y)
        q = np.linalg.qr(np.column_stack([Q, AQ[:, -1]]))[0][:, -1]
        Q, AQ = np.column_stack([Q, q]), np.column_stack([AQ, A @ q])


@validation.explains_habits
def solve(
    F: Any,
    x0: ArrayLike,
    *,
    jac: Any = None,
    eta: Forcing = 0.0,
    line_search: LineSearch | None = None,
    tol: float | None = None,
    max_iter: int = 200,
    xtol: float | None = None,
    ftol: float | None = None,
) -> Run:
    """Look for a root of F by Newton's method, with a line search on ‖F‖ (default Backtracking).

    It succeeds when Newton's step is negligible beside x or, if tol is given, when ‖F‖₂ ≤ tol.
    `run.fun` and `run.fs` hold ‖F‖. `eta` allows inexact steps: a number, or a function of the
    step's number k = 1, 2, … and of ‖F‖.
    """
    step, tests = NewtonStep(eta), RootTests(tol, max_iter, xtol, ftol)
    start = _start("F", F, jac, x0, ResidualNorm)
    start.objective.size = start.x.size  # as many equations as unknowns
    return _run(start, step, line_search, tests)


@validation.explains_habits
def least_squares(
    r: Any,
    x0: ArrayLike,
    *,
    jac: Any = None,
    direction: Direction = GaussNewton(),  # noqa: B008 (frozen, so safe to share)
    line_search: LineSearch | None = None,
    gtol: float | None = None,
    max_iter: int = 1000,
    xtol: float | None = None,
    ftol: float | None = None,
    callback: Callable[[Point], object] | None = None,
    keep_iterates: bool = True,
) -> Run:
    """Minimize f = ½‖r‖² by Gauss–Newton and Backtracking, or direction=LevenbergMarquardt().

    r is a function, or a problem that brings `residual` and `jac`. It succeeds when Gauss–Newton's
    step is negligible beside x or, if gtol is given, when ‖Jᵀr‖₂ ≤ gtol. If J is then
    rank-deficient, `run.undetermined` is true and the message says so.
    """
    tests = StoppingTests(gtol, max_iter, xtol, ftol)
    start = _start("r", r, jac, x0, SumOfSquares)
    return _run(start, direction, line_search, tests, callback, keep_iterates)


def _start(name: str, r: Any, jac: Any, x0: ArrayLike, kind: type[SumOfSquares]) -> SumOfSquares:
    x = validation.vector("x0", x0)
    validation.dense("The Jacobian", x.size, "minimize with NewtonCG() or ConjugateGradient()")
    return Residuals(name, r, jac, kind, scalar=np.ndim(x0) == 0).point(x)


def _run(start: SumOfSquares, *parts: Any) -> Run:
    with np.errstate(all="ignore"):
        guard = Guard(start, *parts)
        return descend(start, guard.direction, guard.line_search, guard)
