import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import linalg, signal
from strategies import analog_filters, assert_same

import dspcourse as dsp

W = np.linspace(0, np.pi, 30)


def sampled(b, a, T=0.1, **options):
    return dsp.impulse_invariance(dsp.AnalogFilter.from_ba(b, a), T, **options)


@given(analog_filters(), st.sampled_from([0.05, 0.3, 2.0]))
def test_the_impulse_response_is_the_analog_one_sampled(analog, T):
    A, B, C, D = signal.tf2ss(*analog.ba)
    wanted = np.array([(C @ linalg.expm(A * n * T) @ B).item() for n in range(25)])
    result = dsp.impulse_invariance(analog, T)
    h = T * wanted + D.item() * signal.unit_impulse(25)
    assert_same(result.filter.impulse_response(25), h, 1e-8)
    assert_allclose(result.fractions.impulse_response(T * np.arange(25)), wanted, atol=1e-8 * abs(h).max() / T)
    parts = [section.response(W) for section in result.sections]
    assert_allclose(
        sum(parts) + result.direct, result.filter.response(W), atol=1e-9 * np.abs([*parts, h[:1] + 0 * W]).max()
    )


@pytest.mark.parametrize("options", [{}, {"scale": False}, {"half_sample": True}])
@pytest.mark.parametrize(("b", "a"), [([1], [1, 4, 3]), ([1], [1, 1]), ([2, 1], [4, 3]), ([1, 0], [1, 1, 50])])
def test_the_aliasing_sum_is_the_response(b, a, options):
    result = sampled(b, a, **options)
    assert_same(result.aliasing_sum(W, copies=3000), result.filter.response(W), 1e-4)


def test_a_numerator_that_cancels_in_floats():
    filter = dsp.impulse_invariance(dsp.prototype("butterworth", 8, cutoff=200 * np.pi).filter, 1 / 48000).filter
    wanted = [0, 1.69603e-19, 2.01822e-17, 1.98634e-16, 3.99571e-16, 1.95330e-16, 1.95164e-17, 1.61280e-19]
    with pytest.warns(dsp.PrecisionWarning):
        assert_allclose(filter.ba[0], wanted, rtol=5e-6)


def test_repeated_poles():
    terms = dsp.partial_fractions(dsp.AnalogFilter.from_ba([1], [1, 5, 10, 10, 5, 1])).terms
    assert_allclose(terms, [(0, -1, 1), (0, -1, 2), (0, -1, 3), (0, -1, 4), (1, -1, 5)], atol=1e-12)
    assert_allclose(
        np.concatenate(sampled([1], [1, 2, 1]).filter.ba), [0, 0.0090483742, 1, -1.8096748361, 0.8187307531]
    )


def test_small_distinct_poles_keep_their_residues():
    fractions = dsp.partial_fractions(dsp.AnalogFilter.from_ba([1], np.poly([-1e-4, -5e-4])))
    assert_allclose(fractions.residues, [-2500, 2500])


@pytest.mark.parametrize("gap", [1e-9, 1e-12, 4e-16])
def test_nearly_equal_poles_act_like_a_repeated_one(gap):
    result = dsp.impulse_invariance(dsp.AnalogFilter.from_zpk([], [-1, -1 - gap, -1 + gap], 2), 0.1)
    t = 0.1 * np.arange(40)
    assert_same(result.filter.impulse_response(40), 0.1 * t**2 * np.exp(-t), 1e-12)
    assert_same(result.fractions.impulse_response(t), t**2 * np.exp(-t), 1e-12)


def test_a_jump_at_the_start():
    gains = [sampled([1], [1, 1], half_sample=half).filter.response(0).real for half in (False, True)]
    assert gains == pytest.approx([1.05083, 1.00083], abs=5e-6)
    assert sampled([1], [1, 1], scale=False).filter.impulse_response(1) == pytest.approx([1])


def test_a_direct_term_passes_unchanged_and_a_step_says_so():
    result = sampled([2, 1], [4, 3])
    assert_allclose(result.filter.impulse_response(2), [0.5 - 0.0125, -0.0125 * np.exp(-0.075)])
    assert "passes through unchanged" in result.steps["Direct term"].why


def test_poles_on_the_axis_and_poles_that_vanish():
    t = 0.1 * np.arange(20)
    assert_same(sampled([3], [1, 0, 9]).filter.impulse_response(20), 0.1 * np.sin(3 * t))
    assert_same(sampled([1], [1, 0, 0]).filter.impulse_response(20), 0.1 * t)
    assert_same(sampled([1], np.poly([-1, -1e5])).filter.impulse_response(20), 0.1 * np.exp(-t) * (t > 0) / (1e5 - 1))


def test_a_narrow_bandpass_whose_zeros_crowd_round_z_equals_1():
    lowpass = dsp.prototype("chebyshev1", 12, ripple_db=1).filter
    analog = dsp.transform_analog(lowpass, "bandpass", (0.002 * np.pi, 0.004 * np.pi)).filter
    w = np.linspace(0, 0.005 * np.pi, 300)  # at this order the aliases are below 1e-30
    assert_same(dsp.impulse_invariance(analog, 1).filter.response(w), analog.response(w), 1e-10)


def test_a_zero_far_in_the_right_half_plane_is_no_obstacle():
    b, a = dsp.impulse_invariance(dsp.AnalogFilter.from_ba([1, -300], [1, 3, 2]), 0.1).filter.ba
    np.testing.assert_allclose([*b, *a], [0.1, -2.682294, 1, -1.723568, 0.740818], atol=1e-6)
