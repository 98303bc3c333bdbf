"""What values of f say about a point, where its model cannot be trusted. They are counted."""

import math
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Array, slant
from ..directions.newton import is_positive_definite
from ..objective import Point
from . import limits
from .history import History
from .limits import LOOSE, ROUNDING, SHRINKAGE
from .models import Model, lowest_axis


class Shape(IntEnum):
    """What f does first on a walk away from x, from the best sign of a minimum to the worst."""

    AS_PREDICTED, RISES, LEVEL, KINK, EDGE, FALLS = range(6)  # EDGE: of a plateau or the domain


class Profile(NamedTuple):
    shape: Shape
    reach: Array  # the move, in each variable, at which that showed


class Survey:
    """Samples f around the run's last point. No variable's size is taken to be below `least`."""

    def __init__(self, history: History, least: float = 0.0) -> None:
        self.history, self.point = history, history.point
        self.sizes = np.maximum(history.sizes(), least)
        self._fine = np.maximum(abs(self.point.x), self.sizes / SHRINKAGE)
        self._allowed = limits.TIGHT * self._fine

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

    def overlook(self, error: Array) -> None:
        """From now on, look past this error in x."""
        self._allowed = np.maximum(LOOSE * self.sizes, error)

    def is_far(self, move: Array, share: float = limits.SHARP) -> bool:
        return bool((move > share * self.sizes).any())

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
        falls = [self._walk(side * axis, 0.0, 2 * slope)[0] == Shape.FALLS for side in (-1, 1)]
        return all(falls) if model and point.k else any(falls)  # else the run can still go down

    def doubles_along(self, axis: Array) -> bool:
        """Whether f is twice as large a little way to each side, as ‖F‖ is around a root."""
        v = 10 * LOOSE * axis / abs(axis / self.sizes).max()
        return not any(self.point.change(u) <= self.point.value for u in (-v, v))

    def profile(self, axis: Array, curvature: float, stray: float = 0.0) -> Profile:
        """Look both ways. The model says that f rises by ½ curvature · t² at t · axis."""
        rise = limits.SAFETY * self.margin
        if curvature > 0:  # two values suffice if they bear it out
            v = axis * math.sqrt(2 * rise / curvature)
            if all(self.margin < self.point.change(u) < limits.SAFETY * rise for u in (-v, v)):
                return Profile(Shape.AS_PREDICTED, abs(v))
        (left, a), (right, b) = (self._walk(side * axis, stray) for side in (-1, 1))
        shape, v = both(left, right), max(a, b) * axis
        if shape == Shape.RISES and v.size > 1:
            near, further = (self.point.change(u) + self.point.change(-u) for u in (v, 4 * v))
            shape = Shape.KINK if further < 6 * near else shape  # a V gives 4, and a parabola 16
        return Profile(shape, abs(v))

    def _walk(self, axis: Array, stray: float, slope: float = 0.0) -> tuple[Shape, float]:
        """What f does first at t · axis, and that t, which quadruples from a negligible move up to
        a quarter of a variable's size. A rise of stray · t² may come of an error in the axis."""
        first, last = 1 / abs(axis / self._allowed).max(), 0.25 / abs(axis / self.sizes).max()
        for j, t in enumerate(t for t in last / 4.0 ** np.arange(15, -1, -1) if not t < first):
            change, doubt = self.point.change(t * axis), self.margin + t * (slope + stray * t)
            if not -self.margin - slope * t <= change <= doubt:
                # A minimum's wall rises as a low power of t, so it comes out of the noise gently.
                gentle = abs(change) < (limits.CLIFF * doubt if j else math.inf)
                smooth = gentle or 3 < self.point.change(4 * t * axis) / change < 100
                return (Shape.RISES if change > 0 else Shape.FALLS) if smooth else Shape.EDGE, t
        far = self.point.change(limits.AFIELD * last * axis)  # is it level for good?
        if abs(far) <= self.margin + limits.CLIFF * stray * last**2:
            return Shape.LEVEL, last
        return Shape.RISES if 0 < far < limits.CLIFF * self.margin else Shape.EDGE, last


def both(left: Shape, right: Shape) -> Shape:
    """The shape of a line, from those of its two halves."""
    return left if left == right else max(left, right, Shape.EDGE)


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
