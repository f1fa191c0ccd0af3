"""A core: its models, its manifest and its files."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from os import PathLike
from typing import Any, Literal, SupportsFloat, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import (
    Samples,
    check_finite,
    check_frames,
    first,
    flat,
    in_batches,
    numbers,
    refuse_codes,
)
from ._native import Error

Option: TypeAlias = str | SupportsFloat | Sequence[str] | set[str] | None
Direction: TypeAlias = Literal["forward", "inverse"]
Transform: TypeAlias = Literal["fwft", "dft", "wht"]

# A double holds a sign and 53 bits.
WIDEST_IN_A_DOUBLE = 54


@dataclass(frozen=True, eq=False)
class Result:
    """What a core makes of some frames.

    Attributes:
        samples: The codes on the output port, a frame in each row. They are complex128, or
            clongdouble if the output is wider than the 54 bits that a double holds.
        overflowed: For each frame, whether the core flags an overflow in it.
        exponents: For each frame, its exponent. It is 0 unless the core has `scaling="block"`.
    """

    samples: Samples
    overflowed: NDArray[np.bool_]
    exponents: NDArray[np.int64]

    @property
    def scaled(self) -> Samples:
        """`samples` times 2^exponent. With either scaling, this is what `Core.exact` is near."""
        scaled: Samples = self.samples * np.exp2(self.exponents)[..., np.newaxis]
        return scaled


class Core:
    """A core with the given options, such as `Core(size=1024, width=12, fraction_bits=0)`.

    It takes every core option that `fwft generate --help` lists, with `_` for `-`. A flag is True
    or False, a list is text or a list, as in `run_time=["size", "prefix"]`, and None leaves an
    option out. A core never changes, so threads may share it, and it can be pickled.
    """

    def __init__(self, size: SupportsIndex | None = None, **options: Option) -> None:
        if isinstance(size, PathLike) or (isinstance(size, str) and not size.isdigit()):
            raise Error(f"a size cannot be {size!r}; Core.open reads a folder or a config file")
        self._core = _native.Core(None, _as_text({"size": size, **options}))

    @classmethod
    def open(cls, path: str | PathLike[str]) -> Core:
        """The core of a generated folder or a config file."""
        return cls._of(_native.Core(path, []))

    @classmethod
    def _of(cls, native: _native.Core) -> Core:
        core = cls.__new__(cls)
        core._core = native
        return core

    @property
    def manifest(self) -> dict[str, Any]:
        """What `fwft info --json` prints, such as "latency", "gain" and "output_width"."""
        manifest: dict[str, Any] = json.loads(self._manifest_text)
        return manifest

    @cached_property
    def _manifest_text(self) -> str:
        return self._core.manifest()

    @property
    def input_frame(self) -> int:
        """Samples in an input frame, with the prefix that a forward core discards."""
        return self._core.input_frame

    @property
    def output_frame(self) -> int:
        """Samples in an output frame, with the prefix that an inverse core adds."""
        return self._core.output_frame

    def quantize(self, x: ArrayLike, *, clip: bool = False) -> NDArray[np.complex128]:
        """Turns fractions of full scale into the nearest input codes, in an array of any shape.

        A tie goes to the even code, and +1.0 to the largest. A component beyond ±1 raises `Error`,
        or with `clip` saturates, as in a converter.
        """
        array = numbers(x, "x")
        check_finite(array, "x")
        parts = flat(array, np.complex128).view(np.float64)
        is_outside = (np.abs(parts[::2]) > 1) | (np.abs(parts[1::2]) > 1)
        if not clip and is_outside.any():
            raise Error(
                f"{first(array, is_outside, 'x')}, but fractions of "
                f"full scale are from -1 to 1; divide x by at least its peak, {abs(parts).max()}, "
                "or saturate it with clip=True. Codes need no quantize"
            )
        full_scale = 2.0 ** (self._core.input_width - 1)
        # Adding 0 turns -0 into 0.
        codes = np.rint(parts.clip(-1, 1 - 1 / full_scale) * full_scale) + 0.0
        return np.asarray(codes).view(np.complex128).reshape(array.shape)

    def transform(self, codes: ArrayLike) -> Result:
        """What the hardware makes of these input codes, bit for bit.

        The last axis is a frame as the port carries it: `input_frame` samples, in the core's order.
        Each component is a whole number that fits the core's width.
        """
        array, frames, shape = self._frames(codes)
        overflowed, exponents = np.empty(shape[:-1], np.bool_), np.empty(shape[:-1], np.int64)
        length, flags = self.input_frame, (overflowed, exponents)
        samples: NDArray[Any]
        if self._core.output_width <= WIDEST_IN_A_DOUBLE:
            samples = np.empty(shape, np.complex128)
            are_codes = in_batches(self._core.transform, frames, length, samples, *flags)
        elif self._core.output_width <= np.finfo(np.longdouble).nmant + 2:
            pairs = np.zeros((*shape, 2), np.int64)
            are_codes = in_batches(self._core.transform_wide, frames, length, pairs, *flags)
            samples = pairs.astype(np.longdouble).view(np.clongdouble).reshape(shape)
        else:
            raise Error(
                f"numpy has no complex type here that holds {self._core.output_width} bits; "
                f"use an output_width of at most {WIDEST_IN_A_DOUBLE}"
            )
        if not are_codes:
            refuse_codes(array, self._core.input_width)
        return Result(samples, overflowed, exponents)

    def exact(self, codes: ArrayLike) -> NDArray[np.complex128]:
        """Like `transform`, but in floating point: no rounding, and no overflow.

        The result has the order and the prefix of the core's output, and the scale of
        `Result.scaled`, which with fixed scaling is that of `Result.samples`.
        """
        array, frames, shape = self._frames(codes)
        samples = np.empty(shape, np.complex128)
        if not in_batches(self._core.exact, frames, self.input_frame, samples):
            refuse_codes(array, self._core.input_width)
        return samples

    def with_settings(
        self,
        *,
        size: SupportsIndex | None = None,
        prefix: SupportsIndex | None = None,
        direction: Direction | None = None,
        transform: Transform | None = None,
    ) -> Core:
        """A fixed core that gives the bits of this core's frames with these run-time settings.

        `size` is in points and `prefix` in samples. A setting left out is as after reset.
        """
        return self._of(self._core.with_settings(_changes(size, prefix, direction, transform)))

    def config_word(
        self,
        *,
        size: SupportsIndex | None = None,
        prefix: SupportsIndex | None = None,
        direction: Direction | None = None,
        transform: Transform | None = None,
    ) -> int:
        """The word on `s_axis_config_tdata` that asks for these settings: see `with_settings`."""
        return self._core.config_word(_changes(size, prefix, direction, transform))

    def generate(self, folder: str | PathLike[str], *, force: bool = False) -> None:
        """Writes the Verilog, datasheet and bench into a folder, as `fwft generate` does.

        A folder holds one core, so this replaces any that is there. Files that were edited, or that
        fwft did not write, raise `Error` unless `force` is given.
        """
        self._core.generate(folder, force)

    def _frames(self, codes: ArrayLike) -> tuple[NDArray[Any], NDArray[Any], tuple[int, ...]]:
        """The codes as given, the same for the extension, and the shape of their output."""
        array = numbers(codes, "codes")
        check_frames(array, self.input_frame)
        with np.errstate(over="ignore"):
            frames = flat(array, np.complex128)
        # The extension sees only doubles, in which a long double's fraction may be lost.
        if not np.can_cast(array.dtype, np.complex128) and (frames != array.reshape(-1)).any():
            refuse_codes(array, self._core.input_width)
        return array, frames, (*array.shape[:-1], self.output_frame)

    def __repr__(self) -> str:
        widths = f"{self._core.input_width} bits in, {self._core.output_width} out"
        return f"<fwft.Core {self.manifest['top']}: {widths}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Core, **self.manifest["options"]), ()


def _as_text(options: Mapping[str, object]) -> list[tuple[str, str]]:
    """The options as the command line spells them. The library knows their names and values."""

    def text(value: object) -> str:
        if isinstance(value, Sequence | set) and not isinstance(value, str):
            return ",".join(map(str, value))
        return str(value)

    given = ((key, value) for key, value in options.items() if value is not None)
    return [(key.replace("_", "-"), text(value)) for key, value in given]


def _changes(
    size: object, prefix: object, direction: str | None, transform: str | None
) -> tuple[int | None, int | None, bool | None, str | None]:
    if direction not in (None, "forward", "inverse"):
        raise Error(f"a frame's direction cannot be {direction!r}; use 'forward' or 'inverse'")
    inverse = None if direction is None else direction == "inverse"
    name = None if transform is None else str(transform)
    return _count(size, "size"), _count(prefix, "prefix"), inverse, name


def _count(samples: object, name: str) -> int | None:
    if samples is None:
        return None
    if isinstance(samples, int | np.integer) and 0 <= samples < 2**31:
        return int(samples)
    raise Error(f"a frame's {name} cannot be {samples!r}; give a whole number of samples")
