import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose
from strategies import analog_filters, assert_same

import dspcourse as dsp

S = 1j * np.geomspace(0.1, 100, 31)
SUBSTITUTIONS = {
    "lowpass": (7, S / 7),
    "highpass": (7, 7 / S),
    "bandpass": ((4, 9), (S**2 + 36) / (5 * S)),
    "bandstop": ((4, 9), 5 * S / (S**2 + 36)),
}


def assert_substitutes(prototype, is_read=False):
    b, a = prototype.ba
    for band, (edges, argument) in SUBSTITUTIONS.items():
        result = dsp.transform_analog(prototype, band, edges)
        assert_same(result.filter.response(S.imag), np.polyval(b, argument) / np.polyval(a, argument))
        assert not is_read or band in str(result)


@given(analog_filters())
def test_a_transformation_is_its_substitution(prototype):
    assert_substitutes(prototype)


@pytest.mark.parametrize(("b", "a"), [([1], [1, 0]), ([1, 0, 0], [1, 1]), ([2], [1]), ([1, 3], [1, 1, 0, 0])])
def test_roots_at_zero_and_improper_prototypes(b, a):
    assert_substitutes(dsp.AnalogFilter.from_ba(b, a), is_read=True)


def test_a_very_wide_band_keeps_its_low_edge():
    filter = dsp.transform_analog(dsp.prototype("butterworth", 4).filter, "bandpass", (1e-6, 1e9)).filter
    assert_allclose(abs(filter.response([1e-6, 1e9])), 0.5**0.5, rtol=1e-12)


def test_dutta_roys_rule_keeps_the_pass_edges_and_widens_the_stopband():
    spec = dsp.AnalogSpec("bandstop", (100.367, 859.823), (202.974, 300), 0.3, 35)
    his = dsp.reduce_to_prototype(spec, keep="passband")
    assert his.pass_edges == spec.passband
    assert_allclose(
        [*his.stop_edges, his.centre, his.prototype_stopband], [202.974, 425.167, 293.765, 3.418], atol=2e-3
    )


def test_no_centre_gives_a_bandstop_a_wider_transition_than_the_default():
    spec = dsp.AnalogSpec("bandstop", (1, 30), (2, 5), 1, 40)
    centres = np.linspace(1.01, 29, 5000)[:, None]
    offsets = np.abs(np.array([1, 30, 2, 5]) - centres**2 / [1, 30, 2, 5])
    best = (offsets[:, :2].min(axis=1) / offsets[:, 2:].max(axis=1)).max()
    assert best <= dsp.reduce_to_prototype(spec).prototype_stopband < 1.01 * best
