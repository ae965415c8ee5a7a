"""Measuring a signal (lecture 12)."""

from typing import Any

import numpy as np

from ..answer_forms import BIN, NUMBER
from ..simulated_student import Slip
from ..solver import kind
from .common_steps import Array, to_db


def _in_hz(slip: Slip, k: float, n: int, fs: float) -> float:
    f = slip.formula("a bin's frequency", "k * fs / n", k=k, fs=fs, n=slip.pick(n, half_the_bins=n // 2 + 1))
    f = slip.pick(f, bin_for_frequency=k, fs_for_nyquist=(f / 2, 2 * f), cycles_per_sample=k / n)
    return slip.pick(f, radians_for_hz=(2 * np.pi * k / n, 2 * np.pi * f))


@kind("12-capstone#specification", f=BIN, attenuation_db=NUMBER)
def interference(slip: Slip, k: float, n: int, fs: float, amplitude: float, allowed: float) -> Any:
    ratio = slip.formula("the ratio to lose", "amplitude / allowed", amplitude=amplitude, allowed=allowed)
    return _in_hz(slip, slip.pick(k, bins_from_one=(k - 1, k + 1)), n, fs), to_db(slip, ratio)


@kind("12-capstone#specification", f=NUMBER)
def strongest_tone(slip: Slip, x: Array, fs: float) -> Any:
    spectrum = np.fft.rfft(x)
    magnitudes = spectrum.real if slip("magnitude_missing") else np.abs(spectrum)
    return _in_hz(slip, int(magnitudes.argmax()), len(x), fs)


@kind("12-capstone#many-draws", snr_db=NUMBER)
def signal_to_noise(slip: Slip, clean: Array, noisy: Array) -> Any:
    signal, noise, both = (np.sqrt(x @ x) for x in (clean, noisy - clean, noisy))
    signal, noise = slip.rarely([signal, noise], mean_removed=[clean.std(), (noisy - clean).std()])
    noise = slip.rarely(noise, powers_subtracted=np.sqrt(np.abs(both**2 - signal**2)))
    signal, noise = slip.pick(signal, noisy_for_clean=both), both if slip("noisy_for_clean", 1) else noise
    return to_db(slip, slip.formula("the ratio", "signal / noise", signal=signal, noise=noise))
