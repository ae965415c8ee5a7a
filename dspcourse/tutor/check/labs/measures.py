"""What a task measures of the signal that comes out of a filter."""

import math
from itertools import pairwise

import numpy as np

MOST_DELAY = 0.1  # seconds
_STEPS = 8  # in which a sample's delay is searched


def ratio_db(signal: np.ndarray, error: np.ndarray) -> float:
    """How far the power of an error lies below that of a signal. Either may be silent."""
    tiny = np.finfo(float).tiny
    return float(10 * (np.log10(np.sum(signal**2) + tiny) - np.log10(np.sum(error**2) + tiny)))


def worst_change(
    before: np.ndarray, after: np.ndarray, fs: float, keep: list[tuple[float, float]]
) -> tuple[float, float, float]:
    """The largest change of level, in dB, in any third of an octave of the ranges to keep; and that band's edges."""
    f = np.fft.rfftfreq(len(before), 1 / fs)
    window = np.hanning(len(before))
    old, new = np.abs(np.fft.rfft([window * before, window * after]))
    changes = []
    for low, high in keep:
        edges = np.geomspace(low, high, math.ceil(3 * math.log2(high / low)) + 1)
        for start, end in pairwise(edges):
            inside = (start <= f) & (f <= end)
            changes.append((ratio_db(new[inside], old[inside]), start, end))
    return max(changes, key=lambda change: abs(change[0]))


def aligned(wanted: np.ndarray, output: np.ndarray, fs: float) -> np.ndarray:
    """The wanted signal, with the delay that fits it best to the output. That need not be a whole number of samples."""
    length = 2 * len(wanted)  # so that nothing wraps round
    spectrum = np.fft.rfft(wanted, length)
    correlation = np.fft.irfft(np.fft.rfft(output, length) * spectrum.conj(), _STEPS * length)
    delay = np.argmax(correlation[: round(MOST_DELAY * fs * _STEPS) + 1]) / _STEPS
    return np.fft.irfft(spectrum * np.exp(-2j * np.pi * np.fft.rfftfreq(length) * delay))[: len(wanted)]
