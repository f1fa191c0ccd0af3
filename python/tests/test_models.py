"""A core's models on arrays."""

import signal
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from support import command, layouts, noise

import fwft

CORE = fwft.Core(16, width=8)


@pytest.mark.parametrize(
    "options",
    [
        {"width": 12, "guard_bits": 0, "overflow": "wrap"},
        {"inverse": True, "cyclic_prefix": 8, "order": "native"},
        {"transform": "dft", "cyclic_prefix": 3, "order": "bit-reversed", "width": 32},
        {"scaling": "block"},
    ],
)
def test_the_models_give_what_fwft_run_does(options: dict[str, Any], tmp_path: Path) -> None:
    core = fwft.Core(64, **options)
    core.generate(tmp_path / "core")
    codes = core.quantize(noise(3, core.input_frame) * [[1], [0.1], [0.01]])
    np.save(tmp_path / "in.npy", codes.ravel())
    command("run core in.npy -o fixed.npy", tmp_path)
    command("run core in.npy -o float.npy --engine float", tmp_path)
    result = core.transform(codes)
    assert result.samples.shape == (3, core.output_frame)
    assert np.array_equal(result.scaled.ravel(), np.load(tmp_path / "fixed.npy").ravel())
    assert np.allclose(core.exact(codes).ravel(), np.load(tmp_path / "float.npy").ravel())
    assert result.overflowed.tolist() == ["guard_bits" in options, False, False]


def test_exact_is_at_the_scale_of_the_output() -> None:
    core = fwft.Core(64, width=12, output_width=12)
    codes = core.quantize(noise(4, 64))
    assert core.manifest["gain"] < 1
    assert np.allclose(core.exact(codes), core.manifest["gain"] * fwft.fwft(codes))
    assert np.abs(core.transform(codes).samples - core.exact(codes)).max() < 1


def test_block_scaling_gives_each_frame_its_exponent() -> None:
    impulses = np.zeros((2, 16))
    impulses[:, 0] = 3, 100
    result = fwft.Core(16, width=8, scaling="block").transform(impulses)
    assert result.samples[:, 0].tolist() == [96, 100]
    assert result.exponents.tolist() == [-5, 0]
    assert np.array_equal(result.scaled, impulses)


def test_a_frame_has_the_bits_of_the_fixed_core_with_its_settings() -> None:
    core = fwft.Core(2048, run_time=["size", "prefix", "direction", "transform"])
    frame = core.with_settings(size=64, prefix=16, direction="inverse", transform="dft")
    widths = {key: core.manifest[key] for key in ("guard_bits", "output_width")}
    fixed = fwft.Core(64, cyclic_prefix=16, inverse=True, transform="dft", **widths)
    codes = core.quantize(noise(2, 64))
    assert (frame.input_frame, frame.output_frame) == (64, 80)
    assert np.array_equal(frame.transform(codes).samples, fixed.transform(codes).samples)
    assert core.config_word(prefix=160) == 0x00_01_00A0_0B
    assert core.config_word(size=8, direction="inverse", transform="wht") == 0x02_00_0000_03


def test_an_output_too_wide_for_a_double_keeps_every_bit(tmp_path: Path) -> None:
    core = fwft.Core(64, width=32, fraction_bits=8, guard_bits=16, output_width=64)
    core.generate(tmp_path / "core")
    codes = core.quantize(noise(64))
    np.save(tmp_path / "in.npy", codes)
    command("run core in.npy -o out.csv", tmp_path)
    expected = np.loadtxt(tmp_path / "out.csv", np.int64, delimiter=",")
    samples = core.transform(codes).samples
    assert samples.dtype == np.clongdouble
    assert [[int(sample.real), int(sample.imag)] for sample in samples] == expected.tolist()


def test_any_layout_type_and_batch_gives_the_same() -> None:
    codes = CORE.quantize(noise(16, 16))
    expected = CORE.transform(codes).samples
    for name, same in (layouts(codes) | {"single": codes.astype(np.complex64)}).items():
        assert np.array_equal(CORE.transform(same).samples, expected), name
        assert np.array_equal(CORE.exact(same), CORE.exact(codes)), name
    for name, same in layouts(noise(16, 16)).items():
        assert np.array_equal(CORE.quantize(same), codes), name
    real = CORE.transform(codes.real.astype(np.int8)).samples
    assert np.array_equal(real, CORE.transform(codes.real + 0j).samples)
    for shape in [(16,), (0, 16), (2, 3, 16)]:
        result = CORE.transform(np.broadcast_to(codes[0], shape))
        assert np.array_equal(result.scaled, np.broadcast_to(expected[0], shape))
        assert result.overflowed.shape == result.exponents.shape == shape[:-1]


