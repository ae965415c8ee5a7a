import pytest
from hypothesis import given
from numpy.testing import assert_allclose
from strategies import analog_filters

import dspcourse as dsp


def test_a_zero_at_the_origin():
    filter = dsp.matched_z(dsp.AnalogFilter.from_ba([1, 0], [1, 1]), 0.1).filter
    assert_allclose([filter.gain, *filter.zeros, *filter.poles], [0.95162582, 1, 0.90483742], atol=5e-9)


def test_an_integrator_becomes_the_trapezoidal_rule():
    assert_allclose(dsp.matched_z(dsp.AnalogFilter.from_ba([1], [1, 0]), 0.1).filter.ba, [[0.05, 0.05], [1, -1]])


@given(analog_filters())
def test_the_gains_agree_where_they_are_meant_to(analog):
    assert dsp.matched_z(analog, 0.1).filter.response(1e-7) / analog.response(1e-6) == pytest.approx(1, abs=1e-4)
    assert abs(dsp.matched_z(analog, 0.1, match=12).filter.response(1.2) / analog.response(12)) == pytest.approx(1)


@pytest.mark.parametrize("zero", [300, 3e4, 1e14])
def test_a_zero_far_in_the_right_half_plane_keeps_the_gain(zero):
    result = dsp.matched_z(dsp.AnalogFilter.from_ba([1, -zero], [1, 3, 2]), 0.1)
    assert result.filter.response(0) == pytest.approx(-zero / 2) and "nan" not in str(result)
