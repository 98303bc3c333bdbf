"""The quasi-Newton method of Broyden, Fletcher, Goldfarb and Shanno."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..kinds import DirectionKind
from ..objective import Point
from ..searches.wolfe import StrongWolfe

__all__ = ["BFGS", "bfgs_update"]


def bfgs_update(H: Array, s: Array, y: Array) -> Array:
    """The next inverse Hessian, (I − syᵀ/yᵀs) H (I − ysᵀ/yᵀs) + ssᵀ/yᵀs, multiplied out.

    It maps y to s, and it is positive definite if H is and yᵀs > 0.
    """
    u, Hy = s / (y @ s), H @ y
    return H - np.outer(u, Hy) - np.outer(Hy, u) + (y @ s + y @ Hy) * np.outer(u, u)


@dataclass(frozen=True)
class BFGS(DirectionKind):
    """p = −H∇f, where H learns the inverse Hessian from the steps s and gradient changes y.

    The update soon mends an H that is too large, but is slow to mend one that is too small. So when
    a step shows H to be much too small, all of H is scaled up first. self_scaling=False leaves
    that out, and is the textbook's method.
    """

    self_scaling: bool = True
    default_search = StrongWolfe()
    dense = True
    first_order = True
    always_downhill = True

    def __call__(self, point: Point) -> Array:
        last = point.previous
        if last is None:
            H = np.eye(point.x.size) / point.grad_norm  # a first step of length 1
        else:
            H, s, y = last.memory, point.x - last.x, point.grad - last.grad
            if y @ s > 0:  # as it always is after a Wolfe step
                if self.self_scaling and (tau := (y @ s) / (y @ H @ y)) > 1.5:
                    H = tau * H
                H = bfgs_update(H, s, y)
            else:  # no positive definite H maps y to s: keep the old one, and be bolder
                H = 2 * H
        point.memory = H
        return -H @ point.grad
