import numpy as np
import pytest
from scipy import signal

import dspcourse as dsp


def gain(result, w):
    return np.abs(signal.freqz(*result.filter.ba, worN=np.atleast_1d(np.array(w, dtype=float)))[1])


@pytest.mark.parametrize("w0", [0.3, np.pi / 2, 2.8])
def test_a_resonator_and_a_notch_have_their_gains_and_their_width(w0):
    resonator, notch = dsp.resonator(w0, 0.999), dsp.notch(w0, 0.999)
    np.testing.assert_allclose(gain(resonator, [0, w0, np.pi]), [0, 1, 0], atol=1e-9)
    np.testing.assert_allclose(gain(notch, [w0, notch.reference]), [0, 1], atol=1e-9)
    for result in (resonator, notch):
        np.testing.assert_allclose(gain(result, [w0 - result.width / 2, w0 + result.width / 2]), 0.5**0.5, rtol=5e-3)
        np.testing.assert_allclose(result.filter.ba[1], [1, -2 * 0.999 * np.cos(w0), 0.999**2], atol=1e-12)


def test_a_dc_blocker():
    result = dsp.dc_blocker(0.999)
    np.testing.assert_allclose(gain(result, [0, result.width, np.pi]), [0, 0.5**0.5, 1], atol=1e-3)
    assert "1 - r = 1 - 0.999 = 0.001" in repr(result)


def test_hertz_appear_in_the_steps():
    assert "2π · 50/8000 = 0.0125π" in repr(dsp.notch(50, 0.99, fs=8000))


@pytest.mark.parametrize(("arguments", "message"), [((1, 1), "below 1"), ((1, -0.5), "from 0"), ((50, 0.9), "fs=")])
def test_bad_input(arguments, message):
    with pytest.raises(dsp.FilterError, match=message):
        dsp.notch(*arguments)
