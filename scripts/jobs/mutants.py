"""Puts faults into generated Verilog, one at a time, and checks that `fwft verify` catches them.

A mutant that passes is then run beside the original, on long random traffic that shares nothing with
the stimuli of `verify`. If that finds no difference either, the mutant is listed, to be examined.
Any arguments are the options of one core to try, in place of the usual ones.
"""

import os
import random
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from common import Json, fwft, in_parallel, sample_size, table
from numpy.typing import NDArray

MUTANTS_PER_KIND = sample_size(15)
CLOCKS = 1_000_000
CORES = [
    "-n 256 -w 8 --guard-bits 0 --fraction-bits 0 --index",
    "-n 32 -w 8 --inverse --cyclic-prefix 6 --guard-bits 0 --memory distributed",
    "-n 32 -w 14 --lanes 4 --guard-bits 1 --interface plain",
    "-n 32 -w 8 --lanes 2 --transform dft --cyclic-prefix 4 --multipliers 3 --guard-bits 0",
    "-n 32 -w 8 --butterfly serial --inverse --cyclic-prefix 6 --guard-bits 0 --index",
    "-n 64 -w 8 --butterfly parallel --buffers 2 --guard-bits 0",
    "-n 32 -w 8 --run-time size,direction,prefix,transform --guard-bits 1",
    "-n 32 -w 8 --butterfly parallel --scaling block",
]
# The spaces tell an operator in logic from one in a width or an index, as in `[WIDTH-1:0]`.
OPERATORS = {" + ": " - ", " - ": " + ", " && ": " || ", " || ": " && ", " == ": " != "}
OPERATORS |= {" != ": " == ", " ^ ": " | ", "!": "", "~": ""}


def flip_a_bit(literal: re.Match[str]) -> str:
    base = {"b": 2, "d": 10, "h": 16}[literal[2]]
    value = int(literal[3], base) ^ 1 << random.randrange(min(int(literal[1]), 16))
    return f"{literal[1]}'h{value:x}"


LITERAL = r"(\d+)'([bdh])([0-9a-f]+)(?![:0-9a-f])"
DELAY = r"\.\w*(DEPTH|DELAY|LATENCY|ADVANCE|LOOKAHEAD|REGISTERS|CLOCKS)\s*\("
ENABLE = r"(?<![\w.!~])(ce|rst)(?=\s*(\)|&&|\|\|))"
KINDS: dict[str, tuple[str, Callable[[re.Match[str]], str]]] = {
    "operator": ("|".join(map(re.escape, OPERATORS)), lambda found: OPERATORS[found[0]]),
    "constant": (LITERAL, flip_a_bit),
    "ROM entry": (LITERAL, flip_a_bit),
    "delay": (DELAY, lambda found: f"{found[0]}1 + "),
    "enable": (ENABLE, lambda found: f"1'b{int(found[0] == 'ce')}"),
}

# What is no hardware: the checks of a module's parameters, and its assertions.
NOT_HARDWARE = re.compile(
    r"^\s*generate\b(?:(?!endgenerate).)*?g_illegal.*?endgenerate|^\s*`ifdef.*?`(?:else|endif)",
    re.DOTALL | re.MULTILINE,
)

# The bits of a request's control byte and of an answer's status byte, from templates/probe.v.
RESET, VALID, LAST, READY, SETTINGS_VALID = (1 << bit for bit in range(5))
OUTPUT_VALID, OUTPUT_LAST = 2, 4

CAUGHT, BROKEN, SAME_CODE, NO_DIFFERENCE, MISSED = VERDICTS = (
    "caught",
    "does not build or run",
    "compiles to the same code",
    "no difference found",
    "missed",
)


@dataclass
class Mutant:
    kind: str
    file: str
    line: int
    text: str


