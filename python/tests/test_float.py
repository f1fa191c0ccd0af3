"""`fwft.fwft` and `fwft.ifwft`."""

from typing import Any

import numpy as np
import pytest
from numpy.typing import NDArray
from support import layouts, noise

import fwft


def by_definition(x: NDArray[Any]) -> Any:
    hadamard: NDArray[Any] = np.ones((1, 1))
    while len(hadamard) < x.shape[-1]:
        hadamard = np.kron([[1, 1], [1, -1]], hadamard)
    return np.fft.fft(x.astype(complex)) @ hadamard / x.shape[-1]


@pytest.mark.parametrize("size", [4, 8, 16, 64, 512, 2048])
@pytest.mark.parametrize(("dtype", "tolerance"), [(np.complex64, 1e-5), (np.complex128, 1e-12)])
def test_both_directions_follow_the_definition(size: int, dtype: Any, tolerance: float) -> None:
    x = noise(3, 7, size).astype(dtype)
    y = fwft.fwft(x)
    back = fwft.ifwft(y)
    assert y.dtype == back.dtype == dtype
    assert np.abs(y - by_definition(x)).max() < tolerance
    assert np.abs(back - x).max() < tolerance
    assert np.array_equal(x, noise(3, 7, size).astype(dtype)), "the input was changed"


def test_any_layout_and_axis_gives_the_same() -> None:
    x = noise(16, 16)
    for name, same in layouts(x).items():
        assert np.array_equal(fwft.fwft(same), fwft.fwft(x)), name
    cube = noise(16, 3, 5)
    expected = np.moveaxis(by_definition(np.moveaxis(cube, 0, -1)), -1, 0)
    assert np.allclose(fwft.fwft(cube, axis=0), expected)
    assert fwft.fwft(np.empty((0, 16))).shape == (0, 16)


@pytest.mark.parametrize(
    ("given", "result"), [("f4", "c8"), (">c8", "c8"), ("f8", "c16"), ("i2", "c16"), ("?", "c16")]
)
def test_the_precision_follows_the_input(given: str, result: str) -> None:
    x = np.array([1, 0, 1, 1, 0, 0, 0, 1], given)
    assert fwft.fwft(x).dtype == result
    assert np.allclose(fwft.fwft(x), by_definition(x), atol=1e-6)


@pytest.mark.parametrize("level", [9e14, 1e20])
def test_a_loud_signal_survives_the_largest_size_in_single_precision(level: float) -> None:
    x = (level * noise(65536)).astype(np.complex64)
    assert np.abs(fwft.ifwft(fwft.fwft(x)) - x).max() < 1e-4 * level


@pytest.mark.parametrize("size", [4, 16, 64])
@pytest.mark.parametrize("dtype", [np.complex64, np.complex128])
def test_a_sample_that_is_not_finite_is_named_wherever_it_is(size: int, dtype: Any) -> None:
    for place in range(size):
        for bad in (np.nan, complex(0, -np.inf)):
            x = np.ones((300, size), dtype)
            x[299, place] = bad
            for transform in (fwft.fwft, fwft.ifwft):
                with pytest.raises(fwft.Error, match=rf"\[299, {place}\] is .*nan_to_num"):
                    transform(x)


@pytest.mark.parametrize(
    ("x", "message"),
    [
        (np.ones((64, 3)), r"\(64, 3\).*power of two.*axis="),
        (np.ones(2**17), "4 to 65536"),
        (1.0, "array of frames"),
        (["1"] * 4, "not numbers"),
        ([[1] * 4, [1] * 8], "same length"),
        (np.ma.masked_equal([1, 2, 3, 4], 2), "filled"),
        (list(np.ma.masked_equal([[1, 2, 3, 4]], 2)), "filled"),
        (np.zeros(4, [("i", "i2"), ("q", "i2")]), r"x\['i'\] \+ 1j \* x\['q'\]"),
        (fwft.Core(4).transform([0] * 4), r"\.samples"),
        (fwft.ifwft(6e38 * np.eye(64)[63]).astype(np.complex64), "overflows complex64.*complex128"),
    ],
)
def test_bad_input_is_refused_with_its_remedy(x: Any, message: str) -> None:
    with pytest.raises(fwft.Error, match=message):
        fwft.fwft(x)
