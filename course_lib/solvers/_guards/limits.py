"""The thresholds by which a run is judged."""

from typing import Any

import numpy as np

from ..arrays import EPS

# What floating point can tell apart.
ROUNDING = 64 * EPS  # relative differences of f below this are taken for noise
NOISIEST = 1e-9  # measured roughness above this share of f is a feature of f, and not its noise
SAFETY = 4  # a change in f must be this many times its noise to count
RESOLUTION = 8 * EPS  # points this close, for their size, have next to no floats between them
TINY = 1e-300  # stands in for a noise or a size of 0
HUGE = 1e308  # from here up, a number stands for infinity

# Runs that go nowhere, or too far.
FAR = 1e30  # an x this many times the size of the start has run away
ASTRAY = 1e3  # and so has one this many times its size, if the run breaks down there, uphill
DEEP = 1e100  # an f this many times the size of an earlier one, below zero, has no lower bound
MARCH = 50  # f may have none if it fell as far in this many steps as in as many before
FADED = 1e-8  # a gradient this share of the run's largest may be that of a flat tail
SAME_POINT = 1e-12  # a return to within this share of a step's length closes a cycle
LONGEST_CYCLE = 32  # steps
STILL = 8  # steps within RESOLUTION of x, after which the run is standing still
BUDGET = 300_000  # questions to one ray, after which a search is taken to be in an endless loop
UNEVEN = 1e5  # variables whose sizes differ by more than this may be why a run failed
LEAP = 1e4  # a failed step this many times the size of x comes of a singular Jacobian
LEVEL_NORM = 1e-10  # and so does a gradient of ‖F‖ below this share of the Jacobian

# The default test of convergence. Errors are shares of each variable's size.
TIGHT = 1e-9  # the error at which a run ends
LOOSE = 1e-6  # the error with which one that can go no further has still succeeded
COARSE = 1e-4  # the error that noise may excuse; also how far a gradient must fall to be believed
SHRINKAGE = 1e3  # a variable that started larger has at most this many times |x| for its size
AT_ZERO = 1e-5  # one belongs at 0 if the step from there is this share of the error allowed
WEAK = 1e-6  # differences cannot vouch for a curvature below this share of the greatest
SKEW, FIT_SKEW = 1e-5, 1e-10  # the error in the axes of a Hessian and of a Jacobian, in radians
RANK = 1e-14  # singular values of a Jacobian with columns of length 1 are 0 below this
SOFT = 1e-9  # a walk along a valley does not slide down curvatures below this share
CLIFF = 4**12  # no minimum's wall rises from nothing to this many times the noise in one stride
SHOWN = 100  # digits of x are displayed down to this many times its estimated error

# What that test may cost.
FEW = 100  # up to this many variables, a run is judged by a whole Hessian
PRODUCTS = 200  # beyond, by at most this many Hessian-vector products,
FORCING = 1e-4  # which stop at this relative residual,
HOPELESS = 1e-3  # or once the error is known to be this large
IDLE = 12  # steps that lower neither f nor the gradient, after which values of f are consulted
WAIT = 2.0, 1e3  # the least and the most by which the error should shrink between two tests

# Distances at which f is sampled, as shares of each variable's size.
NUDGE = 1e-7  # to measure noise, or curvature from two gradients
SHARP = 1e-4  # f is flat along a line if it has not visibly changed by this distance
BLUNT = 1e-2  # a noisy f must have risen clear of its noise by this one
AFIELD = 16  # a line is level for good if it is so at this many times the last stride
TREK = 16  # and a valley that bends, if it is so for this many strides
ELSEWHERE = 1, -2, 1e3, -1e3, 1e9  # does a variable that does nothing here matter anywhere?

# Differences.
WIDTH = 2.0**-10  # h over a variable's scale in the five-point formula: about EPS ** (1/5)
FORWARD = 2.0**-16  # a forward difference's h over that one, which makes it EPS ** (1/2)
ACCURACY = 1e-11  # the five-point formula's relative error, at best
FAINT = 1e-8  # h is too small if f varies by less than this share of itself
VISIBLE = 1000 * EPS  # and of no use at all below this share
STRIDE = 1e-4  # forward differences do while steps change x, and f, by more than this share


def bottomless(value: float, earlier: float) -> bool:
    """The one test that f is unbounded below."""
    return value < -DEEP * max(1.0, abs(earlier))


def out_of_sight(size: Any, earlier: Any) -> Any:
    """The one test that x has run away. It also takes arrays of sizes."""
    return (size > FAR) & (size > FAR * earlier)


def finite(array: Any) -> bool:
    return bool(np.isfinite(array).all())