def mutants_of(core: Path) -> list[Mutant]:
    sites: dict[str, list[Mutant]] = {kind: [] for kind in KINDS}
    for file in sorted((core / "rtl").iterdir()):
        hardware = NOT_HARDWARE.sub(lambda found: "\n" * found[0].count("\n"), file.read_text())
        for number, line in enumerate(hardware.splitlines()):
            code = line.partition("//")[0]
            if "illegal_parameter" in code:
                raise RuntimeError(f"NOT_HARDWARE misses the check at {file.name}:{number + 1}")
            if "parameter" in code or "unused" in code:
                continue
            for kind, (pattern, change) in KINDS.items():
                if (kind == "ROM entry") == file.name.endswith("_rom.v"):
                    for found in re.finditer(pattern, code):
                        text = code[: found.start()] + change(found) + code[found.end() :]
                        sites[kind].append(Mutant(kind, file.name, number, text))
    if empty := [kind for kind, found in sites.items() if not found]:
        raise RuntimeError(f"the patterns for {empty} match nothing in the Verilog")
    samples = (random.sample(found, min(MUTANTS_PER_KIND, len(found))) for found in sites.values())
    return [mutant for sample in samples for mutant in sample]


def verify(core: Path, work: Path, *options: str) -> subprocess.CompletedProcess[str]:
    """Runs `fwft verify`. If that builds a simulator, it is kept beside the core."""
    environment = os.environ | {
        "FWFT_CACHE": str(work / "cache"),
        "FWFT_MAKE": str(work / "make"),
        "KEPT": str(core / "simulator"),
    }
    command = ["fwft", "verify", str(core), *options]
    return subprocess.run(command, env=environment, capture_output=True, text=True, check=False)


