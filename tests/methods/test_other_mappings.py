"""The differences, step invariance and the inverse problems."""

import mpmath
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import signal
from strategies import analog_filters, assert_same

import dspcourse as dsp

short_periods = st.sampled_from([0.01, 0.1, 0.5])
OMEGA = np.linspace(0, 12, 40)
HARD = [(order, edge * np.pi) for order in (8, 30) for edge in (0.002, 0.3)]


@pytest.mark.parametrize(
    ("result", "b", "a"),
    [
        (
            lambda: dsp.backward_difference("1/(s⁴ + 2.613s³ + 3.414s² + 2.613s + 1)", 0.5),
            [0.01761],
            [1, -2.804388, 3.035396, -1.495157, 0.28176],
        ),
        (lambda: dsp.forward_difference("1/(s + 30)", 0.1), [0, 0.1], [1, 2]),
        (lambda: dsp.step_invariance("1/(s + 1)", 0.1), [0, 0.095163], [1, -0.904837]),
        (lambda: dsp.matched_z("1/(s + 1)", 0.1, add_zeros=False), [0.095163], [1, -0.904837]),
        (lambda: dsp.backward_difference("s", 0.5), [2, -2], [1, 0]),
        (lambda: dsp.backward_difference("(s - 2)/(s + 2)", 0.5), [0, -0.5], [1, -0.5]),
        (lambda: dsp.step_invariance("1/s^2", 1), [0, 0.5, 0.5], [1, -2, 1]),
        (lambda: dsp.step_invariance("s/(s + 1)", 0.1), [1, -1], [1, -0.904837]),
        (
            lambda: dsp.inverse_impulse_invariance("2/(1 − e^(−0.2)z⁻¹) − 1/(1 − e^(−0.4)z⁻¹)", 2),
            [0.5, 0.15],
            [1, 0.3, 0.02],
        ),
        (lambda: dsp.inverse_impulse_invariance("1/(1 - z^-1)", 0.1, scale=False), [1], [1, 0]),
        (lambda: dsp.inverse_bilinear("z^-1", 1), [-1, 2], [1, 2]),
        (lambda: dsp.inverse_bilinear("(1 - z^-1)/(1 + z^-1)", 2), [1, 0], [1]),
    ],
)
def test_known_answers(result, b, a):
    assert_same(np.concatenate(result().filter.ba), [*b, *a], 1e-6)
    assert result().steps[-1].value.gain == result().filter.gain


def test_the_working_has_its_warnings():
    too_long, short = (str(dsp.forward_difference("1/(s + 30)", T)) for T in (0.1, 0.06))
    assert "unstable" in too_long and "0.06667" in too_long and "unstable" not in short
    assert "not unique" in str(dsp.inverse_impulse_invariance("1/(1 - 0.5z^-1)", 1))


@given(analog_filters(), short_periods)
def test_a_difference_is_its_substitution(analog, T):
    z = np.exp(1j * np.linspace(0.05, 3, 20))
    for method, s in ((dsp.forward_difference, (z - 1) / T), (dsp.backward_difference, (1 - 1 / z) / T)):
        wanted = analog.gain * np.prod(s[:, None] - analog.zeros, axis=1) / np.prod(s[:, None] - analog.poles, axis=1)
        assert_same(method(analog, T).filter.response(np.angle(z)), wanted, 1e-10)


@given(analog_filters(), short_periods)
def test_step_invariance_keeps_the_step_response(analog, T):
    _, wanted = signal.step(analog.ba, T=T * np.arange(60))
    assert_same(dsp.step_invariance(analog, T).filter.apply(np.ones(60)), wanted, 1e-7)


@given(analog_filters(), short_periods, st.booleans())
def test_each_inverse_gives_the_analog_filter_back(analog, T, scale):
    assume(not np.isclose(analog.zeros[:, None], analog.poles).any())
    back = dsp.inverse_bilinear(dsp.bilinear(analog, T).filter, T).filter
    assert_same(back.response(OMEGA), analog.response(OMEGA), 1e-10)
    assert (len(back.zeros), len(back.poles)) == (len(analog.zeros), len(analog.poles))
    back = dsp.inverse_impulse_invariance(dsp.impulse_invariance(analog, T, scale).filter, T, scale).filter
    assert_same(back.response(OMEGA), analog.response(OMEGA), 1e-9)
    assert len(back.zeros) <= len(analog.zeros)


@pytest.mark.parametrize(("order", "edge"), HARD)
def test_accuracy_at_high_orders_and_narrow_bands(order, edge):
    analog = dsp.prototype("butterworth", order, cutoff=edge).filter
    w = edge * np.linspace(0.01, 2, 15)
    with mpmath.workdps(120):
        poles = [mpmath.mpc(p) for p in analog.poles]

        def H(s):
            return analog.gain / mpmath.fprod(s - p for p in poles)

        residues = [analog.gain / mpmath.fprod(p - q for q in poles if q != p) / p for p in poles]

        def held(z):
            return H(0) + mpmath.fsum(A * (z - 1) / (z - mpmath.exp(p)) for A, p in zip(residues, poles, strict=True))

        references = {
            dsp.forward_difference: lambda z: H(z - 1),
            dsp.backward_difference: lambda z: H(1 - 1 / z),
            dsp.step_invariance: held,
        }
        for method, reference in references.items():
            assert_same(method(analog, 1).filter.response(w), [complex(reference(mpmath.expj(x))) for x in w], 1e-10)
    for there, back in ((dsp.bilinear, dsp.inverse_bilinear), (dsp.impulse_invariance, dsp.inverse_impulse_invariance)):
        assert_same(back(there(analog, 1).filter, 1).filter.response(w), analog.response(w), 1e-10)
