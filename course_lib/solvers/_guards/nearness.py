"""The default test of convergence, which no choice of units can change.

x is a solution when Newton's step from it, which estimates its error, is negligible beside each
variable (`models`). Where that model is in doubt, or rounding keeps its step from shrinking, values
of f decide (`terrain`): along each of the model's axes f must rise smoothly on both sides, or
never change.
"""

import math
from typing import Any

import numpy as np

from ..arrays import Array, column_norms, norm
from ..directions.newton import solve_linear
from . import limits, models
from .endings import Ending, ending
from .history import History
from .limits import COARSE, IDLE, LOOSE, ROUNDING, TIGHT
from .survey import Shape, Survey
from .terrain import bottoms_out, terrain


class Nearness:
    """Judges minimizers and fits."""

    def __init__(self, history: History) -> None:
        self.history, self._fit = history, history.point.objective.has_residuals
        self._lowest, self._idle, self._patience = math.inf, 0, IDLE
        self._bar, self._excess = TIGHT, 1.0  # when to look next; how far off the last look was
        self._measured: tuple[Array, models.Model | None] = history.x0, None

    def check(self) -> Ending | None:
        """The verdict on the present point, if one is due."""
        history, point, norms = self.history, self.history.point, self.history.grad_norms
        if point.optimality == 0:
            return self.judge(LOOSE, stuck=True) or ending("plateau")
        if point.rough:
            return None
        if point.k > 0 and self._idling():
            return self.judge(TIGHT, stuck=True)
        if self._fit:  # Gauss–Newton's model costs no evaluations
            return self.judge(TIGHT)
        # A Hessian is dear, so it waits until the steps suggest that x has arrived.
        next_length = history.lengths[-1] * norms[-1] / norms[-2] if point.k else math.inf
        if (guess := next_length / (history.extent or 1.0)) > self._bar:
            return None
        verdict = self.judge(TIGHT)
        self._bar = guess / float(np.clip(self._excess, *limits.WAIT))
        return verdict

    def judge(self, tol: float, stuck: bool = False) -> Ending | None:
        """Success; a plateau or a kink, if the run is `stuck`; or else None."""
        point: Any = self.history.point
        survey = Survey(self.history)
        if (model := self._model(survey.sizes)) is None:
            return None
        self._excess, blur = model.error(point, survey.sizes, tol)
        if self._excess > 1 and not stuck:
            return None

        # A short step may come of wrong derivatives, if the search failed or ∇f never fell.
        doubt = point.grad_norm > (0 if stuck else COARSE * max(self.history.grad_norms))
        near = self._excess <= 1 and not (doubt and survey.noisy)
        sure, reason = near and not survey.is_far(blur, 1.0), "step" if near else "floor"
        if self._fit and norm(point.residual) <= ROUNDING * norm(model.weights * point.x):
            return self._success(reason, blur, model.lost_rank > 0)  # no fit is better than exact
        if sure and not model.lost_rank and survey.not_a_minimum(model):
            return ending(reason, not_a_minimum=True)
        if sure:
            survey.overlook(blur)  # well past the error that the model sees

        shape, reach = terrain(survey, model, every=doubt or not sure)
        close = self._excess * tol <= COARSE and not survey.is_far(reach, limits.BLUNT)
        if shape == Shape.FALLS or (not (close and shape == Shape.AS_PREDICTED) and survey.noisy):
            return None
        if shape == Shape.KINK:
            return ending("kink") if stuck else None
        if shape < Shape.KINK:
            blur = blur if near else np.maximum(np.minimum(blur, survey.sizes), reach)
            return self._success(reason, blur, shape == Shape.LEVEL)
        if point.value == 0 and bottoms_out(point, self.history.x0):
            return ending("floor", undetermined=True)
        return ending("plateau") if stuck and survey.is_far(reach) else None

    def _model(self, sizes: Array) -> models.Model | None:
        """The last Hessian serves again if it was sound and x has hardly moved."""
        point, (x, model) = self.history.point, self._measured
        if self._fit:
            return models.of_fit(point)
        sound = model is not None and len(model.axes) == x.size and not model.weak.any()
        if not (sound and (abs(point.x - x) <= 10 * LOOSE * abs(x)).all()):
            self._measured = point.x, models.of_minimum(point, sizes)
        return self._measured[1]

    def _success(self, reason: str, blur: Array, undetermined: bool = False) -> Ending:
        self.history.blur = None if undetermined else blur
        return ending(reason, undetermined=undetermined)

    def _idling(self) -> bool:
        """Whether steps have long lowered neither f nor the gradient, as at the rounding floor."""
        history, point = self.history, self.history.point
        fall, size = history.fs[-2] - point.value, abs(point.value)
        level = -limits.NOISIEST * size <= fall <= history.noise + ROUNDING * size
        if 10 * point.uncertainty < point.optimality < self._lowest:
            self._lowest, self._idle = point.optimality, 0
        elif level or (fall <= 0 and history.lengths[-1] <= LOOSE * history.extent):
            self._idle += IDLE if point.uncertainty else 1  # differences are too dear to wait for
        if self._idle < self._patience:
            return False
        self._idle, self._patience = 0, 2 * self._patience
        return True


class RootNearness(Nearness):
    """Each equation must also be as small as a negligible error in x would make it."""

    def judge(self, tol: float, stuck: bool = False) -> Ending | None:
        point: Any = self.history.point
        F, J, survey = abs(point.residual), point.jacobian, Survey(self.history)
        if (2 * tol * abs(J) @ survey.sizes >= F).all():
            model = models.Model(lambda at: solve_linear(J, -at.residual), column_norms(J))
            excess, blur = model.error(point, survey.sizes, tol)
            # A jump or a pole also makes the step short, but then ‖F‖ has hardly fallen.
            doubt = point.value > COARSE * max(self.history.fs)
            if excess <= 1 and (not doubt or survey.doubles_along(model.step(point))):
                return self._success("step", blur)
        next_float = (2 * limits.RESOLUTION * abs(J) @ abs(point.x) >= F).all()  # changes F as much
        if stuck and (next_float or (point.value <= survey.margin and not survey.noisy)):
            return self._success("floor", COARSE * abs(point.x))
        return None
