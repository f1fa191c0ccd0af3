"""How many bits does a 256-point core need for 62 dB on your signal? Needs matplotlib.

python word_lengths.py sqnr.png
"""

import sys

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray

import fwft

SIZE = 256
TARGET_DB = 62
WIDTHS = range(8, 19)


def received_frames() -> NDArray[np.complex128]:
    """Stands in for your capture: Gaussian, as OFDM is, at -15 dBFS per component."""
    parts = np.random.default_rng(1).normal(0, 10 ** (-15 / 20), (200, 2 * SIZE))
    return parts.view(np.complex128)


def sqnr_db(core: fwft.Core, x: NDArray[np.complex128]) -> float:
    """Against the transform of the unrounded signal, so that the input's rounding counts too."""
    output = core.transform(core.quantize(x, clip=True)).scaled
    ideal = fwft.fwft(x) * core.manifest["gain"] * 2 ** (core.manifest["input_width"] - 1)
    return float(20 * np.log10(np.linalg.norm(ideal) / np.linalg.norm(output - ideal)))


def main(picture: str) -> None:
    x = received_frames()
    figure, axes = plt.subplots()
    for fraction_bits in (0, 1, 2, 4):
        cores = (fwft.Core(SIZE, width=width, fraction_bits=fraction_bits) for width in WIDTHS)
        curve = [sqnr_db(core, x) for core in cores]
        axes.plot(WIDTHS, curve, marker="o", label=f"fraction_bits={fraction_bits}")
        enough = (width for width, sqnr in zip(WIDTHS, curve, strict=True) if sqnr >= TARGET_DB)
        print(f"fraction_bits={fraction_bits}: {TARGET_DB} dB needs width={next(enough, None)}")
    axes.axhline(TARGET_DB, color="grey", linestyle="--")
    axes.set(xlabel="input width, bits", ylabel="SQNR, dB", title=f"{SIZE}-point fwft")
    axes.legend()
    figure.savefig(picture)


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "sqnr.png")
