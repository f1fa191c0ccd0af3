"""Takes in the caller's arrays, and says what is wrong with them."""

from collections.abc import Callable
from typing import Any, NoReturn, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._native import Error

# Complex numbers whose precision depends on the input or on the core.
Samples: TypeAlias = NDArray[Any]

# The input samples in one call of the extension, which Ctrl-C has to wait for.
BATCH = 2**18


def numbers(values: ArrayLike, name: str) -> NDArray[Any]:
    """`values` as an array of a numeric type, with no copy if it is one."""
    try:
        array = np.asarray(values)
    except ValueError as cause:
        raise Error(f"{name} is no array; give every frame the same length") from cause
    if has_masked_samples(values):
        raise Error(f"{name} has masked samples; give them a value, as numpy.ma.filled does")
    if array.dtype.kind in "biufc":
        return array
    if hasattr(values, "samples"):
        raise Error(f"{name} is a core's whole result; pass its .samples or its .scaled")
    if len(fields := array.dtype.names or ()) == 2:
        remedy = f"join I and Q with {name}[{fields[0]!r}] + 1j * {name}[{fields[1]!r}]"
    else:
        remedy = "pick the field of the samples" if fields else "convert it with .astype(complex)"
    raise Error(f"{name} holds {array.dtype}, not numbers of numpy's own types; {remedy}")


def has_masked_samples(values: object) -> bool:
    """`numpy.asarray` drops a mask, also that of a frame in a list."""
    if isinstance(values, list | tuple):
        return any(map(has_masked_samples, values))
    return isinstance(values, np.ma.MaskedArray) and bool(np.ma.is_masked(values))


def flat(array: NDArray[Any], dtype: DTypeLike) -> NDArray[Any]:
    """The samples row after row, as the extension reads them. It copies only if it must."""
    return np.require(array, dtype, ["C_CONTIGUOUS", "ALIGNED"]).reshape(-1)


def in_batches(
    loop: Callable[..., bool], samples: NDArray[Any], length: int, *results: NDArray[Any]
) -> bool:
    """Runs a loop of the extension on flat frames of `length` samples, and fills `results`.

    Python handles signals only between calls, so each takes a few frames. False means a bad sample.
    """
    frames, step = samples.size // length, max(1, BATCH // length)
    if frames <= step:
        return loop(samples, *(result.reshape(-1) for result in results))
    by_frame = [array.reshape(frames, -1) for array in (samples, *results)]
    return all(
        loop(*(rows[start : start + step].reshape(-1) for rows in by_frame))
        for start in range(0, frames, step)
    )


def first(array: NDArray[Any], is_bad: NDArray[np.bool_], name: str) -> str:
    """Names the first bad sample, as in `codes[2, 17] is (0.5+0j)`."""
    index = np.unravel_index(np.argmax(is_bad), array.shape)
    place = f"[{', '.join(map(str, index))}]" if index else ""
    return f"{name}{place} is {array[index]!s}"


def check_finite(array: NDArray[Any], name: str) -> None:
    is_finite = np.isfinite(array)
    if not is_finite.all():
        raise Error(
            f"{first(array, ~is_finite, name)}, which is not finite; "
            "remove NaN and infinity, or replace them as numpy.nan_to_num does"
        )


def check_frames(codes: NDArray[Any], length: int) -> None:
    """Refuses an array whose last axis is not one frame."""
    if codes.shape[-1:] == (length,):
        return
    is_real = codes.dtype.kind != "c"
    if codes.shape[-1:] == (2,) and is_real:
        remedy = "join pairs of I and Q with codes[..., 0] + 1j * codes[..., 1]"
    elif length in codes.shape:
        axis = codes.shape.index(length)
        remedy = f"put a frame in each row with numpy.moveaxis(codes, {axis}, -1)"
    elif codes.ndim and codes.size and codes.shape[-1] % length == 0:
        remedy = f"cut a stream into frames with codes.reshape(-1, {length})"
        if is_real:
            joined = "codes[..., ::2] + 1j * codes[..., 1::2]"
            remedy = f"if I and Q alternate, first join them with {joined}. Then {remedy}"
    else:
        remedy = "pass whole frames, one in each row, with any prefix that the core discards"
    raise Error(
        f"codes has the shape {codes.shape}, but its last axis must be a frame of {length} "
        f"samples; {remedy}"
    )


def refuse_codes(codes: NDArray[Any], width: int) -> NoReturn:
    """Explains why these are not codes."""
    check_finite(codes, "codes")
    values = codes.astype(np.promote_types(codes.dtype, np.complex128))
    is_fraction = (values.real % 1 != 0) | (values.imag % 1 != 0)
    if is_fraction.any():
        raise Error(
            f"{first(codes, is_fraction, 'codes')}, but codes are whole numbers; turn fractions "
            "of full scale into codes with core.quantize(x), or round with numpy.round"
        )
    least, most = -(2 ** (width - 1)), 2 ** (width - 1) - 1
    is_outside = np.minimum(values.real, values.imag) < least
    is_outside |= np.maximum(values.real, values.imag) > most
    raise Error(
        f"{first(codes, is_outside, 'codes')}, which does not fit {width} bits; "
        f"keep each component from {least} to {most}, or give the core a larger width"
    )
