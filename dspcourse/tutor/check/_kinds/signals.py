"""Measuring a signal (lecture 12)."""

from typing import Any

import numpy as np

from .._forms import NUMBER
from .._slips import Slip
from .._solver import kind
from ._shared import Array, to_db


def _in_hz(slip: Slip, k: float, n: int, fs: float) -> float:
    if slip("bin_for_frequency"):
        return k
    return k / n * (2 * np.pi if slip("radians_for_hz") else 1 if slip("cycles_per_sample") else fs)


@kind(f=NUMBER, attenuation_db=NUMBER)
def interference(slip: Slip, k: float, n: int, fs: float, amplitude: float, allowed: float) -> Any:
    return _in_hz(slip, k, n, fs), to_db(slip, allowed / amplitude if slip("db_sign") else amplitude / allowed)


@kind(f=NUMBER)
def strongest_tone(slip: Slip, x: Array, fs: float) -> Any:
    spectrum = np.fft.rfft(x)
    heights = spectrum.real if slip("magnitude_missing") else np.abs(spectrum)
    return _in_hz(slip, int(heights.argmax()), len(x), fs)


@kind(snr_db=NUMBER)
def signal_to_noise(slip: Slip, clean: Array, noisy: Array) -> Any:
    ratio = np.linalg.norm(clean) / np.linalg.norm(noisy - clean)
    return to_db(slip, ratio**2 if slip("ten_log", 1) else ratio)
