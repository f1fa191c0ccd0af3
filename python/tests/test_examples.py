"""The examples, and the code in the README and docs/python.md."""

import os
import re
import runpy
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from support import PROJECT, command

import fwft


def example(name: str, argument: str, folder: Path) -> subprocess.CompletedProcess[str]:
    # cocotb's runner behaves differently if it sees that pytest is running.
    names = {key: value for key, value in os.environ.items() if key != "PYTEST_CURRENT_TEST"}
    words = [sys.executable, str(PROJECT / "examples" / name), argument]
    return subprocess.run(words, cwd=folder, env=names, capture_output=True, text=True, check=False)


@pytest.mark.parametrize(
    "options",
    [
        {"lanes": 2, "width": 12, "guard_bits": 0},
        {"scaling": "block", "run_time": "size", "inverse": True, "cyclic_prefix": 4},
    ],
)
def test_the_cocotb_bench_passes_and_finds_a_rounding_fault(
    options: dict[str, Any], tmp_path: Path
) -> None:
    fwft.Core(16, name="dut", **options).generate(tmp_path / "core")
    done = example("cocotb/core_bench.py", "core", tmp_path)
    assert (done.returncode, "PASS=1" in done.stdout) == (0, True), done.stdout + done.stderr
    config = tmp_path / "core/dut.toml"
    config.write_text(config.read_text().replace("convergent", "half-up"))
    done = example("cocotb/core_bench.py", "core", tmp_path)
    assert (done.returncode, "FAIL=1" in done.stdout) == (1, True), done.stdout + done.stderr


def test_the_word_length_study_plots_its_result(tmp_path: Path) -> None:
    done = example("python/word_lengths.py", "sqnr.svg", tmp_path)
    assert done.returncode == 0, done.stderr
    # Rounding a signal at -15 dBFS to 13 bits leaves 68 dB. The output's rounding takes 3 dB more,
    # and without fraction bits the stages' takes over 3 dB again.
    assert "fraction_bits=0: 62 dB needs width=14" in done.stdout
    assert "fraction_bits=4: 62 dB needs width=13" in done.stdout
    assert "SQNR, dB" in (tmp_path / "sqnr.svg").read_text()


def run_code_of(page: str) -> dict[str, Any]:
    """Runs a page's Python in the current folder, and gives the names that it sets."""
    text = (PROJECT / page).read_text(encoding="utf-8")
    Path("page.py").write_text("".join(re.findall(r"```python\n(.*?)```", text, re.DOTALL)))
    return runpy.run_path("page.py")


def test_the_code_in_the_docs_runs(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    assert run_code_of("docs/python.md")["word"] == 0x00_0028_09
    assert (tmp_path / "rx/fwft1024.f").is_file()


def test_the_code_in_the_readme_gives_the_bits_of_its_commands(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.chdir(tmp_path)
    np.random.default_rng(1).normal(0, 4600, 1280).astype("<i2").tofile("capture.sc16")
    command("generate -n 64 --width 13 -o best", tmp_path)
    command("run best capture.sc16 --scale 1/8 -o dump.npy", tmp_path)
    assert np.array_equal(run_code_of("README.md")["y"].ravel(), np.load("dump.npy").ravel())
