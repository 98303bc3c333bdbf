"""The lie of the land around a point: a bowl, a valley of equal solutions, or a plateau."""

import math
from typing import Any

import numpy as np

from ..arrays import Array, norm
from ..objective import Point
from . import limits, models
from .limits import FEW, LOOSE, SAFETY, SHARP, SHRINKAGE, TIGHT
from .survey import Profile, Shape, Survey, both


def terrain(survey: Survey, model: models.Model, every: bool) -> Profile:
    """The worst shape that f shows along every axis of the model, or along the weak ones."""
    point: Any = survey.point
    shape, reach = Shape.AS_PREDICTED, 0 * survey.sizes
    for axis, c, weak in zip(model.axes, model.curvatures, model.weak, strict=True):
        if every or weak:
            stray = (model.skew * norm(model.weights * axis)) ** 2
            found = survey.profile(axis, c * (c > limits.ROUNDING), stray)
            shape, reach = max(shape, found.shape), np.maximum(reach, found.reach)
    if shape >= Shape.KINK:
        return Profile(shape, reach)

    flat, x0 = survey.is_far(reach), survey.history.x0
    if model.lost_rank > 1 and norm(point.residual) > TIGHT * norm(model.weights * survey.sizes):
        flat, reach = True, survey.sizes  # a level line may lie between two such axes
    if flat and model.lost_rank:
        shape = Shape.LEVEL if _always_redundant(survey, model.lost_rank) else Shape.EDGE
    odd = shape > Shape.AS_PREDICTED
    on_tail = odd and (LOOSE * abs(point.x) > abs(x0))[x0 != 0].any()  # x has come so very far
    if shape == Shape.EDGE or on_tail or ((flat or odd) and _on_plateau(survey, model.weights)):
        return Profile(Shape.EDGE, reach)
    if odd and model.weak[0] and 1 < x0.size == len(model.axes):
        floor = both(*(_follow(survey, side * model.axes[0]) for side in (-1, 1)))
        if floor > Shape.RISES:
            return Profile(floor, survey.sizes)
    return Profile(shape, reach)


def bottoms_out(point: Point, x0: Array) -> bool:
    """Whether f has come down to exactly 0 at a sharp edge, as a hinge does and no tail can."""
    back, inside, outside = x0 - point.x, 0.0, 1.0
    for _ in range(60):
        t = (inside + outside) / 2
        inside, outside = (inside, t) if point.change(t * back) else (t, outside)
    return 0 < 100 * point.change(outside * back) < point.change((outside + TIGHT) * back)


def _follow(survey: Survey, heading: Array) -> Shape:
    """Walk along a valley's floor. A straight line would climb its wall at the first bend."""
    here, stride, f, margin = survey.point, 10 * SHARP, survey.point.value, survey.margin
    for _ in range(limits.TREK):
        sizes = np.maximum(abs(here.x), survey.sizes)
        shares = abs(heading / sizes)
        there = here.neighbour(here.x + stride * heading / shares.max())
        there = models.settle(there, sizes, int(shares.argmax()), f + margin)
        if there.value < f - SAFETY * margin:
            return Shape.EDGE
        if there.value <= f + SAFETY * margin:
            here, heading, stride = there, there.x - here.x, min(4 * stride, 0.25)
        elif (stride := stride / 4) < SHARP:
            return Shape.RISES
    return Shape.LEVEL


def _on_plateau(survey: Survey, weights: Array) -> bool:
    """Whether f is level on one side only, along a variable or the way that the run came; or
    whether a variable does nothing here but much elsewhere."""
    point, margin, index = survey.point, survey.margin, np.arange(weights.size)
    shapes = [survey.profile(1.0 * (index == i), weights[i] ** 2).shape for i in index[:FEW]]
    idle = [i for i, shape in enumerate(shapes) if shape == Shape.LEVEL]
    x, x0 = point.x, survey.history.x0
    if (x != x0).any() and survey.is_far((way := survey.profile(x - x0, 0.0)).reach):
        shapes.append(way.shape)
    if max(shapes) >= Shape.EDGE:
        return True
    groups = [np.isin(index, idle), *(index == i for i in idle)] if idle else []
    downhill = np.nan_to_num(-100 * margin / point.grad, posinf=0.0, neginf=0.0)
    moves = -x, x / SHRINKAGE - x, downhill, *(t * survey.sizes for t in limits.ELSEWHERE)
    return any(not abs(point.change(move * group)) <= margin for group in groups for move in moves)


def _always_redundant(survey: Survey, lost_rank: int) -> bool:
    """Parameters that are truly redundant are so everywhere. On a plateau they only seem to be."""
    x = survey.point.x
    moved = (x * SHRINKAGE ** (s * u) for u in np.eye(min(x.size, FEW), x.size) for s in (-1, 1))
    return all(
        (models.of_fit(other).curvatures < limits.WEAK**2).sum() >= lost_rank
        for other in map(survey.point.neighbour, (survey.history.x0, *moved))
        if math.isfinite(other.value + other.grad_norm)
    )
