"""The signals of the tasks: a real recording, and interference that is drawn afresh for each trial.

A mark must not change with NumPy's version, so the draws use RandomState, whose numbers are fixed for ever.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.random import RandomState

from ....material import shipped_material
from ....sound.loading import load_wav

_SPEECH_FS, _ECG_FS = 16000, 360
_ECG_SECONDS = 20
_ECG_FULL_SCALE = 8.0  # mV


class Scene(NamedTuple):
    """Both signals are in units of the converter's full scale."""

    subject: str
    fs: int
    settling: float  # seconds at the start that are not measured
    wanted: Callable[[RandomState], np.ndarray]
    interference: Callable[[RandomState, np.ndarray], np.ndarray]  # at these times


@cache
def _speech() -> np.ndarray:
    voice, _ = load_wav(shipped_material() / "lectures/data/speech.wav")
    return 0.4 * voice / np.abs(voice).max()


@cache
def _heartbeats() -> np.ndarray:
    """The ECG without its own baseline wander and hum, which a zero-phase filter removes."""
    from scipy import signal

    millivolts = np.loadtxt(shipped_material() / "lectures/data/ecg.csv")
    bandpass = signal.butter(4, [0.8, 40], "bandpass", fs=_ECG_FS, output="sos")
    return signal.sosfiltfilt(bandpass, millivolts) / _ECG_FULL_SCALE


def _voice(random: RandomState) -> np.ndarray:
    return _speech()


def _ecg(random: RandomState) -> np.ndarray:
    start = random.randint(len(_heartbeats()) - _ECG_SECONDS * _ECG_FS)
    return _heartbeats()[start : start + _ECG_SECONDS * _ECG_FS]


def _sweep(random: RandomState, t: np.ndarray, low: float, high: float, period: float) -> np.ndarray:
    """A sinusoid whose frequency swings between two limits, in Hz, once in each period."""
    swing = (high - low) / 2 * period * np.sin(2 * np.pi * (t / period + random.uniform()))
    return np.sin(np.pi * (low + high) * t + swing + random.uniform(0, 2 * np.pi))


def _hum_and_whine(random: RandomState, t: np.ndarray) -> np.ndarray:
    return 0.25 * _sweep(random, t, 49.8, 50.2, 4) + 0.12 * _sweep(random, t, 7000, 7600, 1)


def _motor(random: RandomState, t: np.ndarray) -> np.ndarray:
    return 0.1 * _sweep(random, t, 95, 125, 3) + 0.05 * _sweep(random, t, 140, 170, 2)


def _alarm(random: RandomState, t: np.ndarray) -> np.ndarray:
    return 0.2 * _sweep(random, t, 2400, 2600, 0.5)


def _rumble(random: RandomState, t: np.ndarray) -> np.ndarray:
    return 0.35 * _sweep(random, t, 25, 45, 2) + 0.2 * _sweep(random, t, 55, 70, 1.3)


def _generator(random: RandomState, t: np.ndarray) -> np.ndarray:
    """An electrode's offset, and a generator's hum, a little off 60 Hz, with two harmonics."""
    offset = random.choice([-1, 1]) * random.uniform(0.12, 0.25)
    f = random.uniform(59.6, 60.4)
    amplitudes = random.uniform(0.5, 1, 3) * [0.22, 0.08, 0.03]
    phases = 2 * np.pi * (np.outer([1, 2, 3], f * t) + random.uniform(size=(3, 1)))
    return offset + amplitudes @ np.sin(phases)


SCENES = {
    "intercom": Scene("speech", _SPEECH_FS, 0.25, _voice, _hum_and_whine),
    "treadmill": Scene("ECG", _ECG_FS, 1, _ecg, _motor),
    "alarm": Scene("speech", _SPEECH_FS, 0.25, _voice, _alarm),
    "cab": Scene("speech", _SPEECH_FS, 0.25, _voice, _rumble),
    "clinic": Scene("ECG", _ECG_FS, 10, _ecg, _generator),
}
