"""The direction in which f falls fastest."""

from dataclasses import dataclass

from ..arrays import Array
from ..kinds import DirectionKind
from ..objective import Point
from ..searches.first_trial import quadratic_fit
from ..searches.wolfe import StrongWolfe

__all__ = ["SteepestDescent"]


@dataclass(frozen=True)
class SteepestDescent(DirectionKind):
    """p = −∇f. Its length means nothing, so its own search guesses α from the last step."""

    default_search = StrongWolfe(c2=0.1, alpha0=quadratic_fit)
    first_order = True

    def __call__(self, point: Point) -> Array:
        return -point.grad
