"""Biquads against the closed forms of the Audio EQ Cookbook, and against SciPy's notch and peak."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal
from strategies import assert_same, frequencies

import dspcourse as dsp
from dspcourse.methods.biquad import KINDS


def cookbook(kind, w, Q, gain_db):
    A, c, alpha = 10 ** (gain_db / 40), np.cos(w), np.sin(w) / (2 * Q)
    poles = [1 + alpha, -2 * c, 1 - alpha]
    if kind.endswith("shelf"):
        side, r = 1 if kind == "lowshelf" else -1, 2 * A**0.5 * alpha
        up, down = A + 1 - side * (A - 1) * c, A + 1 + side * (A - 1) * c
        return (
            [A * (up + r), 2 * A * (side * (A - 1) - (A + 1) * c), A * (up - r)],
            [down + r, -2 * (side * (A - 1) + (A + 1) * c), down - r],
        )
    return {
        "lowpass": ((1 - c) * np.array([0.5, 1, 0.5]), poles),
        "highpass": ((1 + c) * np.array([0.5, -1, 0.5]), poles),
        "bandpass": ([alpha, 0, -alpha], poles),
        "notch": ([1, -2 * c, 1], poles),
        "allpass": (poles[::-1], poles),
        "peaking": ([1 + alpha * A, -2 * c, 1 - alpha * A], [1 + alpha / A, -2 * c, 1 - alpha / A]),
    }[kind]


@given(st.sampled_from(KINDS), frequencies, st.sampled_from([0.1, 0.5, 0.7071, 3, 100]), st.floats(-24, 24))
def test_q_is_the_cookbooks(kind, w, Q, gain_db):
    gain_db = round(gain_db, 1) if kind in ("peaking", "lowshelf", "highshelf") else 0
    b, a = cookbook(kind, w, Q, gain_db)
    found = dsp.biquad(kind, w, Q=Q, gain_db=gain_db).filter.sos[0]
    assert_same(found, np.concatenate([b, a]) / a[0], 1e-10)


@given(frequencies, st.floats(0.001, 0.4))
def test_a_bandwidth_is_scipys(w, width):
    for kind, scipys in (("notch", signal.iirnotch), ("bandpass", signal.iirpeak)):
        found = dsp.biquad(kind, w, bandwidth=np.pi * width).filter.sos[0]
        assert_same(found, np.concatenate(scipys(w / np.pi, w / np.pi / width)), 1e-10)


@pytest.mark.parametrize("gain_db", [4, 12, -12])
def test_a_peaking_filters_bandwidth_is_3_db_from_its_extreme(gain_db):
    f, H = signal.freqz(
        *dsp.biquad("peaking", 3000, bandwidth=300, gain_db=gain_db, fs=8000).filter.ba, 400_000, fs=8000
    )
    assert np.ptp(f[abs(20 * np.log10(abs(H)) - gain_db) < 10 * np.log10(2)]) == pytest.approx(300, abs=0.03)


def test_the_textbook_answers():
    notch = dsp.biquad("notch", 50, bandwidth=5, fs=125).filter.sos[0]
    assert_same(notch, [0.88784, 1.436555, 0.88784, 1, 1.436555, 0.77568], 1e-6)
    peaking = dsp.biquad("peaking", 200, Q=1, gain_db=6, fs=48000).filter.sos[0]
    assert_same(peaking, [1.009137, -1.980959, 0.972501, 1, -1.980959, 0.981638], 1e-6)
    assert dsp.notch(60, 0.95, 500, reference=0).filter.gain == pytest.approx(0.954612, abs=1e-6)
    assert abs(dsp.resonator(60, 0.9, 500, reference=100).filter.response(100, 500)) == pytest.approx(1)
    assert abs(dsp.dc_blocker(0.9, reference=50, fs=500).filter.response(50, 500)) == pytest.approx(1)
    assert dsp.notch(60, fs=500, width=10).radius == pytest.approx(1 - np.pi * 10 / 500)
