"""The transform in floating point."""

from functools import cache, partial

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Samples, check_finite, flat, in_batches, numbers
from ._native import Error, Kernel

SIZES = [2**bits for bits in range(2, 17)]


def fwft(x: ArrayLike, axis: int = -1) -> Samples:
    """y = H·F·x / N along `axis`, with F the DFT and H the Hadamard matrix in Sylvester order.

    The transform is unitary, and both sides are in natural order. N is a power of two from 4 to
    65536. The result is a new array: complex64 if `x` is complex64, float32 or float16, and
    otherwise complex128. NaN and infinity raise `Error`. complex64 keeps its accuracy at signal
    levels from 1e-25 to 1e25, so convert a signal beyond those to complex128.
    """
    return _transform(x, "x", axis, inverse=False)


def ifwft(y: ArrayLike, axis: int = -1) -> Samples:
    """x = Fᴴ·H·y / N along `axis`: the inverse of `fwft`, with the same sizes and types."""
    return _transform(y, "y", axis, inverse=True)


@cache
def _kernel(size: int) -> Kernel:
    return Kernel(size)


def _transform(values: ArrayLike, name: str, axis: int, inverse: bool) -> Samples:
    array = numbers(values, name)
    if axis not in range(-array.ndim, array.ndim):
        raise Error(
            f"{name} has the shape {array.shape}, and so no axis {axis}; "
            "pass an array of frames, and the axis that they lie along"
        )
    size = array.shape[axis]
    if size not in SIZES:
        raise Error(
            f"{name} has the shape {array.shape}, so a frame has {size} samples; use a power of "
            f"two from {SIZES[0]} to {SIZES[-1]}, or name the frames' axis with axis="
        )
    frames = array.swapaxes(axis, -1)
    is_single = array.dtype.type in (np.complex64, np.float32, np.float16)
    result = np.empty(frames.shape, np.complex64 if is_single else np.complex128)
    run = _kernel(size).single if is_single else _kernel(size).double
    if not in_batches(partial(run, inverse=inverse), flat(frames, result.dtype), size, result):
        check_finite(array, name)
        wider = ", or convert it to complex128" if is_single else ""
        raise Error(f"the transform of {name} overflows {result.dtype}; scale it down{wider}")
    return result.swapaxes(axis, -1)