def test_quantize_rounds_ties_to_even_and_clips_only_when_asked() -> None:
    x: list[complex] = [1 - 1j, 0.999, (0.5 + 1.5j) / 128, -2.5 / 128]
    assert CORE.quantize(x).tolist() == [127 - 128j, 127, 2j, -2]
    assert CORE.quantize(1e308 - 2j, clip=True) == 127 - 128j
    with pytest.raises(fwft.Error, match=r"x\[1, 0\] is .*peak, 1.5.*clip=True"):
        CORE.quantize(np.array([[0], [-1.5j]]))
    with pytest.raises(fwft.Error, match="not finite"):
        CORE.quantize([np.nan], clip=True)


@pytest.mark.parametrize("width", [4, 16, 32])
def test_the_range_of_codes_ends_exactly_at_full_scale(width: int) -> None:
    core, top = fwft.Core(4, width=width), 2 ** (width - 1)
    for code in (complex(top - 1, -top), complex(-top, top - 1), -0.0):
        assert core.transform([code, 0, 0, 0]).samples[0] == code
    for code in (top, top * 1j, -top - 1, (-top - 1) * 1j, 2.0**52, -(2.0**53), 2.0**64, 1e300):
        with pytest.raises(fwft.Error, match=f"does not fit {width} bits.*{-top} to {top - 1}"):
            core.transform([code, 0, 0, 0])


def with_sample(value: complex) -> Any:
    codes = np.zeros((3, 16), complex)
    codes[2, 5] = value
    return codes


@pytest.mark.parametrize("model", [CORE.transform, CORE.exact])
@pytest.mark.parametrize(
    ("codes", "message"),
    [
        (with_sample(0.25), r"codes\[2, 5\] is \(0.25\+0j\).*core.quantize"),
        (with_sample(5e-324j), "whole numbers"),
        (with_sample(-1e-30), "whole numbers"),
        (with_sample(np.nan), r"codes\[2, 5\].*not finite"),
        (with_sample(complex(0, np.inf)), "not finite"),
        (np.full(16, 200, np.uint8), "-128 to 127"),
        (np.zeros((16, 3)), r"moveaxis\(codes, 0, -1\)"),
        (np.zeros((16, 2), int), "pairs of I and Q"),
        (np.zeros((48, 2), int), "pairs of I and Q"),
        (np.zeros(48, complex), r"; cut .*reshape\(-1, 16\)"),
        (np.zeros(96, np.int16), r"I and Q alternate.*1::2.*reshape\(-1, 16\)"),
        (np.ones(16, np.longdouble) + 2.0**-60, "whole numbers"),
        (np.full(16, np.longdouble("1e400")), r"1e\+400, which does not fit"),
        (np.zeros(17), r"\(17,\).*frame of 16"),
        (None, "not numbers"),
        (0, "whole frames"),
    ],
)
def test_bad_codes_get_their_remedy(model: Callable[[Any], Any], codes: Any, message: str) -> None:
    with pytest.raises(fwft.Error, match=message):
        model(codes)


def test_frames_beyond_one_batch_keep_their_own_results() -> None:
    core = fwft.Core(16, width=8, scaling="block", cyclic_prefix=3)
    codes = core.quantize(noise(30_000, 19) * np.geomspace(1, 0.01, 30_000)[:, np.newaxis])
    whole, parts = core.transform(codes), np.split(codes, 10)
    assert np.array_equal(whole.scaled, np.vstack([core.transform(part).scaled for part in parts]))
    assert np.array_equal(core.exact(codes), np.vstack([core.exact(part) for part in parts]))
    assert np.allclose(fwft.fwft(codes[:, 3:]), core.exact(codes))
    codes[-1, -1] = 0.5
    with pytest.raises(fwft.Error, match=r"codes\[29999, 18\]"):
        core.transform(codes)


def test_ctrl_c_stops_a_long_call() -> None:
    core, codes = fwft.Core(1024, width=32, fraction_bits=8), np.zeros((10_000, 1024), complex)
    before = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt) as interruption:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0.05)
            core.transform(codes)
    finally:
        signal.signal(signal.SIGVTALRM, before)
    batches = next(entry for entry in interruption.traceback if "start" in entry.locals)
    assert batches.locals["start"] < 9_000, "it stopped only at the end"


def test_threads_share_a_core() -> None:
    batches = CORE.quantize(noise(8, 500, 16))
    with ThreadPoolExecutor(4) as pool:
        results = [result.samples for result in pool.map(CORE.transform, batches)]
    assert np.array_equal(results, CORE.transform(batches).samples)


@pytest.mark.parametrize("call", [CORE.transform, CORE.exact, fwft.fwft])
def test_other_threads_run_during_a_call(call: Callable[[Any], Any]) -> None:
    codes = np.ones((2000, 16), complex)
    call(codes)
    go, ran = threading.Event(), threading.Event()

    def run_when_told() -> None:
        go.wait()
        ran.set()

    other = threading.Thread(target=run_when_told)
    interval = sys.getswitchinterval()
    # Python then never takes the GIL from this thread: only a call can give it up.
    sys.setswitchinterval(1e4)
    try:
        other.start()
        go.set()
        assert any(call(codes) is not None and ran.is_set() for _ in range(1000))
    finally:
        sys.setswitchinterval(interval)
        other.join()
