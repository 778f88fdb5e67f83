"""Decide whether linear systems are stable, with matrix products in place of eigenvalues."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

_STABLE, _UNSTABLE, _UNKNOWN = 1, 0, -1
_MARGIN = 0.01
_UNCHECKED = 4
# Rounding moves an eigenvalue by less than the precision times the powers' norm, and k squarings
# settle only a radius about 2^-k away from 1. The first must stay below this share of the second.
_ROUNDING_SHARE = 0.2


def _by_squaring(matrices: NDArray[np.float64], dtype: Any) -> NDArray[np.int_]:
    verdicts = np.full(len(matrices), _UNKNOWN)
    pending, bound = np.arange(len(matrices)), np.full(len(matrices), float(matrices.shape[1]))
    precision, largest = np.finfo(dtype).eps / 2, np.zeros(len(matrices))
    powers, exponent = matrices.astype(dtype), 1.0
    while len(pending):
        flat = powers.reshape(len(powers), -1)
        squared_norm = np.vecdot(flat, flat)
        bound = np.minimum(bound, squared_norm)
        for _ in range(_UNCHECKED if exponent == 1 else 1):
            powers, exponent = powers @ powers, 2 * exponent
        trace = np.abs(powers.trace(axis1=1, axis2=2))
        # Growth that the trace shares comes from an eigenvalue, and amplifies no rounding.
        largest = np.maximum(largest, squared_norm / np.maximum(trace, 1))
        sound = np.isfinite(trace)
        sound &= exponent * np.sqrt(largest) * precision < _ROUNDING_SHARE
        stable = squared_norm < 1 - _MARGIN
        unstable = trace > bound * (1 + _MARGIN) + 10 * precision * squared_norm
        if exponent == 2**_UNCHECKED:
            # The norms of the powers in between are unknown, and so is the trace's rounding.
            unstable[:] = False
        going = sound & ~stable & ~unstable
        if not going.all():
            verdicts[pending[sound & stable]] = _STABLE
            verdicts[pending[sound & unstable]] = _UNSTABLE
            pending, powers = pending[going], powers[going]
            bound, largest = bound[going], largest[going]
    return verdicts


def is_stable(matrices: NDArray[np.float64]) -> NDArray[np.bool_]:
    """Whether the spectral radius of each matrix in a stack is below 1.

    Square M again and again. By Schur's inequality, the sum of |w|^2k over its eigenvalues w is
    at most the squared Frobenius norm of M^k, so a norm below 1 proves stability. If M is
    stable that sum falls as k grows, so no later trace can exceed N or any earlier squared
    norm: one that does proves instability. Single precision settles nearly every case. A radius
    very near 1, or powers large enough for rounding to matter, go on to double precision and
    then to the eigenvalues.
    """
    with np.errstate(over="ignore", invalid="ignore"):
        verdicts = _by_squaring(matrices, np.float32)
        if len(unknown := np.flatnonzero(verdicts == _UNKNOWN)):
            verdicts[unknown] = _by_squaring(matrices[unknown], np.float64)
    for index in np.flatnonzero(verdicts == _UNKNOWN):
        verdicts[index] = np.abs(np.linalg.eigvals(matrices[index])).max() < 1
    return np.asarray(verdicts == _STABLE)
