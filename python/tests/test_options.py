"""Making, opening and generating cores."""

import json
import pickle
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from support import command, noise

import fwft

MODEM = fwft.Core(64, run_time="size,prefix,direction")


def files_in(folder: Path) -> dict[Path, bytes]:
    paths = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder): path.read_bytes() for path in paths}


def test_a_core_has_the_commands_files_and_manifest(tmp_path: Path) -> None:
    core = fwft.Core(
        64, width=np.int64(12), inverse=True, clocks_per_sample=2.5, name="r_x", lanes=None
    )
    core.generate(tmp_path / "ours")
    command("generate -n 64 -w 12 --inverse --clocks-per-sample 2.5 --name r_x", tmp_path)
    assert files_in(tmp_path / "ours") == files_in(tmp_path / "r_x")
    assert core.manifest == json.loads(command("info r_x --json", tmp_path).stdout)
    assert fwft.Core.open(tmp_path / "r_x").manifest == core.manifest
    assert fwft.Core.open(f"{tmp_path}/r_x/r_x.toml").manifest == core.manifest


def test_editing_a_manifest_leaves_the_core_alone() -> None:
    core = fwft.Core(16)
    core.manifest["options"]["size"] = 64
    assert core.manifest["options"]["size"] == 16


def test_every_option_of_the_manifest_is_a_keyword() -> None:
    options = {key.replace("-", "_"): value for key, value in MODEM.manifest["options"].items()}
    assert "fraction_bits" in options
    assert fwft.Core(**options).manifest == MODEM.manifest


@pytest.mark.parametrize(
    "core", [MODEM, MODEM.with_settings(size=8, prefix=2), fwft.Core(16, clocks_per_sample=0.25)]
)
def test_a_core_survives_pickling(core: fwft.Core) -> None:
    copy, codes = pickle.loads(pickle.dumps(core)), core.quantize(noise(core.input_frame))
    assert (copy.manifest, repr(copy)) == (core.manifest, repr(core))
    assert np.array_equal(copy.transform(codes).samples, core.transform(codes).samples)


def test_generate_keeps_an_edited_file_unless_forced(tmp_path: Path) -> None:
    core, edited = fwft.Core(16), tmp_path / "rtl/fwft16.v"
    core.generate(tmp_path)
    edited.write_text("mine")
    with pytest.raises(fwft.Error, match="rtl/fwft16.v.*another folder, or .* force=True"):
        core.generate(tmp_path)
    assert edited.read_text() == "mine"
    core.generate(tmp_path, force=True)
    assert "module fwft16" in edited.read_text()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fwft.Core(), "size=1024"),
        (lambda: fwft.Core(100), "power of two"),
        (lambda: fwft.Core(n=256), "long name, `size`"),
        (lambda: fwft.Core(**dict[str, Any](size="rx")), "Core.open"),
        (lambda: fwft.Core(16, widht=8), "no option `widht`.*width"),
        (lambda: fwft.Core(16, width=8.5), "whole number from 4 to 32"),
        (lambda: fwft.Core(16, lanes=1, clocks_per_sample=0.5), "leave out lanes"),
        (lambda: fwft.Core.open("no such core"), "no such core.*check the path"),
        (lambda: fwft.Core.open(Path(__file__).parent), "holds no NAME.f"),
        (lambda: fwft.Core(16).config_word(), "run_time"),
        (lambda: MODEM.with_settings(transform="dft"), "transform is fixed"),
        (lambda: MODEM.with_settings(size=128), "8 to 64"),
        (lambda: MODEM.config_word(size=0), "8 to 64"),
        (lambda: MODEM.config_word(prefix=-1), "whole number of samples"),
        (lambda: MODEM.config_word(**dict[str, Any](direction=0)), "'forward' or 'inverse'"),
    ],
)
def test_bad_options_get_their_remedy(call: Callable[[], Any], message: str) -> None:
    with pytest.raises(ValueError, match=message):
        call()
