"""One α retunes a running filter."""

import copy

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy import pi
from numpy.polynomial.polynomial import polyval
from numpy.testing import assert_allclose
from scipy import signal
from strategies import assert_same

import dspcourse as dsp
from dspcourse import DigitalFilter, VariableFilter

X = np.random.default_rng(0).standard_normal(200)
NOTCH = DigitalFilter.from_ba(0.004 * np.array([1, -np.sqrt(2), 1]), [1, -1.8, 0.96])
bands = st.sampled_from(["lowpass", "highpass"])


@given(bands, st.integers(1, 9), st.floats(0.05, 0.95), st.floats(0.02, 0.98))
def test_a_retuned_elliptic_is_the_one_that_scipy_designs_there(band, order, edge, new_edge):
    variable = VariableFilter(DigitalFilter.from_zpk(*signal.ellip(order, 1, 50, edge, output="zpk")), band)
    variable.tune(edge, new_edge, fs=2)
    wanted = signal.sosfilt(signal.ellip(order, 1, 50, new_edge, band, output="sos"), X)
    assert_same(variable.filter.apply(X), wanted, 1e-7)
    assert_same(np.concatenate([variable.process(block) for block in np.split(X, [1, 1, 70])]), wanted, 1e-7)


@pytest.mark.parametrize("ba", [([2], [1]), ([0, 0, 0, 1], [1]), ([1, -2, 3], [1]), ([0, 1], [1, -1, 0.25])])
def test_gains_delays_and_repeated_poles(ba):
    variable, w = VariableFilter(DigitalFilter.from_ba(*ba), alpha=0.3), 2 * pi * np.arange(256) / 256
    delay = (np.exp(-1j * w) - 0.3) / (1 - 0.3 * np.exp(-1j * w))
    assert_same(np.fft.fft(variable.process(np.eye(1, 256)[0])), polyval(delay, ba[0]) / polyval(delay, ba[1]))
    assert len(variable.steps) == 3


@given(bands, st.floats(-0.95, 0.95))
def test_the_coefficients_in_alpha_make_the_filter(band, alpha):
    variable, w = VariableFilter(NOTCH, band, alpha), np.linspace(0, 3, 20)
    b, a = (polyval(alpha, table.T) for table in variable.steps["Coefficients"].value[0])
    z = np.exp(-1j * w)
    delay = (z - alpha) / (1 - alpha * z) if band == "lowpass" else -(z + alpha) / (1 + alpha * z)
    assert_same(signal.freqz(0.004 * b, a, w)[1], polyval(delay, NOTCH.ba[0]) / polyval(delay, NOTCH.ba[1]))


def test_the_published_notch():
    variable = VariableFilter(NOTCH, "highpass")
    variable.tune(pi / 4, pi / 6)
    assert_allclose(variable.filter.ba, [[0.011670, -0.020213, 0.011670], [1, -1.056551, 0.917479]], atol=1e-6)


def test_a_sweep_is_a_new_alpha_for_each_sample():
    alphas, swept, stepped = np.linspace(-0.9, 0.9, len(X)), VariableFilter(NOTCH), VariableFilter(NOTCH)
    assert_same(swept.process(X, alphas), [stepped.process([x], a)[0] for x, a in zip(X, alphas, strict=True)])
    assert swept.alpha == 0.9
    swept.reset()
    assert not swept.process(np.zeros(5)).any()


def test_the_wildest_retuning_cannot_blow_it_up():
    variable = VariableFilter(DigitalFilter.from_ba(*signal.butter(4, 0.1)))
    y = variable.process(np.eye(1, 5000)[0], np.random.default_rng(1).choice([-0.95, 0.95], 5000))
    assert np.abs(y[-100:]).max() < 1e-12 < np.abs(y).max() < 2


def test_a_refused_block_leaves_the_state_as_it_was():
    variable = VariableFilter(NOTCH)
    first = variable.process(X[:50])
    with pytest.raises(dsp.FilterError):
        variable.process(np.full(500, 1.7e308), 0.5)
    assert_same(np.append(first, variable.process(X[50:])), signal.lfilter(*NOTCH.ba, X))


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy])
def test_a_copy_has_a_state_of_its_own(duplicate):
    first = dsp.VariableFilter(dsp.DigitalFilter.from_ba([1], [1, -0.5]))
    first.process([1])
    second = duplicate(first)
    first.process([7, 7])
    first.reset()
    np.testing.assert_allclose(second.process([0, 0]), [0.5, 0.25])