def settings_words(facts: Json, draw: np.random.Generator) -> NDArray[np.uint8]:
    """The bytes of `s_axis_config_tdata` on each clock. Some words are ones that a core refuses."""
    ends = {"size": facts["size"].bit_length() + 1, "prefix": facts["size"] // 2}
    words, bits = np.zeros(CLOCKS, "<i8"), 0
    for name, field in facts["config_fields"].items():
        least = 2 if name == "size" else 0
        values = draw.integers(least, ends.get(name, 1 << field["width"]), CLOCKS)
        if name == "prefix":
            values *= draw.integers(0, 2, CLOCKS)
        words |= values << field["lsb"]
        bits = max(bits, field["lsb"] + field["width"])
    return words.view(np.uint8).reshape(CLOCKS, 8)[:, : (bits + 7) // 8]


def traffic(facts: Json) -> NDArray[np.uint8]:
    """Request records for sim/harness.cpp: random data at random levels, stalls and resets."""
    draw = np.random.default_rng(1)

    def bursts(*levels: float) -> NDArray[np.float64]:
        return np.repeat(draw.choice(levels, CLOCKS // 1000), 1000)

    reset = draw.random(CLOCKS) < bursts(0, 0, 0, 0.002)
    reset[0] = True
    valid, ready = (draw.random(CLOCKS) < bursts(1, 1, 0.9, 0.5, 0.05) for _ in range(2))
    if facts["interface"] == "plain":
        beat = 0
        for clock in range(CLOCKS):
            valid[clock] |= beat > 0
            beat = (
                0 if reset[clock] else (beat + valid[clock] * ready[clock]) % facts["input_beats"]
            )
    control = reset * RESET | valid * VALID | draw.integers(0, 2, CLOCKS) * LAST | ready * READY
    control |= (draw.random(CLOCKS) < bursts(0, 0.01, 0.5, 1)) * SETTINGS_VALID

    width = facts["input_width"]
    codes = draw.integers(-(1 << width - 1), 1 << width - 1, (CLOCKS, 2 * facts["lanes"]))
    codes >>= bursts(0, 1, 2, 3, width - 2).astype(int)[:, None]
    bits = (codes[:, :, None] >> np.arange(width) & 1).astype(np.uint8).reshape(CLOCKS, -1)
    data = np.packbits(bits, axis=1, bitorder="little")
    return np.column_stack([control.astype(np.uint8), data, settings_words(facts, draw)])


def behaviour(core: Path, requests: NDArray[np.uint8], facts: Json) -> bytes:
    """All that the core's ports show, in the clocks in which they count."""
    command = [str(core / "simulator"), "+verilator+rand+reset+2"]
    output = subprocess.run(command, input=requests.tobytes(), capture_output=True, check=True)
    answers = np.frombuffer(output.stdout, np.uint8).reshape(CLOCKS, -1)[1:].copy()
    idle = answers[:, 0] & OUTPUT_VALID == 0
    answers[idle, 0] &= 0xFF ^ OUTPUT_LAST
    answers[idle, 1:] = 0
    if facts["interface"] == "plain":
        answers[requests[1:, 0] & READY == 0] = 0
    return answers.tobytes()


def line_coverage(core: Path, work: Path) -> dict[str, int]:
    verify(core, work, "--coverage", str(work / "coverage.dat")).check_returncode()
    points: dict[str, int] = {}
    for line in (work / "coverage.dat").read_text().splitlines()[1:]:
        fields = dict(field.split("\x02") for field in line.split("'")[1].split("\x01")[1:])
        place = f"{fields['f']}:{fields['l']} {fields['o']}"
        points[place] = points.get(place, 0) + int(line.split()[-1])
    return points


def try_core(options: str, work: Path) -> list[tuple[Mutant, str]]:
    original = work / "original"
    facts = fwft(f"generate {options} --name dut -o {original}")
    verify(original, work).check_returncode()
    requests = traffic(facts)
    expected = behaviour(original, requests, facts)
    points = line_coverage(original, work)
    unreached = [place for place, count in points.items() if count == 0]
    print(f"{options}: {len(points) - len(unreached)} of {len(points)} lines reached", unreached)

    def verdict(mutant: Mutant) -> tuple[Mutant, str]:
        with tempfile.TemporaryDirectory(dir=work) as folder:
            core = Path(folder, "core")
            shutil.copytree(original, core, ignore=shutil.ignore_patterns("simulator"))
            lines = (core / "rtl" / mutant.file).read_text().splitlines()
            lines[mutant.line] = mutant.text
            (core / "rtl" / mutant.file).write_text("\n".join(lines) + "\n")
            verified = verify(core, work)
            if verified.returncode != 0:
                return mutant, CAUGHT if "check failed" in verified.stderr else BROKEN
            if not (core / "simulator").exists():
                return mutant, SAME_CODE
            found = NO_DIFFERENCE if behaviour(core, requests, facts) == expected else MISSED
            print(f"  {found}: {mutant.file}:{mutant.line + 1}: {mutant.text.strip()}", flush=True)
            return mutant, found

    return list(in_parallel(verdict, mutants_of(original)))


def check_operators() -> None:
    """No one core has every operator, but `rtl/` must, or some are never mutated."""
    files = (Path(__file__).parents[2] / "rtl").rglob("*.v")
    code = re.sub("//.*", "", "".join(file.read_text() for file in files))
    if absent := [operator for operator in OPERATORS if operator not in code]:
        raise RuntimeError(f"no module in rtl/ has the operators {absent}, spaced so")


def main() -> int:
    check_operators()
    random.seed(1)
    counts: Counter[tuple[str, str]] = Counter()
    for options in [" ".join(sys.argv[1:])] if sys.argv[1:] else CORES:
        with tempfile.TemporaryDirectory() as folder:
            make = Path(folder, "make")
            # The simulator that is kept runs a million clocks, so it is always optimised.
            make.write_text('#!/bin/sh\nmake "$@" SHORT_RUN=0 && cp simulator "$KEPT"\n')
            make.chmod(0o755)
            counts.update((mutant.kind, found) for mutant, found in try_core(options, make.parent))
    rows = [[kind, *(counts[kind, found] for found in VERDICTS)] for kind in KINDS]
    print(table(["mutation", *VERDICTS], rows))
    return int(any(counts[kind, MISSED] for kind in KINDS))


if __name__ == "__main__":
    sys.exit(main())
