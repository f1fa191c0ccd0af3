"""A cocotb bench for a generated AXI4-Stream core, with the `fwft` package as its scoreboard.

    fwft generate -n 64 --lanes 2 -o core
    python core_bench.py core

It checks every output bit, the overflow flag and any exponent. A core with run-time settings keeps
those after reset.
"""

import os
import random
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import cocotb
import numpy as np
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, with_timeout
from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner
from cocotbext.axi import AxiStreamBus, AxiStreamSink, AxiStreamSource
from numpy.typing import NDArray

import fwft

FRAMES = 20
CLOCK_NS = 10

Frame = NDArray[np.complex128]


def pack(frame: Frame, width: int) -> bytes:
    parts = frame.view(np.float64)
    return b"".join(int(part).to_bytes((width + 7) // 8, "little", signed=True) for part in parts)


def unpack(data: bytes, width: int) -> list[int]:
    size = (width + 7) // 8
    fields = (data[start : start + size] for start in range(0, len(data), size))
    return [int.from_bytes(field, "little", signed=True) for field in fields]


def pauses(share: float) -> Iterator[bool]:
    while True:
        yield random.random() < share


@cocotb.test()
async def frames_equal_the_model_under_random_pauses(dut: Any) -> None:
    core = fwft.Core.open(os.environ["CORE"])
    manifest = core.manifest
    for port, level in (("s_axis_config_tvalid", 0), ("aclken", 1)):
        if hasattr(dut, port):
            getattr(dut, port).value = level
    source, sink = (
        side(AxiStreamBus.from_prefix(dut, prefix), dut.aclk, dut.aresetn, reset_active_level=False)
        for side, prefix in ((AxiStreamSource, "s_axis"), (AxiStreamSink, "m_axis"))
    )
    source.set_pause_generator(pauses(0.2))
    sink.set_pause_generator(pauses(0.4))
    dut.aresetn.value = 0
    Clock(dut.aclk, CLOCK_NS, unit="ns").start(start_high=False)
    await ClockCycles(dut.aclk, 2)
    dut.aresetn.value = 1

    # From full scale, which overflows a core with too few guard bits, down to -40 dB.
    levels = np.geomspace(1, 0.01, FRAMES)[:, np.newaxis]
    parts = levels * np.random.default_rng(1).uniform(-1, 1, (FRAMES, 2 * core.input_frame))
    frames = core.quantize(parts.view(np.complex128))
    for frame in frames:
        await source.send(pack(frame, manifest["input_width"]))
    # Far longer than a frame takes under these pauses, so only a core that hangs runs out of it.
    patience_ns = 20 * (manifest["latency"] + manifest["frame_clocks"]) * CLOCK_NS
    for frame in frames:
        expected = core.transform(frame)
        received = await with_timeout(sink.recv(compact=False), patience_ns, "ns")
        codes = [int(part) for sample in expected.samples for part in (sample.real, sample.imag)]
        assert unpack(bytes(received.tdata), manifest["output_width"]) == codes
        last_tuser = received.tuser[-1]
        assert last_tuser & 1 == expected.overflowed
        if field := manifest["tuser_fields"].get("exponent"):
            assert last_tuser >> field["lsb"] & 0xFF == expected.exponents & 0xFF
    await ClockCycles(dut.aclk, 2 * manifest["latency"])
    assert sink.empty(), "more came out than went in"


def main(folder: Path) -> int:
    if fwft.Core.open(folder).manifest["options"]["interface"] != "axis":
        sys.exit("this bench drives AXI4-Stream ports; generate the core with --interface axis")
    (file_list,) = folder.glob("*.f")
    runner = get_runner("icarus")
    sources = [folder / line for line in file_list.read_text(encoding="utf-8").splitlines()]
    runner.build(
        sources=sources, hdl_toplevel=file_list.stem, timescale=("1ns", "1ps"), always=True
    )
    results = runner.test(
        test_module=Path(__file__).stem,
        hdl_toplevel=file_list.stem,
        seed=1,
        extra_env={"CORE": str(folder)},
    )
    tests, failures = get_results(results)
    return int(tests == 0 or failures > 0)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve()) if len(sys.argv) == 2 else __doc__)
