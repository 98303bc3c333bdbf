"""What values of f say about a point, where its model cannot be trusted. They are counted."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import EPS, Array, norm, slant
from ..directions.newton import is_positive_definite
from ..objective import Point
from . import limits
from .history import History
from .limits import FEW, LOOSE, ROUNDING, SHRINKAGE
from .models import Model, lowest_axis, of_fit

# What f does first, on a walk away from x. At an EDGE a level stretch ends, or the domain does.
AS_PREDICTED, RISES, FALLS, LEVEL, EDGE = "as predicted", "rises", "falls", "level", "edge"


class Profile(NamedTuple):
    shape: str
    reach: Array  # the move, in each variable, at which that showed


class Survey:
    """Samples f around the run's last point. No variable's size is taken to be below `least`."""

    def __init__(self, history: History, least: float = 0.0) -> None:
        self.history, self.point = history, history.point
        self.sizes = np.maximum(history.sizes(), least)
        self._fine = np.maximum(abs(self.point.x), self.sizes / SHRINKAGE)
        self.allowed = LOOSE * self._fine  # the error in x that the survey is to overlook

    @cached_property
    def _noise(self) -> float:
        return 2 * roughness(self.point, limits.NUDGE * self._fine * slant(self._fine.size))[0]

    @property
    def margin(self) -> float:
        """A change in f that is surely not noise."""
        return max(ROUNDING * abs(self.point.value), self._noise, self.history.noise, limits.TINY)

    @property
    def noisy(self) -> bool:
        """Whether f is rougher than rounding explains."""
        return self._noise > limits.NOISIEST * self.history.height

    def profiles(self, model: Model, every: bool) -> list[Profile]:
        """Along every axis of the model, or only the weak ones."""
        return [
            self._profile(axis, c * (c > EPS), (model.skew * norm(model.weights * axis)) ** 2)
            for axis, c, weak in zip(model.axes, model.curvatures, model.weak, strict=True)
            if every or weak
        ]

    def not_a_minimum(self, model: Model | None = None) -> bool:
        """Whether f drops below its tangent. It looks only if there is cause: the run never moved,
        or a Hessian was indefinite."""
        point = self.point
        last = point.previous.known_hess if point.previous else None
        if model is not None and model.curvatures[0] < -limits.WEAK:
            axis = model.axes[0]
        elif point.k == 0 or (last is not None and not is_positive_definite(last)):
            axis = lowest_axis(point, self.sizes)
        else:
            return False
        slope = abs(point.grad @ axis) + point.uncertainty * abs(axis).sum()
        falls = [self._walk(side * axis, 0.0, 2 * slope)[0] == FALLS for side in (-1, 1)]
        return all(falls) if model and point.k else any(falls)  # else the run can still go down

    def doubles_along(self, axis: Array) -> bool:
        """Whether f is twice as large a little way to each side, as ‖F‖ is around a root."""
        v = 10 * LOOSE * axis / abs(axis / self.sizes).max()
        return not any(self.point.change(u) <= self.point.value for u in (-v, v))

    def on_plateau(self, weights: Array) -> bool:
        """Whether f is level on one side only, along a variable or the way that the run came; or
        whether a variable does nothing here but much elsewhere."""
        x, x0, index = self.point.x, self.history.x0, np.arange(weights.size)
        shapes = [self._profile(1.0 * (index == i), weights[i] ** 2).shape for i in index[:FEW]]
        way = [self._profile(x - x0, 0.0).shape] if (x != x0).any() else []
        if {FALLS, EDGE} & {*shapes, *way}:
            return True
        idle = [i for i, shape in enumerate(shapes) if shape == LEVEL]
        groups = [np.isin(index, idle), *(index == i for i in idle)] if idle else []
        downhill = np.nan_to_num(-100 * self.margin / self.point.grad, posinf=0.0, neginf=0.0)
        moves = -x, x / SHRINKAGE - x, downhill, *(t * self.sizes for t in limits.ELSEWHERE)
        return any(not abs(self.point.change(m * g)) <= self.margin for g in groups for m in moves)

    def on_tail(self, lost_rank: int) -> bool:
        """No line follows a curved tail. It shows in how far x has come, or in a fit's having more
        rank elsewhere, since parameters that are truly redundant are so everywhere."""
        x, x0 = self.point.x, self.history.x0
        if (LOOSE * abs(x) > abs(x0))[x0 != 0].any():
            return True
        if not lost_rank:
            return False
        units = np.eye(min(x.size, FEW), x.size)
        others = x0, *(x * SHRINKAGE ** (side * u) for u in units for side in (-1, 1))
        return any(
            math.isfinite(other.value + other.grad_norm)
            and (of_fit(other).curvatures < limits.WEAK**2).sum() < lost_rank
            for other in map(self.point.neighbour, others)
        )

    def bottoms_out(self) -> bool:
        """Whether f has come down to exactly 0 at a sharp edge, as a hinge does and no tail can."""
        back, inside, outside = self.history.x0 - self.point.x, 0.0, 1.0
        for _ in range(60):
            t = (inside + outside) / 2
            inside, outside = (inside, t) if self.point.change(t * back) else (t, outside)
        first, further = (self.point.change(t * back) for t in (outside, outside + limits.TIGHT))
        return 0 < 100 * first < further

    def _profile(self, axis: Array, curvature: float, stray: float = 0.0) -> Profile:
        """Look both ways. The model says that f rises by ½ curvature · t² at t · axis."""
        rise = limits.SAFETY * self.margin
        if curvature > 0:  # two values suffice if they bear it out
            v = axis * math.sqrt(2 * rise / curvature)
            if all(self.margin < self.point.change(u) < limits.SAFETY * rise for u in (-v, v)):
                return Profile(AS_PREDICTED, abs(v))
        (left, a), (right, b) = (self._walk(side * axis, stray) for side in (-1, 1))
        shape = FALLS if FALLS in (left, right) else left if left == right else EDGE
        return Profile(shape, max(a, b) * abs(axis))

    def _walk(self, axis: Array, stray: float, slope: float = 0.0) -> tuple[str, float]:
        """What f does first at t · axis, and that t, which quadruples from a negligible move up to
        a quarter of a variable's size. A rise of stray · t² may come of an error in the axis."""
        first, last = 1 / abs(axis / self.allowed).max(), 0.25 / abs(axis / self.sizes).max()
        for j, t in enumerate(t for t in last / 4.0 ** np.arange(15, -1, -1) if not t < first):
            change, doubt = self.point.change(t * axis), self.margin + t * (slope + stray * t)
            if not -self.margin - slope * t <= change <= doubt:
                # A minimum's wall rises as a low power of t, so it comes out of the noise gently.
                gentle = abs(change) < (limits.CLIFF * doubt if j else math.inf)
                smooth = gentle or 3 < self.point.change(4 * t * axis) / change < 100
                return (RISES if change > 0 else FALLS) if smooth else EDGE, t
        far = self.point.change(limits.AFIELD * last * axis)  # is it level for good?
        return LEVEL if abs(far) <= self.margin + limits.CLIFF * stray * last**2 else EDGE, last


def roughness(point: Point, step: Array) -> tuple[float, float]:
    """The noise in f and its second derivative per unit length, from a table of differences.

    The table lies behind the point, since a kink or the domain's edge may be just ahead.
    """
    values = np.array([point.change(-j * step) for j in range(1, 10)])
    if not limits.finite(values):
        return 0.0, 0.0
    curvature = np.diff(values[::4], 2)[0] / 4**2 / (step @ step)
    own = limits.VISIBLE * abs(values).max()  # the table's own rounding is not that of f at x
    return float(max(abs(np.diff(values, 4)).max() - own, 0.0)), float(curvature)
